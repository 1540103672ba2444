# SPDX-License-Identifier: GPL-2.0-only
"""ssd-oled-setup diagnose on a copy of sysfs's layout. installed/install has it on a real one."""
import pytest

from .system import PI, TREE

NODE = f"{TREE}/soc/i2c@7e804000/oled@3c"
DEVICE = "sys/bus/i2c/devices/1-003c"


def add_panel(system, driver=None, status="on"):
    system.write(f"{NODE}/compatible", "solomon,ssd1306\0")
    system.write(f"{DEVICE}/status", f"{status}\n")
    system.write("dev/kmsg", "")
    (system.root / DEVICE / "of_node").symlink_to(system.root / NODE)
    if driver:
        system.write(f"sys/bus/i2c/drivers/{driver}/bind", "")
        (system.root / DEVICE / "driver").symlink_to(f"../../drivers/{driver}")


def test_no_node(system):
    system.be(PI)
    assert "no node for a panel" in system.refuses("diagnose")
    system.write("boot/config.txt", "")
    system.run("enable ssd1306-128x64")
    assert "Reboot" in system.refuses("diagnose")
    next(system.root.glob("boot/overlays/*")).unlink()
    assert "overlay file is gone" in system.refuses("diagnose")


def test_a_disabled_bus(system):
    system.write(f"{NODE}/compatible", "solomon,ssd1306\0")
    system.write(f"{TREE}/soc/i2c@7e804000/status", "disabled\0")
    assert "/soc/i2c@7e804000 is disabled" in system.refuses("diagnose")


def test_no_driver(system):
    add_panel(system)
    system.write("proc/sys/kernel/osrelease", "6.12.1\n")
    assert "not built for this kernel, 6.12.1" in system.refuses("diagnose")
    system.write("lib/modules/6.12.1/modules.dep", "updates/dkms/ssd-oled-i2c.ko.xz:\n")
    assert "installed but not loaded" in system.refuses("diagnose")
    system.write("dev/kmsg", "5,1,2,-;Loading of module with unavailable key is rejected\n")
    assert "ssd-oled-i2c is installed, but the kernel refuses" in system.refuses("diagnose")
    system.write("sys/bus/i2c/drivers/ssd-oled-i2c/bind", "")
    system.write("dev/kmsg", "3,1,2,-;ssd-oled-i2c 1-003c: solomon,height is 80\n")
    assert "kernel: solomon,height is 80" in system.refuses("diagnose")


@pytest.mark.parametrize("driver, status, cause", [
    ("ssd130x-i2c", "", "Another driver, ssd130x-i2c, is bound"),
    ("ssd-oled-i2c", "unreachable", "No acknowledge at address 0x3c"),
    ("ssd-oled-i2c", "off", "switched off"),
])
def test_a_bound_panel_that_is_dark(system, driver, status, cause):
    add_panel(system, driver, status)
    assert cause in system.refuses("diagnose")


def test_the_drivers_warnings_about_the_node(system):
    add_panel(system, "ssd-oled-i2c")
    system.write(f"{DEVICE}/warnings", "")
    assert "The display is on" in system.run("diagnose")
    system.write(f"{DEVICE}/warnings", "reset-gpios is active high\nignored: com-invdir\n")
    findings = system.refuses("diagnose")
    assert "reset-gpios is active high" in findings and "com-invdir" in findings


def test_drawing_needs_a_panel(system):
    assert "diagnose" in system.refuses("test")
    add_panel(system, "ssd-oled-i2c")
    system.write(f"{DEVICE}/graphics/fb1/name", "")
    assert "no panel is called 'left': name one of 1-003c" in system.refuses("console left")


def holds(system, pid, name, path):
    folder = system.write(f"proc/{pid}/comm", f"{name}\n").with_name("fd")
    folder.mkdir()
    (folder / "9").symlink_to(path)


def test_a_process_on_the_bus_is_named(system):
    add_panel(system, "ssd-oled-i2c")
    holds(system, 500, "sensors", "/dev/i2c-11")
    assert "bus open" not in system.run("diagnose")
    holds(system, 501, "argononed", "/dev/i2c-1")
    assert "argononed (process 501) has the panel's bus open, as /dev/i2c-1." in system.run(
        "diagnose")

    system.write("sys/bus/spi/devices/spi1.0/modalias", "spi:ssd1306\n")
    for pid, name in ((502, "spidev1.1"), (503, "spidev11.0")):
        system.write(f"sys/class/spidev/{name}/dev", "")
        holds(system, pid, "python3", f"/dev/{name}")
    findings = system.refuses("diagnose")
    assert "(process 502)" in findings and "503" not in findings


def test_a_desktop_that_has_the_panel_is_named(system):
    add_panel(system, "ssd-oled-i2c")
    system.write(f"{DEVICE}/drm/card2/dev", "")
    assert "is open in" not in system.run("diagnose")
    for pid, name, card in ((1, "systemd", 2), (700, "labwc", 2), (701, "mpv", 0)):
        holds(system, pid, name, f"/dev/dri/card{card}")
    assert "The panel is open in labwc." in system.run("diagnose")
