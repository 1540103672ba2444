# SPDX-License-Identifier: GPL-2.0-only
"""A kernel tree with this project's folders in it, for what a module build cannot show."""
from contextlib import contextmanager
from pathlib import Path
from typing import Iterator

from .host import cached, locked, mirror, run
from .kernels import source
from .modules import DRIVER

# The driver's two lines are those that the manual gives.
ADDITIONS = {
    "drivers/Kconfig": f'source "{DRIVER}/Kconfig"\n',
    "drivers/Makefile": "obj-y += ssd-oled/\n",
    "Kconfig": 'source "tests/unit/kunit/Kconfig"\n',
    "Kbuild": "obj-y += tests/support/board/ tests/unit/kunit/\n",
}


@contextmanager
def grafted() -> Iterator[Path]:
    """Yield the tree, for this run alone. Folders beside it can hold its builds."""
    original = source("6.12")

    def make(folder: Path) -> None:
        run("cp", "-al", original, folder / "source")
        for name, line in ADDITIONS.items():
            (folder / "source" / name).unlink()  # It is a hard link into the cached source.
            (folder / "source" / name).write_text((original / name).read_text() + line)

    tree = cached("in-tree", "Making a kernel tree with the driver in it",
                  [original / "Makefile", *ADDITIONS.values()], make) / "source"
    with locked(tree):
        mirror(tree, DRIVER, "tests/support/board", "tests/unit/kunit")
        yield tree
