# SPDX-License-Identifier: GPL-2.0-only
"""Settings for one device that win over its node: the driver's parameter "panel", in modprobe.d."""
import os
import re
import subprocess
from pathlib import Path

from . import SetupError, catalogue, chips, devices, nodes, parameters
from .devices import Device, read
from .textfile import write_safely

FILE = "etc/modprobe.d/ssd-oled-panels.conf"
HEAD = "# Written by 'ssd-oled-setup override'."
LINE = re.compile(r"\s*options\s+ssd[-_]oled\s+panel=([^\s,]+),(\S+)\s*")
LIVE = "sys/module/ssd_oled/parameters/panel"
REFRESH = "usr/share/ssd-oled/refresh-initramfs"
# The driver's limits.
MOST_DEVICES, LONGEST_ENTRY = 16, 254
SWITCHES = chips.SWITCHES | chips.MIRRORS
NAMES = ("depth", "label", *chips.NUMBERS, *SWITCHES)


def parse(words: list[str]) -> dict[str, str]:
    """Give each value in its plainest spelling."""
    settings = {}
    for word in parameters.split(words):
        name, has_value, text = word.partition("=")
        if name not in NAMES:
            raise SetupError(f"there is no setting '{name}': choose from {', '.join(NAMES)}")
        if name == "label":
            settings[name] = parameters.label(text)
        elif name in SWITCHES:
            settings[name] = "on" if not has_value or parameters.flag(name, text) else "off"
        else:
            settings[name] = str(parameters.number(name, text))
    if settings.get("depth", "1") not in ("32", "16", "1"):
        raise SetupError(f"depth is {settings['depth']}, but must be 32, 16 or 1")
    return settings


def numbers(settings: dict[str, str]) -> nodes.Settings:
    return {name: int(text == "on" if name in SWITCHES else text)
            for name, text in settings.items() if name != "label"}


def as_words(settings: nodes.Settings) -> list[str]:
    return [f"{name}={('off', 'on')[value] if name in SWITCHES else value}"
            for name, value in settings.items()]


def _load(root: Path) -> tuple[dict[str, dict[str, str]], list[str]]:
    """Return each device's settings, and the lines that others have added."""
    path, entries, others = root / FILE, {}, []
    text = path.read_text("utf-8-sig", "surrogateescape") if path.exists() else ""
    for number, line in enumerate(text.splitlines(), 1):
        if found := LINE.fullmatch(line):
            try:
                entries[found[1]] = parse([found[2]])
            except SetupError as error:
                raise SetupError(f"line {number} of {path}: {error}") from None
        elif "\0" in line or re.search(r"^[^#]*\bpanel\s*=", line, re.IGNORECASE):
            raise SetupError(f"line {number} of {path} is not of the form 'options ssd-oled "
                             "panel=DEVICE,NAME=VALUE,...': mend or delete it")
        elif line.strip() != HEAD:
            others.append(line)
    return entries, others


def key_of(device: Device) -> str:
    """Bus numbers can change from one boot to the next, and a node's path does not."""
    tree = (device.root / catalogue.LIVE_TREE).resolve()
    path = device.node.resolve()
    if tree in path.parents and "," not in str(path.relative_to(tree)):
        return f"/{path.relative_to(tree)}"
    return device.name


def settings_of(device: Device) -> nodes.Settings:
    """What the device gets at the next boot, depth included."""
    options = "\n".join(map(read, sorted(device.root.glob("etc/modprobe.d/*.conf"))))
    depths = re.findall(r"^\s*options\s+ssd[-_]oled\s.*\bfbdev_bpp=(\d+)", options, re.MULTILINE)
    entries = _load(device.root)[0]
    return (nodes.under_ours(device) | {"depth": int(depths[-1]) if depths else 32}
            | numbers(entries.get(key_of(device), {}) | entries.get(device.name, {})))


def _entry(key: str, settings: dict[str, str]) -> str:
    return ",".join([key, *(f"{name}={text}" for name, text in settings.items())])


def _save(root: Path, entries: dict[str, dict[str, str]], others: list[str]) -> None:
    lines = [_entry(key, settings) for key, settings in entries.items() if settings]
    if len(lines) > MOST_DEVICES or any(len(line) > LONGEST_ENTRY for line in lines):
        raise SetupError(f"the driver takes {MOST_DEVICES} devices of {LONGEST_ENTRY} characters "
                         "each: make room with --clear")
    if not lines and not others:
        (root / FILE).unlink(missing_ok=True)
        return
    (root / FILE).parent.mkdir(parents=True, exist_ok=True)
    text = "\n".join([HEAD, *others, *(f"options ssd-oled panel={line}" for line in lines), ""])
    write_safely(root / FILE, text.encode(errors="surrogateescape"))


def tell_driver(root: Path, name: str, settings: dict[str, str]) -> None:
    """For the next bind of a device that has no node. What the file says of it wins."""
    if (root / LIVE).exists():
        (root / LIVE).write_text(_entry(name, settings | _load(root)[0].get(name, {})))


def _tell_running_system(root: Path, entries: list[str]) -> None:
    if (root / LIVE).exists():
        for entry in entries:
            (root / LIVE).write_text(entry)
    if root == Path("/") and os.access(root / REFRESH, os.X_OK):
        subprocess.run([root / REFRESH])


def change(root: Path, name: str | None, words: list[str], clear: bool) -> None:
    entries, others = _load(root)
    if name is None and clear:
        raise SetupError("--clear needs a device")
    if name is None:
        print("\n".join(map(_entry, entries, entries.values())) or "No device has settings.")
        return

    present = devices.find_all(root)
    device = next((one for one in present if name in (one.name, one.label, key_of(one))), None)
    if not device and name not in entries and not re.fullmatch(
            r"\d+-00[0-7][0-9a-f]|spi\d+\.\d+|(/[\w@.+-]+)+", name, re.ASCII):
        raise SetupError(f"'{name}' is no panel: name " + "".join(f"{one}, " for one in present)
                         + "a device such as 1-003c or spi0.0, or the path of a node")
    key = key_of(device) if device else name
    # An entry from before the device was there goes by its name, and would win.
    alias = device.name if device else key
    earlier = entries.get(key, {}) | entries.pop(alias, {})
    dropped = [word[:-1] for word in words if word.endswith("=") and word[:-1] in NAMES]
    kept = {name: text for name, text in earlier.items() if not clear and name not in dropped}
    entries[key] = settings = kept | parse([word for word in words if word[:-1] not in dropped])
    if device:
        chips.check_settings(device.chip, nodes.under_ours(device) | numbers(settings))
    if words or clear:
        _save(root, entries, others)
        _tell_running_system(root, [alias, _entry(key, settings)])
    print(f"{name} has {' '.join(_entry('', settings).split(',')[1:]) or 'no settings of its own'}"
          f"{', from the next boot' if words or clear else ''}."
          + ("" if device else " There is no such device now."))
