# SPDX-License-Identifier: GPL-2.0-only
"""A guest with udev, systemd and all that ssd-oled installs. Its panels bind by themselves."""
from contextlib import contextmanager

from harness import desktop, kernels, rootfs
from harness.board import Board


@contextmanager
def booted(panels, imports):
    kernel = kernels.main_kernel()
    with Board(kernel, desktop.layers(kernel, rootfs.python), panels, load=()) as board:
        # Debian's scripts would have compiled Python's library.
        board.guest.sh(f"cd /usr/share/ssd-oled; python3 -c 'import {imports}'; "
                       "systemctl is-system-running --wait; udevadm settle; "
                       "for bus in i2c spi; do echo 1 > /sys/bus/$bus/drivers_autoprobe; done")
        yield board


def plug(board, panel):
    rig = board.plug(panel, bind=False)
    board.guest.sh("udevadm settle")
    return rig


def attempt(board, command, user="root"):
    """Returns the exit status and the output."""
    board.guest.put("/tmp/command", command)
    *lines, status = board.guest.sh(f"su {user} /tmp/command </dev/null; "
                                    "printf '\\n%d' $?").split("\n")
    return int(status), "\n".join(lines).strip()
