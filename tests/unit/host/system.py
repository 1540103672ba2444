# SPDX-License-Identifier: GPL-2.0-only
"""A folder that stands for a board's root file system."""
import shutil

from . import trees

from ssd_oled_setup.cli import main

TREE = "sys/firmware/devicetree/base"
PI = ("raspberrypi,4-model-b", "brcm,bcm2711"), ("i2c1", "spi0", "spidev0", "spidev1", "gpio")
BEAGLEBONE = (("ti,am335x-bone-black", "ti,am335x-bone", "ti,am33xx"),
              ("i2c2", "spi0", "ocp", "am33xx_pinmux", "gpio0", "gpio1", "gpio2"))


class System:
    def __init__(self, root, capsys, monkeypatch):
        trees.overlays()
        root.mkdir()
        self.root = root
        self._capsys = capsys
        self._monkeypatch = monkeypatch

    def write(self, name, data):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    def be(self, board):
        compatibles, labels = board
        self.write(f"{TREE}/compatible", "".join(f"{name}\0" for name in compatibles))
        for label in labels:
            self.write(f"{TREE}/__symbols__/{label}", "/\0")

    def boot_on(self, blob):
        """Show a compiled tree as the running one."""
        shutil.rmtree(self.root / TREE, ignore_errors=True)
        for path, node in trees.fdt.load(blob).walk():
            for name, value in node.properties.items():
                self.write(f"{TREE}{path}/{name}", value)

    def notes(self, line):
        return [note for note in self.run(line).splitlines() if note.startswith("Note")]

    def rests(self):
        """Tell whether restore finds nothing to do."""
        before = self.files()
        return self.run("restore") == "" and self.files() == before

    def files(self):
        return {str(path.relative_to(self.root)): path.read_bytes()
                for path in self.root.rglob("*") if path.is_file()}

    def run(self, line, status=0):
        self._monkeypatch.setattr("sys.argv", ["", *line.split(), "--root", str(self.root)])
        code = main()
        output = "".join(self._capsys.readouterr())
        assert code == status, output
        return output

    def refuses(self, line):
        before = self.files()
        output = self.run(line, status=1)
        assert self.files() == before
        return output
