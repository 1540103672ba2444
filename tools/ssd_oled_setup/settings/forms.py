# SPDX-License-Identifier: GPL-2.0-only
"""The forms that a setting's value can have."""
import re
from dataclasses import dataclass
from typing import Callable, Container

from .. import SetupError
from ..devicetree import values


@dataclass(frozen=True)
class Form:
    summary: str  # for the help and the manual
    parse: Callable[[str, str], str]  # from a name and a value to the value's plainest spelling


def _listing(words: tuple[object, ...]) -> str:
    return f"{', '.join(map(str, words[:-1]))} or {words[-1]}"


def number(summary: str, allowed: Container[int], rule: str = "", style: str = "d") -> Form:
    def parse(name: str, text: str) -> str:
        if (value := values.number(name, text)) not in allowed:
            raise SetupError(f"{name} is {text}, but must be {rule or summary}")
        return format(value, style)

    return Form(summary, parse)


def one_number_of(*allowed: int) -> Form:
    return number("|".join(map(str, allowed)), allowed, _listing(allowed))


def matching(summary: str, pattern: str, rule: str) -> Form:
    def parse(name: str, text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise SetupError(f"{name} is {text!r}, but must be {rule}")
        return text

    return Form(summary, parse)


def one_word_of(*allowed: str) -> Form:
    return matching("|".join(allowed), "|".join(allowed), _listing(allowed))


def _switch(name: str, text: str) -> str:
    return "on" if values.flag(name, text) else "off"


def _pin(name: str, text: str) -> str:
    """checks/any_spi.py judges the names that other boards have for their lines."""
    if text[0].isdigit():
        return number("a GPIO number, 0 to 53", range(54)).parse(name, text)
    return text


def _bare(name: str, text: str) -> str:
    if text != "on":
        raise SetupError(f"{name} takes no value")
    return text


SPEEDS = range(1000, 100_000_001)

SWITCH = Form("on|off", _switch)
BARE = Form("", _bare)
TEXT = Form("TEXT", lambda name, text: text)
PIN = Form("GPIO", _pin)
NUMBER = number("NUMBER", range(1 << 32))
DECIMAL = matching("NUMBER", r"[0-9]+", "a number")
NUMBERS = matching("NUMBERS", r"[0-9]+( [0-9]+)*", "one or more numbers")
SECONDS = matching("SECONDS", r"[0-9]{1,4}|[0-7][0-9]{4}|8[0-5][0-9]{3}|86[0-3][0-9]{2}|86400",
                   "0 to 86400 seconds")
SPEED = number("HERTZ", SPEEDS, f"{SPEEDS[0]} to {SPEEDS[-1]}, in Hz")
ADDRESS = number("ADDRESS", range(0x08, 0x78), "a 7-bit address (a module marked 0x78 is at 0x3c, "
                 "and one marked 0x7A at 0x3d)", "#x")
LABEL = matching("LABEL", r"[a-z0-9][a-z0-9_-]{0,23}",
                 "up to 24 lower-case letters, digits, '-' and '_'")
COLUMNS = matching("COLUMNS", r"[0-9,-]+", "a list such as 0-3,10")
