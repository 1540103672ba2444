# SPDX-License-Identifier: GPL-2.0-only
"""Move a console to the panel, with a font that fits."""
from argparse import ArgumentParser, Namespace

from .. import SetupError
from ..system import console, devices
from . import arguments


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_panel(parser, "the only panel", positional=True)
    parser.add_argument("--tty", type=int, default=1, metavar="N", help="1 to 63 (default: 1)")
    parser.add_argument("--font", choices=console.FONTS, help="default: by the panel's size")
    parser.add_argument("--wait", type=int, default=0, metavar="SECONDS",
                        help="for the panel to appear")
    parser.add_argument("--back", action="store_true", help="move it to the other display instead")
    parser.add_argument("--auto", action="store_true",
                        help="give a monitor the consoles that a panel got unasked, as udev does")


def run(options: Namespace) -> None:
    if options.auto:
        console.leave_to_monitor(options.root)
    elif options.tty not in console.TTYS:
        raise SetupError(f"--tty is {options.tty}, but must be 1 to 63")
    elif options.back:
        print(f"tty{options.tty} is on {console.move_back(options.root, options.tty)}.")
    else:
        device = devices.find_one(options.root, arguments.panel_name(options), options.wait)
        columns, rows, font = console.move(device, options.tty, options.font)
        print(f"tty{options.tty} is on {device}, with {columns} columns and {rows} rows of the "
              f"{font} font.", *device.covered(), sep="\n")
