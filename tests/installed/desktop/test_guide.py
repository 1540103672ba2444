# SPDX-License-Identifier: GPL-2.0-only
"""The guided set-up on a pseudo-terminal, for a user who goes only by what the glass shows."""
import re

import numpy as np
import pytest

from harness.board import wait_for
from harness.clients import Drm, Fbdev, type_on_console
from harness.panels import MODULES, SSD1306
from harness.pictures import card, levels
from host import trees  # noqa: F401 (puts the tool on the path)
from ssd_oled_setup.system import pattern

import installed
from installed import Terminal, bare, number_of

SH1106 = bare(MODULES["sh1106-128x64"])
UNKNOWN = [bare(SSD1306), bare(MODULES["ssd1306-128x32"], **{"i2c-address": 0x3d}), SH1106,
           bare(MODULES["sh1107-128x128"]), bare(MODULES["ssd1327-128x128"])]
LATCH = bare(SSD1306, **{"i2c-address": 0x50, "i2c-latch-address": 0x3c})
END = "(ended)"
QUESTION = re.compile(r"(\[Y/n\]|\[y/N\]|\[n\]o:|\[console\]|is yours\?) $")


@pytest.fixture(scope="module")
def shared_board():
    with installed.booted([*UNKNOWN, LATCH, SSD1306], installed.SETUP_TOOL) as board:
        yield board


@pytest.fixture
def board(shared_board):
    yield shared_board
    shared_board.guest.sh("ssd-oled-setup disable; udevadm settle")
    for rig in shared_board.rigs[:]:
        shared_board.pull(rig)


def upright_pattern(rig):
    return levels(rig.panel, np.array(pattern.draw(*rig.panel.size), np.uint8))


def verdict(rig, is_turned):
    seen = np.rot90(rig.glass, 2) if is_turned else rig.glass
    if np.array_equal(seen, upright_pattern(rig)):
        return "y"
    return "u" if np.array_equal(np.rot90(seen, 2), upright_pattern(rig)) else "n"


def converse(rig, words="", is_turned=False, replies=None):
    """Answer each question until the command ends. Returns the answers, and all that was said."""
    guest, answers, seen = rig.guest, [], 0
    terminal = Terminal(guest, f"sh -c 'ssd-oled-setup {words}; echo \"{END}\"'")
    replies = {"on I2C?": "y", "your panel?": "y", "panel show?": "nothing", **(replies or {})}

    def said():
        text = guest.get_bytes("/tmp/screen").decode()
        return len(text) > seen and (END in text or QUESTION.search(text)) and text

    while END not in (text := wait_for(said, "a question", 90)):
        seen, question = len(text), text.splitlines()[-1]
        given = [reply for key, reply in replies.items() if key in question]
        answers.append(given[0] if given else verdict(rig, is_turned))
        terminal.answer("", answers[-1])
    guest.sh("udevadm settle")
    print(text)
    return answers, text


def expect_upright(rig, is_turned=False):
    rig.find_device()
    with Drm(rig) as drm:
        drm.show(card(rig.panel.size))
        assert rig.shows(np.rot90(card(rig.panel.size), 2 if is_turned else 0))


@pytest.mark.parametrize("panel", UNKNOWN, ids=str)
def test_an_unknown_panel_gets_an_upright_picture_in_six_answers(board, panel):
    rig = installed.plug(board, panel)
    answers, text = converse(rig)
    assert len(answers) <= 6 and f"Enabled {panel.name}" in text
    expect_upright(rig)


def test_a_wrongly_named_sh1106_is_suspected_set_right_and_turned_over(board):
    rig = installed.plug(board, SH1106)
    board.guest.sh(f"ssd-oled-setup enable ssd1306-128x64 --i2c {number_of(rig)}; udevadm settle")
    status, said = installed.attempt(board, "ssd-oled-setup diagnose --report")
    assert status == 1 and "answers as an SH1106" in said and "Status byte: 0x" in said

    record = board.guest.get("/etc/ssd-oled/panels.json")
    converse(rig, replies={"sh1106-128x64: is": "q"})
    rig.find_device()
    assert board.guest.get("/etc/ssd-oled/panels.json") == record
    assert rig.bound and rig.get("name") == "ssd1306-128x64"

    answers, _ = converse(rig, is_turned=True, replies={"panel show?": "console"})
    assert answers == ["n", "u", "console"]
    expect_upright(rig, is_turned=True)
    assert "The display is on" in board.guest.sh("ssd-oled-setup diagnose --panel oled")
    assert board.guest.sh("systemctl is-enabled ssd-oled-console") == "enabled"


def test_a_port_expander_is_never_written_to(board):
    rig = installed.plug(board, LATCH)
    answers, text = converse(rig, replies={"your panel?": ""})
    assert answers == ["y", ""] and "no panel answers" in text
    assert board.guest.sh(f"i2cget -y {number_of(rig)} 0x3c") == "0xff"


def test_the_pattern_is_whole_or_test_says_why_not(board):
    guest, rig = board.guest, installed.plug(board, SSD1306)
    Fbdev(rig).take_console(1)
    type_on_console(guest, "\033[?25h")
    guest.sh("ssd-oled-setup test")
    type_on_console(guest, "text")
    assert np.array_equal(rig.glass, upright_pattern(rig))

    guest.put("/tmp/holder.py", "import fcntl, subprocess\nfcntl.flock(0, fcntl.LOCK_EX)\n"
              "exit(subprocess.call(['ssd-oled-setup', 'test']))")
    status, said = installed.attempt(board, f"python3 /tmp/holder.py <{rig.fb}")
    assert status == 1 and "python3 (process" in said
    with Drm(rig) as drm:
        drm.show(card(SSD1306.size))
        status, said = installed.attempt(board, "ssd-oled-setup test")
        assert status == 1 and "is open in" in said
    rig.control("unplug")
    status, said = installed.attempt(board, "ssd-oled-setup test")
    assert status == 1 and "does not answer" in said
