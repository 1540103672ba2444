# SPDX-License-Identifier: GPL-2.0-only
"""dt-schema's tools, run from the cache: Debian 13 has them only as a backport."""
import sys
from functools import partial
from pathlib import Path

from .debian import Archive, host_architecture
from .host import cached, run
from .kernels import SUITE
from .supply import first_to_work


def fetch() -> Path:
    return cached("dt-schema", "Fetching dt-schema", [SUITE], lambda folder: first_to_work(
        "dt-schema", (partial(Archive(suite, host_architecture()).unpack, folder, "dt-schema")
                      for suite in (SUITE, f"{SUITE}-backports"))))


def dt(tool: str, *arguments: str | Path, cwd: Path | None = None) -> str:
    return run("env", f"PYTHONPATH={fetch()}/usr/lib/python3/dist-packages", sys.executable,
               fetch() / f"usr/bin/dt-{tool}", *arguments, cwd=cwd)
