# SPDX-License-Identifier: GPL-2.0-only
"""What the driver allows of each chip, so that a refusal comes before the reboot."""
from dataclasses import dataclass

from . import SetupError, fdt
from .fdt import Node

SMALLEST_GLASS = 16
# Each parameter's property.
NUMBERS = {"width": "solomon,width", "height": "solomon,height", "col_offset": "solomon,col-offset",
           "com_offset": "solomon,com-offset", "offset": "solomon,page-offset",
           "brightness": "default-brightness", "rotate": "rotation"}
SWITCHES = {"sequential": "solomon,com-seq", "remapped": "solomon,com-lrremap",
            "external_vcc": "solomon,external-vcc", "plain": "solomon,plain-addressing"}
MIRRORS = {"normal": "solomon,segment-no-remap", "inverted": "solomon,com-invdir"}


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
    "SSD1301": Chip(width=132, com_offset=0, page_offset=0,
                    lacks=("sequential", "remapped", "external_vcc")),
}


def settings_in(properties: dict[str, bytes]) -> dict[str, int]:
    """Give what a node says under the parameters' names."""
    return {**{name: int.from_bytes(properties[key], "big") for name, key in NUMBERS.items()
               if key in properties},
            **{name: 1 for name, key in (SWITCHES | MIRRORS).items() if key in properties}}


def check_settings(name: str, settings: dict[str, int]) -> None:
    if not (chip := CHIPS.get(name)):
        return

    def number(parameter: str, least: int, most: int, condition: str = "") -> int:
        if not least <= (value := settings.get(parameter, most)) <= most:
            allowed = f"{least} to {most}" if least < most else f"only {most}"
            raise SetupError(f"{parameter} is {value}, but the {name} allows {allowed}{condition}")
        return value

    width = number("width", SMALLEST_GLASS, chip.width)
    number("col_offset", 0, chip.width - width, f" at a width of {width}")
    number("height", SMALLEST_GLASS, chip.height)
    number("com_offset", 0, chip.com_offset)
    number("offset", 0, chip.page_offset)
    number("brightness", 0, chip.brightness)
    for switch in chip.lacks:
        if settings.get(switch):
            raise SetupError(f"{switch} is on, but the {name} has no such setting")


def check(panel: Node) -> None:
    check_settings(fdt.strings(panel.properties["compatible"])[0].partition(",")[2].upper(),
                   settings_in(panel.properties))
