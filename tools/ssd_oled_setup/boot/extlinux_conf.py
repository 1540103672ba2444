# SPDX-License-Identifier: GPL-2.0-only
"""U-Boot's extlinux.conf."""
import contextlib
import re

from .. import SetupError
from ..devicetree.overlay import Overlay
from .u_boot import UBootFile


class ExtlinuxConf(UBootFile):
    """Only the default entry is changed, so the others still boot if the overlay is at fault."""
    OVERLAYS = ("fdtoverlays", "devicetree-overlay")
    TREES = ("fdt", "fdtdir", "devicetree", "devicetreedir")
    OWN_WORD = re.compile(r"[ \t]+\S*/ssd-oled/([\w-]+)\.dtbo(?!\S)")

    def _statements(self) -> list[tuple[int, str, str]]:
        split = ((index, line.split()) for index, line in enumerate(self.text.lines))
        return [(index, words[0].lower(), " ".join(words[1:])) for index, words in split if words]

    def _default_entry(self) -> list[tuple[int, str, str]]:
        entries: dict[str, list[tuple[int, str, str]]] = {}
        default = name = None
        for index, keyword, rest in self._statements():
            if keyword == "label":
                name = rest
            if keyword in ("default", "ontimeout"):
                default = rest
            elif keyword == "menu" and rest.lower() == "default":
                default = name
            if name is not None:
                entries.setdefault(name, []).append((index, keyword, rest))
        if not entries:
            raise SetupError(f"{self.path} has no 'label' line, so there is no entry to add to")
        return entries.get(default or "", next(iter(entries.values())))

    def labels(self) -> list[str]:
        return list(dict.fromkeys(label for index, keyword, _ in self._statements()
                                  if keyword in self.OVERLAYS
                                  for label in self.OWN_WORD.findall(self.text.lines[index])))

    def left_over(self) -> list[str]:
        # uEnv.txt keeps its overlays in the same folder.
        uenv = self._folder.with_name("uEnv.txt")
        theirs = uenv.read_bytes() if uenv.is_file() else b""
        found = []
        for path in sorted(self._folder.glob("*.dtbo")):
            with contextlib.suppress(SetupError):
                if (path.stem not in self.labels() and f"/{path.name}".encode() not in theirs
                        and Overlay(path).panel.strings("label") == [path.stem]):
                    found.append(path.stem)
        return found

    def _was_dropped(self, label: str) -> bool:
        """Not every generator signs the file, but it is run for the sake of another kernel."""
        def kernels(lines: list[str]) -> set[str]:
            return {found[1] for line in lines
                    if (found := re.match(r"\s*(?:linux|kernel)\s+(\S+)", line, re.IGNORECASE))}

        if f"ssd-oled/{label}.dtbo".encode() in self.text.original:
            return False
        return self._is_generated or (
            self._was_pristine and kernels(self.text.lines) != kernels(self.text.lines_before()))

    def _overlays_named(self) -> list[str]:
        return [word for _, keyword, rest in self._statements() if keyword in self.OVERLAYS
                for word in rest.split()]

    def _bring_back(self, label: str) -> None:
        self._mention(label)

    def _mention(self, label: str) -> None:
        entry, lines, name = self._default_entry(), self.text.lines, self._name_of(label)
        overlays = [index for index, keyword, _ in entry if keyword in self.OVERLAYS]
        trees = [index for index, keyword, _ in entry if keyword in self.TREES]
        if not trees:
            raise SetupError(f"the entry '{entry[0][2]}' in {self.path} has no fdt or fdtdir "
                             "line, and U-Boot applies overlays only to a tree that it loads")
        if not overlays:
            indent = lines[trees[-1]].removesuffix(lines[trees[-1]].lstrip())
            lines.insert(trees[-1] + 1, f"{indent}fdtoverlays {name}{self.text.ending}")
        elif name not in (line := lines[overlays[0]]).split():
            # U-Boot reads an entry's first such line only.
            words = line.rstrip(" \t\r\n")
            lines[overlays[0]] = f"{words} {name}{line[len(words):]}"

    def _take_out(self, label: str) -> None:
        lines = self.text.lines
        for index, keyword, _ in reversed(self._statements()):
            if keyword in self.OVERLAYS and label in self.OWN_WORD.findall(lines[index]):
                line = self.OWN_WORD.sub(lambda word: "" if word[1] == label else word[0],
                                         lines[index])
                lines[index:index + 1] = [line] if len(line.split()) > 1 else []
