# SPDX-License-Identifier: GPL-2.0-only
"""Which of a font's 256 glyphs shows each character. The console calls this its Unicode map."""
from . import font_6x8

# The order of the glyphs in the kernel's fonts. Python's codec has no signs for control codes.
CP437 = ("\0☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼" + bytes(range(0x20, 0x7f)).decode() + "⌂"
         + bytes(range(0x80, 0x100)).decode("cp437"))
# What else the kernel shows with those glyphs, by its cp437.uni. No request brings that map back.
CP437_LOOKALIKES = {
    "♦": "◆", "☼": "¤", "►": "▶", "◄": "◀", '"': "¨", "'": "´", ",": "¸", "-": "\u00ad",
    "A": "ÀÁÂÃ", "C": "©", "D": "Ð", "E": "ÈÊË", "I": "ÌÍÎÏ", "K": "\u212a", "O": "ÒÓÔÕ",
    "R": "®", "U": "ÙÚÛ", "Y": "Ý", "_": "\u23bd\uf804", "a": "ã", "o": "õ", "x": "×", "y": "ý",
    "|": "¦", "Å": "\u212b", "ß": "β", "µ": "μ", "Φ": "Ø", "Ω": "\u2126", "δ": "ð", "φ": "ø",
    "ε": "∈", "■": "\ufffd"}


def _map(order: str, lookalikes: dict[str, str]) -> dict[str, int]:
    return {character: order.index(drawn)
            for drawn in order for character in drawn + lookalikes.get(drawn, "")}


def _order_of_6x8() -> str:
    """Keep CP437's places, so that text which is on the screen stays right when the font changes.

    What CP437 lacks takes the places of signs that the font lacks, from the last one down.
    """
    waiting = [character for character in font_6x8.DRAWINGS if character not in CP437]
    order = list(CP437)
    # The last place is the no-break space's, and has to stay dark.
    free = [place for place in range(255) if order[place] not in font_6x8.DRAWINGS]
    for character in waiting:
        order[free.pop()] = character
    return "".join(character if character in font_6x8.DRAWINGS else " " for character in order)


ORDER_OF_6X8 = _order_of_6x8()
KERNEL_MAP = _map(CP437, CP437_LOOKALIKES)
# Unused places are dark too, but the console clears its screen with this one.
MAP_OF_6X8 = _map(ORDER_OF_6X8, font_6x8.LOOKALIKES) | {" ": ord(" ")}
