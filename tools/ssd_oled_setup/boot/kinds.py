# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of boot file, and which of them a system has. A new kind gets a row here."""
from pathlib import Path

from .. import SetupError
from ..devicetree import catalogue
from ..settings.record import Records
from ..system.files import inside
from .armbian_env_txt import ArmbianEnvTxt
from .boot_file import BootFile
from .config_txt import ConfigTxt
from .extlinux_conf import ExtlinuxConf
from .uenv_txt import UEnvTxt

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


def present(root: Path) -> dict[str, str]:
    """For each kind that the system has, the file's path from the root."""
    found = {}
    for kind, (_, folders) in KINDS.items():
        for folder in reversed(folders):
            if inside(root, root / folder / kind).is_file():
                found[kind] = f"{folder}/{kind}"
    return found


def kind_of(name: str) -> str:
    return Path(name).name


def load(records: Records, name: str) -> BootFile:
    return KINDS[kind_of(name)][0](records, name)


def names_in_use(records: Records) -> list[str]:
    """A boot file that never had a panel is none of our business, even if it is unreadable."""
    root, recorded = records.root, set()
    for record in records.by_key.values():
        recorded |= {record.boot_file, *record.written_overlays}
    return [name for kind, name in present(root).items()
            if name in recorded or KINDS[kind][0].has_traces(root, inside(root, root / name))]


def in_use(records: Records) -> list[BootFile]:
    return [load(records, name) for name in names_in_use(records)]


def choose(records: Records, board: str, kind: str | None) -> BootFile:
    root = records.root
    if kind and kind not in KINDS_OF[board]:
        raise SetupError(f"this board does not read {kind}, but {' or '.join(KINDS_OF[board])}")
    kinds = [kind] if kind else KINDS_OF[board]
    found = {one: name for one, name in present(root).items() if one in kinds}
    if not found:
        raise SetupError(f"there is no {' or '.join(kinds)} under {root / 'boot'}: "
                         "is the boot partition mounted?")
    if len(found) > 1:
        paths = " and ".join(str(root / name) for name in found.values())
        raise SetupError(f"both {paths} exist: name the one that boots this board with "
                         f"--boot {' or --boot '.join(found)}")
    (kind, name), = found.items()
    boot = load(records, name)
    if kind == "config.txt" and b"has moved to /boot/firmware" in boot.text.original:
        raise SetupError(f"{boot.path} only points to /boot/firmware: mount the boot partition "
                         "there")
    return boot
