# SPDX-License-Identifier: GPL-2.0-only
"""Two panels on one bus, with lines in common."""
from dataclasses import replace

import pytest

from harness.board import wait_for
from harness.clients import Drm, Fbdev, type_on_console
from harness.host import ROOT
from harness.panels import SSD1301, SSD1306, SSD1325
from harness.pictures import card, noise


def pair(name, first, second, **changes):
    return first.but(name, neighbour=second, **changes)


SPI = SSD1306.on("spi4")
ON_SPI = [pair("pair", SPI, second.but("second", {"reg": 1}))
          for second in (SPI, SSD1325, SSD1301.on("spi4"))]
AT_3D = SSD1306.but("3d", rig={"i2c-address": 0x3d})
ON_I2C = pair("pair", SSD1306, AT_3D)
PARALLEL = SSD1306.on("8080").but("no-reset", reset=False)


@pytest.mark.parametrize("panel", ON_SPI, ids=[str(panel.neighbour) for panel in ON_SPI])
def test_both_are_drawn_at_once(board, panel):
    guest, rigs = board.guest, board.plug_pair(panel)
    for rig in rigs:
        rig.bind()
        rig.control("realtime 1")
    fbs = [Fbdev(rig) for rig in rigs]
    guest.sh("".join(f"(for n in $(seq 12); do head -c {fb.length} /dev/urandom > {fb.path}; "
                     f"sync {fb.path}; done) & " for fb in fbs) + "wait")
    for fb in fbs:
        fb.expect_on_glass()


@pytest.mark.parametrize("panel", [ON_SPI[0], ON_SPI[2], ON_I2C],
                         ids=["spi", "spi-ssd1301", "i2c"])
@pytest.mark.parametrize("steady", [0, 1])
def test_one_stays_while_the_other_comes_and_goes(board, panel, steady):
    rigs = board.plug_pair(panel)
    still, busy = rigs[steady], rigs[1 - steady]
    # The one that took the lines first goes first.
    busy.bind()
    still.bind()
    with Drm(still) as drm:
        drm.show(card(still.panel.size))
        before = still.state

        def draws():
            busy.expect(Fbdev(busy).write(noise(busy.panel.size, 1)))

        power = f"{busy.backlight}/bl_power"
        for step in (draws, lambda: board.guest.put(power, 4), lambda: board.guest.put(power, 0),
                     lambda: busy.control("brownout"), lambda: busy.set("refresh", 1), draws,
                     busy.unbind, busy.bind, draws, busy.unbind):
            step()
            assert still.state == before and still.shows(card(still.panel.size))
        assert not busy.state["lit"]
        drm.show(noise(still.panel.size, 2))
        assert still.shows(noise(still.panel.size, 2))

    # Alone on the line, it gets its pulse again.
    resets = still.state["resets"]
    for power in (4, 0):
        board.guest.put(f"{still.backlight}/bl_power", power)
    assert still.state["resets"] == resets + 1


def test_a_missed_display_off_does_not_reset_the_other(board):
    first, second = board.plug_pair(ON_I2C)
    for rig in (first, second):
        rig.bind()
    picture = Fbdev(second).write(card(SSD1306.size))
    first.control("flaky 1000 1")
    board.guest.put(f"{first.backlight}/bl_power", 4)
    assert first.get("status") == "unreachable" and second.shows(picture)
    first.control("flaky 0 1")
    wait_for(lambda: first.get("status") == "off", "the retry")
    assert not first.state["lit"] and second.shows(picture)
    assert all(line.startswith("argument") for line in first.take_complaints())
    board.take_bus_faults()


def test_the_fitted_one_gets_the_line_and_the_console(board):
    absent, fitted = board.plug_pair(ON_I2C)
    absent.control("unplug")
    board.guest.sh(f"for name in {absent.device_name} {fitted.device_name}; do "
                   "echo $name > /sys/bus/i2c/drivers_probe; done")
    assert fitted.fb == "/dev/fb0"
    type_on_console(board.guest, "\033[2J\033[Hhello")
    picture = Fbdev(fitted).expect_on_glass()
    resets = fitted.state["resets"]
    # By then it would have pulsed a line of its own.
    wait_for(lambda: int(board.guest.get(f"{absent.driver_debug}/errors")) >= 9, "nine attempts")
    assert picture.any() and fitted.shows(picture) and fitted.state["resets"] == resets

    assert absent.fb == "/dev/fb1"
    absent.control("plug")
    absent.expect(Fbdev(absent).write(card(SSD1306.size)))
    assert fitted.shows(picture)
    board.take_bus_faults()


def lose_the_gpio_chip(board, owner, rigs):
    """A drawing, or a round of repair, is what meets the loss."""
    owner.control("gpio 0")
    for rig in rigs:
        Fbdev(rig).write(noise(rig.panel.size, 9))
        wait_for(lambda: rig.get("status") == "unreachable", "the loss in status")
    return wait_for(lambda: [line for line in board.take_warnings() if "still trying" in line],
                    "the log")


@pytest.mark.parametrize("panel", [ON_SPI[0], ON_I2C], ids=["spi", "i2c"])
def test_a_gpio_expander_goes_away_and_returns(board, panel):
    first, second = rigs = board.plug_pair(panel)
    for rig in rigs:
        rig.bind()
    assert "GPIO line is gone" in lose_the_gpio_chip(board, first, rigs)[0]

    # One panel is bound again while the other keeps the old descriptors, and the other heals.
    first.unbind()
    first.control("gpio 1")
    first.bind()
    assert "|reset" in board.guest.get("/sys/kernel/debug/gpio")
    for rig in rigs:
        rig.expect(Fbdev(rig).write(card(rig.panel.size)))
        assert rig.get("status") == "on"
    board.take_bus_faults()


def test_the_expander_of_a_parallel_bus_goes_away_and_returns(board):
    rig = board.plug(PARALLEL)
    assert "GPIO line is gone" in lose_the_gpio_chip(board, rig, [rig])[0]
    rig.control("gpio 1")
    rig.unbind()
    rig.bind()
    rig.expect(Fbdev(rig).write(card(PARALLEL.size)))
    board.take_bus_faults()


CROSSED = pair("crossed", SPI, SPI.but("second", {"reg": 1, "dc-gpios": "<&rig 0 1>"}))


def test_a_line_has_one_job(board):
    first, second = board.plug_pair(CROSSED)
    for rig in (first, second):
        rig.bind()
    assert first.bound and not second.bound
    assert any("cannot get dc-gpios" in line for line in board.take_warnings())


BARE = replace(SSD1306, reset=False)
MULTIPLEXED = [pair(f"mux-{hertz}", BARE.but("0", rig={"i2c-mux-channels": 1}),
                    BARE.but("1", rig={"i2c-mux-channels": 2}), multiplexed=True, i2c_hertz=hertz)
               for hertz in (400_000, 10_000)]


@pytest.mark.once
@pytest.mark.parametrize("panel, seconds", zip(MULTIPLEXED, (8, 22)))
def test_behind_a_multiplexer(board, panel, seconds):
    """The interval of repair follows the costs. Without the real clock both would be 8 s."""
    guest, rigs = board.guest, board.plug_pair(panel)
    assert all("pca954x" in line for line in board.take_warnings())
    guest.put("/tmp/ssd-oled-id", (ROOT / "packaging/udev/ssd-oled-id").read_bytes())
    for rig in rigs:
        rig.heals = True
        rig.bind()
    pictures = [Fbdev(rig).write(noise(SSD1306.size, n)) for n, rig in enumerate(rigs)]
    for channel, rig in enumerate(rigs):
        rig.expect(pictures[channel])
        assert int(rig.get("refresh_interval")) == seconds
        names = guest.sh(f"ID_PATH=platform-x sh /tmp/ssd-oled-id /class/graphics/{rig.fb[5:]}")
        assert names.split() == ["SSD_OLED_PATH=platform-x-i2c-3c",
                                 f"SSD_OLED_MUX_PATH=platform-x-mux-70-ch-{channel}-i2c-3c"]
