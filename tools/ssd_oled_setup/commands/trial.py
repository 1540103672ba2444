# SPDX-License-Identifier: GPL-2.0-only
"""For the guided set-up: find a panel on I2C, and try modules on it until the user sees a pattern.

A PCF8574A can have the same address, and puts any byte that it is sent on its outputs. So nothing
is written until the user has confirmed that one address.
"""
from enum import Enum
from pathlib import Path

from .. import SetupError
from ..checks import status_byte
from ..devicetree.chips import ADDRESSES
from ..settings import attach
from ..system import adapters, devices, i2c_dev, pattern
from ..system.adapters import Adapter
from ..system.devices import Device
from ..system.files import read
from .questions import agrees, ask, say


class Verdict(Enum):
    RIGHT = "y"
    UPSIDE_DOWN = "u"
    WRONG = "n"


def _answers(adapter: Adapter, address: int) -> bool:
    try:
        i2c_dev.read_byte(adapter, address)
    except OSError as error:
        if error.filename:
            raise
        return False
    return True


def find_panel(root: Path, bus_name: str | None) -> Device | None:
    """Return the place that the user has confirmed. No device is there yet."""
    i2c_dev.load(root)
    for adapter in [adapters.named(root, bus_name)] if bus_name else adapters.every(root):
        for address in ADDRESSES:
            device = Device(root, "i2c", adapter.device_name(address))
            if device.folder.exists():
                say(f"{device.name} is left alone, since it has {device.driver or 'a device'}.")
            elif _answers(adapter, address):
                say(f"Something answers at address {address:#x} of {adapter}. A relay board can "
                    "have that address too, and a write would switch its relays.")
                if agrees("Is that your panel?", False):
                    return device
    return None


def _ask_about_pattern(device: Device, module: str, sizes: list[str]) -> str:
    """Return a verdict's letter, or one of the sizes. The console gets the panel back."""
    had_console = read(device.folder / "console") == "1"
    try:
        pattern.show(device)
        letters = [verdict.value for verdict in Verdict]
        answer = ask(f"{module}: is the pattern right? [y]es, [u]pside down, [n]o:",
                     lambda text: text.lower() in (*letters, "yes", "no", *sizes)).lower()
    finally:
        if had_console:
            device.allow_console()
    return answer if answer in sizes else answer[0]


def _describe_pattern() -> None:
    say("The panel should now show a test pattern that fills it. "
        + pattern.DESCRIPTION.replace("\n", " "))


def judge(device: Device, module: str) -> Verdict:
    _describe_pattern()
    return Verdict(_ask_about_pattern(device, module, []))


def _size_of(module: str) -> str:
    return module.partition("-")[2]


def find_module(device: Device, rejected: str = "") -> tuple[str, dict[str, str]]:
    """Return the module and the settings that gave an upright pattern. No device is left."""
    status = i2c_dev.status(Adapter(device.root, device.adapter_number), device.address)
    left = [module for module in status_byte.candidates(status) if module != rejected]
    _describe_pattern()
    say("If it is wrong and you know the panel's size, you can answer with that, as in 128x32.")
    while left:
        module = left.pop(0)
        attach.add(device, module, {})
        try:
            answer = _ask_about_pattern(devices.find_one(device.root, device.name, wait=10), module,
                                        [_size_of(other) for other in (module, *left)])
        finally:
            attach.remove(device, module)
        if answer == Verdict.RIGHT.value:
            return module, {}
        if answer == Verdict.UPSIDE_DOWN.value:
            say("The picture will be turned over, with the setting rotate=180.")
            return module, {"rotate": "180"}
        if answer != Verdict.WRONG.value:
            left = [other for other in left if _size_of(other) == answer]
    raise SetupError("no module gave the right pattern. If one was close, guide/troubleshooting.md "
                     "in the manual has a picture of each fault, with its cure")
