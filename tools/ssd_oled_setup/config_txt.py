# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's config.txt."""
import re
from pathlib import Path

from . import SetupError, parameters
from .bootfile import Blocks, BootFile
from .overlay import Overlay

# The firmware ignores the rest of a line.
LONGEST_LINE = 98
OWN_LINE = (r"\[all\]|dtoverlay=(ssd-oled-.*)?|dtparam=(panel_label|\w+_pin|\w*offset|width|height|"
            r"normal|sequential|remapped|inverted|rotate|brightness|external_vcc|address|speed|"
            r"i2c-path)(=[^,]*)?|dtparam=(i2c\d|spi\d-\d)")


class ConfigTxt(BootFile):
    @property
    def _blocks(self) -> Blocks:
        return Blocks(self.text, OWN_LINE)

    def _settings(self, part: slice = slice(None)) -> list[str]:
        lines = (line.partition("#")[0].strip() for line in self.text.lines[part])
        return [line for line in lines if line]

    def _folder(self) -> Path:
        """The firmware looks under os_prefix only if the overlays there have a README."""
        values, applies = {"os_prefix": "", "overlay_prefix": "overlays/"}, True
        for line in self._settings():
            if line.startswith("["):
                applies = line.lower() == "[all]"
            elif applies:
                key, _, value = line.partition("=")
                values[key.strip()] = value.strip()
        prefixed = self.path.parent / (values["os_prefix"] + values["overlay_prefix"]).lstrip("/")
        if (prefixed / "README").exists():
            return prefixed
        if values["overlay_prefix"][-1:] not in ("/", ""):
            raise SetupError(f"overlay_prefix in {self.path} does not end in '/': "
                             "only a folder of overlays can be set up")
        return self.path.parent / values["overlay_prefix"].lstrip("/")

    def labels(self) -> list[str]:
        return list(self._blocks.spans())

    def _words(self, label: str) -> list[str]:
        """The overlay's name, then its parameters."""
        values = [line.partition("=")[2] for line in self._blocks.body(label)
                  if re.fullmatch(OWN_LINE, line)]
        return parameters.split(values)

    def _file_of(self, label: str) -> Path | None:
        words = self._words(label)
        named = words and re.fullmatch(r"ssd-oled-[\w-]+", words[0])
        return self._folder() / f"{words[0]}.dtbo" if named else None

    def overlay_of(self, label: str) -> Overlay | None:
        path = self._file_of(label)
        return Overlay(path, self._words(label)[1:]) if path and path.exists() else None

    def _release(self, path: Path | None) -> None:
        if path and not any(path.stem in line for line in self._settings()):
            self._old_files.append(path)

    def enable(self, label: str, overlay: Overlay) -> None:
        # [all] ends any conditional section, and the empty dtoverlay ends the parameters' scope.
        body = ["[all]", f"dtoverlay={overlay.path.stem}",
                *(f"dtparam={setting}" for setting in overlay.settings), "dtoverlay="]
        if len(longest := max(body, key=len)) > LONGEST_LINE:
            raise SetupError(f"'{longest}' is longer than the {LONGEST_LINE} characters that the "
                             "firmware reads of a line")
        old = self._file_of(label)
        self._blocks.put(label, body)
        self._new_files[self._folder() / overlay.path.name] = overlay.path.read_bytes()
        self._release(old)

    def disable(self, label: str) -> None:
        old = self._file_of(label)
        index = self._blocks.remove(label)
        self._release(old)
        # Lines that were added below must not fall into the conditional section above.
        above = [line.lower() for line in self._settings(slice(index)) if line.startswith("[")]
        below = [line.lower() for line in self._settings(slice(index, None))]
        if above[-1:] not in ([], ["[all]"]) and below[:1] not in ([], ["[all]"]):
            self.text.lines.insert(index, f"[all]{self.text.ending}")

    def notes(self) -> list[str]:
        notes = super().notes()
        if b"automatically generated" in self.text.original:
            notes.append(f"{self.path} says that it is generated: give its generator the new "
                         "lines too, or the next kernel upgrade drops them")
        return notes
