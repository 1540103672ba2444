# SPDX-License-Identifier: GPL-2.0-only
"""Read a chip's status through /dev/i2c-N. The numbers are those of linux/i2c-dev.h and i2c.h."""
import ctypes
import errno
import fcntl
import struct
from pathlib import Path

from . import kernel
from .adapters import Adapter
from .devices import Device

I2C_SLAVE, I2C_SLAVE_FORCE, I2C_SMBUS = 0x0703, 0x0706, 0x0720
WRITE, READ = 0, 1
SMBUS_BYTE, SMBUS_BYTE_DATA = 1, 2
NO_ANSWER = (errno.ENXIO, errno.EREMOTEIO, errno.EIO)
# The control byte for commands. Until they get it, some chips answer a read with their RAM.
COMMANDS = 0x00


def load(root: Path) -> None:
    kernel.load(root, "i2c-dev", "sys/class/i2c-dev")


def _transfer(adapter: Adapter, claim: int, address: int, direction: int, kind: int) -> int:
    """Over SMBus, which every adapter has."""
    data = ctypes.create_string_buffer(34)
    with open(adapter.root / f"dev/i2c-{adapter.number}", "r+b", buffering=0) as bus:
        fcntl.ioctl(bus, claim, address)
        fcntl.ioctl(bus, I2C_SMBUS,
                    struct.pack("BBIP", direction, COMMANDS, kind, ctypes.addressof(data)))
    return data.raw[0]


def read_byte(adapter: Adapter, address: int) -> int:
    """This writes nothing. The kernel refuses an address that has a driver."""
    return _transfer(adapter, I2C_SLAVE, address, READ, SMBUS_BYTE)


def status(adapter: Adapter, address: int) -> int:
    """This writes a byte, so the user must have said that the device is a panel."""
    _transfer(adapter, I2C_SLAVE, address, WRITE, SMBUS_BYTE)
    return read_byte(adapter, address)


def status_beside_driver(device: Device) -> int:
    """The control byte and the read are one transfer, so none of the driver's comes between."""
    load(device.root)
    adapter = Adapter(device.root, device.adapter_number)
    return _transfer(adapter, I2C_SLAVE_FORCE, device.address, READ, SMBUS_BYTE_DATA)
