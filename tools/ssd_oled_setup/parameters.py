# SPDX-License-Identifier: GPL-2.0-only
"""The values of overlay parameters. Boot firmware would skip a bad one in silence."""
import re
from typing import Container

from . import SetupError

TRUTH = {"on": 1, "yes": 1, "y": 1, "true": 1, "1": 1, "off": 0, "no": 0, "n": 0, "false": 0,
         "0": 0}
# chips.py has the limits that depend on the chip.
LIMITS: dict[str, tuple[Container[int], str]] = {
    "address": (range(0x08, 0x78),
                "a 7-bit address (a module marked 0x78 is at 0x3c, and one marked 0x7A at 0x3d)"),
    "pin": (range(54), "a GPIO number, 0 to 53"),
    "rotate": ((0, 90, 180, 270), "0, 90, 180 or 270"),
    "speed": (range(1000, 100_000_001), "1000 to 100000000, in Hz"),
}
ANY_CELL = (range(1 << 32), "a 32-bit number")


def split(words: list[str]) -> list[str]:
    """Take "a=1,b" as in config.txt, as well as separate words."""
    return [part.strip() for word in words for part in word.split(",") if part.strip()]


def merged(old: list[str], new: list[str]) -> list[str]:
    """A new word replaces the old of its name, and "name=" alone takes that away."""
    def subject(word: str) -> str:
        return re.sub(r"^(i2c(\d|-path)|spi\d-\d)$", "bus", word.partition("=")[0])

    return [word for word in {subject(word): word for word in old + new}.values()
            if not word.endswith("=")]


def flag(name: str, text: str) -> bool:
    if text not in TRUTH:
        raise SetupError(f"{name} is '{text}', but must be on or off")
    return bool(TRUTH[text])


def number(name: str, text: str) -> int:
    allowed, description = LIMITS.get("pin" if name.endswith("_pin") else name, ANY_CELL)
    # The firmware reads a leading zero as octal.
    if not re.fullmatch(r"0|[1-9][0-9]{0,9}|0[xX][0-9a-fA-F]+", text):
        raise SetupError(f"{name} needs a decimal number, or a hexadecimal one after 0x, "
                         f"but has '{text}'")
    if int(text, 0) not in allowed:
        raise SetupError(f"{name} is {text}, but must be {description}")
    return int(text, 0)


def label(text: str) -> str:
    if not re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,23}", text):
        raise SetupError(f"the label is '{text}', but must be up to 24 lower-case letters, "
                         "digits, '-' and '_'")
    return text
