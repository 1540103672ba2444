# SPDX-License-Identifier: GPL-2.0-only
"""Doing what a warning says gives a right picture, and ends the warning."""
from dataclasses import replace

import pytest

from harness.clients import Fbdev
from harness.panels import MODULES, SH1107, SSD1306, SSD1322, Glass, Panel
from harness.pictures import card

PARAMETER = "/sys/module/ssd_oled/parameters/panel"
OFFSET = "solomon,col-offset"
SPI = SSD1306.on("spi4")
SIZED = SSD1322.but("sized", {"solomon,width": 256, "solomon,height": 64}, bare=True)
OFF_CENTRE = MODULES["ssd1322-240x128"]
# The patched ssd1307fb sends A1h, C0h and an offset of 0.
FOR_SSD1307FB = [
    Panel(f"ssd1307fb-{width}", replace(SH1107.glass, width=width, segment_remap=True), "i2c",
          {"solomon,width": width, "solomon,height": 128, "solomon,page-offset": 0}, bare=True)
    for width in (128, 64)]


def advice(panel, words, cure):
    return pytest.param(panel, words, panel.but("cured", cure), id=str(panel))


ADVICE = [
    advice(SIZED.but("in-fours", {OFFSET: 28}), "in columns of 4, remove it", {OFFSET: None}),
    advice(SIZED.but("offset-alone", {OFFSET: 112}), "is wrong, remove it", {OFFSET: None}),
    advice(SIZED.but("no-height", {OFFSET: 28, "solomon,height": None}),
           "also needs its solomon,height", {OFFSET: None, "solomon,height": 64}),
    advice(SSD1322.but("wired-in-fours", {OFFSET: 28}), "it should be 112", {OFFSET: 112}),
    advice(OFF_CENTRE.but("in-fours", {"solomon,width": 240, OFFSET: 24}, bare=True),
           "it should be 96, beside the module's other wiring", OFF_CENTRE.glass.properties),
    *(advice(panel, "add solomon,com-offset = <0>", {"solomon,com-offset": 0})
      for panel in FOR_SSD1307FB),
    advice(SPI.but("reset-high", {"reset-gpios": "<&rig 0 0>"}), "reset-gpios is active high",
           {"reset-gpios": "<&rig 0 1>"}),
    advice(SPI.but("dc-low", {"dc-gpios": "<&rig 1 1>"}), "dc-gpios is active low",
           {"dc-gpios": "<&rig 1 0>"}),
    advice(SSD1306.but("zephyr", {"solomon,com-invdir": None, "com-invdir": True}),
           "not in this driver's binding, and so ignored: com-invdir",
           {"solomon,com-invdir": True, "com-invdir": None}),
]
# These were right before they got a warning.
RIGHT = [
    Panel("usual-sh1107", SH1107.glass, "i2c", bare=True),
    Panel("usual-tall-sh1107", MODULES["sh1107-64x128"].glass, "i2c", {"solomon,width": 64},
          bare=True),
    SIZED.but("reset-wiring", {OFFSET: 112},
              glass=Glass("ssd1322", 256, 64, column=112, com_remap=False)),
]


@pytest.mark.once
@pytest.mark.parametrize("panel, words, cured", ADVICE)
def test_following_the_advice_gives_a_right_picture(board, panel, words, cured):
    rig = board.plug(panel)
    line, = board.take_warnings()
    assert words in line
    assert not rig.shows(Fbdev(rig).write(card(panel.size)))
    rig.unbind()
    board.pull(rig)

    rig = board.plug(cured)
    rig.expect(Fbdev(rig).write(card(panel.size)))
    assert not rig.get("warnings")


@pytest.mark.once
@pytest.mark.parametrize("panel", RIGHT)
def test_a_right_node_keeps_its_picture_despite_the_warning(board, panel):
    rig = board.plug(panel)
    assert len(board.take_warnings()) == 1
    rig.expect(Fbdev(rig).write(card(panel.size)))


@pytest.mark.once
def test_a_cure_by_the_modules_parameter_ends_the_warning_too(board):
    rig = board.plug(FOR_SSD1307FB[0], bind=False)
    board.guest.put(PARAMETER, f"{rig.device_name},normal=off")
    rig.bind()
    board.guest.put(PARAMETER, rig.device_name)
    rig.expect(Fbdev(rig).write(card(rig.panel.size)))
    assert not rig.get("warnings")
