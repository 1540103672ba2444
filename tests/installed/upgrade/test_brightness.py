# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own systemd-backlight, on a sysfs of plain files."""
import re

from .checkout import TODAY

PANEL = "/devices/platform/bus/i2c-1/1-003c"
BACKLIGHT = f"/sys{PANEL}/backlight/1-003c"
SYSFS = f"""mkdir -p {BACKLIGHT} /sys{PANEL}/of_node /sys/class/backlight /run/udev/data
ln -s ../../../../../bus/i2c/drivers/ssd-oled-i2c /sys{PANEL}/driver
ln -s ../..{PANEL}/backlight/1-003c /sys/class/backlight/
cd {BACKLIGHT}
ln -s ../../../1-003c device
ln -s ../../../../../../../class/backlight subsystem
touch uevent
echo raw >type
echo 255 >max_brightness
printf 'I:1\\nE:ID_PATH=platform-bus\\n' >/run/udev/data/+backlight:1-003c
sed -n 's/.*ENV{{\\(ID_BACKLIGHT.*\\)}}="\\(.*\\)"/E:\\1=\\2/p' /usr/lib/udev/rules.d/*ssd-oled* \\
    >>/run/udev/data/+backlight:1-003c
"""


def boot(root, default, chosen=None):
    """Probe, start the unit, perhaps set a brightness, and shut down. Returns that at the start."""
    unit = root.sh("cd /usr/lib/systemd/system; cat systemd-backlight@.service "
                   "systemd-backlight@.service.d/* || :").replace("%i", "backlight:1-003c")
    before, start, stop = ("\n".join(re.findall(rf"^{key}=-?(.*)", unit, re.MULTILINE))
                           for key in ("ExecStartPre", "ExecStart", "ExecStop"))
    # A plain file, unlike an attribute, keeps the end of a longer value.
    return int(root.sh(f"""export SYSTEMD_DEVICE_VERIFY_SYSFS=0 SYSTEMD_IGNORE_CHROOT=1
        cd {BACKLIGHT}
        printf '\\0\\0\\0\\{default:o}' >device/of_node/default-brightness
        echo {default} >brightness
        {before}
        {start}
        head -1 brightness
        {f'echo {chosen} >brightness' if chosen else ''}
        {stop}""").split()[-1])


def test_a_new_default_wins_once_and_a_chosen_brightness_after_that(root):
    root.sh("apt-get install -y systemd")
    root.install("make", TODAY)
    root.sh(SYSFS)
    assert boot(root, 200, chosen=150) == 200
    assert boot(root, 200) == 150
    assert boot(root, 110, chosen=130) == 110
    assert boot(root, 110) == 130
    assert boot(root, 5) == 5
