# SPDX-License-Identifier: GPL-2.0-only
"""Small trees with the traits of BeagleBoard's own, and their pads as Linux reads them."""
from functools import reduce
from operator import or_

from harness.host import run

from .trees import fdt

BLACK = """/dts-v1/;
/ {{
    compatible = "ti,am335x-bone-black", "ti,am335x-bone", "ti,am33xx";
    ocp: ocp {{
        am33xx_pinmux: pinmux {{ compatible = "pinctrl-single"; #pinctrl-cells = <{cells}>; }};
        gpio0: gpio0 {{ gpio-controller; #gpio-cells = <2>; }};
        gpio1: gpio1 {{ gpio-controller; #gpio-cells = <2>; }};
        gpio2: gpio2 {{ gpio-controller; #gpio-cells = <2>; }};
        i2c2: i2c {{ clock-frequency = <100000>; }};
        spi0: spi {{ status = "disabled"; }};
    }};
}};
"""
SPI_PADS = {0x150: 0x30, 0x158: 0x10, 0x15c: 0x10, 0x078: 0x17}
PARALLEL_PADS = dict.fromkeys([0x90, 0x94, 0x9c, 0x98, 0x34, 0x30, 0x28, 0x3c, 0x38, 0x2c, 0x78,
                               0x40], 0x17)
PADS = {"i2c": {}, "spi": {**SPI_PADS, 0x040: 0x17}, "3wire": SPI_PADS, "8080": PARALLEL_PADS,
        "6800": PARALLEL_PADS}


def device(name, cells, *pads, more=""):
    """Source for a node that holds pads, in the rows of its kind of tree."""
    rows = " ".join(f"{pad} {'0x20 1' if cells == 2 else '0x21'}" for pad in pads)
    return (f"&am33xx_pinmux {{ {name}_pins: {name}-pins {{ pinctrl-single,pins = <{rows}>; }}; }};"
            f"&ocp {{ {name}: {name} {{ pinctrl-0 = <&{name}_pins>; {more} }}; }};")


def universal(cells):
    """A helper holds each header pin, and a spidev the chip select."""
    return (device("P9_22_pinmux", cells, 0x150) + device("P9_12_pinmux", cells, 0x78)
            + '&spi0 { status = "okay"; channel@0 { compatible = "spidev"; reg = <0>; }; };')


def tree(folder, cells, additions=""):
    (folder / "bone.dts").write_text(BLACK.format(cells=cells) + additions)
    run("dtc", "-q", "-@", "-o", "bone.dtb", "bone.dts", cwd=folder)
    return folder / "bone.dtb"


def pads_of(root, user):
    """The count of cells is the group's parent's, or else its grandparent's."""
    parents = {child: node for _, node in root.walk() for child in node.children}
    groups = {fdt.cells(node.properties["phandle"])[0]: node for node in parents
              if "phandle" in node.properties}
    pads = {}
    for phandle in fdt.cells(user.properties.get("pinctrl-0", b"")):
        parent = parents[groups[phandle]]
        count, = fdt.cells({**parents[parent].properties, **parent.properties}["#pinctrl-cells"])
        cells = fdt.cells(groups[phandle].properties["pinctrl-single,pins"])
        for pad, *values in zip(*[iter(cells)] * (count + 1)):
            pads[pad] = reduce(or_, values)
    return pads


def all_pads(root):
    return {pad: value for _, node in root.walk()
            if node.properties.get("status") != b"disabled\0"
            for pad, value in pads_of(root, node).items()}
