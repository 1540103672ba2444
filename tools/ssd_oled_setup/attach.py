# SPDX-License-Identifier: GPL-2.0-only
"""Panels that have no node: made through an adapter's new_device, now and whenever it appears."""
import re
from pathlib import Path

from . import SetupError, adapters, catalogue, chips, kernel, override, parameters, store
from .adapters import Adapter
from .devices import DRIVERS, Device, read
from .doubts import ADDRESSES

DRIVER = DRIVERS["i2c"]


def checked(module: str, words: list[str]) -> dict[str, str]:
    """Give the settings in their plainest spelling, the address first."""
    catalogue.overlay_path("raspberrypi", module, "i2c")
    address, others = ADDRESSES[0], []
    for word in parameters.split(words):
        name, _, text = word.partition("=")
        if name == "address":
            address = parameters.number(name, text)
        elif name == "label":
            raise SetupError("give the label with --label")
        elif name == "speed" or name.endswith("_pin"):
            raise SetupError(f"{name} needs a device tree, and with --i2c there is none")
        else:
            others.append(word)
    settings = override.parse(others)
    chips.check_settings(module.partition("-")[0].upper(),
                         chips.settings_in(catalogue.node_of(module).properties)
                         | override.numbers(settings))
    return {"address": f"{address:#x}", **settings}


def words_of(entry: store.Entry) -> list[str]:
    return [f"{name}={text}" for name, text in entry.settings.items()]


def _address(entry: store.Entry) -> int:
    return parameters.number("address", entry.settings.get("address", f"{ADDRESSES[0]:#x}"))


def device_of(root: Path, entry: store.Entry) -> Device | None:
    """Where the panel is or would be, if its adapter is there."""
    adapter = adapters.with_identity(root, entry.adapter)
    return Device(root, "i2c", adapter.device_name(_address(entry))) if adapter else None


def _tell_adapter(device: Device, file: str, text: str = "") -> None:
    number, _, address = device.name.partition("-")
    (Adapter(device.root, int(number)).folder / file).write_text(f"{text}0x{address}\n")


def add(device: Device, module: str, settings: dict[str, str]) -> None:
    kernel.load(device.root, DRIVER, f"sys/bus/i2c/drivers/{DRIVER}")
    override.tell_driver(device.root, device.name, settings)
    _tell_adapter(device, "new_device", f"{module} ")


def remove(device: Device, module: str) -> None:
    if read(device.folder / "name") == module:
        _tell_adapter(device, "delete_device")
        override.tell_driver(device.root, device.name, {})


def _forget_old_places(root: Path, label: str) -> None:
    """The bus number that a bridge had before may go to another."""
    for line in read(root / override.LIVE).splitlines():
        if found := re.fullmatch(rf"(\d+-00..),.*\blabel={re.escape(label)}(,.*)?", line):
            if not Device(root, "i2c", found[1]).folder.exists():
                override.tell_driver(root, found[1], {})


def bind(root: Path, label: str, entry: store.Entry) -> None:
    device = device_of(root, entry)
    if device and not device.folder.exists():
        settings = checked(entry.module, words_of(entry))
        del settings["address"]
        _forget_old_places(root, label)
        add(device, entry.module, settings | {"label": parameters.label(label)})


def unbind(root: Path, entry: store.Entry) -> None:
    if entry.module and (device := device_of(root, entry)):
        remove(device, entry.module)


def _check_place(root: Path, label: str, device: Device, entries: dict[str, store.Entry]) -> None:
    owners = [name for name, entry in entries.items()
              if entry.module and device_of(root, entry) == device]
    if owners and owners != [label]:
        raise SetupError(f"the panel '{owners[0]}' already has {device.name}: choose another "
                         f"address, or replace that panel with --label {owners[0]}")
    if device.folder.exists() and not owners:
        raise SetupError(f"{device.name} is taken by {read(device.folder / 'name')!r}"
                         + (f", which {device.driver} drives" if device.driver else "")
                         + ": remove that device or its node first")


def _report(label: str, device: Device) -> None:
    if device.folder.exists() and not device.is_ours:
        raise SetupError(f"{DRIVER} has not taken {device.name}. If ssd-oled was just upgraded, "
                         "reboot. Otherwise 'ssd-oled-setup diagnose' says why")
    if read(device.folder / "status") == "unreachable":
        print(f"Note: nothing answers at {device.name} yet. 'ssd-oled-setup detect' finds a panel.")
    print(f"To undo: ssd-oled-setup disable --label {label}")


def enable(root: Path, adapter: Adapter, module: str, label: str, words: list[str],
           dry_run: bool) -> None:
    settings = checked(module, words)
    device = Device(root, "i2c", adapter.device_name(int(settings["address"], 0)))
    what = f"{module} as '{parameters.label(label)}' at {settings['address']} of {adapter}"
    entries = store.load(root)
    _check_place(root, label, device, entries)
    if dry_run:
        print(f"Would enable {what}.")
        return
    old = entries.get(label, store.Entry())
    entries[label] = store.Entry(module, adapter.identity(), settings, old.controls)
    store.save(root, entries)
    print(f"Enabled {what}, from now on.", flush=True)
    unbind(root, old)
    bind(root, label, entries[label])
    if _address(entries[label]) not in ADDRESSES:
        print("Note: these chips answer only at 0x3c (marked 0x78) or 0x3d (marked 0x7A).")
    _report(label, device)
