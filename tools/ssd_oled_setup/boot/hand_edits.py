# SPDX-License-Identifier: GPL-2.0-only
"""Take what the boot files say into the records, where it is not what we last wrote."""
from dataclasses import replace

from .. import SetupError
from ..devicetree import catalogue
from ..settings.record import Records, settings_in, take_edits
from . import kinds
from .boot_file import BootFile


def _take_panel(records: Records, boot: BootFile, label: str) -> None:
    record = records[label]
    board, request = boot.request_of(label)
    written = record.written_overlays.get(boot.name)
    if record.boot_file != boot.name or not written or not written.request:
        # An older release has enabled it, or the record was lost.
        record.take_request(boot.name, board, request)
    elif request:
        edits = take_edits(record.settings, settings_in(written.request), settings_in(request))
        if request[0] != written.request[0]:
            record.module, record.bus = catalogue.module_and_bus(request[0])
            edits.insert(0, request[0])
        if edits:
            records.notes.append(f"{boot.path} was edited by hand, so '{label}' now has "
                                 f"{', '.join(edits)}")
    if written and request:
        record.written_overlays[boot.name] = replace(written, request=request)


def _drop_panels_taken_out(records: Records, boot: BootFile) -> None:
    known = boot.known_labels()
    for label, record in records.by_key.items():
        if record.boot_file == boot.name and label not in known and not record.withdrawn:
            record.take_request("", "", [])
            record.written_overlays.pop(boot.name, None)


def take_in(records: Records) -> None:
    """A file that cannot be read changes nothing here. A command that needs it says why."""
    try:
        files = kinds.in_use(records)
    except (SetupError, OSError):
        return
    for boot in files:
        _drop_panels_taken_out(records, boot)
    for boot in files:
        for label in boot.known_labels():
            record = records[label]
            is_elsewhere = any(record.boot_file == other.name != boot.name for other in files)
            if not record.adapter and not is_elsewhere:
                _take_panel(records, boot, label)
