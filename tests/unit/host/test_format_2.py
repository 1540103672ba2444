# SPDX-License-Identifier: GPL-2.0-only
"""Today's tool shows, changes and removes each kind of panel that c4553b6 stored."""
import pytest

from . import trees
from .running import OPTIONS, RECORD, Running, saved, shown, stored
from .test_boot_files import CONFIG, ENABLE, SAMPLES, prepare
from .test_set import add_adapter, made

RULE = "etc/udev/rules.d/71-ssd-oled-desktop.rules"


def upgrade(system, restores):
    """Installing runs restore, but a card that is mounted elsewhere has had none."""
    if restores:
        assert "Note" not in system.run("restore") and system.rests()
        assert not (system.root / "var/lib/ssd-oled").exists()


@pytest.mark.parametrize("restores", [True, False], ids=["restored", "as-it-was"])
class TestEachKind:
    @pytest.mark.parametrize("name", SAMPLES)
    def test_a_panel_in_a_boot_file(self, system, format_2, name, restores):
        prepare(system, name)
        pristine = stored(system)
        format_2.run(system, f"{ENABLE} rotate=180 plain")
        format_2.run(system, f"{ENABLE} --label two --bus spi speed=2000000")
        running = Running(system, "oled")
        for line in ("set --label oled dither=ordered depth=16", "override oled label=left"):
            format_2.run(system, line)
        running["label"] = "left"
        format_2.run(system, "set --label left invert=1")
        upgrade(system, restores)

        wanted = {"rotate": "180", "plain": "on", "dither": "ordered", "depth": "16",
                  "label": "left", "negative": "on"}
        assert len(shown(system)) == 2 and saved(*shown(system, "left")) == wanted
        assert saved(*shown(system, "two")) == {"speed": "2000000", "label": "two"}
        assert system.notes("set --panel left flip_x") == []
        assert saved(*shown(system, "left")) == wanted | {"flip_x": "on"}
        assert b"panel=oled,depth=16,label=left\n" in system.files()[OPTIONS]
        system.run("disable --panel left")
        system.run("disable")
        assert stored(system) == pristine

    def test_a_panel_in_armbian_env_txt(self, system, format_2, restores):
        system.boot_on(trees.base_tree("orange-pi"))
        system.write("boot/armbianEnv.txt", "verbosity=1\n")
        pristine = stored(system)
        format_2.run(system, f"{ENABLE} --spi spi1 dc_pin=PA7 rotate=90")
        upgrade(system, restores)
        before = saved(*shown(system))
        assert (before["rotate"], before["dc_pin"]) == ("90", "pio:0:7")
        system.run("set flip_y")
        assert saved(*shown(system)) == before | {"flip_y": "on"}
        system.run("disable")
        assert stored(system) == pristine

    def test_a_panel_on_an_adapter(self, system, format_2, restores):
        add_adapter(system, 3, "bridge", "platform/bridge")
        live = system.write("sys/module/ssd_oled/parameters/panel", "")
        for line in (f"{ENABLE} --i2c 3 rotate=90 depth=16", "set idle_off=600",
                     "override 3-003c rotate=270"):
            format_2.run(system, line)
        as_released = set(live.read_text().split(","))
        upgrade(system, restores)
        assert saved(*shown(system)) == {"rotate": "270", "depth": "16", "idle_off": "600",
                                         "label": "oled", "address": "0x3c"}
        system.run("bind")
        assert set(live.read_text().split(",")) == as_released | {"depth=16", "label=oled"}
        system.run("set rotate=180")
        assert "rotate=180" in live.read_text() and list(made(system)) == ["i2c-3"]
        system.run("disable")
        assert stored(system) == {}

    def test_a_panel_with_a_node_of_its_own(self, system, format_2, restores):
        running = Running(system, "mine")
        for line in ("set rotate=180 invert=1", "override spi0.1 depth=1", "desktop allow"):
            format_2.run(system, line)
        system.write(OPTIONS, system.files()[OPTIONS] + b"# Mine\n")
        listing = format_2.run(system, "override")
        upgrade(system, restores)
        assert sorted(system.run("override").split()) == sorted(listing.split())
        assert saved(*shown(system, "mine")) == {"rotate": "180", "negative": "on"}
        running["invert"] = 0
        system.run("bind 1-003c")
        assert running["invert"] == "1"
        system.run("set rotate=90")
        assert f"panel={running.node},rotate=90\n" in system.files()[OPTIONS].decode()
        system.run("disable")
        assert stored(system).keys() == {OPTIONS, RULE} and b"# Mine" in system.files()[OPTIONS]
        system.run("desktop auto")
        assert RULE not in system.files()


def test_its_record_of_a_lost_overlay_still_serves(system, format_2):
    prepare(system, "boot/uEnv.txt")
    format_2.run(system, f"{ENABLE} rotate=90")
    (system.root / "boot/ssd-oled/oled.dtbo").unlink()
    assert "Put back" in system.run("restore") and saved(*shown(system))["rotate"] == "90"


@pytest.mark.parametrize("name", SAMPLES)
def test_a_panel_of_format_1_is_shown_and_changed(system, released, name):
    prepare(system, name)
    released.run(system, f"{ENABLE} rotate=90")
    system.run("set flip_x")
    assert saved(*shown(system)) == {"rotate": "90", "flip_x": "on", "label": "oled"}


def test_the_released_commands_write_the_released_lines(system, format_2):
    prepare(system, CONFIG)
    Running(system, address=0x3d)
    lines = [f"{ENABLE} --bus spi spi0-1 rotate=180,plain", "set --label oled spi0-0 rotate=",
             "override 1-003d depth=16 inverted=off", "set --label 1-003d rotate=90 depth=",
             "override spi1.0 --clear label=left"]
    results = []
    for run in (lambda line: format_2.run(system, line), system.run):
        for line in lines:
            run(line)
        results.append((system.files()[CONFIG], system.files()[OPTIONS].splitlines()[1:],
                        run("override"), run("override 1-003d"), run("changes")))
        system.run("disable")
    assert results[0] == results[1] and RECORD not in system.files()
