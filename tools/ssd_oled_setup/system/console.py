# SPDX-License-Identifier: GPL-2.0-only
"""Move virtual consoles between framebuffers. The numbers are those of linux/kd.h."""
import array
import errno
import fcntl
import math
import os
import struct
from contextlib import suppress
from pathlib import Path

from .. import SetupError
from . import devices, font
from .files import inside, read
from .framebuffer import Framebuffer

KDFONTOP = 0x4b72
OP_SET, OP_GET, OP_SET_DEFAULT = 0, 1, 2
GLYPHS, GLYPH_BYTES = 256, 32
# The kernel's name for each font that it may have. The smallest is our own.
KERNEL_FONTS = {"6x8": "6x8", "8x8": "VGA8x8"}
FONTS = ("4x6", *KERNEL_FONTS)
LEAST_COLUMNS, LEAST_ROWS = 16, 4
TTYS = range(1, 64)
# A file for each console that is on a panel because the user asked.
ASKED = "run/ssd-oled"


class TakesNoFont(SetupError):
    """The console is in graphics mode, or on no framebuffer."""


def fonts_that_fit(width: int, height: int) -> list[str]:
    """List them in order of preference."""
    return [name for name in KERNEL_FONTS
            if width // int(name[0]) >= LEAST_COLUMNS and height // int(name[2]) >= LEAST_ROWS
            ] + ["4x6"]


def _font_request(tty: Path, *fields: int) -> tuple[int, ...]:
    handle = os.open(tty, os.O_RDWR | os.O_NOCTTY)
    try:
        return struct.unpack("5IP", fcntl.ioctl(handle, KDFONTOP, struct.pack("5IP", *fields)))
    finally:
        os.close(handle)


def _font_operation(tty: Path, operation: int, data: bytes) -> None:
    buffer = array.array("B", data)
    _font_request(tty, operation, 0, font.WIDTH, font.HEIGHT, GLYPHS,
                  buffer.buffer_info()[0] if data else 0)


def _font_height(tty: Path) -> int:
    return _font_request(tty, OP_GET, 0, 32, GLYPH_BYTES, 2 * GLYPHS, 0)[3]


def _own_font() -> bytes:
    def row_byte(row: list[bool]) -> int:
        return sum(lit << 7 - x for x, lit in enumerate(row))

    glyphs = (bytes(map(row_byte, font.glyph(chr(code)))) for code in range(GLYPHS))
    return b"".join(glyph.ljust(GLYPH_BYTES, b"\0") for glyph in glyphs)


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
                raise TakesNoFont(f"{tty} takes no font ({error.strerror}): is a graphical "
                                  "program using it? Choose another with --tty") from None
    raise SetupError(f"this kernel has no {choices[0]} font: 4x6 always works")


def _mark_of(root: Path, tty: int) -> Path:
    return inside(root, root / ASKED / f"tty{tty}")


def _map(framebuffer: Framebuffer, tty: int) -> None:
    try:
        framebuffer.take_console(tty)
    except OSError as error:
        raise SetupError(f"tty{tty} cannot move to fb{framebuffer.number} ({error.strerror}): "
                         "the kernel needs CONFIG_FRAMEBUFFER_CONSOLE") from None


def move(device: devices.Device, tty: int, name: str | None) -> tuple[int, int, str]:
    """Return the console's columns and rows, and the name of its font."""
    framebuffer = Framebuffer.of(device)
    width, height = framebuffer.width, framebuffer.height
    path, choices = device.root / f"dev/tty{tty}", [name] if name else fonts_that_fit(width, height)
    # A console keeps its font when it moves, even one that is taller than the glass.
    with suppress(TakesNoFont):
        _set_font(path, choices)
    _map(framebuffer, tty)
    mark = _mark_of(device.root, tty)
    mark.parent.mkdir(parents=True, exist_ok=True)
    mark.touch()
    name = _set_font(path, choices)
    device.allow_console()
    return width // int(name[0]), height // int(name[2]), name


def move_back(root: Path, tty: int) -> str:
    """Return the name of the framebuffer that has the console now."""
    ours = {device.framebuffer for device in devices.find_all(root)}
    others = sorted({path.name for path in root.glob("sys/class/graphics/fb[0-9]*")} - ours)
    if not others:
        raise SetupError("there is no other framebuffer to move the console to")
    _map(Framebuffer(root, others[0]), tty)
    _font_operation(root / f"dev/tty{tty}", OP_SET_DEFAULT, b"")
    _mark_of(root, tty).unlink(missing_ok=True)
    return others[0]


def _area(root: Path, name: str) -> int:
    size = read(root / "sys/class/graphics" / name / "virtual_size") or "0,0"
    return math.prod(map(int, size.split(",")))


def leave_to_monitor(root: Path) -> None:
    """The kernel gives the consoles to the first framebuffer, and that can be a panel."""
    options = " ".join(word for word in read(root / "proc/cmdline").split()
                       if word.startswith("fbcon="))
    ours = {device.framebuffer for device in devices.find_all(root)} - {""}
    monitors = [path.name for path in sorted(root.glob("sys/class/graphics/fb[0-9]*"))
                if ours and _area(root, path.name) > max(_area(root, name) for name in ours)]
    if not monitors or "map:" in options:
        return

    monitor = Framebuffer(root, max(monitors, key=lambda name: _area(root, name)))
    for tty in TTYS:
        if monitor.owner_of(tty) in ours and not _mark_of(root, tty).exists():
            _map(monitor, tty)
            # The kernel chose the font for the panel. A console in graphics mode takes none.
            if (root / f"sys/class/vc/vcs{tty}").exists() and "font:" not in options:
                with suppress(OSError):
                    if _font_height(root / f"dev/tty{tty}") <= 8:
                        _font_operation(root / f"dev/tty{tty}", OP_SET_DEFAULT, b"")
