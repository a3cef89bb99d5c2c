# SPDX-License-Identifier: GPL-2.0-only
"""A compiled device tree, read into nodes that can follow their references.

The file is parsed here, because a board may lack libfdt's Python binding.
"""
from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

from ..files import Error, read_file

MAGIC = 0xD00DFEED
BEGIN_NODE, END_NODE, PROPERTY, NOP = 1, 2, 3, 4
MAX_DEPTH = 64  # as in Linux
GROUP = "pinctrl-0"


class BrokenTree(Error):
    """The tree cannot be followed any further."""


def pack(*cells: int) -> bytes:
    return struct.pack(f">{len(cells)}I", *cells)


def unpack(value: bytes) -> list[int]:
    return list(struct.unpack_from(f">{len(value) // 4}I", value))


def strings_in(value: bytes) -> list[str]:
    return value.decode(errors="replace").split("\0")[:-1]


def first_string(value: bytes) -> str:
    return "".join(strings_in(value)[:1])


def chunks(cells: list[int], size: int) -> Iterator[tuple[int, ...]]:
    return zip(*[iter(cells)] * size)


@lru_cache(maxsize=None)
def _matches(pattern: str, compatibles: bytes) -> bool:
    return any(re.fullmatch(pattern, name) for name in strings_in(compatibles))


class Node:
    """A node, with its properties as bytes."""

    def __init__(self, tree: Tree, name: str, parent: Node | None) -> None:
        self.tree = tree
        self.name = name
        self.parent = parent
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []
        self.labels: list[str] = []
        self.nickname = ""  # its usual label, in a tree that has none
        self.changed_by = ""  # the overlay that last added or changed it
        self.is_added = False  # by an overlay
        self._named: dict[str, Node] = {}
        if parent:
            parent.children.append(self)
            parent._named.setdefault(name, self)

    def __str__(self) -> str:
        return self.path

    @property
    def path(self) -> str:
        return f"{self.parent.path.rstrip('/')}/{self.name}" if self.parent else "/"

    @property
    def short_name(self) -> str:
        """What a user calls it: its label, or else its path."""
        # A Raspberry Pi's spi0 is also its spi.
        labels = [label for label in self.labels if f"{label}0" not in self.labels]
        return min(labels, key=len, default=self.nickname or self.path)

    @property
    def is_okay(self) -> bool:
        """By its own status, whatever those of the nodes above it."""
        return self.props.get("status", b"okay\0") in (b"okay\0", b"ok\0")

    @property
    def enabled(self) -> bool:
        return all(node.is_okay for node in self.lineage())

    def cells(self, name: str) -> list[int]:
        return unpack(self.props[name]) if name in self.props else []

    def cell(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def typical(self, name: str) -> int:
        """A value of a timing may be given as <minimum typical maximum>."""
        cells = self.cells(name) or [0]
        return cells[len(cells) // 2]

    def strings(self, name: str) -> list[str]:
        return strings_in(self.props[name]) if name in self.props else []

    def string(self, name: str) -> str:
        return first_string(self.props.get(name, b""))

    def is_a(self, pattern: str) -> bool:
        """Does one of its compatibles match this regular expression?"""
        return "compatible" in self.props and _matches(pattern, self.props["compatible"])

    def child(self, name: str) -> Node | None:
        return self._named.get(name)

    def rename(self, name: str) -> None:
        self.name = name
        if self.parent:
            self.parent._named = {node.name: node for node in reversed(self.parent.children)}

    def lineage(self) -> Iterator[Node]:
        """This node, then each one above it."""
        node: Node | None = self
        while node:
            yield node
            node = node.parent

    def walk(self, only_okay: bool = False) -> Iterator[Node]:
        pending = [self]
        while pending:
            node = pending.pop()
            if not only_okay or node.is_okay:
                yield node
                pending += reversed(node.children)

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

    def groups(self) -> list[Node]:
        """The pin groups of its first state."""
        return [group for group, _ in self.references(GROUP)]

    def reference(self, name: str) -> Node | None:
        """The node that `name` starts with, if there is one."""
        return self.tree.phandles.get(self.cell(name))


class Tree:
    """The nodes of a .dtb, a .dtbo or the kernel's folder, by path, label and phandle."""

    def __init__(self, file: Path) -> None:
        self.file = file
        try:
            self.root = self._read_folder(file, None) if file.is_dir() else self._parse()
        except (struct.error, ValueError, IndexError):
            raise BrokenTree(f"{file} is not a compiled device tree") from None
        self.phandles = {node.cell("phandle"): node for node in self.root.walk()
                         if node.cell("phandle")}
        self.labels: dict[str, Node] = {}
        for label, value in self.section("__symbols__").items():
            if (path := first_string(value)) and (node := self.find(path)):
                self.set_label(label, node)

    def _read_folder(self, folder: Path, parent: Node | None) -> Node:
        node = Node(self, folder.name if parent else "", parent)
        for entry in sorted(folder.iterdir()):
            if entry.is_dir():
                self._read_folder(entry, node)
            elif entry.name != "name" and not entry.name.startswith("security-"):
                node.props[entry.name] = entry.read_bytes()
        return node

    def _parse(self) -> Node:
        blob = read_file(self.file)
        if not blob:
            raise BrokenTree(f"{self.file} is empty")
        magic, total, at, names_at = struct.unpack_from(">4I", blob)
        if magic != MAGIC or total > len(blob):
            raise ValueError
        words = unpack(blob)
        at //= 4
        names: dict[int, str] = {}
        open_nodes: list[Node] = []
        while True:
            token = words[at]
            at += 1
            if token == PROPERTY:
                size, name = words[at], names_at + words[at + 1]
                if name not in names:
                    names[name] = blob[name:blob.index(0, name)].decode()
                open_nodes[-1].props[names[name]] = blob[4 * at + 8:4 * at + 8 + size]
                at += 2 + (size + 3) // 4
            elif token == BEGIN_NODE:
                if len(open_nodes) == MAX_DEPTH:
                    raise BrokenTree(f"{self.file} has nodes more than {MAX_DEPTH} deep")
                end = blob.index(0, 4 * at)
                parent = open_nodes[-1] if open_nodes else None
                open_nodes.append(Node(self, blob[4 * at:end].decode(), parent))
                at = end // 4 + 1
            elif token == END_NODE:
                node = open_nodes.pop()
                if not open_nodes:
                    return node
            elif token != NOP:
                raise ValueError

    @property
    def compatibles(self) -> list[str]:
        return self.root.strings("compatible")

    @property
    def is_whole(self) -> bool:
        """Every board's tree has this. In a part of one, references cannot all be followed."""
        return "#address-cells" in self.root.props

    def section(self, name: str) -> dict[str, bytes]:
        """The properties of a node such as __fixups__, which may be absent."""
        node = self.root.child(name)
        return node.props if node else {}

    def set_label(self, label: str, node: Node) -> None:
        if label in self.labels:
            self.labels[label].labels.remove(label)
        self.labels[label] = node
        node.labels.append(label)

    def find(self, path: str) -> Node | None:
        """As in libfdt, a path may start with an alias, and may leave unit addresses out."""
        first, *names = path.rstrip("/").split("/")
        node: Node | None = self.root
        if first:
            alias = first_string(self.section("aliases").get(first, b""))
            node = self.find(alias) if alias.startswith("/") else None
        for name in names:
            node = node and (node.child(name) or next(
                (child for child in node.children if child.name.startswith(name + "@")), None))
        return node

    def named(self, word: str) -> Node | None:
        """The node with this label or path. Aliases do not count: their numbers mislead."""
        if word.startswith("/"):
            return self.find(word)
        return self.labels.get(word.lstrip("&")) or next(
            (node for node in self.root.walk() if node.nickname == word != ""), None)

    def all(self, pattern: str) -> list[Node]:
        """The nodes with such a compatible, enabled or not."""
        return [node for node in self.root.walk() if node.is_a(pattern)]

    def devices(self) -> Iterator[Node]:
        """Every enabled node, but for those that only describe the tree."""
        for top in self.root.children:
            if not top.name.startswith(("__", "aliases", "chosen")):
                yield from top.walk(only_okay=True)


def read_if_tree(file: Path | None) -> Tree | None:
    """For another program's file, which is no reason to stop."""
    try:
        return Tree(file) if file else None
    except Error:
        return None


def trees_in(folder: Path) -> list[Path]:
    """A Raspberry Pi keeps tables in this format among its overlays."""
    return sorted(file for file in [*folder.glob("*.dtb"), *folder.glob("*/*.dtb")]
                  if file.is_file() and not file.stem.endswith("_map"))
