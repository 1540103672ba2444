# SPDX-License-Identifier: GPL-2.0-only
"""The one lock that a command holds from its first read of a file to its last write."""
import errno
import fcntl
import os
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator

NAME = "ssd-oled.lock"
# Names the lock that this process holds. Hooks inherit it: update-initramfs runs 'restore'.
HELD = "SSD_OLED_LOCK"


def _wait_for(file: int) -> None:
    try:
        fcntl.flock(file, fcntl.LOCK_EX)
    except BaseException:
        os.close(file)
        raise


def _take(path: Path) -> int:
    """Only its owner can open the file. Each holder deletes it, so a waiter checks what it got."""
    while True:
        file = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
        _wait_for(file)
        with suppress(FileNotFoundError):
            if os.path.samestat(os.fstat(file), path.stat()):
                return file
        os.close(file)


@contextmanager
def _exclusive(root: Path, path: Path) -> Iterator[None]:
    try:
        file, is_own = _take(path), True
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EROFS):
            raise
        # Of a card that is mounted elsewhere, only the boot partition may be writable.
        file, is_own = os.open(root, os.O_RDONLY), False
        _wait_for(file)
    try:
        yield
    finally:
        if is_own:
            path.unlink(missing_ok=True)
        os.close(file)


@contextmanager
def held(root: Path) -> Iterator[None]:
    """Wait until no other command is changing this system."""
    run = root / "run"
    path = (run if run.is_dir() and not run.is_symlink() else root) / NAME
    if os.environ.get(HELD) == str(path):
        yield
        return
    with _exclusive(root, path):
        os.environ[HELD] = str(path)
        try:
            yield
        finally:
            del os.environ[HELD]
