# SPDX-License-Identifier: GPL-2.0-only
"""Refuse a panel that would share a label, an address or a pin with another."""
from .. import SetupError
from ..boot.boot_file import BootFile
from ..devicetree.overlay import Overlay
from ..settings import attach, panels
from ..settings.record import Records
from ..system.devices import Device
from ..system.files import read


def check_claims(boot: BootFile, label: str, overlay: Overlay) -> None:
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


def check_way(records: Records, label: str, wants_overlay: bool) -> None:
    """'enable' replaces a panel only with one that is enabled in the same way."""
    record = records[label]
    others = (f"To connect it in another way, first run 'ssd-oled-setup disable --panel {label}'. "
              "To add a second panel, give another --panel")
    if wants_overlay and record.adapter:
        device = attach.device_of(records.root, record)
        raise SetupError(f"the panel '{label}' was enabled with --i2c. To replace it, add --i2c "
                         f"{device.adapter_number if device else 'BUS'}. {others}")
    if not wants_overlay and record.boot_file:
        raise SetupError(f"the panel '{label}' was enabled without --i2c. To replace it, leave "
                         f"--i2c out. {others}")


def check_label(records: Records, key: str, label: str) -> None:
    """Two panels with one label would share their links."""
    for other in panels.every(records):
        if other.key != key and label in (other.label, other.key):
            raise SetupError(f"another panel is called '{label}' already")


def check_place(records: Records, key: str, device: Device, is_moving: bool = False) -> None:
    """For a panel of --i2c. The record of one that is moving names the new place already."""
    owners = [other for other, record in records.by_key.items()
              if attach.device_of(records.root, record) == device
              and not (is_moving and other == key)]
    if owners and owners != [key]:
        raise SetupError(f"the panel '{owners[0]}' already has {device.name}: choose another "
                         f"address, or replace that panel with --label {owners[0]}")
    if device.folder.exists() and not owners:
        raise SetupError(f"{device.name} is taken by {read(device.folder / 'name')!r}"
                         + (f", which {device.driver} drives" if device.driver else "")
                         + ": remove that device or its node first")
