# SPDX-License-Identifier: GPL-2.0-only
"""Ill-formed requests are refused or clipped. The fixture fails any that the kernel warns of."""
import errno
import random
import struct

import pytest

from harness.clients import Drm, Fbdev
from harness.panels import SSD1306, SSD1325
from harness.pictures import noise

PANELS = [SSD1306, SSD1325.but("sideways", {"rotation": 270})]
REFUSALS = (errno.EINVAL, errno.ENOSPC, errno.ERANGE, errno.ENOENT, errno.E2BIG)


def is_taken(drm, buffer, clip):
    """Some kernels refuse a bad clip before the driver sees it."""
    try:
        drm.dirty(buffer, [clip])
    except OSError as error:
        assert error.errno == errno.EINVAL
        return False
    return True


@pytest.mark.parametrize("panel", PANELS)
def test_bad_clips(board, panel):
    rig = board.plug(panel)
    shown, drawn = noise(panel.size, 1), noise(panel.size, 2)
    with Drm(rig) as drm:
        buffer = drm.show(shown).draw(drawn)
        for clip in [(5, 5, 5, 9), (9, 9, 3, 3), (200, 200, 300, 300), (0, 0, 0, 0),
                     (65535, 65535, 0, 0), (3, 9, 20, 2)]:
            is_taken(drm, buffer, clip)
            assert rig.shows(shown)

        if is_taken(drm, buffer, (50, 60, 65535, 65535)):
            shown[60:, 50:] = drawn[60:, 50:]
        assert rig.shows(shown)
        with pytest.raises(OSError, match="Invalid argument"):
            drm.dirty(buffer, [(0, 0, 1, 1)] * 257)


@pytest.mark.parametrize("panel", PANELS)
def test_bad_buffers_and_modes(board, panel):
    rig = board.plug(panel)
    width, height = panel.size
    with Drm(rig) as drm:
        buffer = drm.show(noise(panel.size, 1))
        for request in (lambda: drm.set_crtc(drm.buffer((width - 1, height))),
                        lambda: drm.flip(drm.buffer((width, height - 1))),
                        lambda: drm.buffer((width, 0)),
                        lambda: drm.buffer((5000, height)),
                        lambda: drm.buffer(fourcc="NV12"),
                        lambda: drm.set_crtc(drm.buffer(fourcc="BG24")),
                        lambda: drm.buffer(pitch=4 * width - 1),
                        lambda: drm.buffer(pitch=1 << 20),
                        lambda: drm.buffer(offset=2**32 - 4),
                        lambda: drm.set_crtc(buffer, x=1),
                        lambda: drm.set_crtc(buffer, mode=drm.mode_with(hdisplay=width - 8))):
            with pytest.raises(OSError) as caught:
                request()
            assert caught.value.errno in REFUSALS
        assert rig.shows(noise(panel.size, 1))


def test_a_plane_has_to_cover_the_glass(board):
    rig = board.plug(SSD1306)
    with Drm(rig) as drm:
        drm.show(noise(SSD1306.size, 1))
        plane = drm.enable_atomic()
        ids, dot = drm.properties(plane), drm.buffer((1, 1))
        for values in ({"CRTC_X": 128}, {"CRTC_Y": -64}, {"CRTC_X": 1}, {
                "FB_ID": dot.id, "SRC_W": 1 << 16, "SRC_H": 1 << 16, "CRTC_W": 1, "CRTC_H": 1}):
            with pytest.raises(OSError, match="Invalid argument"):
                drm.commit(plane, {ids[name]: value for name, value in values.items()})
        assert rig.shows(noise(SSD1306.size, 1))


def test_a_mode_needs_plausible_timing(board):
    rig = board.plug(SSD1306)
    with Drm(rig) as drm:
        buffer = drm.show(noise(SSD1306.size, 1))
        for absurd in ({"clock": 1}, {"clock": 2**31 - 1}, {"clock": 148_500}, {"vscan": 9},
                       {"htotal": 65535, "clock": 250_000}, {"vtotal": 65535, "clock": 500_000},
                       {"htotal": 65535, "vtotal": 65535}):
            with pytest.raises(OSError, match="Invalid argument"):
                drm.set_crtc(buffer, mode=drm.mode_with(**absurd))
        drm.set_crtc(buffer.draw(noise(SSD1306.size, 2)), mode=drm.mode_with(
            clock=1500, hsync_start=176, hsync_end=208, htotal=288, vsync_start=67, vsync_end=77,
            vtotal=83))
        assert rig.shows(noise(SSD1306.size, 2))


@pytest.mark.parametrize("panel", PANELS)
def test_random_plane_properties(board, panel):
    rig = board.plug(panel)
    rng = random.Random(1)
    width, height = panel.size
    with Drm(rig) as drm:
        buffer = drm.buffer((width + 9, height + 9)).draw(noise((width + 9, height + 9), 1))
        drm.set_crtc(buffer)
        plane = drm.enable_atomic()
        ids = drm.properties(plane)
        numbers = [0, 1, -1, 7, width, height, width + 9, 2**31 - 1, -2**31, 0x8000, 0x18000,
                   9 << 16, width << 16, height << 16, (width << 16) + 1]
        taken = 0
        for _ in range(300):
            names = rng.sample(["SRC_X", "SRC_Y", "SRC_W", "SRC_H", "CRTC_X", "CRTC_Y", "CRTC_W",
                                "CRTC_H", "FB_ID"], rng.randint(1, 2))
            clips = struct.pack("<4i", *rng.choice([rng.choices(numbers, k=4), (1, 2, 30, 40)]))
            try:
                drm.commit(plane, {ids["FB_DAMAGE_CLIPS"]: drm.blob(clips),
                                   **{ids[name]: rng.choice(numbers) for name in names}})
                taken += 1
            except OSError as error:
                assert error.errno in REFUSALS
        assert 10 < taken < 290
        drm.show(noise(panel.size, 2))
        assert rig.shows(noise(panel.size, 2))


def test_write_past_the_end(board):
    rig = board.plug(SSD1306)
    fb = Fbdev(rig)
    picture = fb.write(noise(SSD1306.size, 1))
    fd = board.guest.open(fb.path)
    assert board.guest.write(fd, b"\xff" * 4096, fb.length - 8) == 8
    for offset in (fb.length, fb.length + fb.pitch, 2**33):
        with pytest.raises(OSError, match="No space left|too large"):
            board.guest.write(fd, b"\xff" * 512, offset)
    board.guest.close(fd)
    picture = picture.copy()
    picture[-1, -2:] = 255
    rig.expect(picture)
