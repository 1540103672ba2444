# SPDX-License-Identifier: GPL-2.0-only
"""A panel's /dev/fb. The numbers are those of linux/fb.h."""
import fcntl
import os
import struct
from pathlib import Path

from .devices import Device

FBIOGET_VSCREENINFO = 0x4600
FBIOGET_CON2FBMAP = 0x460f
FBIOPUT_CON2FBMAP = 0x4610
FBIOBLANK = 0x4611


def encode_row(lumas: list[int], bits: int) -> bytes:
    if bits == 1:
        row = sum((luma >= 128) << x for x, luma in enumerate(lumas))
        return row.to_bytes((len(lumas) + 7) // 8, "little")
    if bits == 16:
        return b"".join(struct.pack("<H", luma >> 3 << 11 | luma >> 2 << 5 | luma >> 3)
                        for luma in lumas)
    return b"".join(struct.pack("<I", luma * 0x010101) for luma in lumas)


class Framebuffer:
    def __init__(self, root: Path, name: str) -> None:
        self.number = int(name.removeprefix("fb"))
        self._file = open(root / "dev" / name, "r+b", buffering=0)
        self._pitch = int((root / "sys/class/graphics" / name / "stride").read_text())
        info = struct.unpack_from("7I", fcntl.ioctl(self._file, FBIOGET_VSCREENINFO, bytes(160)))
        self.width, self.height, self._bits = info[0], info[1], info[6]

    def __enter__(self) -> "Framebuffer":
        return self

    def __exit__(self, *error: object) -> None:
        self._file.close()

    @classmethod
    def of(cls, device: Device) -> "Framebuffer":
        return cls(device.root, device.framebuffer)

    def claim(self) -> bool:
        """Take the lock that users of the Python package take. Return whether it was free."""
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        return True

    def show(self, rows: list[list[int]]) -> None:
        """Switch the display on, and draw rows of luma from 0 to 255."""
        fcntl.ioctl(self._file, FBIOBLANK, 0)
        data = b"".join(encode_row(row, self._bits).ljust(self._pitch, b"\0") for row in rows)
        os.pwrite(self._file.fileno(), data, 0)

    def owner_of(self, console: int) -> str:
        """Name the framebuffer that has a console. Any of them can be asked."""
        reply = fcntl.ioctl(self._file, FBIOGET_CON2FBMAP, struct.pack("II", console, 0))
        return f"fb{struct.unpack('Ii', reply)[1]}"

    def take_console(self, number: int) -> None:
        fcntl.ioctl(self._file, FBIOPUT_CON2FBMAP, struct.pack("II", number, self.number))
