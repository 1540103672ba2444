# SPDX-License-Identifier: GPL-2.0-only
"""The commands that find a panel by its label, whichever way it was enabled."""
from pathlib import Path

from . import SetupError, adapters, attach, boot, controls, devices, override, parameters, store
from .devices import Device


def _attached(root: Path) -> list[str]:
    return [label for label, entry in store.load(root).items() if entry.module]


def _key_of(device: Device) -> str:
    return device.label or override.key_of(device)


def check_label_is_free(root: Path, label: str, wants_overlay: bool) -> None:
    """Two panels with one label would share their links."""
    if label in (_attached(root) if wants_overlay else boot.labels(root)):
        way = "with" if wants_overlay else "without"
        raise SetupError(f"the panel '{label}' was enabled {way} --i2c: run 'ssd-oled-setup "
                         f"disable --label {label}', or give another --label")


def disable(root: Path, label: str | None) -> None:
    entries = store.load(root)
    known = list(dict.fromkeys([*boot.labels(root), *entries]))
    if not known:
        print("No panel is enabled.")
    elif label and label not in known:
        raise SetupError(f"no panel has the label '{label}': there is {', '.join(known)}")
    boot.disable(root, label)
    for name in [name for name in entries if label in (None, name)]:
        entry = entries.pop(name)
        store.save(root, entries)
        attach.unbind(root, entry)
        if entry.module:
            print(f"Disabled {name}.")


def bind(root: Path, name: str | None) -> None:
    """For udev, which names an adapter that has come, or a panel that has got its driver."""
    entries, failures = store.load(root), []
    present = {_key_of(device): device for device in devices.find_all(root)
               if name in (None, device.name) and device.is_ours}
    for label, entry in entries.items():
        try:
            if label in present:
                controls.write(present[label], entry.controls)
            elif entry.module and adapters.every(root):
                attach.bind(root, label, entry)
        except SetupError as error:
            failures.append(f"{label}: {error}")
    if failures:
        raise SetupError("; ".join(failures))


def _choose(root: Path, label: str | None) -> tuple[str, Device | None]:
    present = {_key_of(device): device for device in devices.find_all(root)}
    known = list(dict.fromkeys([*_attached(root), *boot.labels(root), *present]))
    found = [key for key in known
             if label in (None, key) or (key in present and label == present[key].name)]
    if len(found) == 1:
        return found[0], present.get(found[0])
    if not known:
        raise SetupError("no panel is enabled: run 'ssd-oled-setup enable MODULE' first")
    cause = "there are several panels" if found else f"no panel has the label {label!r}"
    raise SetupError(f"{cause}: give --label and one of {', '.join(known)}")


def _change_parameters(root: Path, label: str, device: Device | None, words: list[str]) -> None:
    entry = store.load(root).get(label, store.Entry())
    if entry.module:
        if not (adapter := adapters.with_identity(root, entry.adapter)):
            raise SetupError(f"the adapter of '{label}' is not there: plug it in first")
        attach.enable(root, adapter, entry.module, label,
                      parameters.merged(attach.words_of(entry), words), False)
        return

    # No overlay holds the depth, and a node of the user's own takes nothing.
    has_overlay = label in boot.labels(root)
    overrides = [word for word in words if not has_overlay or word.startswith("depth=")]
    if overrides and not device:
        raise SetupError(f"{overrides[0]} needs the panel's device: reboot first")
    override.parse([word for word in overrides if not word.endswith("=")])
    if len(overrides) < len(words):
        boot.change(root, label, [word for word in words if word not in overrides])
    if overrides and device:
        override.change(root, device.name, overrides, False)


def change(root: Path, name: str | None, words: list[str]) -> None:
    if not words:
        raise SetupError("name what to set, as in rotate=180 or dither=ordered")
    label, device = _choose(root, name)
    # The value of a control may have commas of its own.
    parts = [part for word in words
             for part in ([word] if word.startswith("icons=") else parameters.split([word]))]
    given = {key: controls.checked(key, text if equals else "on") if text or not equals else ""
             for key, equals, text in (part.partition("=") for part in parts)
             if key in controls.FORMS}
    values = {key: text for key, text in given.items() if text}
    if device and device.is_ours:
        controls.write(device, values)
    if others := [part for part in parts if part.partition("=")[0] not in given]:
        _change_parameters(root, label, device, others)
    if not given:
        return

    entries = store.load(root)
    entry = entries.setdefault(label, store.Entry())
    entry.controls = {key: text for key, text in (entry.controls | given).items() if text}
    store.save(root, entries)
    # A new parameter may have bound the panel afresh.
    if others and (device := _choose(root, label)[1]) and device.is_ours:
        controls.write(device, values)
    print(f"{label} gets", *(f"{key}={text}" for key, text in entry.controls.items()),
          *([] if entry.controls else ["no controls"]), "at each boot.")
