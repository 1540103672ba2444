# SPDX-License-Identifier: GPL-2.0-only
"""Talk to an I2C address that has no driver. The numbers are those of linux/i2c-dev.h and i2c.h."""
import ctypes
import fcntl
import struct

from .adapters import Adapter

I2C_SLAVE, I2C_SMBUS = 0x0703, 0x0720
WRITE, READ = 0, 1
SMBUS_BYTE = 1


def exchange(adapter: Adapter, address: int, direction: int, byte: int = 0) -> int:
    """One byte over SMBus, which every adapter has. The kernel refuses an address with a driver."""
    data = ctypes.create_string_buffer(34)
    with open(adapter.root / f"dev/i2c-{adapter.number}", "r+b", buffering=0) as bus:
        fcntl.ioctl(bus, I2C_SLAVE, address)
        fcntl.ioctl(bus, I2C_SMBUS,
                    struct.pack("BBIP", direction, byte, SMBUS_BYTE, ctypes.addressof(data)))
    return data.raw[0]
