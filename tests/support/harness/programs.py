# SPDX-License-Identifier: GPL-2.0-only
"""Debian's programs in the guest: starting and ending them, and what they are given to show."""
import io
import os
from contextlib import contextmanager
from typing import Iterator

from PIL import Image

from .board import Rig, wait_for
from .clients import Fbdev, type_on_console
from .guest import Guest
from .pictures import Picture

# Seconds for a program to start in an emulated guest. Only failures wait it out.
START = 60
TIOCSTI = 0x5412


def put_picture(guest: Guest, path: str, picture: Picture) -> None:
    data = io.BytesIO()
    Image.fromarray(picture).convert("RGB").save(data, "PNG")
    guest.put(path, data.getvalue())


def press(guest: Guest, key: str, console: int) -> None:
    fd = guest.open(f"/dev/tty{console}", os.O_RDWR | os.O_NOCTTY)
    guest.ioctl(fd, TIOCSTI, key.encode())
    guest.close(fd)


@contextmanager
def running(guest: Guest, command: str, keys: str = "/dev/null") -> Iterator[str]:
    """Run a program for the length of the block, then ask it to quit and wait until it has.

    Gives the path of its log.
    """
    log = guest.sh("mktemp")
    pid = guest.sh(f"setsid env {command} <>{keys} >{log} 2>&1 & echo $!")

    def gone() -> bool:
        # Nothing reaps an orphan while the guest's first process is busy.
        return guest.sh(f"cut -d' ' -f3 /proc/{pid}/stat 2>/dev/null || echo Z") == "Z"

    try:
        yield log
        assert not gone(), f"'{command}' has quit by itself"
        guest.sh(f"kill {pid}")
        wait_for(gone, f"the end of '{command}'", START)
    finally:
        if guest.alive:
            print(f"$ {command}\n{guest.get(log)}")


@contextmanager
def console_returns(rig: Rig) -> Iterator[None]:
    """The console's text is back on the glass after the block, and takes more."""
    fb = Fbdev(rig)
    type_on_console(rig.guest, "\033[2J\033[Hbefore")
    before = fb.expect_on_glass()
    yield
    rig.expect(before)

    # The same word on the second line of 8x8 cells.
    type_on_console(rig.guest, "\r\nbefore")
    after = before.copy()
    after[8:16] = before[:8]
    assert after[8:16].any()
    rig.expect(after)
