# SPDX-License-Identifier: GPL-2.0-only
"""Move virtual consoles between framebuffers. The numbers are those of linux/kd.h."""
import array
import errno
import fcntl
import os
import struct
from pathlib import Path

from . import SetupError, devices, font
from .framebuffer import Framebuffer

KDFONTOP = 0x4b72
OP_SET, OP_SET_DEFAULT = 0, 2
GLYPHS, GLYPH_BYTES = 256, 32
# The kernel's name for each font that it may have. The smallest is our own.
KERNEL_FONTS = {"6x8": "6x8", "8x8": "VGA8x8"}
FONTS = ("4x6", *KERNEL_FONTS)
LEAST_COLUMNS, LEAST_ROWS = 16, 4


def fonts_that_fit(width: int, height: int) -> list[str]:
    """List them in order of preference."""
    return [name for name in KERNEL_FONTS
            if width // int(name[0]) >= LEAST_COLUMNS and height // int(name[2]) >= LEAST_ROWS
            ] + ["4x6"]


def _font_operation(tty: Path, operation: int, data: bytes) -> None:
    buffer = array.array("B", data)
    request = struct.pack("5IP", operation, 0, font.WIDTH, font.HEIGHT, GLYPHS,
                          buffer.buffer_info()[0] if data else 0)
    handle = os.open(tty, os.O_RDWR | os.O_NOCTTY)
    try:
        fcntl.ioctl(handle, KDFONTOP, request)
    finally:
        os.close(handle)


def _own_font() -> bytes:
    return b"".join(bytes(sum(lit << 7 - x for x, lit in enumerate(row))
                          for row in font.glyph(chr(code))).ljust(GLYPH_BYTES, b"\0")
                    for code in range(GLYPHS))


def _set_font(tty: Path, choices: list[str]) -> str:
    for name in choices:
        try:
            if name in KERNEL_FONTS:
                _font_operation(tty, OP_SET_DEFAULT, KERNEL_FONTS[name].encode() + b"\0")
            else:
                _font_operation(tty, OP_SET, _own_font())
            return name
        except OSError as error:
            if error.filename:
                raise
            if error.errno != errno.ENOENT:
                raise SetupError(f"{tty} takes no font ({error.strerror}): is a graphical "
                                 "program using it? Choose another with --tty") from None
    raise SetupError(f"this kernel has no {choices[0]} font: 4x6 always works")


def _map(framebuffer: Framebuffer, tty: int) -> None:
    try:
        framebuffer.take_console(tty)
    except OSError as error:
        raise SetupError(f"tty{tty} cannot move to fb{framebuffer.number} ({error.strerror}): "
                         "the kernel needs CONFIG_FRAMEBUFFER_CONSOLE") from None


def move(device: devices.Device, tty: int, name: str | None) -> None:
    framebuffer = Framebuffer.of(device)
    width, height = framebuffer.width, framebuffer.height
    _map(framebuffer, tty)
    name = _set_font(device.root / f"dev/tty{tty}",
                     [name] if name else fonts_that_fit(width, height))
    print(f"tty{tty} is on {device}, with {width // int(name[0])} columns and "
          f"{height // int(name[2])} rows of the {name} font.", *device.covered(), sep="\n")


def move_back(root: Path, tty: int) -> None:
    ours = {device.framebuffer for device in devices.find_all(root)}
    others = sorted({path.name for path in root.glob("sys/class/graphics/fb[0-9]*")} - ours)
    if not others:
        raise SetupError("there is no other framebuffer to move the console to")
    _map(Framebuffer(root, others[0]), tty)
    _font_operation(root / f"dev/tty{tty}", OP_SET_DEFAULT, b"")
    print(f"tty{tty} is on {others[0]}.")
