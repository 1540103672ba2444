# SPDX-License-Identifier: GPL-2.0-only
"""A compiled overlay: its parameters, which follow the Raspberry Pi's scheme, and its claims."""
import re
import struct
from pathlib import Path
from typing import Iterator, Sequence

from .. import SetupError
from . import fdt, values
from .fdt import Node

# A phandle, then "property", "property?" or "property:offset", each with an optional "=value".
# dts/other/spi.dtso explains "property@" and "property!".
TARGET = re.compile(rb"(....)([^\0]*)\0", re.DOTALL)
ACTION = re.compile(r"([^?:=@!]+)([?!]|:\d+|@\d*)?(?:=(.*))?")
# A flattened overlay keeps its request in this property of its root, which is never applied.
REQUEST = "ssd-oled-setup,request"
UNRESOLVED = 0xffffffff


class Overlay:
    def __init__(self, path: Path, settings: Sequence[str] = ()) -> None:
        self.path = path
        self.settings = settings
        self._root = fdt.load(path)
        self._overrides = self._root.child("__overrides__").properties
        # Parameters rename nodes, so the references to the board's labels are kept by node.
        nodes = dict(self._root.walk())
        fixups = self._root.child("__fixups__")
        self._references: list[tuple[str, Node, str, int]] = []
        try:
            for symbol in fixups.properties:
                for use in fixups.strings(symbol):
                    where, name, offset = use.split(":")
                    self._references.append((symbol, nodes[where], name, int(offset)))
        except (KeyError, ValueError):
            raise SetupError(f"{path} is damaged: it refers to nodes that it lacks") from None
        for setting in settings:
            self._set(setting)

    @property
    def parameter_names(self) -> list[str]:
        return list(self._overrides)

    @property
    def request(self) -> list[str]:
        """The overlay's name, then its settings. Empty if a flattened one does not say."""
        if self._overrides:
            return [self.path.stem, *self.settings]
        return fdt.strings(self._root.properties.get(REQUEST, b""))

    def is_given(self, name: str) -> bool:
        return any(setting.partition("=")[0] == name for setting in self.request[1:])

    def _set(self, setting: str) -> None:
        name, has_value, text = setting.partition("=")
        if name not in self._overrides:
            raise SetupError(f"{self.path.stem} has no parameter '{name}' on this board: "
                             f"it has {', '.join(self._overrides)}")
        if not re.fullmatch(r"[\w@/.,:+-]*", text, re.ASCII):
            raise SetupError(f"{name} is {text!r}, which a boot file cannot hold")
        nodes = {node.properties.get("phandle"): node for _, node in self._root.walk()}
        for phandle, action in TARGET.findall(self._overrides[name]):
            if phandle in nodes:
                self._change(nodes[phandle], action.decode(), name, text if has_value else None)
            else:
                self._switch_fragments(action.decode())

    def _change(self, node: Node, action: str, name: str, given: str | None) -> None:
        found = ACTION.fullmatch(action)
        assert found
        key, kind, fixed = found.groups()
        if fixed and given is not None and kind is None:
            raise SetupError(f"{name} takes no value")
        if kind == "?":
            node.properties.pop(key, None)
            if values.flag(name, fixed or ("on" if given is None else given)):
                node.properties[key] = b""
        elif not (text := fixed or given):
            raise SetupError(f"{name} needs a value, as in {name}=...")
        elif kind == "!":
            node.children.append(Node(text, {key: b"disabled\0"}))
        elif kind and kind[0] == "@":
            flags = [kind[1:]] if kind != "@" else []
            self._refer(node, key, name, text.split(":") + flags)
        elif kind:
            value, at = int(fixed) if fixed else values.number(name, text), int(kind[1:])
            old = node.properties.get(key, b"")
            node.properties[key] = old[:at] + struct.pack(">I", value) + old[at + 4:]
            if key == "reg":
                node.name = f"{node.name.partition('@')[0]}@{value:x}"
        else:
            node.properties[key] = text.encode() + b"\0"

    def _refer(self, node: Node, key: str, name: str, words: list[str]) -> None:
        """The words are a label of the board and the cells that follow its phandle."""
        cells = [UNRESOLVED, *(values.number(f"a cell of {name}", word) for word in words[1:])]
        node.properties[key] = struct.pack(f">{len(cells)}I", *cells)
        self._references = [*(use for use in self._references if use[1:3] != (node, key)),
                            (words[0], node, key, 0)]

    def _switch_fragments(self, action: str) -> None:
        for sign, number in re.findall(r"([+-])(\d+)", action):
            for fragment in self._root.children:
                if re.fullmatch(f"fragment[@-]{number}", fragment.name):
                    fragment.children[0].name = "__overlay__" if sign == "+" else "__dormant__"

    @property
    def labels_needed(self) -> set[str]:
        return {symbol for symbol, *_ in self._references}

    def _active(self) -> Iterator[tuple[Node, Node]]:
        for fragment in self._root.children:
            for _, node in fragment.child("__overlay__").walk():
                yield fragment, node

    def _panel_and_fragment(self) -> tuple[Node, Node]:
        for fragment, node in self._active():
            if "compatible" in node.properties:
                return node, fragment
        raise SetupError(f"{self.path} has no panel")

    @property
    def panel(self) -> Node:
        return self._panel_and_fragment()[0]

    @property
    def controller(self) -> Node:
        """What the overlay sets in the panel's parent."""
        return self._panel_and_fragment()[1].child("__overlay__")

    @property
    def bus(self) -> str:
        """The label, alias or path of the panel's parent."""
        fragment = self._panel_and_fragment()[1]
        return (fdt.strings(fragment.properties.get("target-path", b""))
                or [symbol for symbol, user, *_ in self._references if user is fragment])[0]

    @property
    def board(self) -> str:
        names = self._root.strings("compatible")
        return ("beaglebone" if "ti,am335x-bone" in names else
                "other" if "ssd-oled,other-board" in names else "raspberrypi")

    @property
    def i2c_hertz(self) -> int | None:
        """The clock that it gives the whole bus, if that is I2C."""
        return next(iter(self.controller.cells("clock-frequency")), None)

    def _jobs(self) -> list[tuple[str, int, str]]:
        """Each GPIO's controller and line, with the property that names it."""
        jobs = []
        for _, node in self._active():
            for symbol, user, name, offset in self._references:
                if user is node and name.endswith("-gpios"):
                    cells, at = node.cells(name), offset // 4
                    specifier = cells[1:] if len(cells) == 4 else cells[at + 1:at + 3]
                    jobs.append((symbol, fdt.line_of(specifier), name))
        return jobs

    @property
    def lines(self) -> list[tuple[str, int]]:
        """Each GPIO line, as its controller's label and its number."""
        return [(symbol, line) for symbol, line, _ in self._jobs()]

    @property
    def pads(self) -> list[int]:
        return [pad for _, node in self._active()
                for pad in node.cells("pinctrl-single,pins")[::3]]

    @property
    def nodes_disabled(self) -> set[str]:
        return {node.name for _, node in self._active() if node.strings("status") == ["disabled"]}

    def claims(self) -> list[tuple[str, str]]:
        """Name the bus address and the GPIO lines, each with the use for which panels share it."""
        place = [f"address {address:#x} of {self.bus}" for address in self.panel.cells("reg")[:1]]
        uses = {"reset-gpios": "reset", "dc-gpios": f"D/C# of {self.bus}" if place else ""}
        return [((place or ["the parallel bus"])[0], ""),
                *((f"line {line} of {symbol}", uses.get(job, ""))
                  for symbol, line, job in self._jobs())]

    def without_parameters(self) -> bytes:
        """Flatten it as now set, for a boot loader that knows no parameters."""
        root = self._root
        root.properties[REQUEST] = "".join(f"{word}\0" for word in self.request).encode()
        for holder in (root, root.child("__local_fixups__")):
            holder.children = [node for node in holder.children if node.name != "__overrides__"]
        for fragment in root.children:
            # Only parameters refer to it, and libfdt would let it replace the target's phandle.
            fragment.child("__overlay__").properties.pop("phandle", None)

        paths = {node: path for path, node in root.walk()}
        if root.child("__fixups__") not in root.children:
            root.children.append(Node("__fixups__"))
        fixups = root.child("__fixups__").properties
        fixups.clear()
        for symbol, node, name, offset in self._references:
            if name in node.properties:
                use = f"{paths[node]}:{name}:{offset}\0".encode()
                fixups[symbol] = fixups.get(symbol, b"") + use
        return fdt.flatten(root)
