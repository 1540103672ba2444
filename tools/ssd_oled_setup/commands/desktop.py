# SPDX-License-Identifier: GPL-2.0-only
"""Choose whether desktops may take a panel ahead of the GPU."""
from argparse import ArgumentParser, Namespace

from ..system import desktop


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("choice", choices=("allow", "auto"),
                        help="auto, the default, keeps a panel from them where they would")


def run(options: Namespace) -> None:
    desktop.choose(options.root, options.choice == "allow")
    if options.choice == "allow":
        print("From their next start, desktops may take any panel.")
    else:
        print("From their next start, desktops leave a panel alone if it would displace the GPU.")
