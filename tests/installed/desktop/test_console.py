# SPDX-License-Identifier: GPL-2.0-only
"""A monitor keeps its console, and a panel's console gets a font that fits."""
import numpy as np
import pytest

from harness.clients import Fbdev
from host import trees  # noqa: F401 (puts the tool on the path)
from ssd_oled_setup.system import font_6x8

GIO_UNIMAP = 0x4b66
LATIN_1 = "".join(map(chr, range(0xa1, 0x100))).replace("\u00ad", "")


@pytest.mark.parametrize("order", ["panel gpu", "gpu panel", "firmware panel gone gpu",
                                   "firmware gone panel gpu", "firmware panel gpu gone"])
def test_the_monitor_keeps_the_console(machine, order):
    machine.start(order)
    assert [machine.console_is_on(tty) for tty in (1, 2, 63)] == ["gpu"] * 3
    rows = machine.sh("stty size < /dev/tty1").split()[0]
    height = machine.sh(f"cat /sys/class/graphics/{machine.gpu('graphics/fb*')}/virtual_size")
    assert int(height.split(",")[1]) // int(rows) == 16


def test_a_panel_alone_gets_the_console_and_its_links(machine):
    machine.sh("modprobe ssd-oled-i2c; ssd-oled-setup override 0-003c label=left depth=16")
    machine.start("panel")
    machine.sh("ssd-oled-setup override left --clear; echo hello > /dev/tty1")
    Fbdev(machine.rig).expect_on_glass()
    assert machine.sh("readlink -f /dev/ssd-oled/by-label/left-fb") == machine.rig.fb
    assert Fbdev(machine.rig).bits == 16


def test_a_console_that_was_asked_for_stays(machine):
    machine.start("panel")
    machine.sh("ssd-oled-setup console")
    machine.start("gpu")
    assert [machine.console_is_on(tty) for tty in (1, 2)] == ["panel", "gpu"]


def unicode_map(machine, tty):
    """Ask the kernel which glyph it shows for each character."""
    return machine.sh(f"""python3 -S -c 'if True:
        import array, fcntl, os, struct
        pairs = array.array("H", bytes(4096))
        request = struct.pack("HP", 1024, pairs.buffer_info()[0])
        fcntl.ioctl(os.open("/dev/tty{tty}", os.O_RDWR | os.O_NOCTTY), {GIO_UNIMAP}, request)
        print(*pairs)'""")


def in_6x8(text):
    picture = np.zeros((64, 128), np.uint8)
    for index, character in enumerate(text):
        y, x = index // 21 * 8, index % 21 * 6
        picture[y:y + 8, x:x + 6] = np.array(font_6x8.glyph(character)) * 255
    return picture


def test_the_console_shows_latin_1_in_21_columns_and_gives_its_map_back(machine):
    machine.start("gpu panel")
    kernels_map = unicode_map(machine, 63)
    assert "21 columns and 8 rows of the 6x8 font" in machine.sh("ssd-oled-setup console")
    assert machine.sh("stty size < /dev/tty1") == "8 21"
    # dialog draws its lines in the VT100's way. The font has no Cyrillic.
    machine.guest.put("/dev/tty1", f"\033[2J\033[H089OB{LATIN_1}€├╔\033%@\033(0lqk\033(B\033%Gж")
    machine.rig.expect(in_6x8(f"089OB{LATIN_1}€├┌┌─┐\ufffd"))

    machine.sh("ssd-oled-setup console --back")
    assert machine.console_is_on() == "gpu"
    assert unicode_map(machine, 1) == kernels_map
