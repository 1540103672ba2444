# SPDX-License-Identifier: GPL-2.0-only
"""Removing and installing again, and the ways to install that must not overwrite each other."""
import json

from .checkout import LAST, NOT_ON_RT, TODAY, WITH_TOOL

STOCK = "dtparam=audio=on\n"


def test_only_purge_forgets_the_panels(root):
    def saved():
        panel, = json.loads(root.sh("ssd-oled-setup show --json"))["panels"]
        return {name: one["value"] for name, one in panel["settings"].items()
                if one["source"] == "saved"}

    root.install("deb", LAST)
    root.sh(f"printf '{STOCK}' >/boot/config.txt; "
            "ssd-oled-setup enable sh1106-128x64 --board raspberrypi rotate=180; "
            "ssd-oled-setup set dither=ordered")
    enabled = root.sh("cat /boot/config.txt")
    root.install("deb", WITH_TOOL)
    assert root.mark_in(root.stock) == WITH_TOOL.mark
    root.sh("ssd-oled-setup set depth=16")

    root.sh("apt-get remove -y ssd-oled-dkms")
    assert root.sh("cat /boot/config.txt; find /boot -name '*ssd-oled*'") == STOCK
    root.install("deb", WITH_TOOL)
    assert root.sh("cat /boot/config.txt; test -s /boot/overlays/ssd-oled-sh1106*") == enabled
    assert saved() == {"rotate": "180", "dither": "ordered", "depth": "16", "label": "oled"}

    root.remove("deb", WITH_TOOL)
    assert root.sh("cat /boot/config.txt") == STOCK and root.leftovers() == []


def test_dkms_takes_a_plain_clone(root):
    root.sh(f"cd /host/{TODAY.mark}; dkms add .; dkms autoinstall")
    assert root.mark_in(root.stock) == TODAY.mark


def test_make_install_and_the_python_package_refuse_each_other(root):
    package = f"dpkg -i --force-depends /host/{TODAY.mark}/out/python3-ssd-oled_*.deb"
    root.sh(package)
    succeeded, output = root.attempt(TODAY.command("make"))
    assert not succeeded and "python3-ssd-oled owns these files" in output

    root.sh("dpkg --purge python3-ssd-oled")
    root.install("make", TODAY)
    succeeded, output = root.attempt(package)
    assert not succeeded and "installed from a checkout" in output


def test_a_hook_that_fails_after_ours_does_not_keep_autoinstall_off(root):
    root.install("make", NOT_ON_RT)
    root.sh("cd /etc/kernel/postinst.d; printf '#!/bin/sh\\nexit 1' >fails; chmod +x fails")
    succeeded, _ = root.attempt(f"apt-get install -y linux-image-{root.release('rt')}")
    assert not succeeded and root.sh("ls /run/ssd-oled-no-autoinstall")

    root.sh(f"dkms unbuild ssd-oled/$(cat /usr/share/ssd-oled/version) -k {root.stock}")
    root.sh("dkms autoinstall")
    assert root.mark_in(root.stock) == NOT_ON_RT.mark
