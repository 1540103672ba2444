# SPDX-License-Identifier: GPL-2.0-only
"""The facts for a bug report. Each is picked by name, so no host name or serial number gets in."""
import re
from pathlib import Path

from .. import version
from ..checks import status_byte
from ..devicetree import catalogue
from ..settings import status
from ..settings.panels import Panel
from ..system import kernel
from ..system.adapters import Adapter
from ..system.files import read
from .transaction import Transaction

COUNTERS = ("frames", "repairs", "bytes", "transfers", "errors")
LOG_LINES = 20


def _of_machine(root: Path) -> dict[str, str]:
    system = re.search(r'^PRETTY_NAME="?([^"\n]*)', read(root / "etc/os-release"), re.MULTILINE)
    return {"ssd-oled": version(), "Kernel": read(root / "proc/sys/kernel/osrelease"),
            "System": system[1] if system else "",
            "Board": read(root / catalogue.LIVE_TREE / "model")}


def _of_panel(root: Path, panel: Panel) -> dict[str, str]:
    unusual = [f"{name}={one.value}" for name, one in status.of(root, panel).items()
               if one.source != "default" and name != "label"]
    facts = {"Module": panel.record.module, "Chip": panel.chip,
             "Boot file": panel.record.boot_file, "Settings": " ".join(unusual)}
    if not (device := panel.device):
        return facts
    facts |= {"Device": device.name, "Driver": device.driver,
              "State": read(device.folder / "status"),
              "Compatible": read(device.node / "compatible")}
    if device.bus == "i2c":
        facts["Adapter"] = Adapter(root, device.adapter_number).name
    if (byte := status_byte.of_panel(device)) is not None:
        facts["Status byte"] = f"{byte:#04x}"
    for card in device.folder.glob("drm/card*"):
        folder = root / "sys/kernel/debug/dri" / card.name.removeprefix("card")
        facts["Counters"] = " ".join(f"{name}={count}" for name in COUNTERS
                                     if (count := read(folder / name)))
    return facts


def _print_section(title: str, facts: dict[str, str]) -> None:
    print(f"\n{title}")
    for name, text in facts.items():
        if text:
            print(f"  {name}: {text}")


def print_facts(root: Path) -> None:
    _print_section("Machine", _of_machine(root))
    for number, panel in enumerate(Transaction(root).panels, 1):
        _print_section(f"Panel {number}", _of_panel(root, panel))
    print("\nThe driver's lines in the kernel's log")
    if (log := kernel.log(root)) is None:
        print("  Run this with sudo to include them.")
        return
    # Other lines that mention the driver, such as systemd's or the command line, can name people.
    messages = [line.partition(";")[2] for line in log]
    for message in [text for text in messages if re.match("ssd[-_]oled", text)][-LOG_LINES:]:
        print(f"  {message}")
