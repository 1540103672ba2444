# SPDX-License-Identifier: GPL-2.0-only
"""Device trees as nested dictionaries."""
import contextlib
import struct
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator

import libfdt

from .. import SetupError

HEADER_SIZE = 40


@dataclass(eq=False)
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def walk(self, path: str = "") -> Iterator[tuple[str, "Node"]]:
        yield path or "/", self
        for child in self.children:
            yield from child.walk(f"{path}/{child.name}")

    def child(self, name: str) -> "Node":
        """Return the child, or an empty node if there is none."""
        return next((child for child in self.children if child.name == name), Node(name))

    def cells(self, name: str) -> list[int]:
        return cells(self.properties.get(name, b""))

    def strings(self, name: str) -> list[str]:
        return strings(self.properties.get(name, b""))


def cells(value: bytes) -> list[int]:
    return [cell for cell, in struct.iter_unpack(">I", value[:len(value) & ~3])]


def line_of(specifier: list[int]) -> int:
    """A GPIO's number. Allwinner's controllers have a bank of 32 lines in front of it."""
    return specifier[0] * 32 + specifier[1] if len(specifier) == 3 else specifier[0]


def strings(value: bytes) -> list[str]:
    return value.decode(errors="replace").split("\0")[:-1]


def _read(tree: libfdt.Fdt, offset: int) -> Node:
    node = Node(tree.get_name(offset))
    at = tree.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
    while at >= 0:
        found = tree.get_property_by_offset(at)
        node.properties[found.name] = bytes(found)
        at = tree.next_property_offset(at, libfdt.QUIET_NOTFOUND)
    at = tree.first_subnode(offset, libfdt.QUIET_NOTFOUND)
    while at >= 0:
        node.children.append(_read(tree, at))
        at = tree.next_subnode(at, libfdt.QUIET_NOTFOUND)
    return node


def parse(blob: bytes) -> Node:
    # libfdt takes the header on trust until it has checked it.
    if len(blob) < HEADER_SIZE or libfdt.fdt_check_full(bytearray(blob), len(blob)):
        raise ValueError
    return _read(libfdt.Fdt(blob), 0)


def load(path: Path) -> Node:
    try:
        return parse(path.read_bytes())
    except (ValueError, TypeError, RecursionError, libfdt.FdtException):
        raise SetupError(f"{path} is damaged: it is not a device tree") from None


def load_folder(folder: Path) -> Node:
    """Read a tree as sysfs shows it. Some properties are for root alone."""
    node = Node(folder.name)
    for path in sorted(folder.iterdir()):
        with contextlib.suppress(PermissionError):
            if path.is_dir():
                node.children.append(load_folder(path))
            else:
                node.properties[path.name] = path.read_bytes()
    return node


def flatten(root: Node) -> bytes:
    out = libfdt.FdtSw()

    def write(node: Node) -> None:
        with out.add_node(node.name):
            for name, value in node.properties.items():
                out.property(name, value)
            for child in node.children:
                write(child)

    out.finish_reservemap()
    write(root)
    # Unlike the other calls, the last makes no room for itself.
    out.resize(out.totalsize() + out.INC_SIZE)
    tree = out.as_fdt()
    tree.pack()
    return bytes(tree.as_bytearray())


def why_not_applied(root: Node, overlay: bytes) -> str:
    """Try an overlay with the library that U-Boot uses. Returns "" if it applies."""
    tree = libfdt.Fdt(flatten(Node("", root.properties, root.children)))
    tree.resize(tree.totalsize() + len(overlay))
    error = libfdt.fdt_overlay_apply(tree.as_bytearray(), bytearray(overlay))
    return str(libfdt.fdt_strerror(error)) if error else ""
