# SPDX-License-Identifier: GPL-2.0-only
"""What no boot file holds: the panels that are bound at run time, and every panel's controls."""
import contextlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from . import SetupError
from .textfile import write_safely

FILE = "etc/ssd-oled/panels.json"


@dataclass
class Entry:
    module: str = ""  # if the panel is bound at run time
    adapter: dict[str, str] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)
    controls: dict[str, str] = field(default_factory=dict)


def _entry(label: str, fields: object) -> Entry:
    if not isinstance(fields, dict):
        raise ValueError(f"'{label}' must be an object")
    plain = asdict(Entry())
    for name, value in fields.items():
        if name not in plain:
            raise ValueError(f"'{label}' has '{name}', but may have {', '.join(plain)}")
        texts = value.values() if isinstance(value, dict) else [value]
        if isinstance(value, dict) == (name == "module") or not all(
                isinstance(one, str) for one in texts):
            raise ValueError(f"'{name}' of '{label}' must hold text in quotes")
    if fields.get("module") and not fields.get("adapter", {}).keys() & {"place", "usb"}:
        raise ValueError(f"'{label}' names no adapter")
    return Entry(**fields)


def load(root: Path) -> dict[str, Entry]:
    """The keys are labels, or for a panel with none, as in 'override'."""
    path = root / FILE
    try:
        entries = json.loads(path.read_bytes()) if path.exists() else {}
        if not isinstance(entries, dict):
            raise ValueError("it must hold an object")
        return {label: _entry(label, fields) for label, fields in entries.items()}
    except ValueError as error:
        raise SetupError(f"{path} is damaged ({error}): mend or delete it") from None


def save(root: Path, entries: dict[str, Entry]) -> None:
    path = root / FILE
    plain = {label: {name: value for name, value in asdict(entry).items() if value}
             for label, entry in entries.items() if entry != Entry()}
    if plain:
        path.parent.mkdir(parents=True, exist_ok=True)
        write_safely(path, f"{json.dumps(plain, indent=1)}\n".encode())
    elif path.exists():
        path.unlink()
        with contextlib.suppress(OSError):
            path.parent.rmdir()
