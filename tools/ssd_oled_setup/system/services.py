# SPDX-License-Identifier: GPL-2.0-only
"""The systemd services that put something on a panel at each boot."""
import subprocess
from importlib.util import find_spec
from pathlib import Path

from .. import SetupError

CONSOLE, STATUS = "ssd-oled-console.service", "ssd-oled-status.service"
FONTS = "usr/share/fonts/X11/misc"


def enable(root: Path, name: str, *options: str) -> None:
    if root != Path("/") or not (root / "run/systemd/system").is_dir():
        raise SetupError(f"the panel is saved, but systemd is not running, so {name} cannot be "
                         "enabled")
    done = subprocess.run(["systemctl", "--quiet", "enable", *options, name],
                          capture_output=True, text=True)
    if done.returncode:
        raise SetupError(f"the panel is saved, but {name} cannot be enabled: {done.stderr.strip()}")


def start_status_screen(root: Path) -> None:
    modules = {"python3-ssd-oled": "ssd_oled", "python3-pil": "PIL", "python3-psutil": "psutil"}
    missing = [package for package, module in modules.items() if not find_spec(module)]
    if not (root / FONTS).is_dir():
        missing.append("xfonts-base")
    if missing:
        raise SetupError(f"the panel is saved, but the status screen needs more packages. Run "
                         f"'sudo apt install {' '.join(missing)}', and then 'sudo systemctl "
                         f"enable --now {STATUS}'")
    enable(root, STATUS, "--now")
