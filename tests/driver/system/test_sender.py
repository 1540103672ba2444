# SPDX-License-Identifier: GPL-2.0-only
"""Who waits for the bus, and for how long. The guest's clock counts instructions and sleeps, so
the host's load does not show in it."""
import struct

import pytest

from harness import kernels
from harness.board import Board, wait_for
from harness.clients import CREATE_BLOB, Drm, Fbdev, Screen, silence_console, type_on_console
from harness.guest import COUNTED_CLOCK
from harness.panels import SSD1306, SSD1325, SSD1327
from harness.pictures import card, noise

STUCK = [SSD1306, SSD1306.but("no-reset", reset=False), SSD1325]
SLOW = SSD1306.but("slow", i2c_hertz=10_000)
SLOW_GRAY = SSD1327.but("slow", i2c_hertz=100_000)
TIMEOUT_MS = 1000

pytestmark = pytest.mark.once


@pytest.fixture(scope="module")
def shared_board(pytestconfig, layers):
    with Board(kernels.kernel(pytestconfig.option.kernel), layers, [*STUCK, SLOW, SLOW_GRAY],
               cpus=1, qemu_options=COUNTED_CLOCK) as board:
        yield board


def milliseconds(guest, call):
    """The longest system call that it makes."""
    guest.longest = 0
    call()
    return guest.longest / 1e6


def jam(rig):
    rig.control(f"stuck {TIMEOUT_MS}")
    rig.drains = False


def free(board, rig):
    rig.control("stuck 0")
    rig.drains = True
    board.take_bus_faults()


@pytest.mark.parametrize("panel", STUCK)
def test_clients_go_on_while_the_bus_is_stuck(board, panel):
    guest, rig = board.guest, board.plug(panel)
    fb = Fbdev(rig)
    jam(rig)

    def use_all(seed):
        type_on_console(guest, f"\r\n{seed}")
        guest.put(f"{rig.backlight}/brightness", seed % 100)
        guest.get(f"{rig.backlight}/actual_brightness")
        rig.get("status")
        rig.get("invert")
        drm.show(noise(panel.size, seed))

    with Drm(rig) as drm:
        seed = 0
        while rig.stats["failed"] < 2:
            seed += 1
            assert milliseconds(guest, lambda: use_all(seed)) < 250
            # Sleep passes the guest's time much faster than instructions do.
            guest.sh("usleep 50000")
        assert rig.get("status") == "unreachable"
    assert milliseconds(guest, lambda: (fb.blank(True), fb.blank(False))) < 250

    picture = fb.write(card(panel.size))
    free(board, rig)
    rig.expect(picture, 40)


def test_a_stuck_adapter_gets_rest(board):
    """Each wait is twice the one before, from the length of the timeout on."""
    rig = board.plug(SSD1306)
    rig.control("stuck 300")
    rig.drains = False
    rig.set("refresh", 1)
    board.guest.sh("usleep 4500000")
    assert 2 <= rig.stats["failed"] <= 5
    free(board, rig)


@pytest.mark.parametrize("way", ["unbind", "suspend"])
def test_going_off_takes_two_timeouts_at_most(board, way):
    rig = board.plug(SSD1306)
    jam(rig)
    rig.set("refresh", 1)
    took = milliseconds(board.guest, rig.unbind if way == "unbind" else board.suspend)
    assert TIMEOUT_MS < took < 2.5 * TIMEOUT_MS and not rig.state["lit"]
    free(board, rig)


def test_a_flip_ends_while_its_frame_is_on_the_wire(board):
    """A frame takes a second here. The next flip waits for it."""
    rig = board.plug(SLOW)
    frames = [noise(SLOW.size, seed) for seed in range(3)]
    with Drm(rig) as drm:
        drm.show(frames[0])
        rig.control("realtime 1")
        rig.zero_stats()
        rig.drains = False
        assert milliseconds(board.guest, lambda: drm.show(frames[1])) < 50
        drm.show(frames[2])
        assert 1000 < rig.stats["data_bytes"] <= 2048
        rig.control("realtime 0")
        rig.expect(frames[2])


def test_settings_and_blanking_are_on_the_glass_when_they_return(board):
    rig = board.plug(SSD1306)
    rig.control("realtime 1")
    rig.drains = False
    rig.set("invert", 1)
    assert rig.state["inverted"]
    board.guest.put(f"{rig.backlight}/bl_power", 4)
    assert not rig.state["display_on"]
    board.guest.put(f"{rig.backlight}/bl_power", 0)
    assert rig.state["lit"]
    with Drm(rig) as drm:
        drm.show(card(SSD1306.size))
        drm.dpms(False)
        assert not rig.state["display_on"]
        drm.dpms(True)
        assert rig.state["lit"]
    rig.control("brownout")
    rig.set("refresh", 1)
    assert rig.state["lit"]


@pytest.mark.parametrize("use", ["chvt", "frame", "pan", "blank", "text-mode"])
def test_nothing_under_the_consoles_lock_waits_for_the_bus(board, use):
    """A whole frame takes 750 ms here."""
    guest, rig = board.guest, board.plug(SLOW_GRAY)
    with Screen(rig) as screen:
        screen.put(yres_virtual=256)
        uses = {"chvt": lambda: guest.sh("chvt 2; chvt 1"),
                "frame": lambda: guest.get_bytes(f"{rig.device}/frame"),
                "pan": lambda: (screen.pan(128), screen.pan(0)),
                "blank": lambda: (screen.fb.blank(True), screen.fb.blank(False)),
                "text-mode": lambda: (silence_console(guest, True), silence_console(guest, False))}
        rig.control("realtime 1")
        rig.zero_stats()
        rig.drains = False
        screen.fb.write(noise(SLOW_GRAY.size, 1))
        wait_for(lambda: rig.stats["data_bytes"], "the frame's start")
        screen.fb.write(noise(SLOW_GRAY.size, 2))
        assert milliseconds(guest, uses[use]) < 100
        assert rig.stats["data_bytes"] < 8192
        rig.control("realtime 0")
        rig.drains = True
        screen.fb.write(card(SLOW_GRAY.size))
        screen.pan(0)
        screen.fb.expect_on_glass()


def test_a_drm_program_that_waits_for_the_bus_does_not_hold_up_the_console(board):
    guest, rig = board.guest, board.plug(SLOW_GRAY)
    with Drm(rig) as drm:
        drm.show(card(SLOW_GRAY.size))
        rig.control("realtime 1")
        rig.drains = False
        drm.show(noise(SLOW_GRAY.size, 1))
        guest.sh(
            "(usleep 50000; echo text > /dev/tty1; usleep 50000; "
            "time -f %e -o /tmp/took sh -c 'chvt 2; chvt 1') >/dev/null 2>&1 &")
        drm.set_crtc(drm.buffer().draw(noise(SLOW_GRAY.size, 2)))
        assert guest.ended - guest.began > 300e6
        took = wait_for(lambda: guest.get("/tmp/took"), "chvt")
        rig.control("realtime 0")
        assert float(took) < 0.1


@pytest.mark.parametrize("count", [200, 16_384, 1_000_000])
def test_clips_cost_about_one_frame(board, count):
    """The kernel checks each clip before the driver sees any."""
    guest, rig = board.guest, board.plug(SSD1306)
    zero = guest.open("/dev/zero")
    clips = guest.mmap(zero, 16 * count)
    for first in range(0, count, 50_000):
        guest.store(clips + 16 * first, struct.pack("<4i", 0, 0, 128, 64)
                    * min(50_000, count - first))

    with Drm(rig) as drm:
        buffer = drm.show(noise(SSD1306.size, 0))
        plane = drm.enable_atomic()
        name = drm.properties(plane)["FB_DAMAGE_CLIPS"]

        def cost(number, seed):
            reply = drm.call(CREATE_BLOB, "Q2I", clips, 16 * number, 0)
            buffer.draw(noise(SSD1306.size, seed))
            took = milliseconds(guest, lambda: drm.commit(
                plane, {name: struct.unpack_from("<I", reply, 12)[0]}))
            wait_for(lambda: rig.shows(noise(SSD1306.size, seed)), "the frame")
            return took

        one = max(cost(1, seed) for seed in (1, 2))
        assert min(cost(count, seed) for seed in (3, 4)) < 5 * one + 50e-6 * count
    guest.munmap(clips, 16 * count)
    guest.close(zero)
