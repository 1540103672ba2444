# SPDX-License-Identifier: GPL-2.0-only
"""The guest's files, as layers of an initramfs."""
import lzma
import os
import shutil
import stat
from fnmatch import fnmatch
from pathlib import Path
from typing import Sequence

from .debian import Archive
from .host import ROOT, cached, run
from .kernels import SUITE, Architecture, Kernel

GUEST = ROOT / "tests/guest"
# Modules of the kernel's that are wanted, besides those that ours depend on.
STOCK_MODULES = ("virtio_mmio", "virtio_console")
# Nothing in the guest reads these, and they are most of the bytes.
UNUSED = ("usr/share/doc", "usr/share/man", "usr/share/locale", "usr/share/info")


def archive(root: Path, target: Path) -> None:
    """Write a folder as a cpio archive of the "newc" kind."""
    with open(target, "wb") as out:
        def entry(number: int, name: str, mode: int, data: bytes) -> None:
            path = name.encode() + b"\0"
            fields = (number, mode, 0, 0, 1, 0, len(data), 0, 0, 0, 0, len(path), 0)
            for part in (b"070701" + b"%08x" * 13 % fields + path, data):
                out.write(part + bytes(-len(part) % 4))

        for number, path in enumerate(sorted(root.rglob("*")), 1):
            mode = path.lstat().st_mode
            data = (os.readlink(path).encode() if stat.S_ISLNK(mode) else
                    path.read_bytes() if stat.S_ISREG(mode) else b"")
            entry(number, str(path.relative_to(root)), mode, data)
        entry(0, "TRAILER!!!", 0, b"")


def _pack(folder: Path) -> None:
    for unused in UNUSED:
        shutil.rmtree(folder / "root" / unused, ignore_errors=True)
    archive(folder / "root", folder / "layer.cpio")


def packages(name: str, architecture: Architecture, *names: str,
             without: Sequence[str] = ()) -> Path:
    """A layer of Debian packages and all that they need, unpacked but not configured.

    Packages that match one of the shell patterns in without are left out.
    """
    def make(folder: Path) -> None:
        debian = Archive(SUITE, architecture.debian)
        debian.unpack(folder / "root", *(
            package for package in debian.closure(*names)
            if not any(fnmatch(package, pattern) for pattern in without)))
        _pack(folder)

    return cached(f"layers/{name}-{architecture.debian}", f"Fetching {name} for the guest",
                  [*names, *without], make) / "layer.cpio"


def programs(architecture: Architecture) -> Path:
    """A layer with the project's own programs."""
    sources = sorted(GUEST.glob("*.c"))

    def make(folder: Path) -> None:
        (folder / "root/bin").mkdir(parents=True)
        shutil.copy(GUEST / "init.sh", folder / "root/init")
        (folder / "root/init").chmod(0o755)
        for program in sources:
            run(f"{architecture.cross}gcc", "-O2", "-Wall", "-Werror", "-static", "-s", "-pthread",
                "-isystem", "/usr/include/libdrm", program, "-o",
                folder / "root/bin" / program.stem)
        _pack(folder)

    return cached(f"layers/programs-{architecture.debian}", "Building the guest's programs",
                  [GUEST / "init.sh", *sources], make) / "layer.cpio"


def _stock_closure(kernel: Kernel, names: set[str]) -> set[Path]:
    folder = kernel.root / "lib/modules" / kernel.release
    found: set[Path] = set()
    for line in (folder / "modules.dep").read_text().splitlines():
        paths = line.replace(":", "").split()
        if Path(paths[0]).name.split(".")[0].replace("-", "_") in names:
            found.update(folder / path for path in paths)
    return found


def modules(name: str, kernel: Kernel, built: Sequence[Path], stock: Sequence[str] = ()) -> Path:
    """A layer with the built modules and the kernel's own that they need, ready for modprobe."""
    def make(folder: Path) -> None:
        target = folder / "root/lib/modules" / kernel.release
        target.mkdir(parents=True)
        names = {*STOCK_MODULES, *stock}
        for module in built:
            run(f"{kernel.architecture.cross}strip", "-g", module, "-o", target / module.name)
            needs = run("/sbin/modinfo", "-F", "depends", module).strip()
            names.update(needs.replace("-", "_").split(","))
        for module in _stock_closure(kernel, names):
            data = module.read_bytes()
            if not (path := target / module.name.removesuffix(".xz")).exists():
                path.write_bytes(lzma.decompress(data) if module.suffix == ".xz" else data)
        for builtin in (kernel.root / "lib/modules" / kernel.release).glob("modules.builtin*"):
            shutil.copy(builtin, target)
        run("/sbin/depmod", "-b", folder / "root", kernel.release)
        _pack(folder)

    return cached(f"layers/modules-{name}", f"Packing the modules for {name}",
                  [kernel.release, *stock, *built], make) / "layer.cpio"


def base(architecture: Architecture) -> list[Path]:
    return [packages("busybox", architecture, "busybox-static"), programs(architecture)]
