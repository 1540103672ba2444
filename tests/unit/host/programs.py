# SPDX-License-Identifier: GPL-2.0-only
"""Stand-ins for the programs that the scripts in packaging/ call."""


def stand_in(folder, monkeypatch, **scripts):
    """Put shell scripts first on the PATH. An underscore in a name stands for a hyphen."""
    for name, script in scripts.items():
        path = folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
    monkeypatch.setenv("PATH", str(folder), prepend=":")
