# SPDX-License-Identifier: GPL-2.0-only
"""Bring what older releases stored into the record.

Format 2 had a file in /var/lib/ssd-oled for each boot file. Its panels.json reads as it is, and
the boot files and modprobe.d of both older formats are taken in as edits by hand are.
"""
import contextlib
import json

from ..system.files import inside
from .record import Records, written_overlay

FOLDER = "var/lib/ssd-oled"


def take_in_older_files(records: Records) -> None:
    """A damaged file counts as empty: 'restore' finds its facts on the boot partition."""
    folder = inside(records.root, records.root / FOLDER)
    for path in sorted(folder.glob("boot-*.json")):
        boot_file = path.stem.replace("-", "/")
        with contextlib.suppress(OSError, ValueError, AttributeError):
            for label, fields in json.loads(path.read_bytes()).items():
                records[label].written_overlays.setdefault(boot_file, written_overlay(fields))
        records.superseded.append(path)
