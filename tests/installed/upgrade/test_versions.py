# SPDX-License-Identifier: GPL-2.0-only
"""One ssd-oled is installed over another."""
import pytest

from .checkout import BROKEN, CHANGED, NEXT_NOT_ON_RT, OLD, TODAY, TOLD
from .root import WAYS

pytestmark = pytest.mark.parametrize("way", WAYS)


def test_a_version_that_does_not_compile_leaves_the_old_one(root, way):
    root.install(way, OLD)
    succeeded, output = root.attempt(BROKEN.command(way))
    assert root.mark_in(root.stock) == OLD.mark
    assert succeeded == (way == "deb")
    assert ("keeps its old ones, of 0.1.0" if succeeded else "Nothing was changed") in output
    root.remove(way, BROKEN)
    assert root.leftovers() == []


def test_every_kernel_gets_the_newest_modules_that_build_for_it(root, way):
    rt = root.release("rt")

    def marks():
        return root.mark_in(root.stock), root.mark_in(rt)

    root.add_kernel("rt")
    # The other kernel sorts first, as a Pi 5's does on a Pi 4.
    root.sh(f"echo {rt} >/etc/running")
    output = root.install(way, TODAY)
    assert output.index(f"{TOLD} restore") < output.index(f"{TOLD} changes")
    assert marks() == (TODAY.mark, TODAY.mark)
    root.attempt(BROKEN.command(way))
    assert marks() == (TODAY.mark, TODAY.mark)
    root.install(way, CHANGED)
    assert marks() == (CHANGED.mark, CHANGED.mark)

    root.sh(f"echo {root.stock} >/etc/running")
    assert f"no new modules for Linux {rt}" in root.install(way, NEXT_NOT_ON_RT)
    root.sh("dkms autoinstall")
    assert marks() == (NEXT_NOT_ON_RT.mark, CHANGED.mark)
    root.remove(way, NEXT_NOT_ON_RT)
    assert marks() == ("", "")
    assert root.leftovers() == []


def test_the_initramfs_follows_an_upgrade_an_option_and_the_removal(root, way):
    # plymouth takes every DRM driver, and ours comes along with one that it must load before.
    root.sh(f"cd /lib/modules/{root.stock}/kernel/drivers/gpu/drm; "
            "old=$(echo drm_buddy.ko*); mv $old ssd130x-i2c${old#drm_buddy}; depmod $(uname -r)")
    root.install(way, OLD)
    root.sh("echo MODULES=most >>/etc/initramfs-tools/conf.d/small; apt-get install -y plymouth")
    assert root.mark_in_initramfs(root.stock) == OLD.mark

    root.install(way, TODAY)
    assert root.mark_in_initramfs(root.stock) == TODAY.mark
    assert "0.1.0" not in root.sh("dkms status; ls /usr/src") + "".join(root.leftovers())

    root.sh("echo options ssd-oled fbdev_bpp=1 >/etc/modprobe.d/ssd-oled-panels.conf; "
            "touch /etc/udev/rules.d/71-ssd-oled-desktop.rules; "
            "/usr/share/ssd-oled/refresh-initramfs")
    assert "fbdev_bpp=1" in root.in_initramfs(root.stock, "cat etc/modprobe.d/*")

    root.remove(way, TODAY)
    assert "ssd-oled" not in root.sh(f"lsinitramfs /boot/initrd.img-{root.stock}")
    assert root.leftovers() == []
