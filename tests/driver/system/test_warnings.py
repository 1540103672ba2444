# SPDX-License-Identifier: GPL-2.0-only
"""A node that cannot work as meant gets one warning, which names the property."""
import pytest

from harness.panels import MODULES, SSD1306

SPI = SSD1306.on("spi4")
SH1106 = MODULES["sh1106-128x64"].on("spi4")
MANGLING = {"never-acks": True, "i2c-mangling": True}


def with_(panel, node, **changes):
    return panel.but("-".join(node), node, **changes), list(node)


DOUBTFUL = [
    with_(SPI, {"dc-gpios": "<&rig 1 1>"}),
    with_(SPI, {"spi-cpha": True}),
    with_(SPI, {"spi-cpol": True}),
    with_(SPI, {"spi-lsb-first": True}),
    with_(SPI, {"spi-cs-high": True}),
    with_(SPI, {"init": "<0x10000ae>"}),
    with_(SSD1306.on("spi3"), {"data-cmd-gpios": "<&rig 1 0>"}),
    with_(SSD1306.on("8080"), {"dc-gpios": "<&rig 1 1>"}),
    with_(SSD1306.on("8080"), {"cs-gpios": "<&rig 3 0>"}),
    with_(SSD1306.on("8080"), {"wr-gpios": "<&rig 4 0>"}),
    with_(SSD1306.on("6800"), {"rw-gpios": "<&rig 4 1>"}),
    with_(SSD1306, {"com-invdir": True, "segment-remap": True, "segment-offset": 2}),
    with_(SSD1306, {"solomon,com_invdir": True}),
    with_(SH1106, {"sinowealth,height": 32}),
    *(with_(SSD1306.but(name), {"solomon,no-acknowledge": True}, rig=MANGLING, adapter=name)
      for name in ("brcm,bcm2711-i2c", "ti,omap4-i2c")),
    with_(SSD1306.but("designware"), {"solomon,no-acknowledge": True},
          rig={**MANGLING, "i2c-name": '"Synopsys DesignWare I2C adapter"'}),
]
HARMLESS = [SPI.but("mode3", {"spi-cpha": True, "spi-cpol": True}),
            SSD1306.but("zeros", {"page-offset": 0, "display-offset": 0}),
            SH1106.but("met", {"sinowealth,height": 64, "sinowealth,page-offset": 0}),
            SSD1306.but("gpio", {"solomon,no-acknowledge": True}, MANGLING, adapter="i2c-gpio")]


@pytest.mark.parametrize("panel, names", DOUBTFUL + [(panel, []) for panel in HARMLESS], ids=str)
def test_warning(board, panel, names):
    rig = board.plug(panel)
    lines = [line.split(": ", 1)[1] for line in board.take_warnings()]
    assert len(lines) == bool(names) and all(name in lines[0] for name in names)
    assert rig.get("warnings").splitlines() == lines
    if names:
        rig.unbind()
        rig.take_complaints()
