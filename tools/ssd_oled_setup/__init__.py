# SPDX-License-Identifier: GPL-2.0-only
"""The parts of ssd-oled-setup. internals/architecture.md gives the order of the folders."""


class SetupError(Exception):
    """A failure whose text is all that the user needs."""
