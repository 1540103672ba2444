# SPDX-License-Identifier: GPL-2.0-only
"""What the three kinds of boot file share: panels by label, and marked blocks of lines."""
import re
from abc import ABC, abstractmethod
from pathlib import Path

from . import SetupError
from .overlay import Overlay
from .textfile import TextFile, write_safely

MARKER = re.compile(r"#\s*ssd-oled-setup\s+(begin|end):\s*(\S+)")


class BootFile(ABC):
    """Edits stay in memory until save()."""

    def __init__(self, path: Path, root: Path) -> None:
        self.path = path
        self.root = root
        self.text = TextFile(path)
        self._was_pristine = not self.labels()
        self._new_files: dict[Path, bytes] = {}
        self._old_files: list[Path] = []

    @abstractmethod
    def labels(self) -> list[str]:
        """List the panels that are enabled."""

    @abstractmethod
    def overlay_of(self, label: str) -> Overlay | None:
        """Return an enabled panel's overlay as it is set, unless its file is gone."""

    @abstractmethod
    def enable(self, label: str, overlay: Overlay) -> None:
        """Add the panel, or replace the one that has this label."""

    @abstractmethod
    def disable(self, label: str) -> None:
        """Take out what enable() put in."""

    def notes(self) -> list[str]:
        """Say what else in the file may keep a panel dark."""
        return [f"{self.path} also has '{line.strip()}': remove it if that is the same panel"
                for line in self.text.lines
                if re.search(r"^[^#]*overlay.*(ssd13|sh1106)", line, re.IGNORECASE)
                and "ssd-oled" not in line]

    def save(self) -> bool:
        """In this order the file never names an overlay that is not there."""
        changed = False
        for path, data in self._new_files.items():
            changed |= not path.exists() or path.read_bytes() != data
            path.parent.mkdir(parents=True, exist_ok=True)
            write_safely(path, data)
        changed |= self.text.save(self._was_pristine, not self.labels())
        for path in self._old_files:
            if path.exists() and path not in self._new_files:
                path.unlink()
                if path.parent.name == "ssd-oled" and not any(path.parent.iterdir()):
                    path.parent.rmdir()
        return changed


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
                                 "begin comment and then one end comment; mend or delete its lines")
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
