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
from typing import Iterable

from .. import SetupError
from . import devices, font, font_6x8, font_maps
from .files import inside, read
from .framebuffer import Framebuffer

PIO_UNIMAP, PIO_UNIMAPCLR, KDFONTOP = 0x4b67, 0x4b68, 0x4b72
OP_SET, OP_GET, OP_SET_DEFAULT = 0, 1, 2
GLYPHS, GLYPH_BYTES = 256, 32
# The largest is the kernel's, and the others are our own.
FONTS = ("4x6", "6x8", "8x8")
LEAST_COLUMNS, LEAST_ROWS = 16, 4
TTYS = range(1, 64)
# A file for each console that is on a panel because the user asked.
ASKED = "run/ssd-oled"


class TakesNoFont(SetupError):
    """The console is in graphics mode, or on no framebuffer."""


def font_that_fits(width: int, height: int) -> str:
    fits = width // font_6x8.WIDTH >= LEAST_COLUMNS and height // font_6x8.HEIGHT >= LEAST_ROWS
    return "6x8" if fits else "4x6"


def _request(tty: Path, request: int, argument: bytes) -> bytes:
    handle = os.open(tty, os.O_RDWR | os.O_NOCTTY)
    try:
        return fcntl.ioctl(handle, request, argument)
    finally:
        os.close(handle)


def _font_request(tty: Path, *fields: int) -> tuple[int, ...]:
    return struct.unpack("5IP", _request(tty, KDFONTOP, struct.pack("5IP", *fields)))


def _font_height(tty: Path) -> int:
    return _font_request(tty, OP_GET, 0, 32, GLYPH_BYTES, 2 * GLYPHS, 0)[3]


def _load_unicode_map(tty: Path, places: dict[str, int]) -> None:
    """A console keeps its map when its font changes, so each font has to bring its own."""
    pairs = array.array("H")
    for character, place in places.items():
        pairs.extend((ord(character), place))
    _request(tty, PIO_UNIMAPCLR, struct.pack("3H", 0, 0, 0))
    _request(tty, PIO_UNIMAP, struct.pack("HP", len(places), pairs.buffer_info()[0]))


def _load_kernel_font(tty: Path, name: str = "") -> None:
    """With no name the kernel chooses one for the display."""
    buffer = array.array("B", name.encode() + b"\0")
    _font_request(tty, OP_SET_DEFAULT, 0, 0, 0, 0, buffer.buffer_info()[0] if name else 0)
    _load_unicode_map(tty, font_maps.KERNEL_MAP)


def _load_own_font(tty: Path, width: int, height: int, glyphs: Iterable[list[list[bool]]],
                   places: dict[str, int]) -> None:
    def row_byte(row: list[bool]) -> int:
        return sum(lit << 7 - x for x, lit in enumerate(row))

    buffer = array.array("B", b"".join(bytes(map(row_byte, glyph)).ljust(GLYPH_BYTES, b"\0")
                                       for glyph in glyphs))
    _font_request(tty, OP_SET, 0, width, height, GLYPHS, buffer.buffer_info()[0])
    _load_unicode_map(tty, places)


def _set_font(tty: Path, name: str) -> None:
    try:
        if name == "4x6":
            _load_own_font(tty, font.WIDTH, font.HEIGHT,
                           (font.glyph(chr(code)) for code in range(GLYPHS)), font_maps.KERNEL_MAP)
        elif name == "6x8":
            _load_own_font(tty, font_6x8.WIDTH, font_6x8.HEIGHT,
                           map(font_6x8.glyph, font_maps.ORDER_OF_6X8), font_maps.MAP_OF_6X8)
        else:
            _load_kernel_font(tty, "VGA8x8")
    except OSError as error:
        if error.filename:
            raise
        if error.errno == errno.ENOENT:
            raise SetupError(f"this kernel has no {name} font: 4x6 and 6x8 always work") from None
        raise TakesNoFont(f"{tty} takes no font ({error.strerror}): is a graphical "
                          "program using it? Choose another with --tty") from None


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
    path, name = device.root / f"dev/tty{tty}", name or font_that_fits(width, height)
    # A console keeps its font when it moves, even one that is taller than the glass.
    with suppress(TakesNoFont):
        _set_font(path, name)
    _map(framebuffer, tty)
    mark = _mark_of(device.root, tty)
    mark.parent.mkdir(parents=True, exist_ok=True)
    mark.touch()
    _set_font(path, name)
    device.allow_console()
    return width // int(name[0]), height // int(name[2]), name


def move_back(root: Path, tty: int) -> str:
    """Return the name of the framebuffer that has the console now."""
    ours = {device.framebuffer for device in devices.find_all(root)}
    others = sorted({path.name for path in root.glob("sys/class/graphics/fb[0-9]*")} - ours)
    if not others:
        raise SetupError("there is no other framebuffer to move the console to")
    _map(Framebuffer(root, others[0]), tty)
    _load_kernel_font(root / f"dev/tty{tty}")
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
                        _load_kernel_font(root / f"dev/tty{tty}")
