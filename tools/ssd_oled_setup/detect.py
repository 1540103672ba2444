# SPDX-License-Identifier: GPL-2.0-only
"""Find a panel on I2C, and which module it is.

A PCF8574A can have the same address, and puts any byte that it is sent on its outputs. So nothing
is written, not even a control byte, until the user has confirmed that one address.
"""
import ctypes
import errno
import fcntl
import struct
import sys
from pathlib import Path
from typing import Container

from . import SetupError, adapters, attach, catalogue, devices, kernel, pattern
from .adapters import Adapter
from .devices import Device, read
from .doubts import ADDRESSES

# From linux/i2c-dev.h and linux/i2c.h
I2C_SLAVE, I2C_SMBUS, WRITE, READ, SMBUS_BYTE = 0x0703, 0x0720, 0, 1, 1
NO_ANSWER = (errno.ENXIO, errno.EREMOTEIO, errno.EIO)
CONTROL_COMMANDS = 0x00
# By the low nibble of the status, with the commonest chip first. It is only a hint.
HINTS: dict[Container[int], str] = {
    (0, 8): "sh1106 ssd1301", (7,): "sh1107 ssd1306",
    (3, 4, 5, 6): "ssd1306 ssd1315 ssd1309 ssd1305", range(16): "ssd1327 ssd1362"}

# Until they get a control byte for commands, a read of these gives RAM, which can hold anything.
GIVE_RAM = ("sh1106", "sh1107")


def _exchange(adapter: Adapter, address: int, direction: int, byte: int = 0) -> int:
    """One byte over SMBus, which every adapter has. The kernel refuses an address with a driver."""
    data = ctypes.create_string_buffer(34)
    with open(adapter.root / f"dev/i2c-{adapter.number}", "r+b", buffering=0) as bus:
        fcntl.ioctl(bus, I2C_SLAVE, address)
        fcntl.ioctl(bus, I2C_SMBUS,
                    struct.pack("BBIP", direction, byte, SMBUS_BYTE, ctypes.addressof(data)))
    return data.raw[0]


def _ask(question: str) -> str:
    """With no terminal, the answer is no."""
    try:
        return input(f"{question} ").strip().lower()[:1] if sys.stdin.isatty() else ""
    except EOFError:
        return "q"


def _likely(status: int) -> tuple[str, ...]:
    return next(tuple(chips.split()) for nibbles, chips in HINTS.items() if status % 16 in nibbles)


def _candidates(status: int) -> list[str]:
    """Every module that has I2C: the likely chips first, and of each the largest."""
    likely = _likely(status)

    def rank(module: str) -> tuple[int, int]:
        chip, width, height = module.replace("x", "-").split("-")
        return (likely + (chip,)).index(chip), -int(width) * int(height)

    return sorted((module for module, buses in catalogue.modules().items() if "i2c" in buses),
                  key=rank)


def _try_out(device: Device, modules: list[str]) -> list[str]:
    """Returns the module that the user has chosen, or none."""
    print("  Each module's pattern is shown in turn.", pattern.DESCRIPTION)
    for module in modules:
        attach.add(device, module, {})
        try:
            pattern.show(devices.find_one(device.root, device.name, wait=10), alone=True)
            answer = _ask(f"  Is {module} right, and does it fill the glass? [y/N/q]")
        finally:
            attach.remove(device, module)
        if answer in ("y", "q"):
            return [module] * (answer == "y")
    return []


def _look(adapter: Adapter, address: int, is_confirmed: bool) -> bool:
    """Returns whether anything is there."""
    device = Device(adapter.root, "i2c", adapter.device_name(address))
    place = f"{adapter}, {address:#x}"
    if device.folder.exists():
        print(f"{place}: the device {read(device.folder / 'name')!r} is there, with "
              f"{device.driver or 'no driver'}. It is left alone.")
        return True
    try:
        status = _exchange(adapter, address, READ)
    except OSError as error:
        if error.filename:
            raise
        print(f"{place}:", "nothing answers." if error.errno in NO_ANSWER else
              f"cannot be read ({error.strerror}).")
        return False

    print(f"{place}: something answers, with {status:#04x}. A port expander would too, and a write "
          "would switch its outputs.")
    is_confirmed = is_confirmed or _ask("  Is it a panel, and may it be written to? [y/N]") == "y"
    if is_confirmed:
        _exchange(adapter, address, WRITE, CONTROL_COMMANDS)
        status = _exchange(adapter, address, READ)
    likely = _likely(status)
    print(f"  If it is a panel, it is probably an {' or '.join(map(str.upper, likely))}.")
    if not is_confirmed:
        print(f"  An SH1106 or SH1107 may give any answer until it is written to. To tell them "
              f"from the others, add --confirm {address:#x}.")
        likely += GIVE_RAM

    modules = _candidates(status)
    if is_confirmed and sys.stdin.isatty():
        modules = _try_out(device, modules)
    else:
        modules = [module for module in modules if module.startswith(likely)]
    for module in modules:
        print(f"  sudo ssd-oled-setup enable {module} --i2c {adapter.number} address={address:#x}")
    if not modules:
        print("  If one was nearly right, troubleshooting.md in the manual has its parameters.")
    return True


def detect(root: Path, names: list[str], confirmed: int | None) -> bool:
    if confirmed is not None and (confirmed not in ADDRESSES or len(names) != 1):
        raise SetupError("--confirm takes 0x3c or 0x3d, and needs exactly one bus")
    chosen = [adapters.named(root, name) for name in names] or [
        adapter for adapter in adapters.every(root) if _ask(f"Look at {adapter}? [y/N]") == "y"]
    if not chosen:
        raise SetupError("name the buses to look at: this machine has "
                         + (", ".join(map(str, adapters.every(root))) or "none"))
    kernel.load(root, "i2c-dev", "sys/class/i2c-dev")
    return any([_look(adapter, address, address == confirmed)
                for adapter in chosen for address in ADDRESSES])
