# SPDX-License-Identifier: GPL-2.0-only
"""A compiled device tree, read into nodes that can follow their references.

The file is parsed here, because a board may lack libfdt's Python binding.
"""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from pathlib import Path

MAGIC = 0xD00DFEED
BEGIN_NODE, END_NODE, PROPERTY, NOP = 1, 2, 3, 4


class BrokenTree(Exception):
    """The tree cannot be followed any further."""


def pack(*cells: int) -> bytes:
    return struct.pack(f">{len(cells)}I", *cells)


class Node:
    """A node, with its properties as bytes."""

    def __init__(self, tree: Tree, name: str, parent: Node | None) -> None:
        self.tree = tree
        self.name = name
        self.parent = parent
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []
        self.changed_by = ""  # the overlay that last added or changed it
        if parent:
            parent.children.append(self)

    def __str__(self) -> str:
        return self.path

    @property
    def path(self) -> str:
        return f"{self.parent.path.rstrip('/')}/{self.name}" if self.parent else "/"

    @property
    def labels(self) -> list[str]:
        return [label for label, node in self.tree.labels.items() if node is self]

    @property
    def short_name(self) -> str:
        """What a user calls it: its label, or else its path."""
        return min(self.labels, key=len, default=self.path)

    @property
    def enabled(self) -> bool:
        return all(node.strings("status") in ([], ["okay"], ["ok"]) for node in self.lineage())

    def cells(self, name: str) -> list[int]:
        value = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode(errors="replace").split("\0")[:-1]

    def is_a(self, pattern: str) -> bool:
        """Does one of its compatibles match this regular expression?"""
        return any(re.fullmatch(pattern, name) for name in self.strings("compatible"))

    def child(self, name: str) -> Node | None:
        return next((node for node in self.children if node.name == name), None)

    def lineage(self) -> Iterator[Node]:
        """This node, then each one above it."""
        yield self
        if self.parent:
            yield from self.parent.lineage()

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.walk()

    def references(self, name: str, count: str = "") -> list[tuple[Node, list[int]]]:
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
            if count and count not in target.props:
                raise BrokenTree(f"{self}: {name} points at {target}, which has no {count}")
            size = target.cell(count)
            if len(cells) < size:
                raise BrokenTree(f"{self}: {name} needs {size} cells after {target.short_name}")
            found.append((target, cells[:size]))
            del cells[:size]
        return found

    def reference(self, name: str) -> Node | None:
        return next((node for node, _ in self.references(name)), None)


class Tree:
    """The nodes of a .dtb or .dtbo, by path, label and phandle."""

    def __init__(self, file: Path) -> None:
        try:
            self.root = self._parse(file.read_bytes())
        except (struct.error, ValueError, IndexError):
            raise BrokenTree(f"{file} is not a compiled device tree") from None
        self.phandles = {node.cell("phandle"): node for node in self.root.walk()
                         if "phandle" in node.props}
        self.labels: dict[str, Node] = {}
        if symbols := self.root.child("__symbols__"):
            for label in symbols.props:
                if node := self.find("".join(symbols.strings(label))):
                    self.labels[label] = node

    def _parse(self, blob: bytes) -> Node:
        magic, _, at, names = struct.unpack_from(">4I", blob)
        if magic != MAGIC:
            raise ValueError
        open_nodes: list[Node] = []
        while True:
            token, = struct.unpack_from(">I", blob, at)
            at += 4
            if token == BEGIN_NODE:
                end = blob.index(0, at)
                parent = open_nodes[-1] if open_nodes else None
                open_nodes.append(Node(self, blob[at:end].decode(), parent))
                at = end + 1
            elif token == PROPERTY:
                size, name = struct.unpack_from(">2I", blob, at)
                name += names
                at += 8
                open_nodes[-1].props[blob[name:blob.index(0, name)].decode()] = blob[at:at + size]
                at += size
            elif token == END_NODE:
                node = open_nodes.pop()
                if not open_nodes:
                    return node
            elif token != NOP:
                raise ValueError
            at += -at % 4

    def find(self, path: str) -> Node | None:
        """As in libfdt, a path may start with an alias, and may leave unit addresses out."""
        first, *names = path.rstrip("/").split("/")
        node: Node | None = self.root
        if first:
            aliases = self.root.child("aliases")
            alias = "".join(aliases.strings(first)) if aliases else ""
            node = self.find(alias) if alias.startswith("/") else None
        for name in names:
            node = node and (node.child(name) or next(
                (child for child in node.children if child.name.startswith(name + "@")), None))
        return node

    def named(self, word: str) -> Node | None:
        """The node with this label or path. Aliases do not count: their numbers mislead."""
        return self.find(word) if word.startswith("/") else self.labels.get(word.lstrip("&"))

    def devices(self) -> Iterator[Node]:
        """Every enabled node, but for those that only describe the tree."""
        for top in self.root.children:
            if not top.name.startswith(("__", "aliases", "chosen")):
                yield from (node for node in top.walk() if node.enabled)
