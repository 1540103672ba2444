# SPDX-License-Identifier: GPL-2.0-only
"""Migrate the pin rows in an overlay of format 1, and keep whatever else the file has."""
import re
import struct

from ..devicetree.fdt import Node


def _is_bare_group(node: Node) -> bool:
    """A group that someone has rewritten for two cells a row is right as it is."""
    rows = node.cells("pinctrl-single,pins")
    return bool(re.fullmatch(r"ssd-oled-(spi0|control|parallel)-pins", node.name)
                and len(rows) % 3 == 0 and all(mode < 8 for mode in rows[2::3]))


def migrate(root: Node) -> bool:
    """Give the pin groups the parent that dts/beaglebone/pins.h explains. Say if any lacked it."""
    changed = False
    for fragment in root.children:
        mux = fragment.child("__overlay__")
        if groups := [node for node in mux.children if _is_bare_group(node)]:
            mux.children = [node for node in mux.children if node not in groups]
            mux.children.append(Node("ssd-oled", {"#pinctrl-cells": struct.pack(">I", 2)}, groups))
            changed = True
    return changed
