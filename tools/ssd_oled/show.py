# SPDX-License-Identifier: GPL-2.0-only
"""ssd-oled-show"""
import argparse
import os
import re
import sys
import time
from collections import deque
from pathlib import Path

from . import command, files, fonts, text
from .panel import Panel, PanelError

PICTURE_NAME = re.compile(r"\S+\.(png|jpe?g|gif|bmp|p[bgp]m|webp|tiff?)", re.IGNORECASE)


def _encoding(name: str) -> str:
    try:
        b" ".decode(name, "replace")
    except LookupError:
        raise argparse.ArgumentTypeError(f"there is no encoding named {name!r}") from None
    return name


def parser() -> argparse.ArgumentParser:
    made = command.parser("ssd-oled-show", "Show text or a picture on an OLED panel.")
    made.add_argument("words", nargs="*", metavar="TEXT|FILE",
                      help="default: each line of the standard input")
    kind = made.add_mutually_exclusive_group()
    kind.add_argument("--text", action="store_true", help="even if a file has that name")
    kind.add_argument("--clear", action="store_true", help="show black")
    kind.add_argument("--save", type=Path, metavar="FILE.png", help="save what the panel shows")
    kind.add_argument("--release", action="store_true", help="give the panel back to the console")
    made.add_argument("--font", choices=fonts.NAMES, help="default: the largest that fits")
    made.add_argument("--encoding", type=_encoding, help="of the text; default: a guess")
    made.add_argument("--once", action="store_true", help="play an animation once")
    made.add_argument("--no-dither", action="store_true", help="for line art")
    return made


def _play(panel: Panel, path: Path, options: argparse.Namespace) -> None:
    while True:
        count, due = 0, 0.0
        for count, (frame, seconds) in enumerate(files.frames(path, panel.size), 1):
            time.sleep(max(0, due - time.monotonic()))
            panel.show(frame, dither=not options.no_dither)
            due = time.monotonic() + seconds
        if count < 2 or options.once:
            return
        time.sleep(max(0, due - time.monotonic()))


def _write(panel: Panel, options: argparse.Namespace) -> None:
    data = b" ".join(map(os.fsencode, options.words))
    whole = data.decode(options.encoding, "replace") if options.encoding else text.decoded(data)
    lines = re.split(r"\r?\n", whole)
    font = options.font or text.font_for(lines, panel.size)
    columns, most = text.grid(panel.size, font)
    rows = text.wrapped(lines, columns)
    panel.show(text.page(rows[:most], panel.size, font))
    if len(rows) > most:
        print(f"ssd-oled-show: only {most} of {len(rows)} rows fit", file=sys.stderr)


def _follow(panel: Panel, options: argparse.Namespace) -> None:
    font = options.font or text.font_for_a_stream(panel.size)
    columns, most = text.grid(panel.size, font)
    rows: deque[str] = deque(maxlen=most)
    panel.take()
    for line in text.lines_of(open(0, "rb", buffering=0, closefd=False), options.encoding):
        rows.extend(text.wrapped([line], columns))
        panel.show(text.page(rows, panel.size, font))
    if not rows:
        panel.clear()


def _work(options: argparse.Namespace) -> None:
    words = options.words
    if words and (options.clear or options.save or options.release):
        raise PanelError("--clear, --save and --release take no text and no picture")
    with Panel(options.panel, root=options.root) as panel:
        if options.clear:
            panel.clear()
        elif options.save:
            files.save(panel.snapshot(), options.save)
        elif options.release:
            panel.release()
        elif not words:
            _follow(panel, options)
        elif len(words) == 1 and not options.text and (os.path.isfile(words[0])
                                                       or PICTURE_NAME.fullmatch(words[0])):
            _play(panel, Path(words[0]), options)
        else:
            _write(panel, options)


def main() -> int:
    return command.run(parser(), _work)
