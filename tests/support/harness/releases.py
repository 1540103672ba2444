# SPDX-License-Identifier: GPL-2.0-only
"""The released versions, whose work is on users' machines.

A shallow clone or a tarball has no history, so each release is kept in ../releases. It is what
"git archive --format=tar.gz -9" gives for that commit, without drivers/ and tests/.
"""
from pathlib import Path

from .host import ROOT, run

FORMAT_1, FORMAT_2 = "acb322e", "c4553b6"


def unpack(commit: str, folder: Path) -> None:
    run("tar", "-xzf", ROOT / f"tests/support/releases/{commit}.tar.gz", cwd=folder)
