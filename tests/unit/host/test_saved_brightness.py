# SPDX-License-Identifier: GPL-2.0-only
"""When systemd's saved brightness is dropped. installed/upgrade has it with systemd-backlight."""
import pytest

from harness.host import ROOT, HarnessError, run

from .programs import stand_in

SCRIPT = ROOT / "packaging/systemd/saved-brightness"


class Backlight:
    def __init__(self, root, name, path="platform-bus", driver="ssd-oled-i2c"):
        self.name, self.folder = name, root / "sys/class/backlight" / name
        (self.folder / "device/of_node").mkdir(parents=True)
        (self.folder / "device/driver").symlink_to(f"../drivers/{driver}")
        (self.folder / "udev").write_text(f"ID_PATH={path}\nID_PATH_TAG=x\n" if path else "")
        self.saved = root / "var/lib/systemd/backlight" / f"{path}:backlight:{name}".lstrip(":")
        self.saved.parent.mkdir(parents=True, exist_ok=True)

    def probe(self, default):
        path = self.folder / "device/of_node/default-brightness"
        path.unlink(missing_ok=True)
        if default is not None:
            path.write_bytes(default.to_bytes(4, "big"))

    def is_restored_with(self, default):
        self.saved.write_text("77\n")
        self.probe(default)
        assert run(SCRIPT, "check", f"backlight:{self.name}") == ""
        return self.saved.exists()


@pytest.fixture
def root(tmp_path, monkeypatch):
    stand_in(tmp_path, monkeypatch, udevadm='cat "$3/udev"')
    monkeypatch.setenv("SSD_OLED_ROOT", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("name, path", [("1-003c", "platform-bus"), ("spi0.0", "")])
def test_only_a_change_of_the_default_drops_the_saved_value(root, name, path):
    backlight = Backlight(root, name, path)
    boots = [(None, True), (200, False), (200, True), (0, False), (0, True), (200, False),
             (None, False), (None, True)]
    assert [(default, backlight.is_restored_with(default)) for default, _ in boots] == boots


@pytest.mark.parametrize("default, restored", [(200, True), (10, False), (None, False)])
def test_the_first_boot_after_an_upgrade(root, default, restored):
    backlight = Backlight(root, "1-003c")
    backlight.probe(200)
    run(SCRIPT, "note")
    assert backlight.is_restored_with(default) == restored


def test_a_brightness_from_the_modules_parameter(root):
    backlight = Backlight(root, "1-003c")
    parameter = root / "sys/module/ssd_oled/parameters/panel"
    parameter.parent.mkdir(parents=True)
    (backlight.folder / "device/of_node/label").write_text("oled\0")
    for entry, restored in (("1-003d,brightness=9", True), ("1-003c,brightness=9,depth=1", False),
                            ("1-003c,depth=16,brightness=9", True), ("", False),
                            ("oled,brightness=3", False), ("left,brightness=3", False)):
        parameter.write_text(f"{entry}\n")
        assert backlight.is_restored_with(None) == restored


def test_other_backlights_are_left_alone(root):
    screen = Backlight(root, "lcd", driver="pwm-backlight")
    first, second = Backlight(root, "1-003c"), Backlight(root, "1-003d")
    assert screen.is_restored_with(10) and second.is_restored_with(None)
    assert not first.is_restored_with(10)
    assert screen.saved.exists() and second.saved.exists()
    assert run(SCRIPT, "check", "leds:kbd_backlight") == ""


def test_a_wrong_command_gets_the_usage(root):
    with pytest.raises(HarnessError, match="usage: .* check backlight:NAME"):
        run(SCRIPT, "check")
