# SPDX-License-Identifier: GPL-2.0-only
"""Panels that have no node: made through an adapter's new_device, now and whenever it appears."""
import re
from pathlib import Path

from ..devicetree import values
from ..devicetree.chips import ADDRESSES
from ..system import adapters, kernel
from ..system.adapters import Adapter
from ..system.devices import DRIVERS, Device
from ..system.files import read
from . import module_options, table
from .forms import ADDRESS
from .record import Record

DRIVER = DRIVERS["i2c"]
DEFAULT_ADDRESS = f"{ADDRESSES[0]:#x}"


def address_of(record: Record) -> int:
    return int(ADDRESS.parse("address", record.settings.get("address", DEFAULT_ADDRESS)), 0)


def device_of(root: Path, record: Record) -> Device | None:
    """Where the panel is or would be, if it has an adapter and that is there."""
    adapter = adapters.with_identity(root, record.adapter) if record.adapter else None
    return Device(root, "i2c", adapter.device_name(address_of(record))) if adapter else None


def _tell_adapter(device: Device, file: str, text: str = "") -> None:
    adapter = Adapter(device.root, device.adapter_number)
    (adapter.folder / file).write_text(f"{text}{device.address:#06x}\n")


def add(device: Device, module: str, settings: dict[str, str]) -> None:
    kernel.load(device.root, DRIVER, f"sys/bus/i2c/drivers/{DRIVER}")
    module_options.tell_driver(device.root, device.name, settings)
    _tell_adapter(device, "new_device", f"{module} ")


def remove(device: Device, module: str) -> None:
    if read(device.folder / "name") == module:
        _tell_adapter(device, "delete_device")
        module_options.tell_driver(device.root, device.name, {})


def _forget_old_places(root: Path, label: str) -> None:
    """The bus number that a bridge had before may go to another."""
    for line in read(root / module_options.LIVE).splitlines():
        if found := re.fullmatch(rf"(\d+-00..),.*\blabel={re.escape(label)}(,.*)?", line):
            if not Device(root, "i2c", found[1]).folder.exists():
                module_options.tell_driver(root, found[1], {})


def options_of(key: str, record: Record) -> dict[str, str]:
    """The record may have been edited by hand, so its values are checked again."""
    words = values.as_words(record.settings | {"label": key} | record.options)
    return table.only(table.OPTION_WAYS, table.merged({}, table.parse(words)))


def bind(root: Path, key: str, record: Record) -> None:
    device = device_of(root, record)
    if device and not device.folder.exists():
        options = options_of(key, record)
        _forget_old_places(root, options["label"])
        add(device, record.module, options)


def unbind(root: Path, record: Record) -> None:
    if device := device_of(root, record):
        remove(device, record.module)
