# SPDX-License-Identifier: GPL-2.0-only
"""Run the KUnit suites through the kernel's kunit.py. Any arguments go to its "run"."""
import platform
import re
import subprocess
import sys
from pathlib import Path

from .host import CORES, environment, exit_with, files_under, run, step
from .intree import grafted
from .kernels import ARM64

# User-mode Linux runs at the host's own speed, but exists only for x86.
MACHINE = [] if platform.machine() == "x86_64" else [f"--arch={ARM64.kernel}",
                                                     f"--cross_compile={ARM64.cross}"]


def suites() -> list[str]:
    return [name for path in files_under("tests/unit/kunit")
            for name in re.findall(r'\.name = "(ssd-oled-[\w-]+)"', path.read_text())]


def command(tree: Path, action: str, *arguments: str) -> list[str]:
    """It has to run in the tree."""
    folder = tree.with_name("kunit")
    folder.mkdir(exist_ok=True)
    # User-mode Linux runs from a file in TMPDIR, and containers forbid that in /dev/shm.
    return ["env", f"TMPDIR={folder}", sys.executable, "-B", "tools/testing/kunit/kunit.py", action,
            "--kunitconfig=tests/unit/kunit", f"--build_dir={folder}", f"--jobs={CORES}", *MACHINE,
            *arguments]


def build() -> None:
    with grafted() as tree, step("Building the KUnit kernel"):
        run(*command(tree, "build"), cwd=tree)


def main() -> int:
    with grafted() as tree:
        return subprocess.run(command(tree, "run", *sys.argv[1:]), cwd=tree, env=environment(),
                              stdin=subprocess.DEVNULL).returncode


if __name__ == "__main__":
    exit_with(main)
