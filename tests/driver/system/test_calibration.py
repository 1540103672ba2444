# SPDX-License-Identifier: GPL-2.0-only
"""Drivers that work on real glass show a right picture on the model.

Some of them break the datasheets' rules, so only the picture is judged.
"""
import numpy as np
import pytest

from harness import peers
from harness.panels import MODULES, SSD1305, SSD1306, SSD1322, SSD1325, SSD1327, SSD1362
from harness.pictures import card, noise


def sizes(*names):
    return [MODULES[f"ssd1306-{name}"] for name in names]


LOOK_ALIKES = [MODULES["sh1106-128x64"], MODULES["ssd1309-128x64"]]
# Neither knows the SSD1315 by name; its owners run it as an SSD1306.
SSD1315 = MODULES["ssd1315-128x64"].but("as-ssd1306", {"compatible": '"solomon,ssd1306"'})
DRIVERS = [
    *map(peers.ssd130x, [*sizes("128x64", "128x32", "96x16", "64x48", "64x32", "72x40"),
                         SSD1306.on("spi4"), *LOOK_ALIKES, SSD1315]),
    *map(peers.ssd1307fb, sizes("128x64", "128x32", "96x16", "64x48", "64x32", "72x40")),
    # It sets a window for no other size.
    *(peers.fbtft(panel.on("spi4")) for panel in sizes("128x64", "64x48")),
    # It centres 96x16 glass, which the other libraries do not.
    *map(peers.luma_oled, [*sizes("128x64", "128x32", "64x48", "64x32"), SSD1306.on("spi4"),
                           SSD1325, *LOOK_ALIKES, SSD1315]),
    *map(peers.luma_oled, [SSD1322, MODULES["ssd1322-128x64"], SSD1327, SSD1362]),
    *map(peers.ssd130x, [SSD1305, SSD1327]),
    peers.ssd1307fb(SSD1305),
]
PANELS = [driver.panel for driver in DRIVERS]


@pytest.mark.peers
@pytest.mark.parametrize("driver", DRIVERS, ids=[str(panel) for panel in PANELS])
def test_picture_of_another_driver(board, driver):
    size = driver.panel.size
    rich = noise(size, 1) // 16 * np.uint8(17) if driver.panel.gray else noise(size, 1) // 128 * 255
    with peers.running(board, driver) as (rig, start):
        show = start()
        for picture in (card(size), rich):
            show(picture)
            rig.expect(picture)
    board.take_log()
