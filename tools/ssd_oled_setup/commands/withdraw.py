# SPDX-License-Identifier: GPL-2.0-only
"""Take the panels out of use, but keep their settings."""
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from .. import SetupError
from ..boot import kinds
from ..settings import attach
from . import transaction


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "'restore' brings them back."


def run(options: Namespace) -> None:
    with transaction.begin(options.root) as work:
        boot_files = kinds.in_use(work.records)
        for boot in boot_files:
            for label in boot.known_labels():
                # Lines that the user has commented out are not to come back.
                if not boot.request_of(label)[1]:
                    work.records[label].take_request("", "", [])
                boot.disable(label)
            work.records.notes += boot.remarks
        enabled = [panel for panel in work.panels if panel.record.is_enabled]
        for panel in enabled:
            panel.record.withdrawn = True
        work.commit(boot_files)

        for panel in enabled:
            with suppress(SetupError):
                attach.unbind(work.root, panel.record)
            print(f"Took {panel.name} out of use. Its settings stay in {work.records.path}.")
        work.records.notes += work.records.damage()
