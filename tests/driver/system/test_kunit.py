# SPDX-License-Identifier: GPL-2.0-only
"""Run the KUnit module, and give each of its suites a verdict."""
import re

import pytest

from harness import kunit
from harness.guest import PATIENCE

SUITES = kunit.suites()


@pytest.fixture(scope="module")
def results(shared_board):
    guest = shared_board.guest
    guest.patience = 900
    guest.sh("modprobe kunit enable=1; modprobe ssd-oled-kunit")
    guest.patience = PATIENCE
    found = {suite: guest.get(f"/sys/kernel/debug/kunit/{suite}/results") for suite in SUITES}
    guest.sh("rmmod ssd-oled-kunit")
    found["warnings"] = [line for line in shared_board.take_warnings()
                         if "should be marked" not in line]
    return found


@pytest.mark.kunit
@pytest.mark.parametrize("suite", SUITES)
def test_suite(results, suite):
    assert re.search(rf"^ok \d+ {suite}$", results[suite], re.MULTILINE), results[suite]
    assert "SKIP" not in results[suite]


@pytest.mark.kunit
def test_kernel_stayed_quiet(results):
    assert not results["warnings"]
