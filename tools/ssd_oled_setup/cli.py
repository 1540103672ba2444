# SPDX-License-Identifier: GPL-2.0-only
"""The command line."""
import argparse
import errno
import sys
from contextlib import nullcontext
from pathlib import Path

from . import (SetupError, adapters, attach, boot, catalogue, changes, console, desktop, devices,
               lock, override, panels, parameters, pattern)
from .detect import detect
from .diagnose import diagnose
from .overlay import Overlay

HINTS = {errno.EACCES: ": run this with sudo", errno.EPERM: ": run this with sudo",
         errno.EROFS: ": remount the partition for writing"}


def _parser() -> argparse.ArgumentParser:
    # An abbreviation that works today would stop working when an option is added.
    parser = argparse.ArgumentParser(prog="ssd-oled-setup", allow_abbrev=False,
                                     description="Enable, try out and diagnose OLED panels.",
                                     epilog="The manual is in /usr/share/ssd-oled/manual.")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.add_argument("--root", type=Path, default=Path("/"), metavar="DIR",
                         help="work on the system that is mounted at DIR")
        return sub

    sub = command("list", "list the known modules, or the parameters of one")
    sub.add_argument("module", nargs="?", metavar="MODULE")

    sub = command("enable", "enable a panel, by an overlay in the boot file or with --i2c")
    sub.add_argument("module", metavar="MODULE", help="a name from 'list'")
    sub.add_argument("parameters", nargs="*", default=[], metavar="NAME[=VALUE]",
                     help="overlay parameters, such as address=0x3d or rotate=180")
    sub.add_argument("--bus", choices=catalogue.BUSES, help="default: the module's first")
    sub.add_argument("--label", default="oled",
                     help="names the panel under /dev; a new label adds a panel (default: oled)")
    place = sub.add_mutually_exclusive_group()
    place.add_argument("--board", choices=catalogue.BOARDS, help="default: the running board")
    place.add_argument("--i2c", metavar="BUS",
                       help="on any board or PC, with no reboot: an adapter's number or name")
    place.add_argument("--spi", metavar="CONTROLLER",
                       help="on any board: its label in the device tree; give dc_pin too")
    sub.add_argument("--boot", choices=boot.KINDS, help="the boot file, if there are several")
    sub.add_argument("--dry-run", action="store_true", help="check, but change nothing")

    sub = command("set", "change a panel's parameters or controls, and keep the rest")
    sub.add_argument("parameters", nargs="*", default=[], metavar="NAME[=VALUE]",
                     help="such as rotate=180 or dither=ordered; NAME= gives back the default")
    sub.add_argument("--label", help="default: the only panel")

    sub = command("detect", "look for a panel on I2C, and find out which module it is")
    sub.add_argument("buses", nargs="*", default=[], metavar="BUS",
                     help="an adapter's number or name; default: ask for each")
    sub.add_argument("--confirm", metavar="ADDRESS",
                     help="the device at 0x3c or 0x3d is a panel, and may be written to")

    sub = command("bind", "make the panels of --i2c and write the saved controls, as udev does")
    sub.add_argument("device", nargs="?", metavar="DEVICE", help="write only this one's controls")

    sub = command("disable", "undo 'enable'")
    sub.add_argument("--label", help="default: every panel")

    command("restore", "put back or renew the panels' overlays and lines after an upgrade")
    command("diagnose", "explain why a panel is dark")

    command("changes", "say what changes for panels that another driver has now")

    sub = command("override", "give one device settings that win over its node's")
    sub.add_argument("device", nargs="?", metavar="DEVICE",
                     help="a label, or a name such as 1-003c or spi0.0; default: list them all")
    sub.add_argument("parameters", nargs="*", default=[], metavar="NAME[=VALUE]",
                     help="such as depth=16, rotate=0, inverted=off or label=left")
    sub.add_argument("--clear", action="store_true", help="forget the device's earlier settings")

    sub = command("desktop", "choose whether desktops may take a panel ahead of the GPU")
    sub.add_argument("choice", choices=("allow", "auto"),
                     help="auto, the default, keeps a panel from them where they would")

    panel_help = "a label, a device such as 1-003c, or fb1; default: the only panel"
    sub = command("test", "draw a test pattern")
    sub.add_argument("panel", nargs="?", metavar="PANEL", help=panel_help)

    sub = command("console", "move a console to the panel, with a font that fits")
    sub.add_argument("panel", nargs="?", metavar="PANEL", help=panel_help)
    sub.add_argument("--tty", type=int, default=1, metavar="N", help="1 to 63 (default: 1)")
    sub.add_argument("--font", choices=console.FONTS, help="default: by the panel's size")
    sub.add_argument("--wait", type=int, default=0, metavar="SECONDS",
                     help="for the panel to appear")
    sub.add_argument("--back", action="store_true", help="move it to the other display instead")
    sub.add_argument("--auto", action="store_true",
                     help="give a monitor the consoles that a panel got unasked, as udev does")
    return parser


def _list(module: str | None) -> None:
    known = catalogue.modules()
    if module is None:
        print(f"{'MODULE':17}BUSES (the first is the default)")
        for name, buses in known.items():
            print(f"{name:17}{' '.join(buses)}")
        return
    for board in (*catalogue.BOARDS, catalogue.OTHER):
        for bus in known.get(module) or [""]:
            if board == catalogue.OTHER and bus not in catalogue.OTHER_BUSES:
                continue
            names = Overlay(catalogue.overlay_path(board, module, bus)).parameter_names
            print(f"{board}, {bus}:", *(name for name in names if name != "panel_label"))


def _enable(root: Path, options: argparse.Namespace) -> None:
    module, words = options.module.lower(), options.parameters
    panels.check_label_is_free(root, options.label, wants_overlay=options.i2c is None)
    if options.i2c is not None:
        if options.boot or options.bus not in (None, "i2c"):
            raise SetupError("--i2c takes no --boot, and no other --bus")
        attach.enable(root, adapters.named(root, options.i2c), module, options.label, words,
                      options.dry_run)
        return
    if options.spi is not None:
        options.board, words = catalogue.OTHER, [*words, f"spi={options.spi}"]
    boot.enable(root, options.board, options.boot, module, options.bus, options.label, words,
                options.dry_run)


def _test(device: devices.Device) -> None:
    pattern.show(device)
    print(f"{device} should show a pattern. {pattern.DESCRIPTION}", *device.covered(), sep="\n")


def _writes(options: argparse.Namespace) -> bool:
    """'desktop' takes the lock by itself."""
    if options.command == "enable":
        return not options.dry_run
    if options.command == "override":
        return bool(options.parameters or options.clear)
    return options.command in ("set", "bind", "disable", "restore")


def _run(options: argparse.Namespace) -> bool:
    root = options.root.resolve()
    if not root.is_dir():
        raise SetupError(f"--root {options.root} is not a folder")
    with lock.held(root) if _writes(options) else nullcontext():
        return _dispatch(root, options)


def _dispatch(root: Path, options: argparse.Namespace) -> bool:
    if options.command == "diagnose":
        return diagnose(root)
    if options.command == "detect":
        return detect(root, options.buses,
                      parameters.number("address", options.confirm) if options.confirm else None)
    if options.command == "list":
        _list(options.module)
    elif options.command == "enable":
        _enable(root, options)
    elif options.command == "set":
        panels.change(root, options.label, options.parameters)
    elif options.command == "bind":
        panels.bind(root, options.device)
    elif options.command == "disable":
        panels.disable(root, options.label)
    elif options.command == "restore":
        boot.restore(root)
    elif options.command == "changes":
        changes.report(root)
    elif options.command == "override":
        override.change(root, options.device, options.parameters, options.clear)
    elif options.command == "desktop":
        desktop.choose(root, options.choice == "allow")
    elif options.command == "test":
        _test(devices.find_one(root, options.panel))
    elif options.auto:
        console.leave_to_monitor(root)
    elif options.tty not in console.TTYS:
        raise SetupError(f"--tty is {options.tty}, but must be 1 to 63")
    elif options.back:
        console.move_back(root, options.tty)
    else:
        console.move(devices.find_one(root, options.panel, options.wait), options.tty, options.font)
    return True


def main() -> int:
    parser = _parser()
    # argparse would refuse parameters that come after an option.
    options, rest = parser.parse_known_args()
    if rest and (not hasattr(options, "parameters") or any(word[:1] == "-" for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    options.parameters = getattr(options, "parameters", []) + rest
    try:
        return 0 if _run(options) else 1
    except KeyboardInterrupt:
        return 130
    except SetupError as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename or options.command}: {error.strerror}"
        message += HINTS.get(error.errno or 0, "")
    print(f"ssd-oled-setup: {message}", file=sys.stderr)
    return 1
