# SPDX-License-Identifier: GPL-2.0-only
"""Plain files that stand for a panel that the running kernel has."""
import json

from .system import TREE

RECORD = "etc/ssd-oled/panels.json"
OPTIONS = "etc/modprobe.d/ssd-oled-panels.conf"
BUS = "/soc/i2c@7e804000"


class Running:
    """An SSD1306 on I2C. A stock overlay gives its node no label, and ours gives it one."""

    def __init__(self, system, label="", address=0x3c, driver="ssd-oled-i2c"):
        self.system, self.name, self.node = system, f"1-{address:04x}", f"{BUS}/oled@{address:x}"
        self.folder = f"sys/bus/i2c/devices/{self.name}"
        system.write(f"{TREE}{self.node}/compatible", "solomon,ssd1306\0")
        system.write(f"{TREE}{self.node}/solomon,com-invdir", "")
        system.write(f"{TREE}{self.node}/reg", address.to_bytes(4, "big"))
        system.write(f"{TREE}{BUS}/clock-frequency", (400_000).to_bytes(4, "big"))
        if label:
            system.write(f"{TREE}{self.node}/label", f"{label}\0")
        files = {"label": label, "status": "on", "invert": 0, "dither": "none", "lamp_test": 0,
                 "idle_off": 0, "graphics/fb1/name": "", "drm/card1/dev": "226:1",
                 f"backlight/{self.name}/brightness": 127, f"backlight/{self.name}/bl_power": 0,
                 "parameters": "width=128,height=64,depth=32,rotate=0,flip_x=0,inverted=1"}
        for name, value in files.items():
            self[name] = value
        (system.root / self.folder / "of_node").symlink_to(f"{system.root}/{TREE}{self.node}")
        (system.root / self.folder / "driver").symlink_to(f"../../drivers/{driver}")

    def __setitem__(self, name, value):
        self.system.write(f"{self.folder}/{name}", f"{value}\n")

    def __getitem__(self, pattern):
        path, = (self.system.root / self.folder).glob(pattern)
        return path.read_text().strip()


def shown(system, words=""):
    return json.loads(system.run(f"show --json {words}"))["panels"]


def saved(panel):
    return {name: one["value"] for name, one in panel["settings"].items()
            if one["source"] == "saved"}


def stored(system):
    """The files that outlast a reboot."""
    return {name: data for name, data in system.files().items() if not name.startswith("sys/")}
