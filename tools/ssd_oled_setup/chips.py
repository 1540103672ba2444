# SPDX-License-Identifier: GPL-2.0-only
"""What the driver allows of each chip, so that a refusal comes before the reboot."""
from dataclasses import dataclass

from . import SetupError, fdt
from .fdt import Node

SMALLEST_GLASS = 16
SWITCHES = {"sequential": "solomon,com-seq", "remapped": "solomon,com-lrremap",
            "external_vcc": "solomon,external-vcc"}


@dataclass(frozen=True)
class Chip:
    """The highest values. tests/system/test_overlays.py holds them to the driver's."""
    width: int = 128
    height: int = 64
    com_offset: int = 63
    page_offset: int = 7
    brightness: int = 255
    lacks: tuple[str, ...] = ()


CHIPS = {
    "SSD1306": Chip(),
    "SSD1309": Chip(),
    "SSD1315": Chip(),
    "SH1106": Chip(width=132, lacks=("remapped",)),
    "SSD1325": Chip(height=80, com_offset=79, page_offset=0, brightness=127, lacks=("remapped",)),
    "SSD1301": Chip(width=132, com_offset=0, page_offset=0, lacks=tuple(SWITCHES)),
}


def check(panel: Node) -> None:
    name = fdt.strings(panel.properties["compatible"])[0].partition(",")[2].upper()
    if not (chip := CHIPS.get(name)):
        return

    def number(parameter: str, key: str, least: int, most: int, condition: str = "") -> int:
        value, = fdt.cells(panel.properties.get(key, b"")) or [most]
        if not least <= value <= most:
            allowed = f"{least} to {most}" if least < most else f"only {most}"
            raise SetupError(f"{parameter} is {value}, but the {name} allows {allowed}{condition}")
        return value

    width = number("width", "solomon,width", SMALLEST_GLASS, chip.width)
    number("col_offset", "solomon,col-offset", 0, chip.width - width, f" at a width of {width}")
    number("height", "solomon,height", SMALLEST_GLASS, chip.height)
    number("com_offset", "solomon,com-offset", 0, chip.com_offset)
    number("offset", "solomon,page-offset", 0, chip.page_offset)
    number("brightness", "default-brightness", 0, chip.brightness)
    for switch in chip.lacks:
        if SWITCHES[switch] in panel.properties:
            raise SetupError(f"{switch} is on, but the {name} has no such setting")
