# SPDX-License-Identifier: GPL-2.0-only
"""What the driver allows of each chip, so that a refusal comes before the reboot."""
from .. import SetupError
from ..devicetree.chips import CHIPS, MOST_MILLIMETRES, SMALLEST_GLASS, chip_of
from ..devicetree.fdt import Node
from ..settings import nodes
from ..settings.table import TABLE


def check(name: str, settings: nodes.Settings) -> None:
    if not (chip := CHIPS.get(name)):
        return

    def number(parameter: str, least: int, most: int, condition: str = "") -> int:
        if not least <= (value := settings.get(parameter, most)) <= most:
            allowed = f"{least} to {most}" if least < most else f"only {most}"
            raise SetupError(f"{parameter} is {value}, but the {name} allows {allowed}{condition}")
        return value

    for setting in TABLE:
        if settings.get(setting.name) and not setting.is_for(name):
            raise SetupError(f"{setting.name} is on, but the {name} has no such setting")

    dual = settings.get("dual_columns", 0)
    width = number("width", SMALLEST_GLASS, chip.width >> dual)
    number("col_offset", 0, chip.width - (width << dual), f" at a width of {width}")
    number("height", SMALLEST_GLASS, chip.height >> settings.get("dual_rows", 0))
    number("com_offset", 0, chip.com_offset)
    number("offset", 0, chip.page_offset)
    number("brightness", 0, chip.brightness)
    number("width_mm", 0, MOST_MILLIMETRES)
    number("height_mm", 0, MOST_MILLIMETRES)


def check_node(panel: Node) -> None:
    check(chip_of(panel), nodes.settings_in(panel.properties))
