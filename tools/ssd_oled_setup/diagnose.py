# SPDX-License-Identifier: GPL-2.0-only
"""Follow the way from the boot file to the glass, and say where it ends."""
from pathlib import Path

from . import SetupError, attach, boot, catalogue, desktop, devices, kernel, store
from .devices import CHIP, DRIVERS, Device, read

HELD = "A picture keeps the console off it. 'ssd-oled-show --release' gives it back."


def _log_of(device: Device) -> list[str]:
    """Return the driver's last messages about the device."""
    if (lines := kernel.log(device.root)) is None:
        return ["(run this as root to see the kernel's log)"]
    prefix = f";{DRIVERS[device.bus]} {device.name}: "
    return [f"kernel: {line.partition(prefix)[2]}" for line in lines if prefix in line][-3:]


def _why_unbound(device: Device) -> list[str]:
    root, module = device.root, DRIVERS[device.bus]
    if (root / "sys/bus" / device.bus / "drivers" / module).exists():
        return [f"{module} is loaded, but has refused the device or waits for its GPIO lines or "
                "supplies.", *_log_of(device)]
    return [kernel.why_not_loaded(root, module)]


def _why_taken(device: Device) -> list[str]:
    module = DRIVERS[device.bus]
    log = [line for line in _log_of(device) if line.startswith("kernel")]
    if log:
        cause = [f"{module} refused it first.", *log]
    elif (device.root / "sys/bus" / device.bus / "drivers" / module).exists():
        cause = ["That one came first. If it is in the initramfs, run 'sudo update-initramfs -u'. "
                 "If it is built in, unbind it as troubleshooting.md shows."]
    else:
        cause = _why_unbound(device)
    return [f"Another driver, {device.driver}, is bound.", *cause]


def _faults(device: Device) -> list[str]:
    if not device.driver:
        return ["No driver is bound.", *_why_unbound(device)]
    if not device.is_ours:
        return _why_taken(device)

    faults = []
    status = read(device.folder / "status")
    if status == "unreachable" and device.bus == "i2c":
        address = int(device.name.rpartition("-")[2], 16)
        faults += [f"No acknowledge at address {address:#x}. Check power, SDA and SCL, and try "
                   f"address={address ^ 1:#x}. A module with a RES pin needs it high.",
                   *_log_of(device)]
    elif status == "unreachable":
        faults += ["Transfers fail, or a supply does not switch on.", *_log_of(device)]
    elif status == "off":
        faults.append("The display is switched off: it is blanked, or no program has set a mode. "
                      "'ssd-oled-setup test' switches it on.")
    faults += [f"The node cannot work as meant: {line}."
               for line in read(device.folder / "warnings").splitlines()]
    return faults


def _nodes_without_device(root: Path, found: list[Device]) -> list[str]:
    tree = root / catalogue.LIVE_TREE
    used = {device.node.resolve() for device in found}
    faults = []
    for path in sorted(tree.rglob("compatible")):
        if CHIP.search(read(path)) and path.parent.resolve() not in used:
            off = [node for node in path.relative_to(tree).parents
                   if read(tree / node / "status") not in ("", "ok", "okay")]
            cause = (f"/{off[0]} is disabled" if off else
                     "its bus has no driver, or another device has its address or chip select")
            faults.append(f"The node /{path.parent.relative_to(tree)} has no device: {cause}.")
    return faults


def _panels_without_node(root: Path) -> list[str]:
    tree = root / catalogue.LIVE_TREE
    live = {read(path.with_name("label")) for path in tree.rglob("compatible")
            if CHIP.search(read(path))}
    try:
        return [f"'{label}' is enabled in {file.path}, but has no node in the running device tree. "
                + ("Reboot. If you have, the boot loader did not apply the overlay."
                   if file.overlay_of(label) else "Its overlay file is gone: "
                   "run 'sudo ssd-oled-setup restore'.")
                for file in boot.files_in_use(root) for label in file.labels() if label not in live]
    except (SetupError, OSError) as error:
        return [f"The boot file cannot be read: {error}."]


def _panels_not_made(root: Path) -> list[str]:
    faults = []
    for label, entry in store.load(root).items():
        if not entry.module:
            continue
        if not (device := attach.device_of(root, entry)):
            faults.append(f"'{label}' is enabled on the adapter {entry.adapter.get('name')!r}, "
                          "which is not there, or is there twice.")
        elif not device.folder.exists():
            faults.append(f"'{label}' is enabled, but {device.name} has not been made. " + (
                "'sudo ssd-oled-setup bind' does that, or says why not."
                if (root / "sys/bus/i2c/drivers" / attach.DRIVER).exists()
                else kernel.why_not_loaded(root, attach.DRIVER)))
    return faults


def diagnose(root: Path) -> bool:
    """Print the findings, and return whether all is well."""
    found = devices.find_all(root)
    general = _nodes_without_device(root, found) + _panels_without_node(root)
    general += _panels_not_made(root)
    if not found and not general:
        general = ["The device tree has no node for a panel. Run 'sudo ssd-oled-setup enable "
                   "MODULE' and reboot, or 'sudo ssd-oled-setup detect' to look for one on I2C."]
    well = not general
    for line in general:
        print(line)
    for device in found:
        faults = _faults(device)
        well &= not faults
        where = f", as /dev/{device.framebuffer}" if device.framebuffer else ""
        blind = ("The chip acknowledges." if device.bus == "i2c" else
                 "This bus has no acknowledge, so a wrong wire shows no error.")
        lines = faults or [f"The display is on{where}. {blind}", *device.covered(),
                           *desktop.state(device),
                           *[HELD] * (read(device.folder / "console") == "0"),
                           "If it is dark all the same, see troubleshooting.md in the manual."]
        print(f"{device}:", *lines, *device.rivals(), sep="\n  ")
    return well
