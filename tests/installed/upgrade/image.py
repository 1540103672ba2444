# SPDX-License-Identifier: GPL-2.0-only
"""A Debian root with DKMS, an initramfs and a stock kernel, and two more kernels to install."""
from pathlib import Path

from harness.debian import mirrors
from harness.host import cached, run

# Of /proc and /sys the root gets only the first, and nothing in it may load a module.
ENTER = """mount -t proc proc "$0/proc"
exec setpriv --bounding-set -sys_module,-sys_boot chroot "$0" /usr/bin/env -i HOME=/root LC_ALL=C \\
    PATH=/usr/sbin:/usr/bin:/sbin:/bin DEBIAN_FRONTEND=noninteractive sh -ec "$1"
"""
NAMESPACES = ("unshare", "--mount", "--pid", "--fork", "--kill-child")
FILES = {
    # depmod and mkinitramfs run often, and take their time by the number of modules.
    "etc/dpkg/dpkg.cfg.d/small": """force-unsafe-io
path-exclude=/usr/share/locale/*
path-exclude=/usr/share/doc/*
path-exclude=*/lib/modules/*.ko*
path-include=*/lib/modules/*/drm_buddy.ko*
""",
    "etc/apt/apt.conf.d/small": 'APT::Install-Recommends "false";\nDpkg::Use-Pty "false";\n',
    "etc/initramfs-tools/conf.d/small": "MODULES=list\nBUSYBOX=n\nCOMPRESS=zstd\n"
                                        "COMPRESSLEVEL=1\nRESUME=none\nFSTYPE=none\n",
    "usr/sbin/policy-rc.d": "#!/bin/sh\nexit 101\n",
    "usr/bin/uname.running": '#!/bin/sh\n[ "$*" != -r ] || exec cat /etc/running\n'
                             'exec uname.distrib "$@"\n',
}
SETUP = """arch=$(dpkg --print-architecture)
apt-get update
apt-get install -y dkms gcc libc6-dev make python3 udev device-tree-compiler initramfs-tools zstd \\
    python3-libfdt linux-image-$arch linux-headers-$arch
apt-get clean
apt-get install -y --download-only plymouth linux-image-cloud-$arch \\
    linux-headers-cloud-$arch linux-image-rt-$arch linux-headers-rt-$arch
ls /lib/modules >/etc/running
dpkg-divert --rename "$(dpkg -L coreutils | grep bin/uname)"
ln -s uname.running /usr/bin/uname
"""


def base(suite: str) -> Path:
    def make(folder: Path) -> None:
        root = folder / "root"
        run(*NAMESPACES, "debootstrap", "--variant=minbase", suite, root, mirrors()[0])
        for name, text in FILES.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
            (root / name).chmod(0o755 if text.startswith("#!") else 0o644)
        run(*NAMESPACES, "sh", "-ec", ENTER, root, SETUP)

    return cached(f"upgrade/{suite}", f"Installing Debian {suite} in a folder",
                  [SETUP, *FILES.values()], make) / "root"
