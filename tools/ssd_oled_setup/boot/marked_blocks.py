# SPDX-License-Identifier: GPL-2.0-only
"""The marked blocks of lines that panels have in config.txt and uEnv.txt."""
import re

from .. import SetupError
from .text_file import TextFile

MARKER = re.compile(r"#\s*ssd-oled-setup\s+(begin|end):\s*(\S+)")


class Blocks:
    """Each panel's lines stand between two comments. Lines that others put there are kept."""

    def __init__(self, text: TextFile, own_line: str) -> None:
        self._text = text
        self._own_line = own_line

    def spans(self) -> dict[str, slice]:
        marks = [(index, found[1], found[2]) for index, line in enumerate(self._text.lines)
                 if (found := MARKER.fullmatch(line.strip()))]
        spans: dict[str, slice] = {}
        while marks:
            start, kind, label = marks.pop(0)
            if kind != "begin" or not marks or marks[0][1:] != ("end", label) or label in spans:
                raise SetupError(f"line {start + 1} of {self._text.path}: '{label}' must have one "
                                 "begin comment and then one end comment; correct or delete its "
                                 "lines")
            spans[label] = slice(start, marks.pop(0)[0] + 1)
        return spans

    def body(self, label: str) -> list[str]:
        span = self.spans().get(label, slice(0))
        return [line.strip() for line in self._text.lines[span][1:-1]]

    def remove(self, label: str) -> int:
        """Return the index of the line that takes the block's place."""
        lines = self._text.lines
        span = self.spans().get(label, slice(len(lines), None))
        lines[span] = [line for line in lines[span][1:-1]
                       if not re.fullmatch(self._own_line, line.strip())]
        return int(span.start)

    def put(self, label: str, body: list[str]) -> None:
        index = self.remove(label)
        block = [f"# ssd-oled-setup begin: {label}", *body, f"# ssd-oled-setup end: {label}"]
        self._text.lines[index:index] = [line + self._text.ending for line in block]
