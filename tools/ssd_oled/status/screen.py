# SPDX-License-Identifier: GPL-2.0-only
"""The command: a picture at each interval, on a panel that may come and go."""
import argparse
import signal
import sys
import time
from collections import deque
from contextlib import suppress
from pathlib import Path

from .. import command
from ..panel import Panel, PanelError
from . import config, layout
from .readings import Readings

SHIFT_SECONDS = 60
LONGEST_CHART = 480


class Screen:
    def __init__(self, settings: config.Config, root: Path) -> None:
        self._settings, self._root = settings, root
        self._readings = Readings(settings)
        self._samples: deque[float] | None = (
            None if settings.chart == "none" else deque(maxlen=LONGEST_CHART))
        self._panel: Panel | None = None
        self._has_set_shift = False

    def _take(self) -> Panel:
        """Against burn-in the driver moves the picture, unless the user has set that already."""
        if not self._panel:
            panel = Panel(self._settings.panel, root=self._root)
            try:
                panel.take()
                if panel.get("shift_interval") == "0":
                    panel.set("shift_interval", SHIFT_SECONDS)
                    self._has_set_shift = True
            except PanelError:
                panel.close()
                raise
            self._panel = panel
        return self._panel

    def update(self, now: float) -> None:
        if self._samples is not None:
            self._samples.append(self._readings.sample())
        panel = self._take()
        try:
            panel.show(layout.draw(panel.size, panel.levels > 2, self._readings.lines(now),
                                   self._samples, now))
        except PanelError:
            self.give_back()
            raise

    def give_back(self) -> None:
        panel, self._panel = self._panel, None
        if panel:
            with suppress(PanelError), panel:
                if self._has_set_shift:
                    panel.set("shift_interval", 0)
                panel.release()
        self._has_set_shift = False


def parser() -> argparse.ArgumentParser:
    made = command.parser("ssd-oled-status", "Show the machine's state on an OLED panel.")
    made.add_argument("--config", type=Path, metavar="FILE", help=f"default: {config.FILE}")
    made.add_argument("--wait", action="store_true",
                      help="for a panel that is not there or not free at the start")
    return made


def _work(options: argparse.Namespace) -> None:
    settings = config.load(options.config)
    settings.panel = options.panel or settings.panel
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: sys.exit(0))
    screen, is_patient, said = Screen(settings, options.root), options.wait, ""
    try:
        while True:
            try:
                screen.update(time.monotonic())
                is_patient, said = True, ""
            except PanelError as error:
                if not is_patient:
                    raise
                if said != (said := str(error)):
                    print(f"ssd-oled-status: waiting, since {said}", file=sys.stderr, flush=True)
            time.sleep(settings.interval - time.monotonic() % settings.interval)
    finally:
        screen.give_back()


def main() -> int:
    return command.run(parser(), _work)
