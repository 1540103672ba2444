# SPDX-License-Identifier: GPL-2.0-only
"""The slots and the switch of uEnv.txt: no cape is dropped or started in silence."""
import re

import pytest

from .test_boot_files import ENABLE, UENV, prepare

OFF = "uname_r=6.1.83-ti-r40\n"
ON = OFF + "enable_uboot_overlays=1\n"
BLANKS = "".join(f"#uboot_overlay_addr{number}=<file{number}>.dtbo\n" for number in range(8))
PANEL = "/boot/ssd-oled/oled.dtbo"


def loaded(path):
    """As U-Boot has it: the last line for a name counts, and any value turns the switch on."""
    values = dict(re.findall(r"^[ \t]*(\w+)=([^\n]*)", path.read_bytes().decode(), re.MULTILINE))
    return [value for name, value in sorted(values.items())
            if name.startswith("uboot_overlay_addr") and values.get("enable_uboot_overlays")]


def replace(path, old, new):
    path.write_text(path.read_text().replace(old, new))


@pytest.mark.parametrize("comment", ["#", "# ", "  ###"])
@pytest.mark.parametrize("rest", ["", BLANKS])
def test_a_commented_cape_can_come_back(system, comment, rest):
    path = prepare(system, UENV, f"{ON}{rest}{comment}uboot_overlay_addr4=CAPE.dtbo\n")
    system.run(ENABLE)
    replace(path, f"{comment}uboot_overlay_addr4=CAPE", "uboot_overlay_addr4=CAPE")
    assert loaded(path) == ["CAPE.dtbo", PANEL]


def test_the_stock_files_first_blanks_are_left_to_capes(system):
    path = prepare(system, UENV, ON + BLANKS)
    assert "has uboot_overlay_addr6: give a cape another slot" in system.run(ENABLE)
    system.run(f"{ENABLE} --label two address=0x3d")
    replace(path, "#uboot_overlay_addr4=<file4>", "uboot_overlay_addr4=CAPE")
    assert loaded(path) == ["CAPE.dtbo", PANEL, "/boot/ssd-oled/two.dtbo"]


def test_slots_that_are_all_spoken_for_are_explained(system):
    prepare(system, UENV, ON + re.sub("[<>]", "", BLANKS))
    assert "counting lines that are commented out" in system.refuses(ENABLE)


@pytest.mark.parametrize("switch", ["", "#enable_uboot_overlays=1\n", "enable_uboot_overlays=\n",
                                    "enable_uboot_overlays =1\n", "Enable_Uboot_Overlays=1\n"])
@pytest.mark.parametrize("name", ["uboot_overlay_addr0", " uboot_overlay_addr5", "dtb_overlay",
                                  "uboot_overlay_pru"])
def test_a_cape_that_the_switch_starts_is_named(system, switch, name):
    text = f"{OFF}{switch}{name}=CAPE.dtbo\n#uboot_overlay_addr7=ASLEEP.dtbo\n"
    path = prepare(system, UENV, text)
    note, = system.notes(ENABLE)
    assert "will now also load CAPE.dtbo, the board's" in note
    assert "and with them CAPE.dtbo" in system.run("disable") and path.read_text() == text


@pytest.mark.parametrize("value", ["1", "0"])
def test_a_switch_that_is_on_needs_no_note(system, value):
    prepare(system, UENV, f"{OFF}enable_uboot_overlays={value}\nuboot_overlay_addr4=CAPE.dtbo\n")
    assert system.notes(ENABLE) == system.notes("disable") == []


def test_a_cape_that_was_uncommented_since_outlives_the_panel(system):
    path = prepare(system, UENV, f"{OFF}#uboot_overlay_addr4=CAPE.dtbo\n")
    system.run(ENABLE)
    replace(path, "#uboot", "uboot")
    system.run("disable")
    assert loaded(path) == ["CAPE.dtbo"]


@pytest.mark.parametrize("command", ["restore", ENABLE, "disable"])
def test_a_cape_that_a_released_panel_hides_is_named_and_freed(system, released, command):
    path = prepare(system, UENV, f"{ON}#uboot_overlay_addr4=CAPE.dtbo\n")
    released.run(system, ENABLE)
    replace(path, "#uboot", "uboot")
    assert loaded(path) == [PANEL]
    assert "CAPE.dtbo" in system.run(command)
    assert loaded(path) == ["CAPE.dtbo", PANEL][:1 if command == "disable" else 2]
    assert system.rests()


def test_restore_gives_a_commented_cape_its_slot_back(system, released):
    text = f"{ON}#uboot_overlay_addr4=CAPE.dtbo\n"
    path = prepare(system, UENV, text)
    released.run(system, ENABLE)
    assert "Moved oled to uboot_overlay_addr5" in system.run("restore")
    system.run("disable")
    assert path.read_text() == text


def test_crlf_is_named_and_kept_out_of_the_panels_line(system):
    path = prepare(system, UENV, ON.replace("\n", "\r\n"))
    note, = system.notes(ENABLE)
    assert "CRLF" in note and loaded(path) == [PANEL]


@pytest.mark.parametrize("first, count", [("", 1), ("# A comment\n", 0)])
def test_a_byte_order_mark_before_a_setting_is_named(system, first, count):
    prepare(system, UENV, (first + ON).encode("utf-8-sig"))
    assert ["byte-order mark" in note for note in system.notes(ENABLE)] == [True] * count
