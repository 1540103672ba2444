# SPDX-License-Identifier: GPL-2.0-only
"""A monitor keeps its console."""
import pytest

from harness.clients import Fbdev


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
