# SPDX-License-Identifier: GPL-2.0-only
"""Bytes from anywhere, as lines on the glass."""
import codecs
import io
import locale
import textwrap
import unicodedata
from typing import BinaryIO, Iterator, Sequence

from PIL import Image

from . import fonts
from .pixels import Size

LONGEST_LINE = 4096
MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
         (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))


def decoded(data: bytes) -> str:
    """UTF-8 is never a chance reading, so it comes first."""
    for encoding in ("utf-8-sig", locale.getpreferredencoding(), "cp1252"):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            pass
    return data.decode("latin-1")


def lines_of(stream: BinaryIO, encoding: str | None) -> Iterator[str]:
    """Each line as it comes. One without end comes in pieces."""
    reader = io.BufferedReader(stream)  # type: ignore[arg-type]
    start = reader.peek(4)
    encoding = encoding or next((name for mark, name in MARKS if start.startswith(mark)), None)
    lines = io.TextIOWrapper(reader, encoding or "latin-1", "replace")
    while line := lines.readline(LONGEST_LINE):
        yield (line if encoding else decoded(line.encode("latin-1"))).removesuffix("\n")


def printable(line: str) -> str:
    """Control characters are spelt out, and marks that have no cell of their own are left out."""
    def shown(character: str) -> str:
        kind, code = unicodedata.category(character), ord(character)
        if kind == "Cc":
            return f"^{chr(code ^ 0x40)}" if code < 0x80 else f"\\x{code:x}"
        return {"Cf": "", "Mn": "", "Me": "", "Cs": "?", "Zl": " ", "Zp": " "}.get(kind, character)

    return "".join(map(shown, unicodedata.normalize("NFC", line).expandtabs(4)))


def grid(size: Size, font: str) -> tuple[int, int]:
    width, height = fonts.cell(font)
    return max(1, size[0] // width), max(1, size[1] // height)


def wrapped(lines: Sequence[str], columns: int) -> list[str]:
    return [row for line in lines for row in textwrap.wrap(printable(line), columns) or [""]]


def font_for(lines: Sequence[str], size: Size) -> str:
    """The largest that shows it all, and if it can be, with no word broken."""
    longest = max((len(word) for line in lines for word in printable(line).split()), default=0)
    roomy = [name for name in fonts.NAMES if fonts.cell(name)[1] <= size[1]
             and len(wrapped(lines, grid(size, name)[0])) <= grid(size, name)[1]]
    whole = [name for name in roomy if longest <= grid(size, name)[0]]
    return (whole or roomy or [fonts.NAMES[-1]])[0]


def font_for_a_stream(size: Size) -> str:
    return next((name for name in fonts.NAMES
                 if grid(size, name)[0] >= 20 and grid(size, name)[1] >= 4), fonts.NAMES[-1])


def page(rows: Sequence[str], size: Size, font: str) -> Image.Image:
    picture = Image.new("L", size)
    for number, row in enumerate(rows):
        fonts.write(picture, 0, number * fonts.cell(font)[1], row, font)
    return picture
