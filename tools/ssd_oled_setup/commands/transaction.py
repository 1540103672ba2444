# SPDX-License-Identifier: GPL-2.0-only
"""Read all that is stored, and write a change so that a refusal leaves everything as it was."""
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Iterator, Sequence

from ..boot import hand_edits
from ..boot.boot_file import BootFile
from ..settings import controls, migrate, panels
from ..settings.module_options import OptionsFile
from ..settings.record import Records
from ..system import lock
from ..system.devices import Device


class Transaction:
    """Until commit(), the records and the boot files change in memory only."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.records = Records(root)
        migrate.take_in_older_files(self.records)
        self.options_file = OptionsFile(self.records)
        hand_edits.take_in(self.records)
        self.panels = panels.every(self.records)

    def commit(self, boot_files: Sequence[BootFile] = (), device: Device | None = None,
               at_once: dict[str, str] | None = None) -> bool:
        """Return whether a boot file or an overlay has changed.

        The record comes last. If the command is killed before that, the next one finds the
        difference, and takes it in as it does an edit by hand.
        """
        self.records.check_can_save()
        self.options_file.check_can_save()
        with controls.written(device, at_once) if device and at_once else nullcontext():
            changed = [boot.save() for boot in boot_files]
            self.options_file.save()
            self.records.save()
        self.options_file.tell_running_system()
        return any(changed)

    def print_notes(self) -> None:
        for note in dict.fromkeys(self.records.notes):
            print(f"Note: {note}.")


@contextmanager
def begin(root: Path, writes: bool = True) -> Iterator[Transaction]:
    """The notes are printed at the end, unless the command fails."""
    with lock.held(root) if writes else nullcontext():
        transaction = Transaction(root)
        yield transaction
        transaction.print_notes()
