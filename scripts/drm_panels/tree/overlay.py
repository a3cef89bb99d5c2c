# SPDX-License-Identifier: GPL-2.0-only
"""Applying overlays to a tree, with parameters as a Raspberry Pi's firmware does.

fdtoverlay knows no parameters, and does not say which overlay a node came from.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress

from .fdt import BrokenTree, Node, Tree, pack, strings_in

CELL_BYTES = {".": 1, ";": 2, ":": 4, "#": 8}
TRUE = ("", "on", "yes", "true", "y", "okay", "1")
FALSE = ("off", "no", "false", "n", "disabled", "0")


def write_at(node: Node, name: str, offset: int, data: bytes) -> None:
    old = node.props.get(name, b"").ljust(offset, b"\0")
    node.props[name] = old[:offset] + data + old[offset + len(data):]


def phandle_of(node: Node) -> int:
    if "phandle" not in node.props:
        phandle = max(node.tree.phandles, default=0) + 1
        node.props["phandle"] = pack(phandle)
        node.tree.phandles[phandle] = node
    return node.cell("phandle")


def link_to_base(overlay: Tree, base: Tree) -> None:
    """Resolve the overlay's labels. A label may be a path, for a tree without symbols."""
    for label, places in overlay.section("__fixups__").items():
        if not (target := base.named(label)):
            raise BrokenTree(f"the tree has no {label}")
        for place in strings_in(places):
            path, name, offset = place.split(":")
            if node := overlay.find(path):
                write_at(node, name, int(offset), pack(phandle_of(target)))


def move_phandles(overlay: Tree, shift: int) -> None:
    def move_references(fixups: Node, node: Node) -> None:
        for name in fixups.props:
            for offset in fixups.cells(name):
                old = int.from_bytes(node.props[name][offset:offset + 4], "big")
                write_at(node, name, offset, pack(old + shift))
        for child in fixups.children:
            if same := node.child(child.name):
                move_references(child, same)

    overlay.phandles = {phandle + shift: node for phandle, node in overlay.phandles.items()}
    for phandle, node in overlay.phandles.items():
        node.props["phandle"] = pack(phandle)
    if fixups := overlay.root.child("__local_fixups__"):
        move_references(fixups, overlay.root)


def switch_fragments(tree: Tree, switches: str, on: bool) -> None:
    """Such as "+1-2=3!4": on, off, as the value, and its opposite."""
    for sign, number in re.findall(r"([-+=!])(\d+)", switches):
        fragment = tree.root.child(f"fragment@{number}")
        wanted = {"+": True, "-": False, "=": on, "!": not on}[sign]
        for body in fragment.children if fragment else ():
            body.rename("__overlay__" if wanted else "__dormant__")


def set_property(node: Node, target: str, value: str) -> None:
    if target[-1:] in ("?", "!"):
        if (value in TRUE) == (target[-1] == "?"):
            node.props[target[:-1]] = b""
        else:
            node.props.pop(target[:-1], None)
    elif place := re.fullmatch(r"(.+)([.;:#])(\d+)", target):
        number = 1 if value in TRUE else 0 if value in FALSE else int(value, 0)
        write_at(node, place[1], int(place[3]), number.to_bytes(CELL_BYTES[place[2]], "big"))
        if target == "reg:0":
            node.rename(f"{node.name.split('@')[0]}@{number:x}")
    else:
        if target == "status":
            value = "okay" if value in TRUE else "disabled"
        node.props[target] = value.encode() + b"\0"


def targets_of(override: bytes, value: str) -> Iterator[tuple[int, str, str]]:
    """Each node that a parameter changes, what it changes there, and to which value."""
    while override:
        phandle = int.from_bytes(override[:4], "big")
        text, _, override = override[4:].partition(b"\0")
        if not phandle:
            yield phandle, text.decode(), value
        elif lookup := re.fullmatch(r"(.*?)\{(.*)\}", text.decode()):
            table = dict(entry.partition("=")[::2] for entry in lookup[2].split(","))
            yield phandle, lookup[1], table.get(value, table.get("", value)) or value
        elif b"{" in text:
            raise ValueError("a table of cells")
        elif re.search(rb"[.;:#]\d+=$", text):
            yield phandle, text[:-1].decode(), str(int.from_bytes(override[:4], "big"))
            override = override[4:]
        else:
            target, fixed, literal = text.decode().partition("=")
            yield phandle, target, literal if fixed else value


def set_parameter(tree: Tree, parameter: str) -> bool:
    """Returns false if the tree or overlay has no such parameter."""
    name, _, value = parameter.strip().partition("=")
    if name not in (overrides := tree.section("__overrides__")):
        return False
    try:
        for phandle, target, new in targets_of(overrides[name], value):
            if not phandle:
                switch_fragments(tree, target, new in TRUE)
            elif phandle in tree.phandles:
                set_property(tree.phandles[phandle], target, new)
    except (ValueError, OverflowError):
        raise BrokenTree(f"the effect of {parameter} is not known") from None
    return True


def parameter_names(overlay: Tree, base: Tree) -> dict[tuple[Node, str], str]:
    """Which parameter of an overlay that has been applied sets which property in `base`."""
    names = {}
    for name, override in overlay.section("__overrides__").items():
        with suppress(ValueError):
            for phandle, target, _ in targets_of(override, ""):
                if phandle in base.phandles and not target.endswith("!"):
                    names[base.phandles[phandle], re.split(r"[.;:#?]", target)[0]] = name
    return names


def merge(source: Node, target: Node, name: str) -> None:
    tree = target.tree
    if "phandle" in source.props:
        tree.phandles[source.cell("phandle")] = target
    for label in source.labels:
        tree.set_label(label, target)
    if source.props or not target.props:
        target.props.update(source.props)
        target.changed_by = name
    for child in source.children:
        if not (same := target.child(child.name)):
            same = Node(tree, child.name, target)
            same.is_added = True
        merge(child, same, name)


def apply(base: Tree, overlay: Tree, name: str, parameters: list[str]) -> None:
    """A parameter that the overlay lacks goes to the base, as on a Raspberry Pi."""
    move_phandles(overlay, max(base.phandles, default=0) + 0x10000)
    link_to_base(overlay, base)
    for parameter in parameters:
        if not set_parameter(overlay, parameter):
            set_parameter(base, parameter)

    # A fragment may change a node that another of the same overlay adds.
    fragments = sorted(overlay.root.children,
                       key=lambda fragment: fragment.cell("target") not in overlay.phandles)
    for fragment in fragments:
        if body := fragment.child("__overlay__"):
            path = fragment.string("target-path")
            phandle = fragment.cell("target")
            target = base.find(path) if path else base.phandles.get(phandle)
            if not target and phandle in overlay.phandles:
                target = overlay.phandles[phandle]
            if not target:
                raise BrokenTree(f"the tree has no {path or 'target for ' + fragment.name}")
            merge(body, target, name)
