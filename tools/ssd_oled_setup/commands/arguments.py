# SPDX-License-Identifier: GPL-2.0-only
"""The arguments that several commands have."""
from argparse import ArgumentParser, Namespace

from .. import SetupError

PANEL_HELP = "a label, a device such as 1-003c, or fb1"


def add_panel(parser: ArgumentParser, default: str, *older_names: str,
              positional: bool = False) -> None:
    parser.add_argument("--panel", *older_names, help=f"{PANEL_HELP}; default: {default}")
    if positional:
        parser.add_argument("panel_word", nargs="?", metavar="PANEL", help="the same as --panel")


def add_settings(parser: ArgumentParser, text: str) -> None:
    parser.add_argument("settings", nargs="*", default=[], metavar="NAME[=VALUE]", help=text)


def panel_name(options: Namespace) -> str | None:
    names = {options.panel, getattr(options, "panel_word", None)} - {None}
    if len(names) > 1:
        raise SetupError("name one panel, with or without --panel")
    return str(names.pop()) if names else None
