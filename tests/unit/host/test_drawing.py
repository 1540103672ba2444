# SPDX-License-Identifier: GPL-2.0-only
"""The tool's font and test pattern."""
import errno
from types import SimpleNamespace

import numpy as np
import pytest

from harness import pictures
from harness.panels import MODULES

from . import trees  # noqa: F401 (puts the tool on the path)

from ssd_oled_setup.system import console, font, framebuffer, pattern

SIZES = sorted({size for panel in MODULES.values() for size in (panel.size, panel.size[::-1])})


def test_each_ascii_character_has_its_own_glyph():
    assert len({str(font.glyph(chr(code))) for code in range(32, 128)}) == 96
    assert np.array(font.glyph("F"), int).tolist() == [
        [1, 1, 1, 0], [1, 0, 0, 0], [1, 1, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0], [0, 0, 0, 0]]


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_the_pattern_has_a_border_and_no_symmetry(size):
    picture = np.array(pattern.draw(*size))
    assert picture.shape == size[::-1]
    assert picture[[0, -1]].min() == picture[:, [0, -1]].min() == 255
    for turned in (picture[::-1], picture[:, ::-1], picture[::-1, ::-1]):
        assert not np.array_equal(turned >> 7, picture >> 7)


@pytest.mark.parametrize("bits", [32, 16, 1])
def test_rows_are_encoded_as_the_board_reads_them(bits):
    row = pictures.noise((132, 1), seed=1)
    assert framebuffer.encode_row(row[0].tolist(), bits) == pictures.encode(row, bits).tobytes()


@pytest.mark.parametrize("size, fonts", [
    ((128, 64), ["6x8", "8x8", "4x6"]), ((96, 39), ["6x8", "4x6"]), ((96, 16), ["4x6"]),
    ((64, 128), ["4x6"])])
def test_small_glass_gets_a_small_font(size, fonts):
    assert console.fonts_that_fit(*size) == fonts


@pytest.mark.parametrize("has_fonts, calls", [(True, ["font", "move", "font"]),
                                              (False, ["move", "font"])])
def test_the_font_is_set_before_the_console_moves(tmp_path, monkeypatch, has_fonts, calls):
    """The dummy console, which has the ttys until a framebuffer does, has no fonts."""
    made = []

    def ioctl(handle, request, argument):
        if not has_fonts and not made:
            raise OSError(errno.ENOSYS, "Function not implemented")
        made.append("font")
        return argument

    glass = SimpleNamespace(width=96, height=16, take_console=lambda tty: made.append("move"))
    monkeypatch.setattr(console.Framebuffer, "of", lambda device: glass)
    monkeypatch.setattr(console.fcntl, "ioctl", ioctl)
    (tmp_path / "dev").mkdir()
    (tmp_path / "dev/tty1").touch()
    console.move(SimpleNamespace(root=tmp_path, covered=list, allow_console=list), 1, None)
    assert made == calls
