# SPDX-License-Identifier: GPL-2.0-only
"""A BeagleBone overlay sets its own pads and no other, whatever the tree's #pinctrl-cells."""
import pytest

from harness.host import run

from . import bones, trees
from .bones import PADS
from .released import but_for_millimetres
from .system import BEAGLEBONE

INSTALLED = "boot/ssd-oled/oled.dtbo"
BOOT_FILES = {"boot/uEnv.txt": "uname_r=6.1.83-ti-r40\nenable_uboot_overlays=1\n",
              "boot/extlinux/extlinux.conf": "label a\n\tlinux /a\n\tfdtdir /dtbs\n"}


def pads(tmp_path, blob, cells):
    return bones.all_pads(trees.apply(bones.tree(tmp_path, cells), tmp_path / "out.dtb", blob))


def install(system, released, bus, name="boot/uEnv.txt"):
    system.be(BEAGLEBONE)
    system.write(name, BOOT_FILES[name])
    released.run(system, f"enable ssd1306-128x64 --bus {bus} rotate=180")
    return system.root / INSTALLED


@pytest.mark.parametrize("cells", [1, 2])
def test_every_overlay_sets_just_its_own_pads(tmp_path, cells):
    base = bones.tree(tmp_path, cells)
    found = {blob.stem: bones.all_pads(trees.apply(base, tmp_path / "out.dtb", blob))
             for blob in trees.overlays().glob("beaglebone/*.dtbo")}
    assert found and found == {name: PADS[name.rpartition("-")[2]] for name in found}


def test_the_helpers_of_a_universal_tree_let_go(tmp_path):
    root = trees.apply(bones.tree(tmp_path, 1, bones.universal(1)), tmp_path / "out.dtb",
                       trees.overlay("beaglebone", "ssd1306-128x64", "spi"))
    assert bones.all_pads(root) == PADS["spi"]
    assert {node.name for _, node in root.walk() if node.properties.get("status") == b"disabled\0"
            } >= {"P9_22_pinmux", "P9_12_pinmux", "channel@0"}


@pytest.mark.parametrize("bus, name, has_request", [
    *((bus, "boot/uEnv.txt", True) for bus in ("spi", "3wire", "8080", "6800")),
    ("spi", "boot/uEnv.txt", False), ("8080", "boot/extlinux/extlinux.conf", False)])
def test_restore_mends_a_released_overlay(system, released, tmp_path, bus, name, has_request):
    blob = install(system, released, bus, name)
    if not has_request:
        run("fdtput", "-d", blob, "/", "ssd-oled-setup,request")
    assert pads(tmp_path, blob, 1) != PADS[bus]
    text, panel = system.files()[name], trees.Overlay(blob).panel.properties

    assert "Mended" in system.run("restore")
    assert pads(tmp_path, blob, 1) == pads(tmp_path, blob, 2) == PADS[bus]
    assert system.files()[name] == text
    assert but_for_millimetres(trees.Overlay(blob).panel.properties) == panel
    assert system.rests()


def test_mending_keeps_what_the_user_changed(system, released, tmp_path):
    blob = install(system, released, "spi")
    path, = trees.panels_in(trees.fdt.load(blob))
    run("fdtput", blob, path, "solomon,vcomh", "48")
    system.run("restore")
    system.run("restore")
    assert pads(tmp_path, blob, 1) == PADS["spi"]
    assert trees.fdt.cells(trees.Overlay(blob).panel.properties["solomon,vcomh"]) == [48]


def test_rows_that_the_user_mended_are_left_alone(system, released, tmp_path):
    blob = install(system, released, "spi")
    for path, node in trees.fdt.load(blob).walk():
        if cells := trees.fdt.cells(node.properties.get("pinctrl-single,pins", b"")):
            run("fdtput", blob, path, "pinctrl-single,pins",
                *(str(cell) for pad in cells[::3] for cell in (pad, PADS["spi"][pad])))
    before = blob.read_bytes()
    assert system.run("restore") == "" and blob.read_bytes() == before
    assert pads(tmp_path, blob, 1) == PADS["spi"]


def test_a_copy_made_by_hand_is_named_but_not_touched(system, released):
    name = "ssd-oled-ssd1306-128x64-spi.dtbo"
    old = (released.folder / "out/overlays/beaglebone" / name).read_bytes()
    copy = system.write(f"lib/firmware/{name}", old)
    system.write("boot/uEnv.txt", f"uname_r=6\nuboot_overlay_addr4={name}\n")
    assert f"{copy} sets wrong pads" in system.run("restore") and copy.read_bytes() == old
    copy.write_bytes((trees.overlays() / "beaglebone" / name).read_bytes())
    assert system.rests()
