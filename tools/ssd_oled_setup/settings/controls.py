# SPDX-License-Identifier: GPL-2.0-only
"""The settings that have a file in sysfs, and so hold at once."""
import errno
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Iterator

from .. import SetupError
from ..system import files
from ..system.devices import Device
from . import table
from .forms import SWITCH
from .table import Setting

SWITCH_CODES = {"on": "1", "off": "0"}
# FB_BLANK_UNBLANK and FB_BLANK_POWERDOWN
POWER_CODES = {"on": "0", "off": "4"}


def file_of(device: Device, setting: Setting) -> Path | None:
    return next(device.folder.glob(setting.file), None) if setting.file else None


def as_stored(name: str, text: str) -> str:
    """The record has held a switch as 0 or 1 since format 2."""
    return SWITCH_CODES.get(text, text) if table.named(name).form is SWITCH else text


def _encoded(setting: Setting, text: str) -> str:
    text = setting.form.parse(setting.name, text) if text else text
    return POWER_CODES[text] if setting.name == "power" else as_stored(setting.name, text)


def read(device: Device, setting: Setting) -> str | None:
    if not (path := file_of(device, setting)):
        return None
    text = files.read(path)
    if setting.form is SWITCH:
        return "on" if text == _encoded(setting, "on") else "off"
    return text


def _write(device: Device, setting: Setting, text: str) -> None:
    if not (path := file_of(device, setting)):
        raise SetupError(f"the {device.chip} has no {setting.name}")
    try:
        path.write_text(f"{_encoded(setting, text)}\n")
    except OSError as error:
        if error.errno != errno.EINVAL:
            raise
        raise SetupError(f"the {device.chip} cannot take {setting.name}={text}") from None


def _in_order(settings: dict[str, str]) -> list[tuple[Setting, str]]:
    rows = [(table.named(name), text) for name, text in settings.items()]
    return sorted(rows, key=lambda row: table.TABLE.index(row[0]))


def defaults_of(device: Device, names: list[str]) -> dict[str, str]:
    """Leave out those whose default only the driver knows."""
    return {setting.name: setting.default for setting in table.TABLE
            if setting.name in names and setting.default is not None and file_of(device, setting)}


def write_each(device: Device, settings: dict[str, str]) -> None:
    """One that is refused does not keep the others from being written."""
    known = {name: text for name, text in settings.items() if table.find(name)}
    refused = [f"there is no setting '{name}'" for name in settings if name not in known]
    for setting, text in _in_order(known):
        try:
            _write(device, setting, text)
        except SetupError as error:
            refused.append(str(error))
    if refused:
        raise SetupError("; ".join(refused))


@contextmanager
def written(device: Device, settings: dict[str, str]) -> Iterator[None]:
    """Write all or none. Only the driver can judge some values, so a failure takes them back."""
    earlier = []
    try:
        for setting, text in _in_order(settings):
            old = read(device, setting) or ""
            _write(device, setting, text)
            earlier.append((setting, old))
        yield
    except BaseException:
        for setting, old in reversed(earlier):
            with suppress(SetupError, OSError):
                _write(device, setting, old)
        raise
