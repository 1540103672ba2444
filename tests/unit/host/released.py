# SPDX-License-Identifier: GPL-2.0-only
"""The tool and the overlays of a release."""
import sys
from pathlib import Path

from harness import releases
from harness.host import run

from .system import System

OVERLAYS = [f"../out/overlays/{board}/ssd-oled-ssd1306-128x64-{bus}.dtbo"
            for board in ("raspberrypi", "beaglebone")
            for bus in ("i2c", "spi", "3wire", "8080", "6800")]


def but_for_millimetres(properties: dict[str, bytes]) -> dict[str, bytes]:
    """The released overlays gave no size, which today's add."""
    return {name: value for name, value in properties.items() if not name.endswith("-mm")}


class Released:
    def __init__(self, folder: Path, commit: str):
        self.folder = folder
        releases.unpack(commit, folder)
        other = ["../out/overlays/other/ssd-oled-ssd1306-128x64-spi.dtbo"]
        run("make", "-s", *OVERLAYS, *(other if commit != releases.FORMAT_1 else []),
            cwd=folder / "dts")

    def run(self, system: System, line: str) -> str:
        return run(sys.executable, self.folder / "tools/ssd-oled-setup", *line.split(),
                   "--root", system.root)
