# SPDX-License-Identifier: GPL-2.0-only
"""Readings and a chart, arranged for glass of any size."""
from dataclasses import dataclass
from itertools import product
from typing import Sequence

from PIL import Image, ImageDraw

from .. import fonts
from ..pixels import Size
from .readings import Reading

# The driver's shift cuts off a pixel at the edge.
MARGIN = 1
# In characters: an IPv4 address, two short readings side by side, and one of those.
ADDRESS, PAIR, SHORT = 15, 17, 8
LEAST_CHART = 10
PAGE_SECONDS = 5
Box = tuple[int, int, int, int]  # left, top, width, height
Row = Sequence[Reading]


@dataclass(frozen=True)
class Plan:
    font: str
    rows: list[Row]
    rows_a_page: int
    text: Box
    chart: Box | None


def _rows(readings: Sequence[Reading], in_pairs: bool) -> list[Row]:
    rows: list[Row] = []
    for reading in readings:
        if in_pairs and rows and len(rows[-1]) == 1 and None not in (rows[-1][0].share,
                                                                     reading.share):
            rows[-1] = rows[-1][0], reading
        else:
            rows.append((reading,))
    return rows


def plan(size: Size, readings: Sequence[Reading], wants_chart: bool) -> Plan:
    """The largest font that shows all. It depends on no value, so the screen does not jump."""
    width, height = size[0] - 2 * MARGIN, size[1] - 2 * MARGIN
    beside = wants_chart and width >= 3 * height and width >= 200
    text_width = width * 9 // 16 if beside else width
    has_chart_below = wants_chart and not beside and height >= 36
    room_for_chart = max(LEAST_CHART, height // 5) if has_chart_below else 0
    for spared, font, in_pairs in product((room_for_chart, 0), fonts.NAMES, (False, True)):
        rows, (cell_width, cell_height) = _rows(readings, in_pairs), fonts.cell(font)
        if (text_width // cell_width >= (PAIR if in_pairs else ADDRESS)
                and len(rows) * cell_height + spared <= height):
            break
    else:
        rows = _rows(readings, text_width // cell_width >= PAIR)

    count = max(1, min(len(rows), height // cell_height))
    used = count * cell_height * bool(rows)
    chart = None
    if beside:
        chart, used = (MARGIN + text_width + 6, MARGIN, width - text_width - 6, height), height
    elif wants_chart and height - used >= LEAST_CHART:
        chart = MARGIN, MARGIN + used + 1, width, height - used - 1
    else:
        used = height
    return Plan(font, rows, count, (MARGIN, MARGIN, text_width, used), chart)


class Painter:
    """On gray glass, what matters less is dimmer."""

    def __init__(self, size: Size, is_gray: bool) -> None:
        self.picture = Image.new("L", size)
        self._pen = ImageDraw.Draw(self.picture)
        self._is_gray = is_gray
        self._dim = 0x88 if is_gray else 0xff

    def _bar(self, left: int, top: int, width: int, height: int, share: float) -> None:
        right, bottom = left + width - 1, top + height - 1
        self._pen.rectangle((left, top, right, bottom), 0x22 if self._is_gray else 0,
                            0x22 if self._is_gray else 0xff)
        if filled := round(min(max(share, 0), 1) * width):
            self._pen.rectangle((left, top, left + filled - 1, bottom), max(self._dim, 0xbb))

    def reading(self, reading: Reading, left: int, top: int, width: int, font: str) -> None:
        cell_width, cell_height = fonts.cell(font)
        columns = width // cell_width
        if not reading.label:
            value = reading.value
            value = value if len(value) <= columns else f"{value[:columns - 1]}…"
            fonts.write(self.picture, left, top, value, font)
            return
        value = reading.value[:columns - min(len(reading.label), columns // 3) - 1]
        label = reading.label[:columns - len(value) - (reading.share is None)]
        fonts.write(self.picture, left, top, label, font, self._dim)
        fonts.write(self.picture, left + width - len(value) * cell_width, top, value, font)
        if reading.share is not None and columns >= SHORT + 5:
            self._bar(left + 5 * cell_width - 2, top + cell_height // 4, width - 9 * cell_width,
                      cell_height // 2 + 1, reading.share)

    def chart(self, box: Box, samples: Sequence[float]) -> None:
        """The newest sample is at the right. A filled plot would wear 1-bit glass."""
        left, top, width, height = box
        bottom = top + height - 1
        for x in range(left, left + width, 4):
            self._pen.point([(x, top), (x, bottom)], 0x44 if self._is_gray else 0xff)
        peaks = [(x, bottom - round(min(max(sample, 0), 1) * (height - 1)))
                 for x, sample in zip(range(left + width - 1, left - 1, -1), reversed(samples))]
        for x, peak in peaks if self._is_gray else ():
            self._pen.line((x, peak, x, bottom), 0x44)
        self._pen.line(peaks, 0xff)


def draw(size: Size, is_gray: bool, readings: Sequence[Reading], samples: Sequence[float] | None,
         seconds: float) -> Image.Image:
    """Rows that do not fit together take turns."""
    chosen, painter = plan(size, readings, samples is not None), Painter(size, is_gray)
    left, top, width, height = chosen.text
    count, (cell_width, cell_height) = chosen.rows_a_page, fonts.cell(chosen.font)
    first = int(seconds / PAGE_SECONDS) % max(1, -(-len(chosen.rows) // count)) * count
    pitch = max(cell_height, min(height // count, cell_height + 3))
    top += max(0, height - pitch * (count - 1) - cell_height) // 2
    for number, row in enumerate(chosen.rows[first:first + count]):
        part = width if len(row) == 1 else min((width - cell_width) // 2, (SHORT + 1) * cell_width)
        for place, reading in enumerate(row):
            painter.reading(reading, left + place * (width - part), top + number * pitch, part,
                            chosen.font)
    if chosen.chart and samples is not None:
        painter.chart(chosen.chart, samples)
    return painter.picture
