# SPDX-License-Identifier: GPL-2.0-only
"""Paths, commands, progress and the cache."""
import errno
import fcntl
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterable, Iterator, NoReturn, Sequence

ROOT = Path(__file__).resolve().parents[3]
OUTPUT = ROOT / "out"
CORES = len(os.sched_getaffinity(0))
JOBS = f"-j{CORES}"


class HarnessError(Exception):
    """A failure whose text is all that the user needs."""


class CommandError(HarnessError):
    def __init__(self, command: Sequence[str | Path], output: str) -> None:
        super().__init__(f"{shlex.join(map(str, command))[:200]} failed:\n{output[-6000:]}")
        self.output = output


def _cache() -> Path:
    """Kernels are built in the cache, and Kbuild takes few characters in a path."""
    named = os.environ.get("SSD_OLED_CACHE")
    usual = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ssd-oled"
    folder = Path(named or usual).resolve()
    if re.fullmatch(r"[\w/.+@-]+", str(folder)):
        return folder
    if named:
        sys.exit(f"SSD_OLED_CACHE is '{folder}', and Linux cannot be built in a path with spaces "
                 "or such signs. Name another folder.")
    folder = Path(f"/var/tmp/ssd-oled-{os.getuid()}")
    folder.mkdir(mode=0o700, exist_ok=True)
    if folder.lstat().st_uid != os.getuid():
        sys.exit(f"{folder} is another user's. Name a folder for the cache with SSD_OLED_CACHE.")
    return folder


CACHE = _cache()


def environment() -> dict[str, str]:
    """A make that calls the harness must not hand its variables to kernel builds."""
    ours = ("MAKE", "MFLAGS", "KERNEL", "PANEL", "ONLY", "LANGUAGE")
    return {**{key: value for key, value in os.environ.items() if not key.startswith(ours)},
            "LC_ALL": "C.UTF-8"}


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """Run a command and return what it printed, on either stream."""
    done = subprocess.run(command, cwd=cwd, env=environment(), stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    if done.returncode:
        raise CommandError(command, done.stdout)
    return done.stdout


def note(text: str) -> None:
    sys.stderr.write(f"{text}\n")


def exit_with(main: Callable[[], int | None]) -> NoReturn:
    """End a failure with its cause, not with a traceback."""
    try:
        sys.exit(main())
    except HarnessError as error:
        sys.exit(str(error))
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.ENOSPC, errno.EROFS):
            raise
        sys.exit(f"{error}\nThis needs room, and the right to write, in {OUTPUT} and in {CACHE}. "
                 "SSD_OLED_CACHE names another folder for the second.")
    except KeyboardInterrupt:
        sys.exit(130)


@contextmanager
def step(text: str) -> Iterator[None]:
    """Show a slow step and how long it took."""
    note(f"{text} ...")
    start = time.monotonic()
    yield
    note(f"{text}: {time.monotonic() - start:.0f} s")


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Keep other runs out of a folder of the cache."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def digest(inputs: Iterable[str | Path]) -> str:
    """Hash strings and the contents of files."""
    state = hashlib.sha256()
    for item in inputs:
        state.update(item.read_bytes() if isinstance(item, Path) else item.encode())
    return state.hexdigest()


def cached(name: str, text: str, inputs: Iterable[str | Path],
           make: Callable[[Path], object], incremental: bool = False) -> Path:
    """Return a folder of the cache, filled by make() unless its inputs are as last time.

    Only an incremental make(), which can take up where it stopped, leaves anything if it fails.
    """
    folder = CACHE / name
    stamp = folder / ".made-from"
    key = digest(inputs)
    with locked(folder):
        if not stamp.exists() or stamp.read_text() != key:
            stamp.unlink(missing_ok=True)
            if folder.exists() and not incremental:
                shutil.rmtree(folder)
            folder.mkdir(exist_ok=True)
            try:
                with step(text):
                    make(folder)
            except BaseException:
                if not incremental:
                    shutil.rmtree(folder, ignore_errors=True)
                raise
            stamp.write_text(key)
    return folder


def files_under(*folders: str) -> list[Path]:
    """List the sources in folders of the checkout, without what a build leaves there."""
    return sorted(path for folder in folders for path in (ROOT / folder).rglob("*")
                  if path.name in ("Kbuild", "Kconfig", "Makefile", ".kunitconfig")
                  or (path.suffix in (".c", ".h", ".mk", ".sh")
                      and not path.name.endswith(".mod.c")))


def mirror(target: Path, *folders: str) -> None:
    """Copy the sources in folders of the checkout to target, touching only those that differ."""
    wanted = {target / path.relative_to(ROOT): path.read_bytes() for path in files_under(*folders)}
    for stale in (path for folder in folders for path in (target / folder).rglob("*.[ch]")):
        if stale not in wanted and not stale.name.endswith(".mod.c"):
            stale.unlink()
    for path, data in wanted.items():
        if not path.exists() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
