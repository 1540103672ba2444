# SPDX-License-Identifier: GPL-2.0-only
"""Words of the form NAME=VALUE. Boot firmware would skip a bad value in silence."""
import re

from .. import SetupError

TRUTH = {"on": 1, "yes": 1, "y": 1, "true": 1, "1": 1, "off": 0, "no": 0, "n": 0, "false": 0,
         "0": 0}


def split(words: list[str]) -> list[str]:
    """Take "a=1,b" as in config.txt, as well as separate words."""
    parts = ",".join(words).split(",")
    return [part.strip() for part in parts if part.strip()]


def by_name(words: list[str]) -> dict[str, str]:
    """A name alone means "on". The last word of a name decides its value and its place."""
    found: dict[str, str] = {}
    for word in words:
        name, has_value, text = word.partition("=")
        found.pop(name, None)
        found[name] = text if has_value else "on"
    return found


def as_words(settings: dict[str, str]) -> list[str]:
    """Undo by_name(). An overlay's parameter that chooses a bus must stand alone."""
    return [name if text == "on" else f"{name}={text}" for name, text in settings.items()]


def flag(name: str, text: str) -> bool:
    if text not in TRUTH:
        raise SetupError(f"{name} is '{text}', but must be on or off")
    return bool(TRUTH[text])


def number(name: str, text: str) -> int:
    # The firmware reads a leading zero as octal.
    if not re.fullmatch(r"0|[1-9][0-9]{0,9}|0[xX][0-9a-fA-F]+", text):
        raise SetupError(f"{name} needs a decimal number, or a hexadecimal one after 0x, "
                         f"but has '{text}'")
    if int(text, 0) >= 1 << 32:
        raise SetupError(f"{name} is {text}, but must be a 32-bit number")
    return int(text, 0)
