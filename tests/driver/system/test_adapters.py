# SPDX-License-Identifier: GPL-2.0-only
"""The habits of real adapters and modules, as their drivers' sources and their users tell them.
The guest's clock counts instructions and skips idle time, so its minutes pass at once."""
import pytest

from harness import kernels
from harness.board import Board
from harness.clients import Drm, Fbdev
from harness.guest import RACING_CLOCK
from harness.panels import MODULES, SH1107, SSD1306, SSD1325, SSD1327
from harness.pictures import card, levels, noise

FT260 = {"i2c-name": '"FT260 usb-i2c bridge"', "i2c-logs-naks": True}
BRIDGES = [panel.but(name, rig=habits, reset=False, i2c_hertz=None)
           for panel in (SSD1306, SSD1327) for name, habits in (
               ("mcp2221", {"i2c-name": '"MCP2221 usb-i2c bridge"', "i2c-cut-write": 60}),
               ("ft260", {**FT260, "i2c-cut-write": 120}),
               ("ft260-of-6.1", {**FT260, "i2c-split-write": 60}))]
UNKNOWN = [SSD1306.but(f"{key}-{size}", rig={key: size}) for key, size in (
    ("i2c-cut-write", 60), ("i2c-cut-write", 120), ("i2c-cut-write", 16),
    ("i2c-hidden-max-write", 61), ("i2c-hidden-max-write", 4))]
RETRYING = [panel.but("retrying", rig={"i2c-retries": 3}) for panel in (SSD1306, SSD1327)]
# None is as fast as its node says, or as an adapter with no clock in its node was taken to be.
SLOWER = [SSD1306.but("gpio", rig={"real-clock": 5_000}, i2c_hertz=None),
          SSD1306.but("stretched", rig={"real-clock": 5_000}),
          SSD1327.but("usb", rig={**FT260, "real-clock": 100_000, "latency-us": 3000},
                      i2c_hertz=None),
          SSD1325.but("gpio", rig={"real-clock": 40_000})]
FASTER = SSD1327.but("fast", rig={"real-clock": 400_000}, i2c_hertz=None)
DROWSY = [panel.on("spi4").but("drowsy", rig={"deaf-ms": 50})
          for panel in (SSD1306, SSD1325, MODULES["sh1106-128x64"], SH1107)]

pytestmark = pytest.mark.once


@pytest.fixture(scope="module")
def shared_board(pytestconfig, layers):
    with Board(kernels.kernel(pytestconfig.option.kernel), layers,
               [*BRIDGES, *UNKNOWN, *RETRYING, *SLOWER, FASTER, *DROWSY], cpus=1,
               qemu_options=RACING_CLOCK) as board:
        yield board


@pytest.mark.parametrize("panel", BRIDGES)
def test_a_known_usb_bridge_gets_messages_of_60_bytes_from_the_start(board, panel):
    rig = board.plug(panel)
    rig.expect(Fbdev(rig).write(noise(panel.size, 1)))
    stats = rig.stats
    assert stats["failed"] == 0 and stats["longest_ns"] == (60 * 9 + 11) * 2500


@pytest.mark.parametrize("panel", UNKNOWN)
def test_learning_a_limit_does_not_blame_the_wiring(board, panel):
    rig = board.plug(panel)
    rig.expect(Fbdev(rig).write(noise(panel.size, 1)))
    assert board.take_warnings() == []
    assert all(line.startswith("argument") for line in rig.take_complaints())
    if panel.rig.get("i2c-cut-write", 0) >= 60:
        rig.zero_stats()
        rig.set("refresh", 1)
        assert rig.stats["longest_ns"] == (60 * 9 + 11) * 2500


@pytest.mark.parametrize("panel", RETRYING)
def test_the_update_after_a_message_that_came_twice_lands_in_its_place(board, panel):
    rig, picture = board.plug(panel), noise(panel.size, 1)
    with Drm(rig) as drm:
        for lose in (False, False, True, False):
            picture[16:32, 40:80] ^= 255
            if lose:
                rig.control("lose 30")
            drm.show(picture)
            assert rig.shows(picture) != lose
    assert board.guest.get(f"{rig.driver_debug}/errors") == "0"


@pytest.mark.parametrize("panel, fault, cure, cause", [
    (BRIDGES[1], "unplug", "plug", "does not answer"),
    (RETRYING[0], "contended 1", "contended 0", "keeps taking the bus")],
    ids=["ft260-with-no-panel", "lost-arbitration"])
def test_an_adapter_that_logs_each_failure_is_asked_twice_a_minute(board, panel, fault, cure,
                                                                   cause):
    rig = board.plug(panel)
    picture = Fbdev(rig).write(card(panel.size))
    errors = f"{rig.driver_debug}/errors"
    before, after, lit = board.guest.sh(
        f"cd {rig.debug}; echo {fault} > control; echo 1 > {rig.device}/refresh; sleep 60; "
        f"cat {errors}; sleep 600; cat {errors}; echo {cure} > control; sleep 31; "
        f"cat {rig.device}/status").split()
    assert int(before) <= 14 and 15 <= int(after) - int(before) <= 21
    assert lit == "on" and rig.shows(picture)
    assert cause in board.take_warnings()[-1]


def timed(board, panel):
    """Its bus takes real time from the first byte on, and repair is as users have it."""
    rig = board.plug(panel, bind=False)
    rig.control("realtime 1")
    rig.heals = True
    rig.bind()
    return rig


@pytest.mark.parametrize("panel", SLOWER)
def test_a_bus_that_is_slower_than_it_says(board, panel):
    rig = timed(board, panel)
    rig.drain()
    interval = int(rig.get("refresh_interval"))
    lit, wire_ns = board.guest.sh(
        f"cd {rig.debug}; echo brownout > control; echo 1 > {rig.device}/refresh; "
        f"grep '^lit' state; sleep {interval}; echo > stats; sleep {10 * interval}; "
        "grep wire_ns stats").split()[1::2]
    assert lit == "1"
    assert 0.025 < int(wire_ns) / (10 * interval * 1e9) <= 0.05


def test_a_bus_that_names_no_clock_and_is_fast_heals_as_soon_as_any(board):
    assert timed(board, FASTER).get("refresh_interval") == "8"


@pytest.mark.parametrize("panel", DROWSY)
def test_an_spi_module_that_wakes_slowly(board, panel):
    rig = board.plug(panel, bind=False)
    rig.drains = False

    def is_right_300_ms_after(command, picture):
        board.guest.sh(f"{command} & usleep 300000; cp {rig.debug}/glass /tmp/glass; wait")
        return board.guest.get_bytes("/tmp/glass") == levels(panel, picture).tobytes()

    lit = board.guest.sh(f"echo {rig.device_name} > /sys/bus/spi/drivers_probe & usleep 300000; "
                         f"grep '^lit' {rig.debug}/state; wait")
    assert lit == "lit 1"
    rig.set("console", 0)
    picture = Fbdev(rig).write(card(panel.size))
    board.guest.put(f"{rig.backlight}/bl_power", 4)
    assert is_right_300_ms_after(f"echo 0 > {rig.backlight}/bl_power", picture)
    board.suspend()
    assert rig.shows(picture)
