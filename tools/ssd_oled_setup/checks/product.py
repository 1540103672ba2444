# SPDX-License-Identifier: GPL-2.0-only
"""Fit a product, which is described as on a Raspberry Pi, to the board and bus in hand."""
from typing import Container, Iterator

from ..devicetree import catalogue
from ..devicetree.products import OTHER_CHIP_SELECTS, Product

PI = "raspberrypi"
SIGNALS = {"dc_pin": "D/C", "reset_pin": "RES"}
# The overlays in dts/beaglebone/ have these on every bus but I2C.
BEAGLEBONE_PINS = {"dc_pin": "P9.15", "reset_pin": "P9.12"}


def _pins_of(bus: str) -> list[str]:
    return ["reset_pin"] if bus in ("i2c", "3wire") else list(SIGNALS)


def settings(product: Product, board: str | None, bus: str,
             given: Container[str]) -> dict[str, str]:
    """Give what the product adds to the user's settings. With --i2c there is no board."""
    pins = _pins_of(bus) if board == PI else []
    return {name: text for name, text in product.settings.items()
            if name not in given and (name in pins or name not in SIGNALS)}


def notes(product: Product, board: str | None, bus: str, given: Container[str]) -> Iterator[str]:
    """Say which wires have to differ from the maker's."""
    if bus != product.bus:
        yield (f"{product.name} is shipped for {product.bus}, so the board itself must have been "
               f"changed to {bus}")

    if board == PI:
        if bus != "i2c" and product.name in OTHER_CHIP_SELECTS:
            yield ("wire CS to the SPI bus's chip select, which is GPIO 8 unless you chose "
                   f"another, and not to GPIO {OTHER_CHIP_SELECTS[product.name]} as in the "
                   "maker's example")
    elif board == "beaglebone" and bus != "i2c":
        wires = (f"{SIGNALS[name]} to {BEAGLEBONE_PINS[name]}" for name in _pins_of(bus))
        yield f"on a BeagleBone, wire {' and '.join(wires)}"
    elif "reset_pin" in product.settings and "reset_pin" not in given:
        other_way = ", or name its line with reset_pin" if board == catalogue.OTHER else ""
        yield (f"nothing drives the RES pin of {product.name} here, and the display is dark while "
               f"that pin is low: wire it to 3.3 V{other_way}")
