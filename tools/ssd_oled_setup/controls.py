# SPDX-License-Identifier: GPL-2.0-only
"""The driver's files in sysfs, as settings that outlast a reboot."""
import errno
import re

from . import SetupError
from .devices import Device

SECONDS = r"[0-9]{1,4}|[0-7][0-9]{4}|8[0-5][0-9]{3}|86[0-3][0-9]{2}|86400", "0 to 86400 seconds"
SWITCH = "[01]", "0 or 1"
NUMBERS = r"[0-9]+( [0-9]+)*", "one or more numbers"
# What can be told without the chip, in the order in which they are written.
FORMS = {
    "invert": SWITCH, "console": SWITCH, "dither": ("none|ordered", "none or ordered"),
    "refresh_interval": SECONDS, "idle_dim": SECONDS, "idle_off": SECONDS,
    "shift_interval": SECONDS,
    **dict.fromkeys(("threshold", "idle_brightness", "gray_table", "frame_divider", "marquee_area",
                     "marquee_interval", "marquee_pages", "marquee_rise", "marquee_rows"), NUMBERS),
    "current_range": ("quarter|half|full", "quarter, half or full"),
    "icons": ("[0-9,-]+", "a list such as 0-3,10"),
    "marquee": ("off|(up-)?(left|right)", "off, left, right, up-left or up-right"),
}


def checked(name: str, text: str) -> str:
    if name not in FORMS:
        raise SetupError(f"there is no control {name!r}: choose from {', '.join(FORMS)}")
    if FORMS[name] is SWITCH:
        text = {"on": "1", "off": "0"}.get(text, text)
    if not re.fullmatch(FORMS[name][0], text):
        raise SetupError(f"{name} is {text!r}, but must be {FORMS[name][1]}")
    return text


def write(device: Device, values: dict[str, str]) -> None:
    """One that is refused does not keep the others from being written."""
    values, refused = {name: checked(name, text) for name, text in values.items()}, []
    for name in (name for name in FORMS if name in values):
        if not (device.folder / name).exists():
            refused.append(f"the {device.chip} has no {name}")
            continue
        try:
            (device.folder / name).write_text(f"{values[name]}\n")
        except OSError as error:
            if error.errno != errno.EINVAL:
                raise
            refused.append(f"the {device.chip} cannot take {name}={values[name]}")
    if refused:
        raise SetupError("; ".join(refused))
