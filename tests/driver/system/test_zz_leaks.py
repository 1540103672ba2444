# SPDX-License-Identifier: GPL-2.0-only
"""Named to run last, so that it sees what every other test has left."""
import pytest

from harness.board import OUR_MODULES


@pytest.mark.kmemleak
def test_nothing_has_leaked(board):
    guest = board.guest
    assert {"KASAN", "UBSAN", "PROVE_LOCKING", "DEBUG_ATOMIC_SLEEP"} == set(
        filter(guest.kernel.has, ("KASAN", "UBSAN", "PROVE_LOCKING", "DEBUG_ATOMIC_SLEEP")))
    assert "debug_locks: 1" in " ".join(guest.get("/proc/lockdep_stats").split())

    # kmemleak spares objects under 5 s old, and reports one only when it sees it twice.
    guest.sh(f"rmmod {' '.join(OUR_MODULES)} ssd-oled; sleep 6")
    for _ in range(2):
        guest.put("/sys/kernel/debug/kmemleak", "scan")
    assert guest.get("/sys/kernel/debug/kmemleak") == ""
    guest.sh(f"modprobe -a {' '.join(OUR_MODULES)}")
