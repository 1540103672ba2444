# SPDX-License-Identifier: GPL-2.0-only
"""The overlays that are installed, and the boards that they are for."""
import re
from pathlib import Path

from .. import SetupError
from . import fdt
from .overlay import Overlay

# How a root compatible may start, for each folder of overlays.
BOARDS = {"raspberrypi": ("raspberrypi,",), "beaglebone": ("ti,am335x-bone", "seeed,am335x-bone")}
# The folder for any board, whose overlays are told their controller and lines.
OTHER = "other"
OTHER_BUSES = ("spi", "3wire")
# A module's default is the first of these that its chip has.
BUSES = ("i2c", "spi", "3wire", "8080", "6800")
LIVE_TREE = "sys/firmware/devicetree/base"


def _folder() -> Path:
    home = Path(__file__).resolve().parents[2]
    for folder in (home / "overlays", home.parent / "out/overlays"):
        if folder.is_dir():
            return folder
    raise SetupError("the overlays are not built: run 'make overlays'")


def module_and_bus(name: str) -> tuple[str, str]:
    """Take an overlay's name apart."""
    module, _, bus = name.removeprefix("ssd-oled-").rpartition("-")
    return module, bus


def modules() -> dict[str, list[str]]:
    """List each module's buses."""
    found = {module_and_bus(path.stem) for path in _folder().glob("*/ssd-oled-*.dtbo")}
    return {module: [bus for bus in BUSES if (module, bus) in found]
            for module in sorted({module for module, _ in found})}


def overlay_path(board: str, module: str, bus: str | None) -> Path:
    known = modules()
    if module not in known:
        raise SetupError(f"there is no module named '{module}': choose from {', '.join(known)}, "
                         "or a product from 'ssd-oled-setup list'")
    if bus and bus not in known[module]:
        raise SetupError(f"{module} has no {bus} bus: it has {', '.join(known[module])}")
    if board == OTHER and bus not in (None, *OTHER_BUSES):
        raise SetupError(f"--spi goes with --bus spi or --bus 3wire, not with --bus {bus}")
    bus = bus or ("spi" if board == OTHER else known[module][0])
    return _folder() / board / f"ssd-oled-{module}-{bus}.dtbo"


def node_of(module: str) -> fdt.Node:
    """What every overlay of the module says. All chips have 4-wire SPI."""
    return Overlay(overlay_path(OTHER, module, "spi")).panel


def named(board: str, name: str) -> Path | None:
    """Find an overlay by the name that a boot file has for it."""
    if not re.fullmatch(r"ssd-oled-[\w-]+", name):
        return None
    path = _folder() / board / f"{name}.dtbo"
    return path if path.exists() else None


def find_board(root: Path) -> str:
    path = root / LIVE_TREE / "compatible"
    if not path.exists():
        raise SetupError(f"there is no device tree in {root / LIVE_TREE} to name the board: "
                         f"give --board {' or --board '.join(BOARDS)}, or name the bus with "
                         "--i2c N")
    names = fdt.strings(path.read_bytes())
    for board, prefixes in BOARDS.items():
        if any(name.startswith(prefixes) for name in names):
            return board
    raise SetupError(f"this board ({', '.join(names)}) is neither a Raspberry Pi nor a "
                     "BeagleBone, so name the bus with --i2c N or --spi CONTROLLER: see "
                     "guide/any-board.md in the manual")


def check_labels(root: Path, needed: set[str]) -> None:
    """U-Boot cannot boot after an overlay has failed, so ask the running tree beforehand."""
    tree = root / LIVE_TREE
    missing = sorted(label for label in needed if not (tree / "__symbols__" / label).exists())
    if tree.exists() and missing:
        raise SetupError(f"the board's device tree lacks the labels {', '.join(missing)}, so the "
                         "overlay would not apply: boot the board vendor's kernel and tree")
