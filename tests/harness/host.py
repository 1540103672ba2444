# SPDX-License-Identifier: GPL-2.0-only
"""Paths, commands, progress and the cache."""
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import Callable, Iterable, Iterator

ROOT = Path(__file__).resolve().parents[2]
OUTPUT = ROOT / "out"
CACHE = Path(os.environ.get("SSD_OLED_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ssd-oled")
JOBS = f"-j{os.cpu_count()}"


class HarnessError(Exception):
    """A failure whose text is all that the user needs."""


def run(*command: str | Path, cwd: Path | None = None) -> str:
    """Run a command and return what it printed, on either stream."""
    # A make that calls the harness must not hand its variables to kernel builds.
    env = {key: value for key, value in os.environ.items()
           if not key.startswith(("MAKE", "MFLAGS"))}
    done = subprocess.run(command, cwd=cwd, env=env, text=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    if done.returncode:
        raise HarnessError(f"{' '.join(map(str, command))[:300]} failed:\n{done.stdout[-6000:]}")
    return done.stdout


@contextmanager
def step(text: str) -> Iterator[None]:
    """Show a slow step and how long it took."""
    print(f"{text} ...", file=sys.stderr, flush=True)
    start = time.monotonic()
    yield
    print(f"{text}: {time.monotonic() - start:.0f} s", file=sys.stderr, flush=True)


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
    """Return a folder of the cache, filled by make() unless its inputs are as last time."""
    folder = CACHE / name
    stamp = folder / ".made-from"
    key = digest(inputs)
    with locked(folder):
        if not stamp.exists() or stamp.read_text() != key:
            stamp.unlink(missing_ok=True)
            if folder.exists() and not incremental:
                shutil.rmtree(folder)
            folder.mkdir(exist_ok=True)
            with step(text):
                make(folder)
            stamp.write_text(key)
    return folder


def files_under(*folders: str) -> list[Path]:
    """List the sources in folders of the checkout, without what a build leaves there."""
    return sorted(path for folder in folders for path in (ROOT / folder).rglob("*")
                  if path.name in ("Kbuild", "Kconfig", "Makefile")
                  or (path.suffix in (".c", ".h", ".mk", ".sh")
                      and not path.name.endswith(".mod.c")))


def mirror(files: Iterable[Path], target: Path) -> None:
    """Copy files of the checkout to target, touching only those that differ."""
    wanted = {target / path.relative_to(ROOT): path.read_bytes() for path in files}
    for stale in target.rglob("*.[ch]"):
        if stale not in wanted and not stale.name.endswith(".mod.c"):
            stale.unlink()
    for path, data in wanted.items():
        if not path.exists() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
