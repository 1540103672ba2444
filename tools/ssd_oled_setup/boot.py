# SPDX-License-Identifier: GPL-2.0-only
"""Find the boot file, and enable, disable and restore panels in it."""
from pathlib import Path

from . import SetupError, any_spi, buses, catalogue, chips, doubts, ledger, parameters, pins, speed
from .armbian_env import ArmbianEnvTxt
from .bootfile import BootFile
from .config_txt import ConfigTxt
from .extlinux import ExtlinuxConf
from .overlay import Overlay
from .running import RunningTree
from .uenv import UEnvTxt

# Where each kind may be. The first hides the second, which is then only a note of the move.
KINDS: dict[str, tuple[type[BootFile], tuple[str, ...]]] = {
    "config.txt": (ConfigTxt, ("boot/firmware", "boot")),
    "uEnv.txt": (UEnvTxt, ("boot",)),
    "armbianEnv.txt": (ArmbianEnvTxt, ("boot",)),
    "extlinux.conf": (ExtlinuxConf, ("boot/firmware/extlinux", "boot/extlinux")),
}
KINDS_OF = {"raspberrypi": ("config.txt", "extlinux.conf"),
            "beaglebone": ("uEnv.txt", "extlinux.conf"),
            catalogue.OTHER: ("armbianEnv.txt", "extlinux.conf")}


def _paths(root: Path) -> dict[str, Path]:
    return {kind: root / folder / kind for kind, (_, folders) in KINDS.items()
            for folder in reversed(folders) if (root / folder / kind).is_file()}


def _in_use(root: Path) -> dict[str, Path]:
    """A boot file that never had a panel is none of our business, even if it is unreadable."""
    return {kind: path for kind, path in _paths(root).items()
            if ledger.path_for(path, root).exists() or KINDS[kind][0].has_traces(path)}


def files_in_use(root: Path) -> list[BootFile]:
    return [KINDS[kind][0](path, root) for kind, path in _in_use(root).items()]


def _choose(root: Path, board: str, kind: str | None) -> BootFile:
    if kind and kind not in KINDS_OF[board]:
        raise SetupError(f"this board does not read {kind}, but {' or '.join(KINDS_OF[board])}")
    kinds = [kind] if kind else KINDS_OF[board]
    found = {name: path for name, path in _paths(root).items() if name in kinds}
    if not found:
        raise SetupError(f"there is no {' or '.join(kinds)} under {root / 'boot'}: "
                         "is the boot partition mounted?")
    if len(found) > 1:
        raise SetupError(f"both {' and '.join(map(str, found.values()))} exist: name the one that "
                         f"boots this board with --boot {' or --boot '.join(found)}")
    (name, path), = found.items()
    if name == "config.txt" and b"has moved to /boot/firmware" in path.read_bytes():
        raise SetupError(f"{path} only points to /boot/firmware: mount the boot partition there")
    return KINDS[name][0](path, root)


def _check_claims(boot: BootFile, label: str, overlay: Overlay) -> None:
    names = [name for name, _ in overlay.claims()]
    for name in names:
        if names.count(name) > 1:
            raise SetupError(f"two of the panel's pins are on {name}")
    for other, theirs in boot.overlays().items():
        held = dict(theirs.claims())
        taken = [name for name, use in overlay.claims()
                 if name in held and (not use or use != held[name])]
        if other != label and taken:
            raise SetupError(f"the panel '{other}' already has {', '.join(taken)}: choose "
                             f"another, or replace that panel with --label {other}")


def enable(root: Path, board: str | None, kind: str | None, module: str, bus: str | None,
           label: str, words: list[str], dry_run: bool, warn_of_losses: bool = True) -> None:
    settings = parameters.split(words)
    if any(setting.startswith("panel_label") for setting in settings):
        raise SetupError("give the label with --label, not as panel_label")
    board, tree = board or catalogue.find_board(root), RunningTree(root)
    path = catalogue.overlay_path(board, module, bus)
    if board == catalogue.OTHER:
        settings = any_spi.resolve(tree, bus, settings)
    overlay = Overlay(path, [f"panel_label={parameters.label(label)}", *settings])
    if board == catalogue.OTHER:
        any_spi.check_applies(tree, overlay)
    chips.check(overlay.panel)
    catalogue.check_labels(root, overlay.labels_needed)
    boot = _choose(root, board, kind)
    _check_claims(boot, label, overlay)
    notes = buses.check(tree, overlay, boot.skips_a_bad_overlay)
    overlay, speed_notes = speed.settle(boot, tree, overlay)
    if warn_of_losses:
        notes += doubts.of_losses(boot, label, overlay, bus_is_given=bool(bus))
    notes += doubts.of_request(boot, label, overlay) + speed_notes
    boot.enable(label, overlay)
    notes += [*speed.overruled(boot, tree, label, overlay), *boot.bus_notes(tree, label, overlay),
              *pins.taken(tree, overlay)]

    what = f"{overlay.path.stem} as '{label}' in {boot.path}"
    if dry_run:
        print(f"Would enable {what}.")
    elif boot.save():
        print(f"Enabled {what}. Reboot to use it.")
        if boot.text.backup.exists():
            print(f"The old file is {boot.text.backup}. To undo: ssd-oled-setup disable")
    else:
        print(f"Nothing to change: {what} is enabled already.")
    for note in notes + boot.remarks + boot.notes():
        print(f"Note: {note}.")


def labels(root: Path) -> list[str]:
    return [name for boot in files_in_use(root) for name in boot.known_labels()]


def change(root: Path, label: str, words: list[str]) -> None:
    """Enable a panel again, with these parameters in place of the ones of the same names."""
    boot = next(boot for boot in files_in_use(root) if label in boot.known_labels())
    old = boot.overlays().get(label)
    if not old or not old.request:
        raise SetupError(f"the settings of '{label}' are not on record: enable it again")
    name, *settings = old.request
    module, bus = catalogue.module_and_bus(name)
    kept = [word for word in parameters.merged(settings, words)
            if not word.startswith("panel_label")]
    enable(root, old.board, boot.path.name, module, bus, label, kept, False, warn_of_losses=False)


def disable(root: Path, label: str | None) -> None:
    for boot in files_in_use(root):
        chosen = [name for name in boot.known_labels() if label in (None, name)]
        for name in chosen:
            boot.disable(name)
        boot.save()
        if chosen:
            print(f"Disabled {', '.join(chosen)} in {boot.path}, from the next boot.")
        for note in boot.remarks:
            print(f"Note: {note}.")


def restore(root: Path) -> None:
    """Hooks run this unasked, so it prints only what it changed or cannot change."""
    failures = []
    for kind, path in _in_use(root).items():
        try:
            boot = KINDS[kind][0](path, root)
            done = boot.restore()
            boot.save()
        except SetupError as error:
            failures.append(str(error))
            continue
        for line in [*done, *(f"Note: {note}" for note in boot.remarks)]:
            print(f"{line}.")
    if failures:
        raise SetupError("; ".join(failures))
