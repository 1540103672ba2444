#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""chart.py [LABEL]: show the processor's load as text and as a moving chart, until Ctrl-C."""
import signal
import sys
import time
from collections import deque
from typing import Sequence

import psutil
from PIL import Image, ImageDraw

from ssd_oled import Panel, PanelError, fonts

FONT = "6x10"
SECONDS_PER_COLUMN = 0.25


def draw(size: tuple[int, int], percentages: Sequence[float]) -> Image.Image:
    picture = Image.new("L", size)
    fonts.write(picture, 0, 0, f"CPU {percentages[-1]:.0f}%", FONT)

    width, height = size
    bottom = height - 1
    tallest = bottom - fonts.cell(FONT)[1]
    pen = ImageDraw.Draw(picture)
    # The newest reading is at the right edge, so the chart moves to the left.
    for x, percentage in enumerate(percentages, width - len(percentages)):
        pen.line((x, bottom - round(tallest * percentage / 100), x, bottom), fill=255)
    return picture


def run(panel: Panel) -> None:
    percentages: deque[float] = deque(maxlen=panel.width)
    # This keeps the console and its cursor off the picture, until release().
    panel.take()
    try:
        while True:
            percentages.append(psutil.cpu_percent())
            panel.show(draw(panel.size, percentages))
            time.sleep(SECONDS_PER_COLUMN)
    except KeyboardInterrupt:
        pass
    finally:
        panel.release()


if __name__ == "__main__":
    # Being stopped by "kill", or by the terminal's closing, then counts as Ctrl-C.
    for number in signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, signal.default_int_handler)
    try:
        run(Panel(sys.argv[1] if len(sys.argv) > 1 else None))
    except PanelError as error:
        sys.exit(f"chart.py: {error}")
