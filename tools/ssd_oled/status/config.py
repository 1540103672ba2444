# SPDX-License-Identifier: GPL-2.0-only
"""/etc/ssd-oled/status.conf"""
import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from .. import text
from ..panel import PanelError

FILE = Path("/etc/ssd-oled/status.conf")
LINES = ("host", "address", "load", "temperature", "memory", "disk")
CHARTS = ("cpu", "memory", "none")
NAMES = "panel, interval, lines, chart, disk, command_interval or command.NAME"


@dataclass
class Config:
    panel: str | None = None
    interval: float = 1
    lines: list[str] = field(default_factory=lambda: list(LINES))
    chart: str = CHARTS[0]
    disk: str = "/"
    command_interval: float = 10
    commands: dict[str, str] = field(default_factory=dict)


def _take(config: Config, name: str, value: str) -> None:
    if found := re.fullmatch(r"command\.([\w-]+)", name):
        # Quotes round it all are the file's, unless they guard a program's path.
        quoted = re.fullmatch(r'"([^"]*)"', value) or re.fullmatch(r"'([^']*)'", value)
        config.commands[found[1]] = quoted[1] if quoted and not os.path.exists(quoted[1]) else value
        return
    # A command's comment is the shell's.
    value = re.sub(r"\s#.*", "", value).strip().strip("\"'")
    if name in ("interval", "command_interval"):
        if not re.fullmatch(r"[0-9]*\.?[0-9]+", value) or not 0.1 <= float(value) <= 86400:
            raise ValueError(f"{name} is {value!r}, but must be 0.1 to 86400 seconds")
        setattr(config, name, float(value))
    elif name == "lines":
        config.lines = value.lower().replace(",", " ").split()
    elif name == "chart":
        if value.lower() not in CHARTS:
            raise ValueError(f"chart is {value!r}, but must be one of {', '.join(CHARTS)}")
        config.chart = value.lower()
    elif name in ("panel", "disk"):
        if not value:
            raise ValueError(f"{name} needs a value")
        setattr(config, name, value)
    else:
        raise ValueError(f"there is no setting {name!r}: choose from {NAMES}")


def load(path: Path | None) -> Config:
    """The usual file may be missing. Without 'lines', the commands come last."""
    config, seen = Config(), set()
    data = (path or FILE).read_bytes() if path or FILE.exists() else b""
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    whole = data.decode("utf-16", "replace") if is_wide else text.decoded(data)
    for number, line in enumerate(map(str.strip, re.split(r"\r\n?|\n", whole)), 1):
        name, equals, value = (part.strip() for part in line.partition("="))
        try:
            if line[:1] in ("", "#", ";"):
                continue
            if not equals or "\0" in line:
                raise ValueError("it is not of the form NAME = VALUE")
            _take(config, name.lower(), value)
            seen.add(name.lower())
        except ValueError as error:
            raise PanelError(f"line {number} of {path or FILE}: {error}") from None

    if "lines" not in seen:
        config.lines += [name for name in config.commands if name not in LINES]
    for name in config.lines:
        if name not in (*LINES, *config.commands):
            raise PanelError(f"{path or FILE}: lines has {name!r}, which is no command and none of "
                             f"{', '.join(LINES)}")
    return config
