# SPDX-License-Identifier: GPL-2.0-only
"""Each setting of a panel: the value that it is to have, why, and the value that it runs with."""
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from .. import SetupError
from ..devicetree import catalogue, values
from ..system.files import read
from . import controls, module_options, nodes, table
from .panels import Panel
from .table import Setting, Way

SAVED = "saved"


@dataclass
class Status:
    value: str
    source: str
    running: str | None = None  # None if that cannot be told
    waits_for_reboot: bool = False


def from_node(panel: Panel) -> nodes.Settings:
    """What the driver makes of the panel's module or node alone."""
    if panel.record.module in catalogue.modules():
        return nodes.under_ours(panel.chip, catalogue.node_of(panel.record.module).properties)
    return nodes.under_ours(panel.chip, panel.device.properties) if panel.device else {}


def at_next_bind(root: Path, panel: Panel) -> nodes.Settings:
    depth = int(module_options.depth_for_all(root) or 32)
    return from_node(panel) | {"depth": depth} | table.as_numbers(panel.record.asked)


def _running(panel: Panel) -> dict[str, str]:
    if not (device := panel.bound):
        return {}
    found = {"label": device.label}
    for name, text in values.by_name(values.split([read(device.folder / "parameters")])).items():
        if table.find(name):
            found[name] = table.as_text(name, int(text))
    for setting in table.TABLE:
        if (live := controls.read(device, setting)) is not None:
            found[setting.name] = live
    return found


def unasked(root: Path, panel: Panel) -> dict[str, Status]:
    """Give the value that each setting has while the record says nothing of it."""
    found = {setting.name: Status(setting.default, "default") for setting in table.TABLE
             if setting.default is not None and setting.is_for(panel.chip)}
    for name, number in from_node(panel).items():
        if (setting := table.find(name)) and table.as_text(name, number) != setting.default:
            source = "module" if panel.record.module else "device tree"
            found[name] = Status(table.as_text(name, number), source)
    if depth := module_options.depth_for_all(root):
        found["depth"] = Status(depth, "modprobe.d")
    if panel.record.is_enabled:
        found["label"] = Status(panel.key, SAVED)
    elif panel.device and (label := read(panel.device.node / "label")):
        found["label"] = Status(label, "device tree")
    return found


def _asked(panel: Panel) -> dict[str, Status]:
    """A value that was edited by hand may be wrong, and is then shown as it is."""
    found = {}
    for name, text in panel.record.asked.items():
        with suppress(SetupError):
            text = table.parse([f"{name}={text}"]).get(name, text)
        found[name] = Status(text, SAVED)
    return found


def _compared(setting: Setting, wanted: Status | None, running: str | None) -> Status | None:
    if not wanted:
        return Status(running, "default", running) if running else None
    wanted.running = running
    if running is None or running == wanted.value:
        return wanted
    if setting.file:
        # A program has written to the file.
        return Status(running, "sysfs", running)
    wanted.waits_for_reboot = True
    return wanted


def of(root: Path, panel: Panel) -> dict[str, Status]:
    """In the table's order. Leaves out what the chip lacks, and what nothing here can know."""
    wanted, running = unasked(root, panel) | _asked(panel), _running(panel)
    found = {}
    for setting in table.TABLE:
        names = [name for name in wanted if table.find(name) is setting] or [setting.name]
        for name in names:
            lacks_file = panel.bound and setting.way is Way.CONTROL and name not in running
            is_unused = lacks_file or not setting.is_for(panel.chip)
            if is_unused and name not in panel.record.asked:
                continue
            if status := _compared(setting, wanted.get(name), running.get(name)):
                found[name] = status
    return found
