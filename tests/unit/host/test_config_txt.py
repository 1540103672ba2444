# SPDX-License-Identifier: GPL-2.0-only
"""Includes, filters and prefixes in config.txt."""
import pytest

from .test_boot_files import CONFIG, ENABLE, FORMS, prepare

USER = "boot/firmware/user.txt"
BLOB = "ssd-oled-ssd1306-128x64-i2c.dtbo"


def folders(system):
    return {name.removeprefix("boot/firmware/").removesuffix(f"/{BLOB}")
            for name in system.files() if name.endswith(BLOB)}


@pytest.mark.parametrize("text, user, expected", [
    ("include user.txt\n", "os_prefix=a/\n", {"a/overlays"}),
    ("include /user.txt\n", "include more.txt\n", {"b/overlays"}),
    ("include user.txt\nos_prefix=b/\n", "os_prefix=a/\n", {"b/overlays"}),
    ("include user.txt\nos_prefix=a/\n", "[pi5]\n", {"overlays"}),
    ("include user.txt\ninclude none.txt\n", "include config.txt\noverlay_prefix=o/\n", {"o"}),
    ("[pi5]\ninclude user.txt\n", "os_prefix=a/\n", {"overlays"}),
    ("[pi4]\nos_prefix=a/\n[pi5]\nos_prefix=b/\n", "", {"a/overlays"}),
    ("os_prefix=a/\n[tryboot]\nos_prefix=b/\n", "", {"a/overlays", "b/overlays"}),
    ("os_prefix=a/\n[tryboot]\nos_prefix=absent/\n", "", {"a/overlays"}),
    ("os_prefix=absent/\n", "", {"overlays"}),
    ("upstream_kernel=1\n", "", {"upstream/overlays"}),
    ("INCLUDE  user.txt \n", " OS_Prefix = a/\n", {"a/overlays"}),
])
def test_the_overlay_is_wherever_the_firmware_may_look(system, text, user, expected):
    prepare(system, CONFIG, text)
    system.write(USER, user)
    system.write("boot/firmware/more.txt", "os_prefix=b/\n")
    for prefix in ("a", "b", "upstream"):
        system.write(f"boot/firmware/{prefix}/overlays/README", "")
    pristine = system.files()
    system.run(ENABLE)
    assert folders(system) == expected
    system.run("disable")
    assert system.files() == pristine


@pytest.mark.parametrize("form", FORMS)
def test_a_stock_overlay_in_an_included_file_is_pointed_out(system, form):
    prepare(system, CONFIG, "include user.txt\n[pi5]\ndtoverlay=sh1106-spi\n")
    system.write(USER, FORMS[form]("dtoverlay=ssd1306,inverted\n# Café\n"))
    note, = system.notes(ENABLE)
    assert "user.txt also has 'dtoverlay=ssd1306,inverted'" in note


def test_an_included_file_that_the_firmware_cannot_read_is_named(system):
    prepare(system, CONFIG, "include user.txt\n")
    system.write(USER, "os_prefix=a/\n".encode("utf-16"))
    note, = system.notes(ENABLE)
    assert "user.txt has zero bytes, as UTF-16" in note


def test_an_overlay_that_an_included_file_uses_stays(system):
    prepare(system, CONFIG, "include user.txt\n")
    system.write(USER, "dtoverlay=ssd-oled-ssd1306-128x64-i2c,address=0x3d\n")
    system.run(ENABLE)
    system.run("disable")
    assert folders(system) == {"overlays"}


def test_later_lines_do_not_fall_under_an_included_filter(system):
    path = prepare(system, CONFIG, "include user.txt\n")
    system.write(USER, "[pi5]\n")
    system.run(ENABLE)
    path.write_text(path.read_text() + "gpu_mem=16\n")
    system.run("disable")
    assert path.read_text() == "include user.txt\n[all]\ngpu_mem=16\n"
