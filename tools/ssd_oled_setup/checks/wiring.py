# SPDX-License-Identifier: GPL-2.0-only
"""Where each wire of a serial panel goes on the header of a Raspberry Pi or a BeagleBone."""
from ..devicetree.overlay import Overlay

# The header's pin for GPIO 0, GPIO 1 and so on.
PI_PINS = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15,
           16, 18, 22, 37, 13)
PI_LINES = {"i2c1": {"SDA": 2, "SCL": 3}, "spi0": {"CLK (D0)": 11, "DIN (D1)": 10, "CS": 8}}
PI_SECOND_SELECT = 7
BEAGLEBONE = {"i2c": {"SDA": "P9.20", "SCL": "P9.19"},
              "spi": {"CLK (D0)": "P9.22", "DIN (D1)": "P9.18", "CS": "P9.17", "DC": "P9.15",
                      "RES": "P9.12"}}


def wires(overlay: Overlay) -> dict[str, str]:
    """For each pin of the panel, the header's."""
    if overlay.board == "beaglebone":
        return {"VCC": "P9.3 (3.3 V)", "GND": "P9.1",
                **BEAGLEBONE["i2c" if overlay.i2c_hertz else "spi"]}
    lines = dict(PI_LINES[overlay.bus])
    if "CS" in lines and overlay.panel.cells("reg") == [1]:
        lines["CS"] = PI_SECOND_SELECT
    for signal, job in (("DC", "dc-gpios"), ("RES", "reset-gpios")):
        if cells := overlay.panel.cells(job):
            lines[signal] = cells[1]
    return {"VCC": "pin 1 (3.3 V)", "GND": "pin 6",
            **{signal: f"pin {PI_PINS[line]} (GPIO {line})" for signal, line in lines.items()}}
