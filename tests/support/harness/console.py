# SPDX-License-Identifier: GPL-2.0-only
"""The console's text, read from the glass of an upright panel in cells of 8x8."""
import numpy as np

from .board import Rig
from .clients import Fbdev, type_on_console
from .pictures import Picture

# The least difference between ink and paper that counts as legible.
GAP = 6


def cells(glass: Picture) -> Picture:
    """In reading order."""
    rows, columns = glass.shape[0] // 8, glass.shape[1] // 8
    return glass[:8 * rows, :8 * columns].reshape(rows, 8, columns, 8).swapaxes(1, 2).reshape(
        -1, 8, 8)


def printed(rig: Rig, text: str) -> Picture:
    """The cells of a cleared screen with this text."""
    type_on_console(rig.guest, f"\033[0m\033[2J\033[H{text}\033[0m")
    Fbdev(rig).expect_on_glass()
    return cells(rig.glass)


def _shape(cell: Picture) -> bytes:
    """The same for a glyph and its reverse. A faint glyph is a blank."""
    return np.packbits(abs(cell.astype(int) - cell[0, 0]) >= GAP).tobytes()


class Reader:
    """It learns the font from the glass, and so clears the screen."""

    def __init__(self, rig: Rig) -> None:
        letters = "".join(map(chr, range(32, 127)))
        self._rig = rig
        self._letters = dict(zip(map(_shape, printed(rig, letters)), letters))
        type_on_console(rig.guest, "\033[2J\033[H")

    def read(self) -> str:
        """All rows as one line."""
        return "".join(self._letters.get(_shape(cell), "?") for cell in cells(self._rig.glass))
