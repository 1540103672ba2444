# SPDX-License-Identifier: GPL-2.0-only
"""Runs of the tool that overlap, or are killed, lose nothing."""
import fcntl
import json
import os
import select
import subprocess
import sys
from itertools import count

import pytest

from harness.board import wait_for
from harness.host import ROOT

from .system import PI
from .test_set import add_adapter

CONFIG = "boot/firmware/config.txt"
STOCK = b"dtparam=audio=on\n"
# The tool, which stops before each of its renames until it reads a line.
STEPPED = """
import sys
from ssd_oled_setup.cli import main

def stop(event, arguments):
    if event == "os.rename":
        print("rename", file=sys.stderr, flush=True)
        sys.stdin.readline()

sys.addaudithook(stop)
sys.exit(main())
"""


class Run:
    def __init__(self, system, line):
        self.process = subprocess.Popen(
            [sys.executable, "-B", "-c", STEPPED, *line.split(), "--root", system.root],
            cwd=ROOT / "tools", stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE, bufsize=0)

    def reaches_rename(self, number):
        for passed in range(number):
            if passed:
                self.process.stdin.write(b"\n")
            if self.process.stderr.readline() != b"rename\n":
                return False
        return True

    def is_held_up(self):
        """At a lock, at a rename, or by its end."""
        with open("/proc/locks") as locks:
            waits = any("->" in line and str(self.process.pid) in line.split() for line in locks)
        return waits or select.select([self.process.stderr], [], [], 0)[0]

    def finish(self):
        said = self.process.communicate(timeout=60)[1]
        assert self.process.returncode == 0, said

    def kill(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture
def pi(system):
    system.be(PI)
    system.write("boot/firmware/overlays/README", "")
    system.write(CONFIG, STOCK)
    return system


def overlaps(system, first, second, kill):
    """Start the second command at each write of the first. Yields when both have ended."""
    before = system.files()
    for number in count(1):
        for name in system.files().keys() - before.keys():
            (system.root / name).unlink()
        for name, data in before.items():
            system.write(name, data)
        one = Run(system, first)
        if not one.reaches_rename(number):
            one.finish()
            assert number > 1
            return
        other = Run(system, second)
        wait_for(other.is_held_up, "the second run")
        one.kill() if kill else one.finish()
        other.finish()
        yield system.files()


@pytest.mark.parametrize("kill", [False, True], ids=["both-finish", "one-is-killed"])
def test_two_panels_are_enabled_at_once(pi, kill):
    for files in overlaps(pi, "enable ssd1306-128x64 --label left",
                          "enable ssd1306-128x32 --label right address=0x3d", kill):
        assert files[CONFIG].startswith(STOCK) and b"panel_label=right" in files[CONFIG]
        assert kill or b"panel_label=left" in files[CONFIG]
        assert files[f"{CONFIG}.ssd-oled-backup"] == STOCK
        assert not [name for name in files if name.startswith(f"{CONFIG}.ssd-oled-new")]
        pi.run("disable")
        assert pi.files()[CONFIG] == STOCK


@pytest.mark.parametrize("kill", [False, True], ids=["both-finish", "one-is-killed"])
def test_two_settings_are_changed_at_once(pi, kill):
    pi.run("enable ssd1306-128x64")
    for files in overlaps(pi, "set rotate=180 invert=1", "set plain dither=ordered", kill):
        controls = json.loads(files["etc/ssd-oled/panels.json"])["oled"]["controls"]
        assert b"plain" in files[CONFIG] and controls["dither"] == "ordered"
        assert kill or (b"rotate=180" in files[CONFIG] and controls["invert"] == "1")
        assert files[f"{CONFIG}.ssd-oled-backup"] == STOCK


@pytest.mark.parametrize("line", [
    "enable ssd1306-128x32", "set invert=1", "disable", "restore", "bind", "desktop allow",
    "override 1-003c depth=16"])
def test_every_command_that_writes_waits_for_the_lock(pi, line):
    (pi.root / "run").mkdir()
    first = Run(pi, "enable ssd1306-128x64")
    assert first.reaches_rename(1)
    assert (pi.root / "run/ssd-oled.lock").stat().st_mode & 0o777 == 0o600
    second = Run(pi, line)
    assert wait_for(second.is_held_up, "the second run") is True

    # Commands that only read go on.
    assert "Would enable" in pi.run("enable ssd1306-128x32 --dry-run")
    first.finish()
    second.finish()
    assert not any((pi.root / "run").iterdir())


def test_a_lock_that_any_user_can_take_holds_up_nothing(system):
    add_adapter(system, 1, "bus", "platform/soc")
    folders = [os.open(system.root / name, os.O_RDONLY) for name in ("", "sys/bus/i2c/devices")]
    for folder in folders:
        fcntl.flock(folder, fcntl.LOCK_EX)
    run = Run(system, "enable ssd1306-128x64 --i2c 1")
    waits = wait_for(run.is_held_up, "the run") is True
    for folder in folders:
        os.close(folder)
    run.finish()
    assert not waits


def test_a_hook_that_the_holder_starts_does_not_wait(pi):
    from ssd_oled_setup.system import lock
    with lock.held(pi.root):
        Run(pi, "restore").finish()


def test_an_emptied_boot_file_does_not_empty_its_backup(pi):
    pi.run("enable ssd1306-128x64")
    pi.write(CONFIG, "")
    assert "copy the backup over it" in pi.refuses("enable ssd1306-128x64")
