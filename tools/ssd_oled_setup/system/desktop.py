# SPDX-License-Identifier: GPL-2.0-only
"""The user's side of udev's rule that keeps a panel from displacing the GPU in desktops."""
import subprocess
from pathlib import Path

from . import lock
from .devices import DRIVERS, Device
from .files import inside, read, write_safely

RULE = "etc/udev/rules.d/71-ssd-oled-desktop.rules"
ALLOW = ("# Written by 'ssd-oled-setup desktop allow'.\n"
         'SUBSYSTEM=="drm", ENV{.SSD_OLED_DESKTOP}="1"\n')
WAY_BACK = "'sudo ssd-oled-setup desktop allow' gives it back."


def notice(root: Path) -> list[str]:
    """For the install, when the panel may have no device yet."""
    cards = {connector.parent for connector in root.glob("sys/class/drm/card*/card*-*")}
    if (root / RULE).exists() or all(
            (card / "device/driver").resolve().name.startswith(("ssd130x", *DRIVERS.values()))
            for card in cards):
        return []
    return ["Where a desktop would run on a panel instead of this machine's GPU, that panel is "
            f"kept from desktops. {WAY_BACK}"]


def state(device: Device) -> list[str]:
    if any("E:SSD_OLED_ASIDE=1" in read(device.root / f"run/udev/data/c{read(number)}")
           for number in device.folder.glob("drm/card*/dev")):
        return [f"It is kept from desktops, which would run on it instead of the GPU. {WAY_BACK}"]
    return []


def choose(root: Path, allow: bool) -> None:
    """The lock is free again before the wait for udev, which may be waiting for the lock."""
    with lock.held(root):
        if allow:
            write_safely(inside(root, root / RULE), ALLOW.encode())
        else:
            inside(root, root / RULE).unlink(missing_ok=True)
    if root == Path("/") and (root / "run/udev/control").exists():
        subprocess.run(["udevadm", "control", "--reload"])
        subprocess.run(["/usr/lib/udev/ssd-oled-seat", "again", "--settle"])
