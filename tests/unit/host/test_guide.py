# SPDX-License-Identifier: GPL-2.0-only
"""The guided set-up's steps that need a reboot. tests/installed/desktop has it on real devices."""
import errno
import shutil

import pytest

from harness.host import ROOT, HarnessError, run

from .running import Running, saved, shown
from .system import BEAGLEBONE, TREE
from .test_boot_files import CONFIG, ENABLE, SAMPLES, UENV, prepare
from .test_override import add_panel
from .test_set import add_adapter

from ssd_oled_setup.checks import status_byte


@pytest.fixture
def guide(system, monkeypatch):
    """Run it with these answers, all of which it must ask for. It then finds the end of input."""
    def converse(*answers, status=0):
        left = list(answers)

        def answer(question):
            print(question)
            if not left:
                raise EOFError
            return left.pop(0)

        monkeypatch.setattr("builtins.input", answer)
        said = system.run("guide", status)
        assert left == []
        return said

    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("signal.signal", lambda *_: None)
    return converse


def test_with_no_terminal_it_gives_the_usage_as_before():
    with pytest.raises(HarnessError, match="required: COMMAND"):
        run(ROOT / "tools/ssd-oled-setup")
    with pytest.raises(HarnessError, match="needs a terminal"):
        run(ROOT / "tools/ssd-oled-setup", "guide")


def test_i2c_is_switched_on_once_and_only_after_a_yes(system, guide):
    config = prepare(system, CONFIG)
    system.write(f"{TREE}/aliases/i2c1", "/i2c\0")
    system.write(f"{TREE}/i2c/status", "disabled\0")
    guide("y", "q", status=1)
    assert config.read_text() == SAMPLES[CONFIG]
    for _ in range(2):
        assert "needs a reboot" in guide("y", "y")
        assert config.read_text() == SAMPLES[CONFIG] + "[all]\ndtparam=i2c_arm=on\n"


def test_an_spi_panel_is_chosen_by_name_and_its_wiring_is_shown(system, guide):
    prepare(system, CONFIG)
    pristine, answers = system.files(), ["maybe", "n", "ssd1322-256x64", "y"]
    for count in range(len(answers)):
        assert "Stopped" in guide(*answers[:count], status=1) and system.files() == pristine
    said = guide(*answers)
    assert "DC        pin 18 (GPIO 24)" in said and "DIN (D1)  pin 19 (GPIO 10)" in said
    assert [(panel["module"], panel["bus"]) for panel in shown(system)] == [
        ("ssd1322-256x64", "spi")]
    assert "have not rebooted" in guide("n")


def test_a_panel_on_a_pis_header_gets_an_overlay_and_works_before_the_reboot(system, guide,
                                                                             monkeypatch):
    def tell_adapter(device, file, text=""):
        if file == "delete_device":
            shutil.rmtree(device.folder)
            return
        label = live.read_text().partition("label=")[2]
        for name, value in {"name": text, "modalias": f"i2c:{text}", "label": label,
                            "graphics/fb0/name": ""}.items():
            system.write(device.folder / name, value)
        (device.folder / "driver").symlink_to("../../drivers/ssd-oled-i2c")

    def read_byte(adapter, address):
        if address != 0x3c:
            raise OSError(errno.ENXIO, "No such device or address")
        return 0x46

    prepare(system, CONFIG)
    add_adapter(system, 1, "bcm2835 (i2c@7e804000)", "platform/soc/fe804000.i2c")
    node = system.write(f"{TREE}/i2c/status", "okay\0").parent
    (system.root / "sys/bus/i2c/devices/i2c-1/of_node").symlink_to(node)
    system.write(f"{TREE}/aliases/i2c1", "/i2c\0")
    system.write("sys/class/i2c-dev/i2c-1", "")
    live = system.write("sys/module/ssd_oled/parameters/panel", "")
    for name, stand_in in {"settings.attach._tell_adapter": tell_adapter,
                           "system.i2c_dev.read_byte": read_byte,
                           "system.i2c_dev.status": read_byte,
                           "system.pattern.show": lambda device: None}.items():
        monkeypatch.setattr(f"ssd_oled_setup.{name}", stand_in)

    said = guide("y", "y", "96x16", "u", "nothing")
    assert "the reboot can wait" in said
    panel, = shown(system)
    assert (panel["module"], panel["boot_file"], panel["device"], saved(panel)["rotate"]) == (
        "ssd1306-96x16", f"/{CONFIG}", "1-003c", "180")


def test_a_beaglebone_gets_its_own_pins(system, guide):
    prepare(system, UENV)
    system.be(BEAGLEBONE)
    assert "RES       P9.12" in guide("n", "ssd1306-128x64", "y")


@pytest.fixture
def booted(system, monkeypatch):
    prepare(system, CONFIG)
    system.run(f"{ENABLE} speed=100000")
    Running(system, "oled")
    monkeypatch.setattr("ssd_oled_setup.system.pattern.show", lambda device: None)
    monkeypatch.setattr("ssd_oled_setup.system.i2c_dev.status_beside_driver", lambda device: 0x08)
    return system


def test_an_overlay_for_the_wrong_chip_is_replaced(booted, guide):
    assert "answers as an SH1106" in booted.run("diagnose", status=1)
    assert "needs a reboot" in guide("n", "")
    panel, = shown(booted)
    assert panel["module"] == "sh1106-128x64" and saved(panel)["speed"] == "100000"


def test_an_overlays_picture_is_turned_over(booted, guide):
    assert "needs a reboot" in guide("u") and saved(*shown(booted))["rotate"] == "180"


@pytest.mark.parametrize("status, module", [
    (0x16, "sh1106-128x64"), (0x56, "sh1106-128x64"), (0x46, "ssd1306-128x64"),
    (0x08, "sh1106-128x64"), (0x47, "sh1107-128x128"), (0xff, "ssd1327-128x128")])
def test_the_first_guess_for_each_status_byte(system, status, module):
    assert status_byte.candidates(status)[0] == module


def test_the_report_has_the_facts_and_no_personal_details(booted):
    booted.write("etc/os-release", 'PRETTY_NAME="Debian GNU/Linux 12"\n')
    booted.write(f"{TREE}/model", "Raspberry Pi 4\0")
    booted.write(f"{TREE}/serial-number", "secret\0")
    booted.write("dev/kmsg", "4,1,2,-;ssd-oled-i2c 1-003c: a transfer failed\n"
                             "6,2,3,-;Kernel command line: ssd-oled.x=1 systemd.hostname=secret\n")
    said = booted.run("diagnose --report", status=1)
    for fact in ("Debian GNU/Linux 12", "Raspberry Pi 4", "Module: ssd1306-128x64", "speed=100000",
                 "Status byte: 0x08", "a transfer failed"):
        assert fact in said
    assert "secret" not in said


def test_changes_names_the_threshold_for_a_program_that_drew_in_colour(system):
    add_panel(system)
    assert "set threshold=1" in system.run("changes")
