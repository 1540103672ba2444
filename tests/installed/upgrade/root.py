# SPDX-License-Identifier: GPL-2.0-only
"""A throwaway layer over a Debian root, and the ways to install a checkout in it."""
from pathlib import Path

from harness.host import HarnessError, run

from . import image
from .checkout import Checkout

# Each command mounts in a namespace of its own, so that nothing can stay mounted.
MOUNT = """mount -t overlay -o "lowerdir=$2,upperdir=upper,workdir=work" overlay "$0"
mkdir -p "$0/host"
mount --bind -o ro "$3" "$0/host"
"""
WAYS = ("make", "deb")


class Root:
    """The root sees the folder of the checkouts as /host."""

    def __init__(self, suite: str, folder: Path, checkouts: Path) -> None:
        self._folder, self._checkouts = folder, checkouts
        for name in ("upper", "work", "root"):
            (folder / name).mkdir()
        (folder / "lower").symlink_to(image.base(suite))
        self.stock = self.sh("uname -r").strip()

    def sh(self, script: str) -> str:
        output = run(*image.NAMESPACES, "sh", "-ec", MOUNT + image.ENTER, "root", script, "lower",
                     self._checkouts, cwd=self._folder)
        print(f"# {script}\n{output}")
        return output

    def attempt(self, script: str) -> tuple[bool, str]:
        try:
            return True, self.sh(script)
        except HarnessError as error:
            print(error)
            return False, str(error)

    def release(self, flavour: str) -> str:
        return "{0}-{2}-{1}".format(*self.stock.rsplit("-", 1), flavour)

    def add_kernel(self, flavour: str, parts: str = "image headers") -> str:
        names = (f"linux-{part}-{self.release(flavour)}" for part in parts.split())
        return self.sh(f"apt-get install -y {' '.join(names)}")

    def install(self, way: str, checkout: Checkout) -> str:
        return self.sh(checkout.command(way))

    def remove(self, way: str, checkout: Checkout) -> str:
        return self.sh(f"make -C /host/{checkout.mark} uninstall" if way == "make"
                       else "apt-get purge -y ssd-oled-dkms")

    def mark_in(self, release: str) -> str:
        """Name the checkout whose module a kernel would load."""
        return self.sh(f"modinfo -k {release} -F description ssd-oled-i2c 2>/dev/null || :").strip()

    def in_initramfs(self, release: str, script: str) -> str:
        return self.sh(f"cd $(mktemp -d); unmkinitramfs /boot/initrd.img-{release} .; {script}")

    def mark_in_initramfs(self, release: str) -> str:
        return self.in_initramfs(release, "find $PWD -name 'ssd-oled-i2c.ko*' "
                                          "-exec modinfo -F description {} +").strip()

    def leftovers(self) -> list[str]:
        return self.sh("find /boot /etc /run /usr /var/lib -name '*ssd-oled*'").split()
