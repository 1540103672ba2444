# SPDX-License-Identifier: GPL-2.0-only
"""Panels whose node is the one that our overlay puts into a board's tree."""
import tempfile
from dataclasses import replace
from pathlib import Path

from harness.panels import MODULES

from . import trees
from .trees import fdt

BUSES = {"i2c": "i2c", "spi": "spi4", "3wire": "spi3", "8080": "8080", "6800": "6800"}
RIG_LINES = {"reset-gpios": [0], "dc-gpios": [1], "cs-gpios": [3], "wr-gpios": [4], "e-gpios": [5],
             "data-gpios": range(8, 16)}


def on_rig(name, value):
    """A property of the applied tree as source. Lines move to the rig's, and keep their flags."""
    if name in RIG_LINES:
        return ", ".join(f"<&rig {line} {flags}>"
                         for line, flags in zip(RIG_LINES[name], fdt.cells(value)[2::3]))
    return f"[{value.hex()}]" if value else True


def preset(tree, module, bus, *settings):
    blob = trees.overlay(trees.TREES[tree][0], module, bus)
    with tempfile.TemporaryDirectory() as folder:
        if settings:
            blob = trees.with_parameters(blob, list(settings), Path(folder, "set.dtbo"))
        found, = trees.panels_in(trees.apply(trees.base_tree(tree), Path(folder, "out"), blob)
                                 ).values()
    node = {name: on_rig(name, value) for name, value in found.properties.items()
            if not name.startswith(("phandle", "pinctrl"))}
    if "rotation" in node:
        node["rotation"] = fdt.cells(found.properties["rotation"])[0]
    panel = replace(MODULES[module], name="-".join([tree, module, *settings]), bus=BUSES[bus],
                    node={}, bare=True, reset="reset-gpios" in node)
    # Nothing of the harness's own node may fill a gap in the overlay's, but for the lines that
    # the wiring table ties to a level.
    blank = {name: None for name in panel.properties() if name not in ("rd-gpios", "rw-gpios")}
    return replace(panel, node={**blank, **node})


def buses_of(module):
    return [bus for bus in BUSES if trees.overlay("raspberrypi", module, bus).exists()]
