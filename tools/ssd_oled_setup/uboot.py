# SPDX-License-Identifier: GPL-2.0-only
"""U-Boot's uEnv.txt and extlinux.conf. A panel's parameters go into its own overlay file."""
import re
from pathlib import Path

from . import SetupError
from .bootfile import Blocks, BootFile
from .overlay import Overlay


class UBootFile(BootFile):
    @property
    def _folder(self) -> Path:
        home = self.path.parent
        return (home.parent if home.name == "extlinux" else home) / "ssd-oled"

    def _file_of(self, label: str) -> Path:
        return self._folder / f"{label}.dtbo"

    def _name_of(self, label: str) -> str:
        """U-Boot counts from the root of the partition."""
        path = self._file_of(label)
        top = next(folder for folder in path.parents
                   if folder in (self.root, self.root / "boot/firmware") or folder.is_mount())
        return f"/{path.relative_to(top)}"

    def overlay_of(self, label: str) -> Overlay | None:
        return Overlay(self._file_of(label)) if self._file_of(label).exists() else None


class UEnvTxt(UBootFile):
    # Slots 0 to 3 would displace the overlays of capes.
    SLOTS = [f"uboot_overlay_addr{number}" for number in range(4, 8)]

    @property
    def _blocks(self) -> Blocks:
        return Blocks(self.text, r"enable_uboot_overlays=1|uboot_overlay_addr\d=.*/ssd-oled/.*")

    def labels(self) -> list[str]:
        return list(self._blocks.spans())

    def enable(self, label: str, overlay: Overlay) -> None:
        self._blocks.put(label, [])
        values = {key.strip(): value.strip()
                  for key, _, value in (line.partition("=") for line in self.text.lines)}
        if not values.get("uname_r"):
            raise SetupError(f"{self.path} has no uname_r, so it is not read by BeagleBoard's "
                             "U-Boot, which alone loads overlays from it")
        # Even an empty assignment further down would undo ours.
        free = [slot for slot in self.SLOTS if slot not in values]
        if not free:
            raise SetupError(f"{self.path} uses all of {self.SLOTS[0]} to {self.SLOTS[-1]}: "
                             "comment one out")
        self._blocks.put(label, ["enable_uboot_overlays=1", f"{free[0]}={self._name_of(label)}"])
        self._new_files[self._file_of(label)] = overlay.without_parameters()

    def disable(self, label: str) -> None:
        index = self._blocks.remove(label)
        self._old_files.append(self._file_of(label))
        # Overlays that were added below may rely on the block's switch.
        lines = self.text.lines
        if (any(re.match(r"\s*(uboot_overlay_\w+|dtb_overlay)=", line) for line in lines[index:])
                and not any(re.match(r"\s*enable_uboot_overlays=", line) for line in lines)):
            lines.insert(index, f"enable_uboot_overlays=1{self.text.ending}")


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

    def dropped(self) -> list[str]:
        """List the panels whose overlay is there, though the file was generated anew."""
        return sorted({path.stem for path in self._folder.glob("*.dtbo")} - {*self.labels()})

    def mention(self, label: str) -> None:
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

    def enable(self, label: str, overlay: Overlay) -> None:
        self.mention(label)
        self._new_files[self._file_of(label)] = overlay.without_parameters()

    def disable(self, label: str) -> None:
        lines = self.text.lines
        for index, keyword, _ in reversed(self._statements()):
            if keyword in self.OVERLAYS and label in self.OWN_WORD.findall(lines[index]):
                line = self.OWN_WORD.sub(lambda word: "" if word[1] == label else word[0],
                                         lines[index])
                lines[index:index + 1] = [line] if len(line.split()) > 1 else []
        self._old_files.append(self._file_of(label))
