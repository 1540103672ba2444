# SPDX-License-Identifier: GPL-2.0-only
"""A boot file as lines, of which every byte that is not edited is kept."""
import contextlib
import glob
import os
import secrets
from pathlib import Path

from . import SetupError

BOM = "\xef\xbb\xbf"


def write_safely(path: Path, data: bytes) -> None:
    """A full disk or a power cut leaves the old file or the new one. The caller has the lock."""
    path = path.resolve()
    stem = f"{path.name}.ssd-oled-new"
    # A run that was killed may have left its draft.
    for stale in path.parent.glob(f"{glob.escape(stem)}*"):
        with contextlib.suppress(OSError):
            stale.unlink()
    if path.exists() and path.read_bytes() == data:
        return
    draft = path.with_name(f"{stem}-{secrets.token_hex(4)}")
    try:
        with open(draft, "xb") as out:
            out.write(data)
            out.flush()
            os.fsync(out.fileno())
        # FAT has neither owners nor modes.
        with contextlib.suppress(FileNotFoundError, PermissionError):
            old = path.stat()
            os.chmod(draft, old.st_mode)
            os.chown(draft, old.st_uid, old.st_gid)
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise OSError(error.errno, error.strerror, str(path)) from None
    folder = os.open(path.parent, os.O_RDONLY)
    os.fsync(folder)
    os.close(folder)


class TextFile:
    """Each line has its own ending. Latin-1 carries the bytes of any 8-bit encoding."""

    def __init__(self, path: Path, ending: str | None = None) -> None:
        self.path = path
        self.backup = path.with_name(f"{path.name}.ssd-oled-backup")
        self.original = path.read_bytes()
        if not self.original and self.backup.exists() and self.backup.stat().st_size:
            raise SetupError(f"{path} is empty, but {self.backup} is not: copy the backup over "
                             "it, or delete the backup")
        text = self.original.decode("latin-1")
        if "\0" in text:
            raise SetupError(f"{path} has zero bytes, as UTF-16 does, and boot loaders cannot "
                             "read that: save it as UTF-8")
        if "\r" in text.replace("\r\n", "").rstrip("\r"):
            raise SetupError(f"{path} has lines that end in CR alone: save it with LF or CRLF")
        self.ending = ending or ("\r\n" if 2 * text.count("\r\n") > text.count("\n") else "\n")
        self._mark = BOM if text.startswith(BOM) else ""
        *whole, rest = text.removeprefix(BOM).split("\n")
        self.lines = [f"{line}\n" for line in whole] + ([rest + self.ending] if rest else [])
        self._as_read = self._content()

    def _content(self) -> bytes:
        return (self._mark + "".join(self.lines)).encode("latin-1")

    def lines_before(self) -> list[str]:
        """The lines as they were before the first panel, as far as that is known."""
        data = self.backup.read_bytes() if self.backup.exists() else self.original
        return data.decode("latin-1").removeprefix(BOM).split("\n")

    def save(self, was_pristine: bool, is_pristine: bool) -> bool:
        """Write any change. A pristine file is one that enables no panel."""
        content = self._content()
        if content == self._as_read:
            return False
        if was_pristine or not self.backup.exists():
            write_safely(self.backup, self.original)
        if is_pristine and (before := self.backup.read_bytes()) in (
                content, content.removesuffix(b"\n"), content.removesuffix(b"\r\n")):
            write_safely(self.path, before)
            self.backup.unlink()
        else:
            write_safely(self.path, content)
        return True
