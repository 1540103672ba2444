# SPDX-License-Identifier: GPL-2.0-only
"""Make the panels of --i2c and write the saved controls."""
from argparse import ArgumentParser, Namespace

from .. import SetupError
from ..settings import attach, controls, panels
from ..settings.module_options import OptionsFile
from ..settings.record import Records
from ..system import lock
from . import arguments


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_panel(parser, "write the controls of every panel", positional=True)


def run(options: Namespace) -> None:
    """udev names an adapter that has come, or a panel that has got its driver."""
    name = arguments.panel_name(options)
    with lock.held(options.root):
        # The boot partition may not be mounted yet, and is not needed.
        records = Records(options.root)
        OptionsFile(records)
        failures = records.damage()
        for panel in panels.every(records):
            try:
                if panel.bound and (name is None or panel.answers_to(name)):
                    controls.write_each(panel.bound, panel.record.controls)
                elif not panel.record.withdrawn:
                    attach.bind(records.root, panel.key, panel.record)
            except SetupError as error:
                failures.append(f"{panel.name}: {error}")
    if failures:
        raise SetupError("; ".join(failures))
