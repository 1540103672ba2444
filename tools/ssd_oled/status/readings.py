# SPDX-License-Identifier: GPL-2.0-only
"""What the status screen says."""
import os
import signal
import socket
import subprocess
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Callable, NamedTuple

import psutil

from .. import text
from .config import Config

# Seconds for which a reading is kept that is slow to take and slow to change.
LASTS = {"host": 5, "address": 5, "temperature": 5, "disk": 10}
LONGEST_OUTPUT = 256
ROUTES = Path("/proc/net/route")
PROCESSORS = ("cpu", "soc", "coretemp", "k10temp")


class Reading(NamedTuple):
    label: str  # empty for one that needs none
    value: str
    share: float | None = None  # for a bar, from 0 to 1


def _default_interfaces() -> list[str]:
    with suppress(OSError):
        routes = map(str.split, ROUTES.read_text().splitlines())
        return [words[0] for words in routes if words[1] == "00000000"]
    return []


def address() -> Reading:
    """IPv4 before IPv6, and that of the default route before a bridge's."""
    up, first = psutil.net_if_stats(), _default_interfaces()
    found = sorted((one.family, name not in first, one.address)
                   for name, addresses in psutil.net_if_addrs().items() for one in addresses
                   if name in up and up[name].isup
                   and one.family in (socket.AF_INET, socket.AF_INET6)
                   and not one.address.startswith(("127.", "::1", "fe80")))
    return Reading("", found[0][2] if found else "no network")


def temperature() -> Reading | None:
    sensors = psutil.sensors_temperatures()
    names = [name for name in sensors if name.startswith(PROCESSORS)] or list(sensors)
    values = [sensor.current for name in names for sensor in sensors[name]]
    return Reading("temp", f"{max(values):.0f}°C", max(values) / 100) if values else None


def load() -> Reading:
    average = os.getloadavg()[0]
    return Reading("load", f"{average:.{1 if average < 9.95 else 0}f}",
                   average / (os.cpu_count() or 1))


def _percent(label: str, value: float) -> Reading:
    return Reading(label, f"{value:.0f}%", value / 100)


class Command(threading.Thread):
    """It runs beside the screen, so one that hangs holds up only its own line."""

    def __init__(self, name: str, script: str, interval: float) -> None:
        super().__init__(name=name, daemon=True)
        self._script, self._interval = script, interval
        self.reading = Reading(name, "...")
        self.start()

    def _first_line(self) -> str:
        with subprocess.Popen(self._script, shell=True, stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, start_new_session=True) as process:
            def end() -> None:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)

            assert process.stdout
            limit = threading.Timer(max(self._interval, 1), end)
            limit.daemon = True
            limit.start()
            line = text.decoded(process.stdout.readline(LONGEST_OUTPUT)).strip()
            process.stdout.close()
            status = process.wait()
            limit.cancel()
        return text.printable(line) or {0: "-", -signal.SIGKILL: "timeout"}.get(status, "failed")

    def run(self) -> None:
        while True:
            try:
                self.reading = Reading(self.name, self._first_line())
            except OSError:
                self.reading = Reading(self.name, "failed")
            time.sleep(self._interval)


class Readings:
    def __init__(self, config: Config) -> None:
        self._config = config
        self._commands = {name: Command(name, script, config.command_interval)
                          for name, script in config.commands.items() if name in config.lines}
        self._sources: dict[str, Callable[[], Reading | None]] = {
            "host": lambda: Reading("", text.printable(socket.gethostname())),
            "address": address, "load": load, "temperature": temperature,
            "memory": lambda: _percent("mem", psutil.virtual_memory().percent),
            "disk": lambda: _percent("disk", psutil.disk_usage(config.disk).percent)}
        self._kept: dict[str, tuple[float, Reading | None]] = {}

    def _read(self, name: str, now: float) -> Reading | None:
        if name in self._commands:
            return self._commands[name].reading
        if name not in self._kept or now >= self._kept[name][0]:
            try:
                reading = self._sources[name]()
            except OSError:
                reading = Reading(name[:4], "?")
            self._kept[name] = now + LASTS.get(name, 0), reading
        return self._kept[name][1]

    def lines(self, now: float) -> list[Reading]:
        """A machine with no sensor has no temperature."""
        return [reading for name in self._config.lines if (reading := self._read(name, now))]

    def sample(self) -> float:
        """For the chart, from 0 to 1."""
        is_cpu = self._config.chart == "cpu"
        return float(psutil.cpu_percent() if is_cpu else psutil.virtual_memory().percent) / 100
