# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that the board boots: Debian's stock images, and builds from Debian's sources."""
import re
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Callable

from . import supply
from .debian import Archive, host_suite
from .host import CACHE, JOBS, ROOT, HarnessError, cached, run

SUITE = host_suite()
CONFIGS = ROOT / "tests/support/board/configs"
# For the demo and the real clients: the first of these that Debian has.
MAIN = ("6.12", "6.1")


@dataclass(frozen=True)
class Architecture:
    debian: str
    kernel: str
    flavour: str
    cross: str
    qemu: str
    cpu: str

    @property
    def make_flags(self) -> list[str]:
        # Debian's headers ask for their own suite's compiler by its number.
        return [f"ARCH={self.kernel}", f"CROSS_COMPILE={self.cross}", f"CC={self.cross}gcc"]


ARM64 = Architecture("arm64", "arm64", "arm64", "aarch64-linux-gnu-",
                     "qemu-system-aarch64", "cortex-a53")
AMD64 = Architecture("amd64", "x86_64", "amd64", "x86_64-linux-gnu-",
                     "qemu-system-x86_64", "Nehalem")
ARMHF = Architecture("armhf", "arm", "armmp", "arm-linux-gnueabihf-",
                     "qemu-system-arm", "cortex-a15")


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: Architecture
    release: str
    image: Path
    build: Path
    root: Path  # holds lib/modules/<release>

    def has(self, option: str) -> bool:
        config = (self.build / ".config").read_text()
        return bool(re.search(rf"^CONFIG_{option}=[ym]", config, re.MULTILINE))


def source(series: str) -> Path:
    """Return Debian's source tree of a series such as "6.12", or of the "newest"."""
    def unpack(folder: Path) -> None:
        if series == "newest":
            supply.unpack_newest_source(folder)
        else:
            supply.unpack_source(SUITE, series, folder)

    return cached(f"{series}/source", f"Fetching the source of Linux ({series})",
                  [supply.NEWEST_SERIES if series == "newest" else series], unpack)


def configure(tree: Path, folder: Path, configs: list[Path]) -> list[str]:
    """Configure a build of tree in folder, and return the make command for it."""
    make = ["make", "-s", "-C", str(tree), f"O={folder}", *ARM64.make_flags]
    run(*make, "tinyconfig")
    run(tree / "scripts/kconfig/merge_config.sh", "-m", ".config", *configs, cwd=folder)
    run(*make, "olddefconfig")
    return make


def _built(name: str, series: str, *fragments: str) -> Kernel:
    tree = source(series)
    configs = [CONFIGS / fragment for fragment in fragments]

    def build(folder: Path) -> None:
        make = configure(tree, folder, configs)
        run(*make, JOBS, "Image", "modules")
        run(*make, f"INSTALL_MOD_PATH={folder}/root", "modules_install")

    folder = cached(f"{series}/build", f"Building Linux ({name}), about 10 minutes on two cores",
                    [*configs, tree / "Makefile", SUITE], build, incremental=True)
    release = (folder / "include/config/kernel.release").read_text().strip()
    return Kernel(name, ARM64, release, folder / "arch/arm64/boot/Image", folder, folder / "root")


def _use_armhf_modpost(folder: Path, archive: Archive, kbuild: str) -> None:
    """A 64-bit host's modpost gets the sizes of 32-bit device tables wrong, so emulate armhf's."""
    archive.unpack(folder / "armhf", kbuild)
    modpost = f"usr/lib/{kbuild}/scripts/mod/modpost"
    (folder / modpost).write_text(f"#!/bin/sh\nexec qemu-arm -L /usr/{ARMHF.cross.rstrip('-')} "
                                  f'"{folder}/armhf/{modpost}.real-lsb-32" "$@"\n')


def _stock(suite: str, series: str, architecture: Architecture, name: str) -> Kernel:
    def image_in(folder: Path) -> tuple[Path, str]:
        image = next((folder / "boot").glob("vmlinuz-*"))
        return image, image.name.removeprefix("vmlinuz-")

    def unpack(folder: Path) -> None:
        archive, kbuild = supply.unpack_stock(suite, series, architecture.debian,
                                              architecture.flavour, folder)
        if architecture is ARMHF:
            _use_armhf_modpost(folder, archive, kbuild)
        release = image_in(folder)[1]
        makefile = folder / f"usr/src/linux-headers-{release}/Makefile"
        makefile.write_text(makefile.read_text().replace("/usr/src/", f"{folder}/usr/src/"))
        if not (folder / "lib").exists():
            (folder / "lib").symlink_to("usr/lib")
        run("/sbin/depmod", "-b", folder, release)

    folder = cached(f"stock-{series}-{suite}-{architecture.debian}",
                    f"Fetching Debian's stock kernel ({name})", [series], unpack)
    image, release = image_in(folder)
    return Kernel(name, architecture, release, image,
                  folder / f"usr/src/linux-headers-{release}", folder)


KERNELS: dict[str, Callable[[str], Kernel]] = {
    "6.12-debug": lambda name: _built(name, "6.12", "board.config", "debug.config"),
    "newest": lambda name: _built(name, "newest", "board.config"),
    "6.12": partial(_stock, SUITE, "6.12", ARM64),
    "6.12-bookworm": partial(_stock, "bookworm", "6.12", ARM64),
    "6.12-pc": partial(_stock, "trixie", "6.12", AMD64),
    "6.1": partial(_stock, "bookworm", "6.1", ARM64),
    "6.1-armhf": partial(_stock, "bookworm", "6.1", ARMHF),
}


@cache
def kernel(name: str) -> Kernel:
    if name in KERNELS:
        return KERNELS[name](name)
    if re.fullmatch(r"\d+\.\d+", name):
        return _built(name, name, "board.config")
    raise HarnessError(f"no kernel named '{name}': choose from {', '.join(KERNELS)}, "
                       "or a series such as 6.18")


@cache
def main_kernel() -> Kernel:
    """The choice is kept, so that a full cache needs no network."""
    choice = CACHE / f"main-{SUITE}"
    if not choice.exists():
        chosen = supply.first_to_work("A stock kernel", (partial(kernel, name) for name in MAIN))
        choice.write_text(chosen.name)
    return kernel(choice.read_text())
