# SPDX-License-Identifier: GPL-2.0-only
"""The picture that each driver makes of a node. tests/system/test_old_nodes.py runs them all."""
import re

from . import chips
from .devices import Device, read

Settings = dict[str, int]
WIRING = ("normal", "inverted", "sequential", "remapped", "col_offset", "com_offset")
# A node with none of these gets its chip's usual wiring.
ANY_WIRING = {*WIRING, *chips.DUALS, "seg_sequential", "seg_remapped"}
# ssd130x gives these A0h = 53h, whatever the node says.
FIXED_BY_SSD130X = ("SSD1322", "SSD1325", "SSD1327")
FBTFT_CHIPS = ("SH1106", "SSD1305", "SSD1306", "SSD1309", "SSD1315", "SSD1325")
PLAIN = dict.fromkeys((*WIRING, "offset", "rotate"), 0)


def _size(device: Device, width: int, height: int) -> Settings:
    """fbtft's properties have no prefix."""
    return {name: int.from_bytes(device.properties.get(name, b""), "big") or default
            for name, default in (("width", width), ("height", height))}


def _under_fbtft(device: Device) -> Settings:
    size = _size(device, 128, 64)
    if device.chip == "SSD1325":
        return PLAIN | size | {"com_offset": 64}
    if device.chip == "SSD1305":
        return PLAIN | size | {"sequential": int(size["height"] != 64),
                               "col_offset": min(4, 132 - size["width"])}
    column = 32 if tuple(size.values()) == (64, 48) else 0
    if device.chip == "SH1106":
        column = 2 if size["width"] <= 128 else 0
    return PLAIN | size | {"inverted": 1, "sequential": int(size["height"] not in (48, 64)),
                           "col_offset": column}


def _bare_wiring(device: Device, width: int, height: int) -> Settings:
    if device.chip == "SSD1322":
        return {"normal": 1, "inverted": 1, "dual_rows": int(height <= 64),
                "col_offset": (480 - width) // 2}
    if device.chip == "SH1107":
        return {"normal": 1, "com_offset": -((128 - width) // 2) % 128}
    return {"inverted": int(device.chip in FIXED_BY_SSD130X
                            or (not device.properties and device.chip != "SSD1362"))}


def under_ours(device: Device) -> Settings:
    chip, properties = chips.CHIPS[device.chip], device.properties
    given = chips.settings_in({"rotation": properties.get("rotate", b""), **properties})
    if ("buswidth" in properties and not given.keys() & {*ANY_WIRING, "width", "height"}
            and device.chip in FBTFT_CHIPS):
        return _under_fbtft(device) | given
    settings = PLAIN | _size(device, chip.width, chip.height) | given
    if given.keys() & ANY_WIRING:
        return settings
    return settings | _bare_wiring(device, settings["width"], settings["height"])


def under_theirs(device: Device) -> Settings:
    """For the driver that is bound now. Only fb_ssd1305 turns the picture, and only right over."""
    if device.driver.startswith("fb_"):
        over = device.chip == "SSD1305" and device.properties.get("rotate") == b"\0\0\0\xb4"
        return _under_fbtft(device) | {"rotate": 180 * over}
    # Their default size differs from one release to the next, so ask.
    modes = " ".join(map(read, device.folder.glob("graphics/fb*/modes")))
    size = dict(zip(("width", "height"), map(int, re.findall(r"\d+", modes))))
    if device.chip in FIXED_BY_SSD130X:
        return PLAIN | size | {"inverted": 1}
    given = chips.settings_in(device.properties)
    # Their page offset of 1 by default spoils the picture, so it is nothing to keep.
    return PLAIN | size | {name: given.get(name, 0) for name in (*WIRING, "offset")}
