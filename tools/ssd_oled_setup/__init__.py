# SPDX-License-Identifier: GPL-2.0-only
"""The parts of ssd-oled-setup. internals/architecture.md gives the order of the folders."""
import re
from pathlib import Path


class SetupError(Exception):
    """A failure whose text is all that the user needs."""


def version() -> str:
    """An installation has a file for it, and a clone has dkms.conf."""
    home = Path(__file__).resolve().parents[1]
    if (home / "version").exists():
        return (home / "version").read_text().strip()
    return str(re.findall(r'PACKAGE_VERSION="(.*)"', (home.parent / "dkms.conf").read_text())[0])
