# SPDX-License-Identifier: GPL-2.0-only
"""Test pictures, and what a panel should make of them. A picture is rows of luma bytes."""
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .panels import Panel

Picture = NDArray[np.uint8]


def blank(size: tuple[int, int], luma: int = 0) -> Picture:
    return np.full((size[1], size[0]), luma, np.uint8)


def card(size: tuple[int, int]) -> Picture:
    """A one-pixel border, a letter F near the top left, and a diagonal through every row."""
    picture = blank(size)
    picture[[0, -1], :] = picture[:, [0, -1]] = 255
    picture[3:12, 3] = picture[3, 3:9] = picture[7, 3:7] = 255
    for y in range(size[1]):
        picture[y, (y + 11) % size[0]] = 255
    return picture


def noise(size: tuple[int, int], seed: int) -> Picture:
    return np.random.default_rng(seed).integers(0, 256, (size[1], size[0]), np.uint8)


def encode(picture: Picture, bits: int = 32) -> NDArray[np.uint8]:
    """Rows of gray XRGB8888, RGB565 or R8, or of bits with the leftmost lowest."""
    if bits == 1:
        return np.packbits(picture >= 128, axis=1, bitorder="little")
    wide = picture.astype("<u4")
    if bits == 16:
        return (wide >> 3 << 11 | wide >> 2 << 5 | wide >> 3).astype("<u2").view(np.uint8)
    return (wide * 0x010101).astype("<u4").view(np.uint8) if bits == 32 else picture


def decode(rows: NDArray[np.uint8], bits: int, width: int) -> Picture:
    """The BT.601 luma of rows in one of encode()'s formats."""
    if bits == 1:
        return np.unpackbits(rows, axis=1, bitorder="little")[:, :width] * np.uint8(255)
    rows = np.ascontiguousarray(rows[:, :width * bits // 8])
    if bits == 8:
        return rows
    if bits == 16:
        pixels = rows.view("<u2").astype(int)
        red, green, blue = pixels >> 11, pixels >> 5 & 63, pixels & 31
        red, green, blue = red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2
    else:
        blue, green, red = (rows[:, channel::4].astype(int) for channel in range(3))
    return np.asarray((77 * red + 150 * green + 29 * blue) >> 8, np.uint8)


def levels(panel: Panel, picture: Picture) -> Picture:
    """The glass, 0 to 15, when it shows a picture with the default settings."""
    shown = picture >> 4 if panel.gray else (picture >> 7) * 15
    return np.rot90(np.asarray(shown, np.uint8), panel.rotation // 90)


def save(glass: Picture, path: Path, scale: int = 4) -> None:
    """Write the glass as a PNG, with a dark line between its pixels."""
    dot = np.ones((scale, scale), np.uint8)
    dot[-1, :] = dot[:, -1] = 0
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.pad(np.kron(glass * 16 + 12, dot).astype(np.uint8), scale * 2)).save(
        path, optimize=True)
