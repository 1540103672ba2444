# SPDX-License-Identifier: GPL-2.0-only
"""make install names all missing packages at once, and asks before it installs any."""
from .checkout import TODAY

MISSING = "device-tree-compiler python3-libfdt"


def on_terminal(answer):
    """apt reads the terminal too, so the answer keeps coming."""
    return ("mount -t devpts -o newinstance,ptmxmode=666 devpts /dev/pts; "
            f"ln -sf pts/ptmx /dev/ptmx; while echo {answer}; do sleep 1; done | "
            f"script -qec '{TODAY.command('make')}' /dev/null")


def test_it_asks_first_and_then_offers_the_guided_set_up(root):
    root.sh(f"apt-get remove -y {MISSING}")
    for command in (TODAY.command("make"), on_terminal("n")):
        succeeded, output = root.attempt(command)
        assert not succeeded and f"sudo apt install {MISSING}" in output
        assert root.sh("command -v dtc || :") == ""

    assert "told to guide" in root.sh(on_terminal("y"))
    assert root.mark_in(root.stock) == TODAY.mark
