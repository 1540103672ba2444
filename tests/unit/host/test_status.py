# SPDX-License-Identifier: GPL-2.0-only
"""ssd-oled-status: its file, its readings and its layout."""
import socket
from types import SimpleNamespace

import numpy as np
import pytest

from harness.board import wait_for
from harness.panels import MODULES

from . import trees  # noqa: F401 (puts the tools on the path)

from ssd_oled import PanelError
from ssd_oled.status import config, layout, readings
from ssd_oled.status.readings import Reading

CLEAN = "lines = host ups\ninterval = 2.5\nchart = none\ncommand.ups = echo 'é' # 1\n"
WIDEST = [Reading("", "raspberrypi"), Reading("", "192.168.100.200"), Reading("load", "1.2", 0.3),
          Reading("temp", "48°C", 0.48), Reading("mem", "100%", 1), Reading("disk", "71%", 0.71)]
SIZES = sorted({size for panel in MODULES.values() for size in (panel.size, panel.size[::-1])})


def load(tmp_path, data):
    (tmp_path / "conf").write_bytes(data)
    return config.load(tmp_path / "conf")


@pytest.mark.parametrize("data", [
    *(CLEAN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252")),
    *(CLEAN.replace(*change).encode() for change in (
        ("\n", "\r\n"), ("\n", "\r"), (" = ", "="), ("host ups", '"Host, UPS"  # mine'),
        ("lines", "# note\n\n\tLINES"), ("echo 'é' # 1", "\"echo 'é' # 1\"")))], ids=range(10))
def test_the_file_as_people_save_it(tmp_path, data):
    assert load(tmp_path, data) == config.Config(None, 2.5, ["host", "ups"], "none",
                                                 commands={"ups": "echo 'é' # 1"})


@pytest.mark.parametrize("line, cause", [
    ("interval = 2,5", "line 2 .* must be 0.1 to"), ("interval = 0", "must be 0.1 to"),
    ("colour = red", "no setting 'colour'"), ("lines: host", "NAME = VALUE"),
    ("lines = hots", "'hots', which is no command"), ("chart = pie", "cpu, memory, none")])
def test_a_bad_line_is_named(tmp_path, line, cause):
    with pytest.raises(PanelError, match=cause):
        load(tmp_path, f"\n{line}".encode())


@pytest.mark.parametrize("script, value", [
    (r"printf 'a\033\351\nb'", "a^[é"), ("exit 3", "failed"), ("sleep 100; echo", "timeout"),
    ("yes", "y"), ("true", "-")])
def test_a_command(script, value):
    command = readings.Command("mine", script, 1)
    wait_for(lambda: command.reading == Reading("mine", value), value)


def test_the_network_comes_and_goes(monkeypatch):
    addresses = {"lo": [(socket.AF_INET, "127.0.0.1")], "wl": [(socket.AF_INET6, "fe80::1")]}
    monkeypatch.setattr(readings, "_default_interfaces", lambda: ["wl"])
    monkeypatch.setattr("psutil.net_if_stats",
                        lambda: dict.fromkeys(addresses, SimpleNamespace(isup=True)))
    monkeypatch.setattr("psutil.net_if_addrs", lambda: {
        name: [SimpleNamespace(family=family, address=address) for family, address in found]
        for name, found in addresses.items()})
    source = readings.Readings(config.Config(lines=["address", "disk"], disk="/no/such"))
    assert source.lines(0) == [Reading("", "no network"), Reading("disk", "?")]
    addresses |= {"docker0": [(socket.AF_INET, "172.17.0.1")],
                  "wl": [(socket.AF_INET, "192.0.2.7")]}
    assert source.lines(5)[0].value == "192.0.2.7"


@pytest.mark.parametrize("size", SIZES, ids=str)
def test_every_reading_shows_and_the_edge_stays_free(size):
    def pages(lines):
        return np.array([np.array(layout.draw(size, True, lines, [0, 1] * 300,
                                              layout.PAGE_SECONDS * page))
                         for page in range(6)])

    usual = pages(WIDEST)
    assert not usual[:, [0, -1]].any() and not usual[:, :, [0, -1]].any()
    for index, reading in enumerate(WIDEST if size[0] >= 64 else ()):
        changed = [*WIDEST[:index], reading._replace(value=f"{reading.value[:-1]}#"),
                   *WIDEST[index + 1:]]
        assert not np.array_equal(pages(changed), usual), reading
    assert not pages([])[:, [0, -1]].any()
