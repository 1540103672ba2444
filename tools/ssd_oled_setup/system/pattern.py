# SPDX-License-Identifier: GPL-2.0-only
"""A picture on which each wiring fault looks different."""
from . import font
from .devices import Device
from .framebuffer import Framebuffer

DESCRIPTION = ("It has a whole border, its size at the top left,\na straight diagonal, and a bar "
               "at the bottom that is bright on the right.")


def draw(width: int, height: int) -> list[list[int]]:
    """A border, the size at the top left, a diagonal, and 16 grays along the bottom."""
    rows = [[255 if x in (0, width - 1) or y in (0, height - 1) else 0 for x in range(width)]
            for y in range(height)]
    for step in range(min(width, height)):
        rows[height - 1 - step][width - 1 - step] = 255
    for y in range(height - 2 - height // 8, height - 2):
        rows[y][2:-2] = [16 * x // (width - 4) * 17 for x in range(width - 4)]
    for index, character in enumerate(f"{width}x{height}"[:(width - 3) // font.WIDTH]):
        left = 2 + index * font.WIDTH
        for y, line in enumerate(font.glyph(character), 2):
            rows[y][left:left + font.WIDTH] = [255 * lit for lit in line]
    return rows


def show(device: Device, alone: bool = False) -> None:
    """Alone, it is safe from the console until the device goes."""
    if alone:
        (device.folder / "console").write_text("0")
    with Framebuffer.of(device) as framebuffer:
        framebuffer.show(draw(framebuffer.width, framebuffer.height))
