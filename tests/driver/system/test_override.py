# SPDX-License-Identifier: GPL-2.0-only
"""The module parameter "panel": settings for one device, with or without a node."""
from dataclasses import replace

import pytest

from harness.board import OUR_MODULES
from harness.clients import Fbdev
from harness.panels import MODULES, SSD1306, SSD1325, Glass, Panel
from harness.pictures import card

PARAMETER = "/sys/module/ssd_oled/parameters/panel"
ODD = Glass("ssd1306", 96, 40, column=5, segment_remap=False, com_remap=False, split=False,
            swap=True, offset=3)
NO_NODE = Panel("no-node", ODD, "i2c", {"rotation": 90}, {"external-vcc": True}, reset=False,
                has_node=False)
LABELLED = SSD1306.but("labelled", {"label": '"node"'})
PANELS = [SSD1306, SSD1325, MODULES["sh1106-128x64"]]


@pytest.fixture
def give(board):
    yield lambda entry: board.guest.put(PARAMETER, entry)
    if board.guest.alive:
        for entry in board.guest.get(PARAMETER).split():
            board.guest.put(PARAMETER, entry.partition(",")[0])


def test_a_device_without_a_node_gets_every_setting(board, give):
    rig = board.plug(NO_NODE)
    board.guest.sh(f"echo ssd1306 0x3c > $(echo {rig.folder}/i2c-*)/new_device")
    rig.find_device()
    give(f"{rig.device_name},depth=16,rotate=90,width=96,height=40,col_offset=5,com_offset=3,"
         "normal,inverted=off,sequential=on,remapped,external_vcc,brightness=0x21,"
         "label=left\n")
    rig.bind()
    rig.expect(Fbdev(rig).write(card(NO_NODE.size)))
    assert (Fbdev(rig).bits, rig.get("label"), rig.state["contrast"]) == (16, "left", 0x21)


def test_only_the_named_device_and_setting_change(board, give):
    first, second = board.plug(LABELLED, bind=False), board.plug(SSD1325, bind=False)
    path = board.guest.sh(f"readlink -f {first.device}/of_node").partition("/base")[2]
    give(f"{path},depth=16,rotate=90")
    give(f"{first.device_name},rotate=180")
    give(f"{second.device_name}0,depth=1")
    first.panel = replace(LABELLED, node={"rotation": 180})
    for rig, facts in ((first, (16, "node")), (second, (32, ""))):
        rig.bind()
        rig.expect(Fbdev(rig).write(card(rig.panel.size)))
        assert (Fbdev(rig).bits, rig.get("label")) == facts


def test_the_options_of_modprobe_add_up(board, give):
    board.guest.sh("rmmod {0} ssd-oled; modprobe ssd-oled panel=a,depth=1 panel=b,normal "
                   "panel=a,rotate=90 panel=c,depth=1 panel=c; modprobe -a {0}"
                   .format(" ".join(OUR_MODULES)))
    assert board.guest.get(PARAMETER).split() == ["a,rotate=90", "b,normal"]


def test_a_bad_entry_is_explained_and_changes_nothing(board, give):
    give("a,depth=1")
    for entry, cause in {
            "a,depth=24": "'depth' must be 32, 16 or 1", "a,rotate=45": "0, 90, 180 or 270",
            "a,height": "'height' needs a number", "a,height=-1": "needs a number",
            "a,normal=maybe": "on or off", "a,dpth=1": "'dpth' is no setting", "a,": "no setting",
            "a,label=../x": "lower-case", "a,label": "lower-case", "a,label=": "lower-case",
            f"a,label={'x' * 25}": "up to 24", "depth=1": "must start with a device",
            ",depth=1": "must start with a device", "a" * 300: "longer than"}.items():
        with pytest.raises(OSError, match="Invalid argument"):
            give(entry)
        line, = board.take_warnings()
        assert cause in line
    assert board.guest.get(PARAMETER) == "a,depth=1"

    for number in range(15):
        give(f"{number:0246},depth=1")
    with pytest.raises(OSError, match="No space"):
        give("b,depth=1")
    assert len(board.guest.get(PARAMETER).split()) == 16 and len(board.take_warnings()) == 1


@pytest.mark.parametrize("panel, setting, message", [
    (SSD1306, "height=80", "height is 80, but the SSD1306 allows 16 to 64"),
    (SSD1325, "offset=1", "offset is 1, but the SSD1325 allows only 0"),
    (SSD1325, "remapped", "remapped is 1, but the SSD1325 allows only 0"),
    (PANELS[2], "width=132", "col_offset is 2, but the SH1106 allows only 0")])
def test_the_chips_limits_hold(board, give, panel, setting, message):
    rig = board.plug(panel, bind=False)
    give(f"{rig.device_name},{setting}")
    rig.bind()
    assert not rig.bound and board.take_warnings()[0].endswith(message)
