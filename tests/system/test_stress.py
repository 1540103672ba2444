# SPDX-License-Identifier: GPL-2.0-only
"""Everything at once, from several threads on two CPUs."""
import pytest

from harness.clients import Fbdev, set_font
from harness.guest import PATIENCE
from harness.panels import SSD1306, SSD1325
from harness.pictures import card

CALM = {"invert": 0, "dither": "none", "marquee": "off", "refresh_interval": 0, "idle_dim": 0,
        "shift_interval": 0}


@pytest.mark.parametrize("seed, panel", enumerate([SSD1306, SSD1325]))
def test_stress(board, seed, panel, long):
    operations, cycles = (50_000, 250) if long else (1000, 8)
    rig = board.plug(panel)
    board.suspend()
    board.guest.patience = PATIENCE + operations / 10
    report = board.guest.sh(f"stress {seed} {operations} {cycles} {rig.device} {rig.debug}/control")
    board.guest.patience = PATIENCE
    print(f"\n{panel}: kind, worked, tried\n{report}")
    counts = {kind: (int(worked), int(tried))
              for kind, worked, tried in map(str.split, report.splitlines())}
    assert counts["cycles"] == (cycles, cycles)
    assert all(worked >= tried / 4 > 0 for worked, tried in counts.values()), counts

    # The instance that was bound last has had its share of all that, and has to heal.
    rig.control("fail off")
    for name, value in CALM.items():
        rig.set(name, value)
    board.guest.put(f"{rig.backlight}/brightness", 100)
    set_font(board.guest, "VGA8x8")
    fb = Fbdev(rig)
    fb.blank(False)
    rig.expect(fb.write(card(panel.size)))

    # A panel that is plugged in under traffic sees commands out of their place.
    rig.take_complaints()
    expected = ("repainting", "still trying", "SPI transfer failed", "failed to transfer one",
                "noqueue transfer failed")
    assert [line for line in board.take_warnings()
            if not any(text in line for text in expected)] == []
