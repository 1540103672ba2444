# SPDX-License-Identifier: GPL-2.0-only
"""X11's fixed fonts, which are in the public domain. A font is named for its cell."""
import gzip
import io
from functools import cache, lru_cache
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from .panel import PanelError

FOLDER = Path("/usr/share/fonts/X11/misc")
# The largest comes first.
NAMES = ("10x20", "9x15", "7x13", "6x10", "5x8", "5x7", "4x6")


def cell(name: str) -> tuple[int, int]:
    width, height = name.split("x")
    return int(width), int(height)


@cache
def _face(name: str) -> ImageFont.FreeTypeFont:
    try:
        data = gzip.decompress((FOLDER / f"{name}.pcf.gz").read_bytes())
    except FileNotFoundError as error:
        raise PanelError(f"{error.filename} is missing: sudo apt install xfonts-base") from None
    return ImageFont.truetype(io.BytesIO(data), cell(name)[1], layout_engine=ImageFont.Layout.BASIC)


@lru_cache(1024)
def glyph(name: str, character: str) -> Image.Image:
    mask = Image.new("1", cell(name))
    ImageDraw.Draw(mask).text((0, 0), character, 1, _face(name))
    return mask


def write(picture: Image.Image, x: int, y: int, text: str, name: str, luma: int = 255) -> None:
    width = cell(name)[0]
    for index, character in enumerate(text):
        if character != " ":
            picture.paste(luma, (x + index * width, y), glyph(name, character))
