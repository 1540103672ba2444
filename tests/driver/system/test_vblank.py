# SPDX-License-Identifier: GPL-2.0-only
"""Vblanks have the chip's rate. Counts are held against the guest's own timestamps."""
import struct
from statistics import median

import numpy as np
import pytest

from harness.board import wait_for
from harness.clients import ACTIVATE_FORCE, NONBLOCK, Drm, Screen
from harness.panels import SSD1301, SSD1306, SSD1325
from harness.pictures import card, noise

# 3.3 frames a second
SLOWEST = SSD1325.but("slowest", {"solomon,dclk-div": 16, "solomon,dclk-frq": 0,
                                  "solomon,row-period": 158})
WITH_FR = SSD1306.on("spi4").but("slow-fr", {"fr-gpios": "<&rig 2 0>", "solomon,dclk-div": 12})
PANELS = [SSD1306, SSD1325, SSD1301]
# From sync_file.h and dma-buf.h
FILE_INFO, IMPORT_SYNC_FILE, SYNC_WRITE = 0xc0383e04, 0x40086203, 2


def period(rig):
    return 1e12 / rig.state["frame_mhz"]


def expect_rate(rig, vblanks):
    """Some ioctls give microseconds."""
    assert len(vblanks) > 1
    for before, after in zip(vblanks, vblanks[1:]):
        assert after.number > before.number
        assert (after.time - before.time) / (after.number - before.number) == pytest.approx(
            period(rig), rel=0.005)


def coming(drm, start, finish=None):
    """A vblank that lies between the first system call of start and the last of finish."""
    vblank = start()
    began = drm.guest.began
    vblank = finish() if finish else vblank
    assert began - 1000 < vblank.time <= drm.guest.ended
    return vblank


def fenced_commit(drm):
    """Returns the out-fence."""
    drm.enable_atomic()
    place = drm.guest.arena + 4096
    drm.commit(drm.crtc, {drm.properties(drm.crtc)["OUT_FENCE_PTR"]: place}, NONBLOCK)
    return struct.unpack("<i", drm.guest.load(place, 4))[0]


def signalled_at(guest, fence):
    reply = guest.ioctl(fence, FILE_INFO, struct.pack("<40xI4xQ80x", 1, guest.arena + 56))
    return struct.unpack_from("<Q", reply, 56 + 72)[0]


@pytest.mark.parametrize("panel", PANELS)
def test_every_interface_tells_of_the_same_vblanks(board, panel):
    rig = board.plug(panel)
    with Drm(rig) as drm:
        buffer = drm.show(card(panel.size))
        vblanks = [coming(drm, drm.wait_vblank),
                   coming(drm, lambda: drm.wait_vblank(3)),
                   coming(drm, lambda: drm.queue_sequence(2), drm.wait_sequence),
                   coming(drm, lambda: drm.start_flip(buffer), drm.wait_flip)]
        assert vblanks[1].number >= vblanks[0].number + 3
        board.guest.sh("usleep 100000")
        vblanks.append(drm.last_vblank())
        assert board.guest.began - period(rig) * 1.01 < vblanks[-1].time <= board.guest.ended
        expect_rate(rig, vblanks)

        fence = fenced_commit(drm)
        signalled = wait_for(lambda: signalled_at(board.guest, fence), "the fence")
        board.guest.close(fence)
        before, after = vblanks[-1], drm.wait_vblank()
        number = np.interp(signalled, (before.time, after.time), (before.number, after.number))
        assert before.number < round(number) == pytest.approx(number, abs=0.01)


def test_flips_of_one_picture_keep_to_the_rate_whatever_the_mode(board):
    rig = board.plug(SSD1306)
    with Drm(rig) as drm:
        buffer = drm.buffer().draw(card(SSD1306.size))
        for hertz in (2, 900):
            drm.set_crtc(buffer, mode=drm.mode_with(clock=hertz * 128 * 64 // 1000))
            expect_rate(rig, [drm.flip(buffer) for _ in range(10)])


@pytest.mark.parametrize("panel, name, value", [
    (SSD1301, "frame_divider", 8), (SSD1325, "gray_table", " ".join(map(str, range(7, 120, 8))))],
    ids=["frame_divider", "gray_table"])
def test_the_rate_follows_the_settings(board, panel, name, value):
    rig = board.plug(panel)
    with Drm(rig) as drm:
        drm.show(card(panel.size))
        before = period(rig)
        rig.set(name, value)
        assert period(rig) > 1.2 * before
        expect_rate(rig, [drm.wait_vblank(), drm.wait_vblank()])


def test_the_timer_runs_only_for_a_waiter(board):
    def is_running():
        return "[ssd_oled]" in board.guest.get("/proc/timer_list")

    with Drm(board.plug(SSD1306)) as drm:
        drm.show(card(SSD1306.size))
        assert not is_running()
        drm.queue_sequence(10**6)
        wait_for(is_running, "the timer")
        drm.dpms(False)
        drm.wait_sequence()
        drm.dpms(True)
        drm.wait_vblank()
        # The kernel's default would be 5 s.
        board.guest.sh("usleep 100000")
        wait_for(lambda: not is_running(), "the timer's end", 3)


@pytest.mark.parametrize("gap", ["dpms", "suspend"])
def test_the_count_goes_on_after_a_gap(board, gap):
    rig = board.plug(SSD1306)
    with Drm(rig) as drm:
        buffer = drm.show(card(SSD1306.size))
        before = drm.wait_vblank()
        drm.queue_sequence(10**6)
        if gap == "suspend":
            board.suspend()
        else:
            drm.dpms(False)
            with pytest.raises(OSError, match="Invalid argument"):
                drm.wait_vblank()
            board.guest.sh("usleep 200000")
            drm.dpms(True)
        cut_short, after = drm.wait_sequence(), coming(drm, drm.wait_vblank)

        # No frames are counted in the dark, but for one that marks the gap.
        assert before.number <= cut_short.number < after.number
        assert (after.number - cut_short.number - 1) * period(rig) < after.time - cut_short.time - (
            1e8 if gap == "dpms" else 0)
        expect_rate(rig, [after, drm.flip(buffer)])


def test_vblanks_outlast_a_failing_bus_and_end_with_the_device(board):
    rig = board.plug(SSD1306)
    with Drm(rig) as drm:
        buffer = drm.show(card(SSD1306.size))
        rig.control("unplug")
        vblanks = [drm.flip(buffer.draw(noise(SSD1306.size, seed))) for seed in range(5)]
        rig.control("plug")
        rig.expect(noise(SSD1306.size, 4))
        expect_rate(rig, [*vblanks, drm.wait_vblank()])

        drm.queue_sequence(10**6)
        rig.unbind()
        assert drm.wait_sequence().number > vblanks[-1].number
    rig.take_complaints()
    board.take_bus_faults()


def test_the_slowest_clock_holds_up_only_those_who_ask(board):
    guest, rig = board.guest, board.plug(SLOWEST)

    def frames_taken(call):
        """The usual length of the last system call."""
        return median((call(seed), guest.ended - guest.began)[1] for seed in range(3)) / period(rig)

    with Screen(rig) as screen:
        screen.put(yres_virtual=128)
        screen.wait_vsync()
        assert frames_taken(lambda seed: screen.wait_vsync()) > 0.5
        assert frames_taken(lambda seed: screen.pan(seed)) < 0.5
        assert frames_taken(lambda seed: screen.put(activate=ACTIVATE_FORCE)) < 0.5
        screen.fb.blank(True)
        # A program that draws after each wait must not spin in the dark.
        assert 0.9 < frames_taken(lambda seed: screen.wait_vsync()) < 2
        screen.fb.blank(False)

    with Drm(rig) as drm:
        buffer = drm.show(card(SLOWEST.size))
        plane = drm.enable_atomic()
        same = {drm.properties(plane)["FB_ID"]: buffer.id}
        assert frames_taken(lambda seed: drm.commit(plane, same)) < 0.5

        def dirty_under_a_flip(seed):
            drm.wait_flip()
            drm.start_flip(buffer)
            drm.dirty(buffer.draw(noise(SLOWEST.size, seed)), [])

        drm.start_flip(buffer)
        assert frames_taken(dirty_under_a_flip) < 0.5
        flips = [drm.wait_flip(), *(drm.flip(buffer) for _ in range(3))]
        expect_rate(rig, flips)
        assert median(np.diff([flip.number for flip in flips])) == 1


def test_damage_waits_for_the_buffers_fence(board):
    """The out-fence of a slow panel stands in for a GPU's."""
    guest, rig = board.guest, board.plug(SSD1306)
    with Drm(rig) as drm, Drm(board.plug(SLOWEST)) as slow:
        buffer = drm.show(card(SSD1306.size))
        shared = drm.export(buffer)
        slow.show(card(SLOWEST.size))
        slow.wait_vblank()
        fence = fenced_commit(slow)
        guest.ioctl(shared, IMPORT_SYNC_FILE, struct.pack("<Ii", SYNC_WRITE, fence))
        drm.dirty(buffer, [])
        ended = guest.ended
        assert 0 < signalled_at(guest, fence) <= ended
        guest.close(fence)
        guest.close(shared)


def test_damage_that_could_not_be_read_comes_with_the_next(board):
    """A signal ends the wait for another card's buffer, when the commit can no longer fail."""
    guest, rig = board.guest, board.plug(SSD1306)
    with Drm(rig) as drm, Drm(board.plug(SLOWEST)) as slow:
        slow.show(card(SLOWEST.size))
        buffer = drm.take_over(slow, slow.buffer())
        drm.set_crtc(buffer.draw(card(SSD1306.size)))
        shared, plane = drm.export(buffer), drm.enable_atomic()
        properties = drm.properties(plane)
        # With a fence of its own, a commit does not wait for the buffer's beforehand.
        done = fenced_commit(drm)
        same = {properties["FB_ID"]: buffer.id, properties["IN_FENCE_FD"]: done}
        # A busy host may let the fence pass first.
        for seed in range(20):
            buffer.draw(noise(SSD1306.size, seed))
            guest.sh("(while [ ! -e /tmp/stop ]; do kill -STOP $PPID; kill -CONT $PPID; "
                     "usleep 10000; done; rm /tmp/stop) >/dev/null 2>&1 &")
            fence = fenced_commit(slow)
            guest.ioctl(shared, IMPORT_SYNC_FILE, struct.pack("<Ii", SYNC_WRITE, fence))
            drm.commit(plane, same)
            guest.sh("touch /tmp/stop; while [ -e /tmp/stop ]; do usleep 10000; done")
            slow.wait_vblank(2)
            guest.close(fence)
            if is_lost := not rig.shows(noise(SSD1306.size, seed)):
                break
        guest.close(done)
        guest.close(shared)
        assert is_lost
        drm.dirty(buffer, [(0, 0, 1, 1)])
        assert rig.shows(noise(SSD1306.size, seed))


def test_the_fr_interrupt_is_on_only_while_it_is_needed(board):
    rig = board.plug(WITH_FR)

    def interrupts_come():
        """Within several frames."""
        before, after = board.guest.sh(
            f"for look in 1 2; do grep {rig.device_name} /proc/interrupts; usleep 400000; done"
        ).splitlines()
        return before.split() != after.split()

    with Drm(rig) as drm:
        drm.show(card(WITH_FR.size))
        rig.control("fr 1")
        wait_for(lambda: not interrupts_come(), "the interrupt's end")
        drm.queue_sequence(10**6)
        board.guest.sh("usleep 1500000")
        assert interrupts_come()

        # The edge that was left pending is no vblank, and starts no write.
        drm.dpms(False)
        drm.wait_sequence()
        drm.dpms(True)
        wait_for(lambda: not interrupts_come(), "the interrupt's end")
        rig.zero_stats()
        drm.dirty(drm.show(card(WITH_FR.size)).draw(noise(WITH_FR.size, 1)), [])
        assert rig.stats["fr_synced"] == 1


def test_fr_gives_the_vblanks_while_it_pulses(board):
    rig = board.plug(WITH_FR)

    def usual_period():
        drm.wait_vblank(2)
        first, *others = (drm.wait_vblank() for _ in range(4))
        return median((b.time - a.time) / (b.number - a.number)
                      for a, b in zip([first, *others], others))

    with Drm(rig) as drm:
        drm.show(card(WITH_FR.size))
        by_datasheet = period(rig)
        # This chip's oscillator is slow.
        rig.commands(0xd5, 0x3b)
        assert period(rig) > 1.2 * by_datasheet
        rig.control("fr 1")
        assert usual_period() == pytest.approx(period(rig), rel=0.08)
        board.guest.put(f"{rig.backlight}/bl_power", 4)
        assert usual_period() == pytest.approx(by_datasheet, rel=0.005)
