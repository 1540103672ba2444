# SPDX-License-Identifier: GPL-2.0-only
"""A 4x6 font for ASCII, since stock kernels have none below 8x8."""
WIDTH, HEIGHT = 4, 6

# From the space onwards. Each octal digit is a row of three pixels; the sixth row is for tails.
ROWS = """
00000 22202 55000 57575 36236 51245 25357 22000 12221 42224 52725 02720 000024 00700 00002 11244
75557 26227 61247 61216 55711 74616 34757 71222 75757 75716 02020 020224 12421 07070 42124 61202
25743 25755 65656 34443 65556 74647 74644 34553 55755 72227 11152 55655 44447 57755 65555 25552
65644 25563 65655 34216 72222 55557 55552 55775 55255 55222 71247 64446 44211 31113 25000 000007
42000 06357 46556 03443 13553 02763 12722 035316 46555 20222 101116 45665 62227 07775 06555 02552
065564 035531 03444 03616 27221 05553 05552 05577 05225 055316 07247 32423 22222 62126 03600
""".split()
UNKNOWN = "07570"


def glyph(character: str) -> list[list[bool]]:
    index = ord(character) - ord(" ")
    rows = ROWS[index] if 0 <= index < len(ROWS) else UNKNOWN if index > 0 else ""
    return [[bool(int(digit) << 1 & 8 >> x) for x in range(WIDTH)]
            for digit in rows.ljust(HEIGHT, "0")]
