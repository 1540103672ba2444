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
            "external_vcc": "solomon,external-vcc", "plain": "solomon,plain-addressing",
            "seg_sequential": "solomon,seg-seq", "seg_remapped": "solomon,seg-lrremap",
            "internal_iref": "solomon,internal-iref",
            "precharge_cap": "solomon,precharge-capacitor",
            "content_scroll": "solomon,content-scroll",
            "converter_switch": "solomon,converter-switch"}
MIRRORS = {"normal": "solomon,segment-no-remap", "inverted": "solomon,com-invdir"}
# These are no parameters, but each halves a limit.
DUALS = {"dual_rows": "solomon,com-dual", "dual_columns": "solomon,seg-dual"}


@dataclass(frozen=True)
class Chip:
    """The highest values. tests/system/test_overlays.py holds them to the driver's."""
    width: int = 128
    height: int = 64
    com_offset: int = 63
    page_offset: int = 0
    brightness: int = 255
    switches: str = ""

    @property
    def lacks(self) -> list[str]:
        return [name for name in SWITCHES if name not in ("plain", *self.switches.split())]


_PAGED = "sequential remapped external_vcc"
CHIPS = {
    "SH1106": Chip(width=132, page_offset=7, switches="sequential external_vcc"),
    "SH1107": Chip(height=128, com_offset=127, switches="external_vcc"),
    "SSD1301": Chip(width=132, com_offset=0),
    "SSD1305": Chip(width=132, page_offset=7, switches=_PAGED),
    "SSD1306": Chip(page_offset=7, switches=f"{_PAGED} internal_iref content_scroll"),
    "SSD1309": Chip(page_offset=7, switches=f"{_PAGED} content_scroll"),
    "SSD1315": Chip(page_offset=7, switches=f"{_PAGED} internal_iref content_scroll"),
    "SSD1322": Chip(480, 128, 127, switches="sequential external_vcc"),
    "SSD1325": Chip(128, 80, 79, brightness=127, switches="sequential external_vcc"),
    "SSD1327": Chip(128, 128, 127, switches="sequential external_vcc converter_switch"),
    "SSD1362": Chip(256, 64, 63, switches="seg_sequential seg_remapped external_vcc "
                                          "internal_iref precharge_cap"),
}


def settings_in(properties: dict[str, bytes]) -> dict[str, int]:
    """Give what a node says under the parameters' names."""
    return {**{name: int.from_bytes(properties[key], "big") for name, key in NUMBERS.items()
               if key in properties},
            **{name: 1 for name, key in (SWITCHES | MIRRORS | DUALS).items() if key in properties}}


def check_settings(name: str, settings: dict[str, int]) -> None:
    if not (chip := CHIPS.get(name)):
        return

    def number(parameter: str, least: int, most: int, condition: str = "") -> int:
        if not least <= (value := settings.get(parameter, most)) <= most:
            allowed = f"{least} to {most}" if least < most else f"only {most}"
            raise SetupError(f"{parameter} is {value}, but the {name} allows {allowed}{condition}")
        return value

    dual = settings.get("dual_columns", 0)
    width = number("width", SMALLEST_GLASS, chip.width >> dual)
    number("col_offset", 0, chip.width - (width << dual), f" at a width of {width}")
    number("height", SMALLEST_GLASS, chip.height >> settings.get("dual_rows", 0))
    number("com_offset", 0, chip.com_offset)
    number("offset", 0, chip.page_offset)
    number("brightness", 0, chip.brightness)
    for switch in chip.lacks:
        if settings.get(switch):
            raise SetupError(f"{switch} is on, but the {name} has no such setting")


def check(panel: Node) -> None:
    check_settings(fdt.strings(panel.properties["compatible"])[0].partition(",")[2].upper(),
                   settings_in(panel.properties))
