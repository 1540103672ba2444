# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fb answers as it did under acb322e, and none of its users can harm the kernel."""
import errno
import json
import struct
from pathlib import Path

import numpy as np
import pytest

from harness import kernels
from harness.board import Board, wait_for
from harness.clients import (ACTIVATE_FORCE, FBIOBLANK, WAIT_FOR_VSYNC, Drm, Fbdev, Screen, c_long,
                             load_font, set_font, silence_console, type_on_console)
from harness.guest import COMMAND_LINE
from harness.panels import MODULES, SSD1306, SSD1325
from harness.pictures import card, noise

# What answers() gave under acb322e. It "varies" where 6.1, 6.12 and 7.3 disagreed.
RECORD = Path(__file__).with_name("fbdev-acb322e.json")
DEPTHS = [32, 16, 1]
RECORDED = [SSD1306, MODULES["ssd1306-72x40"]]
TINY = MODULES["ssd1306-96x16"]
GET_CMAP, PUT_CMAP = 0x4604, 0x4605
FILES = "name bits_per_pixel stride virtual_size pan rotate state modes mode".split()
CHANGES = [{}, {"bits_per_pixel": 8}, {"bits_per_pixel": 64}, {"yres_virtual": 200}, {"xres": 500},
           {"xres": 64, "activate": 2}, {"grayscale": 1}, {"pixclock": 9}, {"yoffset": 1},
           {"red.length": 3}, {"xres_virtual": 0, "yres_virtual": 0}]
# Where the record is of a fault: a smaller size cut the picture, and 1 bit had no vblank.
MENDED = {32: {"put {'xres': 64, 'activate': 2}": {"activate": 2}}, 1: {"vsync": None}}
MENDED[16] = MENDED[32]


def answers(rig, screen):
    guest, fb, fd, found = rig.guest, screen.fb, screen.fd, {}

    def ask(name, call):
        try:
            found[name] = call()
        except OSError as error:
            found[name] = errno.errorcode[error.errno]

    def colours(request, count):
        head = struct.pack(f"@2I4{c_long(guest)}", 0, count, *[guest.arena + 64] * 3, 0)
        guest.ioctl(fd, request, head.ljust(64, b"\0") + b"\xff" * 512)

    found |= {f"fix.{name}": value for name, value in screen.fix.items()}
    found["fix.id"] = found["fix.id"].rstrip(b"\0").decode()
    usual = screen.var
    found |= {f"var.{name}": value for name, value in usual.items()}
    for name in FILES:
        ask(f"sysfs {name}", lambda: guest.get(f"/sys/class/graphics/{fb.path[5:]}/{name}"))

    for change in CHANGES:
        ask(f"put {change}", lambda: {name: value for name, value
                                      in screen.put(**usual | change).items()
                                      if value != usual[name]})
    for offset in (0, 1):
        ask(f"pan {offset}", lambda: screen.pan(offset))
    for count in (16, 256):
        ask(f"get {count} colours", lambda: colours(GET_CMAP, count))
        ask(f"put {count} colours", lambda: colours(PUT_CMAP, count))
    for level in (1, 4, 9, 0):
        ask(f"blank {level}", lambda: guest.ioctl(fd, FBIOBLANK, level) or rig.state["lit"])
    ask("vsync", lambda: guest.ioctl(fd, WAIT_FOR_VSYNC, bytes(4)) and None)
    ask("unknown ioctl", lambda: guest.ioctl(fd, 0x46ee, 0) and None)
    ask("fsync", lambda: guest.fsync(fd))
    for offset in (0, -8, 8):
        ask(f"read at end{offset:+}", lambda: len(guest.read(fd, 64, fb.length + offset)))
        ask(f"write at end{offset:+}", lambda: guest.write(fd, bytes(64), fb.length + offset))
    return found


@pytest.mark.parametrize("panel", RECORDED)
@pytest.mark.parametrize("bits", DEPTHS)
def test_answers_are_those_on_record(board, panel, bits):
    table = json.loads(RECORD.read_text())
    column = table.pop("cases").index(f"{panel.name} {bits}")
    record = {name: row[column] for name, row in table.items() if row[column] != "varies"}
    with Screen(rig := board.plug(panel, fbdev_bpp=bits)) as screen:
        found = answers(rig, screen)
    assert len(record) > 70 and {name: found[name] for name in record} == record | MENDED[bits]


@pytest.mark.parametrize("panel", RECORDED)
@pytest.mark.parametrize("bits", DEPTHS)
def test_a_write_of_any_range_shows(board, panel, bits):
    rig = board.plug(panel, fbdev_bpp=bits)
    fb = Fbdev(rig)
    fb.write(noise(panel.size, 0))
    fd, pitch = board.guest.open(fb.path), fb.pitch
    for first, end in ((0, 1), (pitch - 3, pitch), (pitch, 2 * pitch),
                       (3 * pitch - 2, 3 * pitch + 2), (5 * pitch + 1, 5 * pitch + 6),
                       (fb.length - 3, fb.length)):
        old = board.guest.read(fd, end - first, first)
        board.guest.write(fd, bytes(byte ^ 255 for byte in old), first)
        fb.expect_on_glass()
    board.guest.close(fd)


@pytest.mark.parametrize("bits", DEPTHS)
def test_a_font_taller_than_the_glass(board, bits):
    guest = board.guest
    big, rig = Fbdev(board.plug(SSD1306)), board.plug(TINY, fbdev_bpp=bits)
    fb = Fbdev(rig)
    load_font(guest, 16, 32)
    fb.take_console(1)
    type_on_console(guest, "\033[?25h" + "\r\n\033[7mAB\033[0mCDEFGHI\033[K\033[2@" * 9)
    fb.expect_on_glass()
    # The top half of each glyph. Its stripes are the bits of its code, and AB is in reverse.
    stripes = np.unpackbits(np.repeat(np.frombuffer(b"\xbe\xbdCDEF", np.uint8), 2))
    assert (rig.glass == 15 * stripes).all()

    fd = guest.open(fb.path)
    size = -(-fb.length // 4096) * 4096
    address = guest.mmap(fd, size)
    assert not any(guest.load(address, size)[fb.length:])
    guest.munmap(address, size)
    guest.close(fd)
    type_on_console(guest, "\033[?25l")
    big.take_console(1)
    set_font(guest, "VGA8x8")


@pytest.mark.parametrize("bits", DEPTHS)
def test_a_screenshot_through_mmap(board, bits):
    guest, rig = board.guest, board.plug(SSD1306, fbdev_bpp=bits)
    fb = Fbdev(rig)
    picture = fb.write(card(SSD1306.size))
    fd = guest.open(fb.path)
    address = guest.mmap(fd, fb.length)
    assert rig.equals(fb.decode(guest.load(address, fb.length)), picture)
    guest.munmap(address, fb.length)
    guest.close(fd)
    rig.unbind()
    assert board.take_warnings() == []


@pytest.mark.parametrize("bits", DEPTHS)
def test_the_console_is_suspended_and_redrawn(board, bits):
    rig = board.plug(SSD1306, fbdev_bpp=bits)
    fb = Fbdev(rig)
    type_on_console(board.guest, "\033[2J\033[Hawake")
    text = fb.expect_on_glass()
    rig.expect(fb.write(card(SSD1306.size)))
    board.suspend()
    rig.expect(text)


def test_panning_shows_what_was_just_drawn(pytestconfig, layers):
    """Double buffering, as boards with an overallocated framebuffer have it."""
    option = ("-append", f"{COMMAND_LINE} drm_kms_helper.drm_fbdev_overalloc=200")
    with Board(kernels.kernel(pytestconfig.option.kernel), layers, [SSD1325],
               qemu_options=option) as board:
        rig = board.plug(SSD1325)
        silence_console(board.guest, True)
        with Screen(rig) as screen:
            for seed in range(1, 7):
                top = seed % 2 * 64
                picture = screen.draw(noise(SSD1325.size, seed), top)
                screen.pan(top) if seed < 5 else screen.put(yoffset=top)
                assert rig.shows(picture)
                rig.set("gray_table", " ".join(str(3 * level + seed) for level in range(15)))
                assert rig.shows(picture)
        assert board.guest.get("/sys/class/graphics/fb0/virtual_size") == "128,128"
        assert board.take_warnings() == []


@pytest.mark.parametrize("panel", RECORDED)
@pytest.mark.parametrize("bits", DEPTHS)
def test_double_buffering_shows_whole_frames(board, panel, bits):
    rig, height = board.plug(panel, fbdev_bpp=bits), panel.size[1]
    with Screen(rig) as screen:
        assert screen.put(yres_virtual=2 * height)["yres_virtual"] == 2 * height
        assert screen.fix["smem_len"] == 2 * screen.fb.length and screen.fix["ypanstep"] == 1
        for seed in range(1, 4):
            before, top = rig.glass, seed % 2 * height
            picture = screen.draw(noise(panel.size, seed), top)
            board.guest.fsync(screen.fd)
            assert rig.equals(rig.glass, before)
            screen.pan(top)
            assert rig.shows(picture)
            screen.wait_vsync()

        # The page that shows takes damage, and a pan may end between the pages.
        rig.expect(second := screen.draw(card(panel.size), height))
        first = screen.draw(noise(panel.size, 4))
        screen.pan(5)
        assert rig.shows(np.vstack([first[5:], second[:5]]))
        with pytest.raises(OSError, match="Invalid argument"):
            screen.pan(height + 1)


@pytest.mark.parametrize("bits", DEPTHS)
@pytest.mark.parametrize("console", ["text", "graphics"])
@pytest.mark.quiet
def test_a_request_for_no_change_neither_blinks_nor_repaints(board, bits, console):
    rig = board.plug(SSD1306, fbdev_bpp=bits)
    type_on_console(board.guest, "\033[2J\033[Htext")
    text = Fbdev(rig).expect_on_glass()
    silence_console(board.guest, console == "graphics")
    with Screen(rig) as screen:
        rig.expect(picture := screen.draw(card(SSD1306.size)))
        rig.zero_stats()
        for activate in (0, ACTIVATE_FORCE, ACTIVATE_FORCE):
            screen.put(activate=activate)
        assert rig.shows(picture) and rig.stats["attempts"] == 0

        # The console still draws when it has a reason to.
        silence_console(board.guest, False)
        screen.put(yres_virtual=128)
        rig.expect(screen.draw(picture))
        screen.fb.blank(True)
        screen.fb.blank(False)
        rig.expect(text)


@pytest.mark.parametrize("bits", [32, 16])
def test_a_smaller_size_is_rounded_up(board, bits):
    with Screen(rig := board.plug(SSD1306, fbdev_bpp=bits)) as screen:
        usual = screen.var
        assert screen.put(xres=64, yres=32, xres_virtual=64, yres_virtual=32) == usual == screen.var
        rig.expect(screen.fb.write(card(SSD1306.size)))


@pytest.mark.parametrize("bits", DEPTHS)
def test_the_last_close_gives_back_size_and_pan(board, bits):
    guest, rig = board.guest, board.plug(SSD1306, fbdev_bpp=bits)
    with Screen(rig) as screen:
        usual = screen.var, screen.fix
        screen.put(yres_virtual=128)
        splash = screen.draw(noise(SSD1306.size, 1), 64)
        screen.pan(64)
        screen.wait_vsync()
        guest.close(guest.open(rig.fb))
        assert screen.var["yoffset"] == 64
    wait_for(lambda: guest.get(f"/sys/class/graphics/{rig.fb[5:]}/pan") == "0,0", "the reset")
    assert rig.shows(splash)
    guest.put("/tmp/frame", screen.fb.encode(card(SSD1306.size)))
    guest.sh(f"cat /tmp/frame > {rig.fb}")
    rig.expect(card(SSD1306.size))

    # The console has noted the larger size, and asks for it again.
    guest.sh("chvt 2; chvt 1")
    with Screen(rig) as screen:
        assert (screen.var, screen.fix) == usual
        screen.put(yres_virtual=128)
        assert not any(guest.read(screen.fd, screen.fb.length, screen.fb.length))


@pytest.mark.parametrize("bits", DEPTHS)
def test_a_program_that_stays_is_seen_after_another_has_left_on_its_second_page(board, bits):
    guest, rig = board.guest, board.plug(SSD1306, fbdev_bpp=bits)
    with Screen(rig) as status:
        rig.set("console", 0)
        splash = status.fb.decode(status.fb.encode(noise(SSD1306.size, 1)))
        guest.put("/tmp/frame", status.fb.encode(splash))
        guest.sh(f"fb-user splash {rig.fb} < /tmp/frame")
        rig.expect(splash)
        assert status.var["yoffset"] == 0
        guest.write(status.fd, status.fb.encode(card(SSD1306.size)), 0)
        rig.expect(card(SSD1306.size))


def test_a_program_that_comes_and_goes_leaves_anothers_pan_alone(board):
    with Screen(rig := board.plug(SSD1306)) as screen:
        screen.put(yres_virtual=128)
        screen.pan(64)
        board.guest.sh(f"cat {rig.fb} > /dev/null")
        assert screen.var["yoffset"] == 64


def test_each_console_switch_is_drawn_while_a_program_polls(board, long):
    guest, rig = board.guest, board.plug(SSD1306)
    for number in (2, 1):
        guest.sh(f"chvt {number}")
        type_on_console(guest, f"\033[2J\033[H\033[?25ltty{number}", number)
        guest.sh(f"cp {rig.fb} /tmp/tty{number}")
    assert guest.get_bytes("/tmp/tty1") != guest.get_bytes("/tmp/tty2")
    missed = guest.sh(f"fb-user poll {rig.fb} & for n in $(seq {100 if long else 30}); do "
                      f"for tty in 2 1; do chvt $tty; cmp -s {rig.fb} /tmp/tty$tty || echo $n; "
                      "done; done; kill $!; wait")
    assert missed.replace("Terminated", "").split() == []


def test_a_console_switch_takes_no_page_from_a_program(board):
    guest, rig = board.guest, board.plug(SSD1306)
    silence_console(guest, True)
    with Screen(rig) as screen:
        screen.put(yres_virtual=128)
        silence_console(guest, False)
        guest.sh("chvt 2; chvt 1")
        picture = screen.draw(card(SSD1306.size), 64)
        screen.pan(64)
        assert rig.shows(picture)
        rig.unbind()


@pytest.mark.parametrize("bits", [32, 1])
def test_fbdev_emulation_can_be_switched_off(board, bits):
    switch = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"
    board.guest.put(switch, 0)
    rig = board.plug(SSD1306, fbdev_bpp=bits)
    assert not board.guest.exists(f"{rig.device}/graphics")
    with Drm(rig) as drm:
        drm.show(card(SSD1306.size))
        board.suspend()
        assert rig.shows(card(SSD1306.size))
    rig.unbind()
    board.guest.put(switch, 1)
