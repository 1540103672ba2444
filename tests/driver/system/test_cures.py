# SPDX-License-Identifier: GPL-2.0-only
"""The troubleshooting page: each picture is what the model shows, and each cure works.

With SSD_OLED_REDRAW=1 in the environment, the pictures are drawn anew.
"""
import os
import re
import time
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from harness import kernels, pictures
from harness.board import Board
from harness.clients import Fbdev
from harness.host import ROOT
from harness.panels import MODULES, SSD1306
from host.overlay_nodes import buses_of, preset  # This also puts tools/ on the path.

from ssd_oled_setup.system import pattern

pytestmark = pytest.mark.once

PAGE = (ROOT / "Documentation/guide/troubleshooting.md").read_text()
PICTURES = ROOT / "Documentation/pictures/symptoms"
SCALE = 3
# A row of the page has a picture, and its first command is the cure.
CURES = {name: command.split() for name, command in re.findall(
    r"^\|.*symptoms/([\w-]+)\.png.*?`((?:set|enable) .*?)`", PAGE, re.MULTILINE)}
USUAL = "ssd1306-128x64"


def mistaken_for(module, real):
    return module, MODULES[real].glass


def wired_otherwise(module, **wiring):
    return module, replace(MODULES[module].glass, **wiring)


# The module that was enabled, and the glass that is really there.
SYMPTOMS = {
    "sh1106": mistaken_for(USUAL, "sh1106-128x64"),
    "too-tall": mistaken_for(USUAL, "ssd1306-128x32"),
    "too-short": mistaken_for("ssd1306-128x32", USUAL),
    "too-wide": mistaken_for(USUAL, "ssd1306-64x48"),
    "upside-down": wired_otherwise(USUAL, segment_remap=False, com_remap=False),
    "mirrored-x": wired_otherwise(USUAL, segment_remap=False),
    "mirrored-y": wired_otherwise(USUAL, com_remap=False),
    "sequential": wired_otherwise(USUAL, split=False),
    "remapped": wired_otherwise(USUAL, swap=True),
    "shifted": wired_otherwise(USUAL, offset=16),
    "sh1107": wired_otherwise("sh1107-128x128", offset=32),
    "ssd1305": wired_otherwise("ssd1305-128x32", column=0),
    "ssd1322": wired_otherwise("ssd1322-256x64", column=96, segment_remap=True),
    "ssd1362": wired_otherwise("ssd1362-256x64", swap=True),
}


def enabled(glass, module, *settings):
    return replace(preset("pi-4", module, buses_of(module)[0], *settings), glass=glass)


def after(command, module, glass):
    verb, *words = command
    return enabled(glass, *(words if verb == "enable" else [module, *words]))


def pattern_for(glass):
    return np.array(pattern.draw(glass.width, glass.height), np.uint8)


def right_picture(glass):
    """The pattern as it should look, however the node turns it."""
    return pictures.levels(replace(SSD1306, glass=glass), pattern_for(glass))


def show(board, panel, picture):
    rig = board.plug(panel)
    rig.set("console", 0)
    rig.drain()
    framebuffer = Fbdev(rig)
    board.guest.put(framebuffer.path, framebuffer.encode(picture))
    return rig


def load(path):
    """The reverse of pictures.save()."""
    dots = slice(2 * SCALE, -2 * SCALE, SCALE)
    return np.asarray(Image.open(path))[dots, dots] // 16


@pytest.fixture(scope="module")
def panels():
    """Each symptom's panel, before and after its cure."""
    return {name: (enabled(glass, module), after(CURES[name], module, glass))
            for name, (module, glass) in SYMPTOMS.items()}


@pytest.fixture(scope="module")
def shared_board(pytestconfig, layers, panels):
    """A rig's name seeds its noise. In a guest of their own, other tests cannot shift the names."""
    with Board(kernels.kernel(pytestconfig.option.kernel), layers,
               [*sum(panels.values(), ()), SSD1306]) as board:
        yield board


@pytest.mark.parametrize("name", SYMPTOMS)
def test_a_symptom_looks_as_pictured_and_its_cure_works(panels, board, name):
    (module, glass), (wrong, cured) = SYMPTOMS[name], panels[name]
    path = PICTURES / f"{name}.png"

    rig = show(board, wrong, pattern_for(MODULES[module].glass))
    if os.environ.get("SSD_OLED_REDRAW"):
        time.sleep(1)  # No picture is known yet that could be waited for.
        pictures.save(rig.glass, path, SCALE)
        pictures.save(right_picture(SSD1306.glass), PICTURES / "right.png", SCALE)
    pictured = load(path)
    assert not np.array_equal(pictured, right_picture(glass))
    rig.expect_glass(lambda: pictured)
    rig.unbind()
    rig.take_complaints()  # The wrong node may ask for what this chip cannot do.
    board.pull(rig)

    show(board, cured, pattern_for(glass)).expect_glass(lambda: right_picture(glass))


def test_the_page_has_each_symptom_and_no_other():
    assert {*CURES} == {*SYMPTOMS}
    assert {path.stem for path in PICTURES.iterdir()} == {*SYMPTOMS, "right"}
    assert np.array_equal(load(PICTURES / "right.png"), right_picture(SSD1306.glass))


def test_the_threshold_brings_red_and_blue_back(board):
    threshold, = re.findall(r"^\| Red and blue.*`set threshold=(\d+)`", PAGE, re.MULTILINE)
    rig = board.plug(SSD1306)
    rig.set("console", 0)
    black, white, red, blue = 0, 0xffffff, 0xff0000, 0x0000ff
    bars = np.tile(np.array([black, white, red, blue], "<u4"), (64, 32))
    board.guest.put(rig.fb, bars.tobytes())
    rig.expect_glass(lambda: (bars == white) * np.uint8(15))
    rig.set("threshold", threshold)
    rig.expect_glass(lambda: (bars != black) * np.uint8(15))
