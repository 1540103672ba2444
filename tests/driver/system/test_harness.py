# SPDX-License-Identifier: GPL-2.0-only
"""The harness gives one verdict, however the guest's tasks take turns."""
from harness import kernels
from harness.board import Board
from harness.clients import Drm, Fbdev
from harness.panels import SSD1301, SSD1306
from harness.pictures import card

# With another panel in the tree, this one makes its /dev/fb after the probe.
LATE = SSD1306.but("late", rig={"deaf-ms": 50})
# The thread that makes nodes gets little of one core, so sysfs is well ahead of /dev.
SLOW_NODES = """renice 19 -p $(pidof kdevtmpfs); taskset -p 2 $(pidof kdevtmpfs)
taskset 2 sh -c 'renice -7 -p $$; while :; do :; done' > /dev/null 2>&1 &"""


def test_nodes_that_come_after_their_folders_in_sysfs(pytestconfig, layers):
    with Board(kernels.kernel(pytestconfig.option.kernel), layers, [LATE, SSD1301]) as board:
        rig = board.plug(LATE, bind=False)
        board.guest.sh(SLOW_NODES)
        board.guest.sh(f"echo {rig.device_name} > /sys/bus/i2c/drivers_probe 2>&- &")
        with Drm(rig):
            fb = Fbdev(rig)
        rig.expect(fb.write(card(LATE.size)))


def test_the_rest_of_a_parted_line_is_no_warning(board, monkeypatch):
    """The record is one that 6.12 gave. Only a race makes one, so it is played back."""
    parted = [b"4,4238,6888557,c;to colour frame buffer device 16x8\n"]
    read = board.guest.read
    monkeypatch.setattr(board.guest, "read", lambda *args: parted.pop() if parted else read(*args))
    board.guest.put("/dev/kmsg", "<4>a warning\n")
    assert board.take_warnings() == ["a warning"] and not parted
