# SPDX-License-Identifier: GPL-2.0-only
"""A compiled device tree, read into nodes that can follow their references."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path

import libfdt  # type: ignore[import]


class BrokenTree(Exception):
    """The tree cannot be followed any further."""


class Node:
    """A node, with its properties as bytes."""

    def __init__(self, tree: Tree, name: str, parent: Node | None) -> None:
        self.tree = tree
        self.name = name
        self.parent = parent
        self.path: str = f"{parent.path.rstrip('/')}/{name}" if parent else "/"
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []

    def __str__(self) -> str:
        return self.path

    def cells(self, name: str) -> list[int]:
        value = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode().split("\0")[:-1]

    def is_a(self, compatible: str) -> bool:
        return compatible in self.strings("compatible")

    def lineage(self) -> Iterator[Node]:
        """This node, then each one above it."""
        yield self
        if self.parent:
            yield from self.parent.lineage()

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    @property
    def enabled(self) -> bool:
        return all(node.strings("status") in ([], ["okay"])
                   for node in self.lineage())

    def references(self, name: str,
                   count: str = "") -> list[tuple[Node, list[int]]]:
        """Each node that `name` lists, with its `count` cells of arguments."""
        cells = self.cells(name)
        found = []
        while cells:
            phandle = cells.pop(0)
            if not phandle:
                continue
            if phandle not in self.tree.phandles:
                raise BrokenTree(f"{self}: {name} points at no node")
            target = self.tree.phandles[phandle]
            size = target.cell(count)
            if len(cells) < size:
                raise BrokenTree(f"{self}: {name} has too few cells")
            found.append((target, cells[:size]))
            del cells[:size]
        return found

    def reference(self, name: str) -> Node:
        if not self.references(name):
            raise BrokenTree(f"{self}: {name} is missing")
        return self.references(name)[0][0]


class Tree:
    """The nodes of a .dtb or .dtbo, by path and by phandle."""

    def __init__(self, file: Path) -> None:
        self._fdt = libfdt.FdtRo(file.read_bytes())
        self.root = self._read(0, None)
        self.nodes = {node.path: node for node in self.root.walk()}
        self.phandles = {node.cell("phandle"): node
                         for node in self.root.walk()
                         if "phandle" in node.props}

    def _read(self, offset: int, parent: Node | None) -> Node:
        fdt, quiet = self._fdt, libfdt.QUIET_NOTFOUND
        node = Node(self, fdt.get_name(offset), parent)
        at = fdt.first_property_offset(offset, quiet)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            node.props[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, quiet)
        at = fdt.first_subnode(offset, quiet)
        while at >= 0:
            node.children.append(self._read(at, node))
            at = fdt.next_subnode(at, quiet)
        return node

    def labelled(self, label: str) -> Node:
        return self.nodes[self.nodes["/__symbols__"].strings(label)[0]]
