# SPDX-License-Identifier: GPL-2.0-only
"""The driver's module parameter "panel", in modprobe.d and in the running kernel."""
import errno
import os
import re
import subprocess
from pathlib import Path

from .. import SetupError
from ..system.files import check_writable, inside, read, write_safely
from . import table
from .record import Records, take_edits

FILE = "etc/modprobe.d/ssd-oled-panels.conf"
HEAD = "# Made by ssd-oled-setup from /etc/ssd-oled/panels.json."
FORMAT_2_HEAD = "# Written by 'ssd-oled-setup override'."
LINE = re.compile(r"\s*options\s+ssd[-_]oled\s+panel=([^\s,]+),(\S+)\s*")
LIVE = "sys/module/ssd_oled/parameters/panel"
REFRESH = "usr/share/ssd-oled/refresh-initramfs"
# The driver's limits.
MOST_DEVICES, LONGEST_ENTRY = 16, 254

Entries = dict[str, dict[str, str]]


def parse(words: list[str]) -> dict[str, str]:
    settings = table.parse(words)
    for name in settings:
        if table.named(name).way not in table.OPTION_WAYS:
            raise SetupError(f"{name} is no option of the driver: use 'ssd-oled-setup set'")
    return settings


def entry(key: str, settings: dict[str, str]) -> str:
    return ",".join([key, *(f"{name}={text}" for name, text in settings.items())])


def depth_for_all(root: Path) -> str | None:
    options = "\n".join(map(read, sorted(root.glob("etc/modprobe.d/*.conf"))))
    depths = re.findall(r"^\s*options\s+ssd[-_]oled\s.*\bfbdev_bpp=(\d+)", options, re.MULTILINE)
    return depths[-1] if depths else None


def tell_driver(root: Path, key: str, settings: dict[str, str]) -> None:
    """The settings hold from the device's next bind."""
    try:
        if (root / LIVE).exists():
            (root / LIVE).write_text(entry(key, settings))
    except OSError as error:
        if error.errno != errno.EINVAL:
            raise
        raise SetupError(f"the running driver refuses {entry(key, settings)}. If ssd-oled was just "
                         "upgraded, reboot") from None


class OptionsFile:
    """Reading it takes any edits by hand into the records. Lines that others added are kept."""

    def __init__(self, records: Records) -> None:
        self.path = inside(records.root, records.root / FILE)
        self.fault = ""
        self._records = records
        self._found: Entries = {}
        self._other_lines: list[str] = []
        self._is_made_from_record = False
        try:
            self._read()
        except SetupError as error:
            self.fault = str(error)
            self._found = self._wanted()
        else:
            self._take_edits()

    def _read(self) -> None:
        text = self.path.read_text("utf-8-sig", "surrogateescape") if self.path.exists() else ""
        for number, line in enumerate(text.splitlines(), 1):
            if found := LINE.fullmatch(line):
                try:
                    self._found[found[1]] = table.merged({}, parse([found[2]]))
                except SetupError as error:
                    raise SetupError(f"line {number} of {self.path}: {error}") from None
            elif "\0" in line or re.search(r"^[^#]*\bpanel\s*=", line, re.IGNORECASE):
                raise SetupError(f"line {number} of {self.path} is not of the form 'options "
                                 "ssd-oled panel=DEVICE,NAME=VALUE,...': correct or delete it")
            elif line.strip() == HEAD:
                self._is_made_from_record = True
            elif line.strip() != FORMAT_2_HEAD:
                self._other_lines.append(line)

    def _take_edits(self) -> None:
        written: dict[str, tuple[str, dict[str, str]]] = {}
        for owner, record in self._records.by_key.items():
            for key, *words in (line.split(",") for line in record.written_options):
                written[key] = owner, dict(word.partition("=")[::2] for word in words)
            record.written_options = []

        for key in written | self._found:
            owner, before = written.get(key, (key, {}))
            record, now = self._records[owner], self._found.get(key, {})
            edits = take_edits(record.options, before, now)
            if now:
                record.written_options.append(entry(key, now))
            if edits and (before or self._is_made_from_record):
                self._records.notes.append(f"{self.path} was edited by hand, so '{owner}' now has "
                                           f"{', '.join(edits)}")

    def _wanted(self) -> Entries:
        """A panel of --i2c gets its options when it is made, since its bus number can change."""
        return {key: dict(record.options) for key, record in self._records.by_key.items()
                if record.options and not record.adapter}

    def check_can_save(self) -> None:
        wanted = self._wanted()
        if wanted == self._found:
            return
        if self.fault:
            raise SetupError(self.fault)
        lines = [entry(key, settings) for key, settings in wanted.items()]
        if len(lines) > MOST_DEVICES or any(len(line) > LONGEST_ENTRY for line in lines):
            raise SetupError(f"the driver takes {MOST_DEVICES} devices of {LONGEST_ENTRY} "
                             "characters each: make room with 'override DEVICE --clear'")
        check_writable(self.path)

    def save(self) -> None:
        """Call this before the records are saved, since they keep what was written."""
        wanted = self._wanted()
        if wanted == self._found:
            return
        for key, record in self._records.by_key.items():
            record.written_options = [entry(key, wanted[key])] if key in wanted else []
        lines = self._other_lines + [f"options ssd-oled panel={entry(key, settings)}"
                                     for key, settings in wanted.items()]
        if lines:
            write_safely(self.path, "\n".join([HEAD, *lines, ""]).encode(errors="surrogateescape"))
        else:
            self.path.unlink(missing_ok=True)

    def tell_running_system(self) -> None:
        """Call this after the records are saved, since the initramfs's hooks run 'restore'."""
        root, wanted = self._records.root, self._wanted()
        if wanted == self._found:
            return
        try:
            for key in self._found | wanted:
                if wanted.get(key) != self._found.get(key):
                    tell_driver(root, key, wanted.get(key, {}))
        except SetupError as error:
            self._records.notes.append(str(error))
        if root == Path("/") and os.access(root / REFRESH, os.X_OK):
            subprocess.run([root / REFRESH])
