# SPDX-License-Identifier: GPL-2.0-only
"""enable leaves an I2C bus as slow as its owner made it."""
import re

import pytest

from . import bones, pis, trees
from .test_boot_files import CONFIG, ENABLE, FORMS, SAMPLES, UENV, prepare

SLOW = "dtparam=i2c_arm_baudrate=50000\n"


def speed_of(system, label="oled"):
    blob = system.root / f"boot/ssd-oled/{label}.dtbo"
    if blob.exists():
        return trees.fdt.cells(trees.Overlay(blob).controller.properties["clock-frequency"])[0]
    block = re.search(rf"begin: {label}(.*)end: {label}", system.files()[CONFIG].decode("latin-1"),
                      re.DOTALL)[1]
    return int([400000, *re.findall(r"dtparam=speed=(\d+)", block)][-1])


@pytest.mark.parametrize("text, words", [
    (SLOW, ""), (SLOW, "i2c1"), (SLOW, "i2c-path=/soc/i2c@1000"), (SLOW, "i2c-path=i2c"),
    ("dtparam=i2c_baudrate=50000\n", ""),
    ("dtparam=i2c1_baudrate=0xc350\n", ""),
    ("dtparam=i2c1_baudrate=0141520\n", ""),
    ("device_tree_param=i2c_arm_baudrate=50000\n", ""),
    ("dtparam=audio=on,i2c_arm=on,i2c_arm_baudrate=50000,spi=on\n", ""),
    (" DTparam = I2C_ARM_BAUDRATE = 50000  # für den Sensor\n", ""),
    (f"dtoverlay=vc4-kms-v3d\n{SLOW}", ""),
    ("dtoverlay=i2c-rtc,ds1307,i2c_arm_baudrate=50000\n", ""),
    (f"dtparam=i2c_baudrate=10000\n{SLOW}#dtparam=i2c_baudrate=20000\n", ""),
    (f"[pi4]\n{SLOW}[pi5]\ndtparam=i2c_baudrate=10000\n", ""),
    (f"[pi5]\n[pi4]\n{SLOW}[none]\ndtparam=i2c_baudrate=10000\n", ""),
    (f"{SLOW}[gpio4=1]\ndtparam=i2c_baudrate=400000\n", ""),
    (f"[0x12345678]\n[pi4]\n{SLOW}", ""),
    ("include slow.txt\n", ""),
    ("dtparam=i2c_vc=on,i2c_vc_baudrate=50000\n", "i2c0"),
    ("dtparam=i2c0=on,i2c0_baudrate=50000\n", "i2c0"),
    ("dtoverlay=i2c3,baudrate=50000\n", "i2c3"),
    ("dtoverlay=i2c3:pins_4_5\ndtparam=baudrate=50000\n", "i2c3"),
    ("dtoverlay=i2c1-pi5,baudrate=50000\n", ""),
    ("dtoverlay=ssd-oled-sh1106-128x64-i2c,address=0x3d,speed=50000\n", ""),
])
def test_the_owners_speed_is_kept(system, tmp_path, text, words):
    system.boot_on(pis.tree(tmp_path))
    system.write(CONFIG, text)
    system.write("boot/firmware/slow.txt", SLOW)
    note, = system.notes(f"{ENABLE} {words}")
    assert speed_of(system) == 50000 and "stays at 50000 Hz, as line " in note
    assert "Nothing to change" in system.run(f"{ENABLE} {words}")


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", [CONFIG, "boot/firmware/slow.txt"])
def test_the_speed_is_found_in_a_file_as_people_save_it(system, name, form):
    prepare(system, CONFIG, "include slow.txt\n")
    system.write(name, FORMS[form](f"{SLOW}# Café\n" if form != "unended" else SLOW))
    system.run(ENABLE)
    assert speed_of(system) == 50000


@pytest.mark.parametrize("text", [
    f"#{SLOW}", f"[pi5]\n{SLOW}", f"[cm4]\n{SLOW}", f"[none]\n{SLOW}", f"[pi3]\n[gpio4=1]\n{SLOW}",
    f"{SLOW}dtparam=i2c_baudrate=400000\n", "dtparam=i2c_vc_baudrate=50000\n",
    "dtoverlay=i2c3,baudrate=50000\n", "dtoverlay=mcp2515,speed=50000\n",
    "[pi5]\ninclude slow.txt\n"])
def test_a_line_that_does_not_reach_the_bus_changes_nothing(system, text):
    prepare(system, CONFIG, text)
    system.write("boot/firmware/slow.txt", f"[all]\n{SLOW}")
    assert system.notes(ENABLE) == [] and speed_of(system) == 400000


def test_any_model_may_be_meant_on_a_card_that_is_set_up_elsewhere(system):
    system.write(CONFIG, f"[pi5]\n{SLOW}[pi4]\ndtparam=i2c_baudrate=100000\n")
    system.run(f"{ENABLE} --board raspberrypi")
    assert speed_of(system) == 50000


@pytest.mark.parametrize("hertz, words, result", [(50000, "speed=200000", 200000),
                                                  (1000000, "", 400000)])
def test_another_speed_than_the_owners_gets_a_note(system, hertz, words, result):
    prepare(system, CONFIG, f"dtparam=i2c_arm_baudrate={hertz}\n")
    note, = system.notes(f"{ENABLE} {words}")
    assert speed_of(system) == result and f"config.txt to {hertz} Hz" in note


def test_a_speed_that_cannot_be_read_is_named(system):
    prepare(system, CONFIG, "\ndtparam=i2c_arm_baudrate=50k\n")
    assert re.search("line 2 of .* has 'i2c_arm_baudrate=50k'", system.refuses(ENABLE))
    assert "=50k" in system.run(f"{ENABLE} speed=50000")


def test_the_end_of_a_long_line_is_not_read(system):
    prepare(system, CONFIG, f"dtparam={'audio=on,' * 10}i2c_arm_baudrate=50000\n# {'x' * 99}\n")
    note, = system.notes(ENABLE)
    assert speed_of(system) == 400000 and "line 1 of" in note and "98 characters" in note


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("words, label", [("--label two address=0x3d", "two"), ("", "oled")])
def test_an_earlier_panels_speed_is_kept(system, name, words, label):
    prepare(system, name)
    system.run(f"{ENABLE} speed=100000")
    note, = system.notes(f"{ENABLE} {words}")
    assert speed_of(system, label) == 100000 and "as the panel 'oled' has it" in note
    system.run(f"{ENABLE} {words} speed=400000")
    assert speed_of(system, label) == 400000


@pytest.mark.parametrize("name", SAMPLES)
def test_a_later_panel_that_overrules_the_speed_is_named(system, name):
    prepare(system, name)
    system.run(ENABLE)
    system.run(f"{ENABLE} --label two address=0x3d")
    note, = system.notes(f"{ENABLE} speed=100000")
    assert "the panel 'two' to 400000 Hz" in note


@pytest.mark.parametrize("hertz, result", [(10000, 10000), (100000, 400000)])
def test_a_bus_that_a_cape_slowed_down_stays_slow(system, tmp_path, hertz, result):
    system.boot_on(bones.tree(tmp_path, 1, f"&i2c2 {{ clock-frequency = <{hertz}>; }};"))
    system.write(UENV, SAMPLES[UENV])
    system.run(ENABLE)
    assert speed_of(system) == result
