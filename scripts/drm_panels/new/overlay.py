# SPDX-License-Identifier: GPL-2.0-only
"""The text of a new overlay, and the words from which it is made."""
from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import count
from typing import NoReturn

from ..board import Assembly
from ..files import Error
from ..graph import supplier_properties, suppliers
from ..tree.claims import Claims
from ..tree.fdt import Node
from ..tree.mux import CannotMux, Function, group_entry, needs_mux_for_gpio, nests_groups, pull_none
from ..tree.pins import ACTIVE_HIGH, ACTIVE_LOW, ALLWINNER, Pin, all_pins, banks, pins_named

Lines = list[str]
CELLS = ["#address-cells = <1>;", "#size-cells = <0>;"]
MOST_CANDIDATES = 24


class Replaces(Exception):
    """The new panel is in the place of the one that this enabled overlay has."""


def refuse(text: str, candidates: Iterable[str] = ()) -> NoReturn:
    lines = list(candidates)
    if len(lines) > MOST_CANDIDATES:
        lines[MOST_CANDIDATES - 4:-3] = [f"and {len(lines) - MOST_CANDIDATES + 1} more"]
    raise Error(text + "".join(f"\n  {line}" for line in lines))


def comment(text: str) -> str:
    return f"/* {text.replace('*/', '* /')} */"


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\\n]', " ", text) + '"'


def block(head: str, body: Lines) -> Lines:
    return [head + " {", *(f"\t{line}" if line else "" for line in body), "};"]


def target(node: Node) -> str:
    return f"&{node.short_name}" if node.labels else f"&{{{node.path}}}"


class Overlay:
    """Collects the parts of an overlay, and hands out the user's NAME=VALUE words."""

    def __init__(self, assembly: Assembly, words: dict[str, str], force: bool) -> None:
        self.tree, self.panel_overlays = assembly.tree, assembly.panel_overlays
        self.words, self.force = dict(words), force
        self.properties: dict[Node, Lines] = {}
        self.children: dict[Node, Lines] = {}
        self.wired: dict[tuple[str, int], str] = {}  # the word that each pin is given for
        self.notes: Lines = []  # for the head of the file
        self.warnings: Lines = []
        self.needs_merge = False
        self._claims: Claims | None = None
        # Another panel's nodes and labels must not be overwritten.
        names = " ".join(node.name for node in self.tree.root.walk() if "drm-panel" in node.name)
        self.name = next(name for number in count(1) if not re.search(
            (name := f"drm-panel{number if number > 1 else ''}") + r"\b", names))
        self.label = self.name.replace("-", "_")
        for word in filter(None, self.words.pop("disable", "").split(",")):
            self.set_status(self.node("disable", word), "disabled")

    @property
    def claims(self) -> Claims:
        self._claims = self._claims or Claims(self.tree)
        return self._claims

    def node(self, key: str, word: str, candidates: Iterable[str] = ()) -> Node:
        return self.tree.named(word) or refuse(
            f"{key}={word}: the tree has no node with that label or path", candidates)

    def numbers(self, key: str, pattern: str, form: str) -> list[int]:
        """Empty if the user has not given this word."""
        word = self.words.pop(key, None)
        if word is not None and not re.fullmatch(pattern, word, re.A):
            refuse(f"{key}={word}: give {form}")
        return [int(number) for number in re.findall(r"\d+", word or "")]

    def reference(self, node: Node) -> str:
        """No boot loader can resolve a path in a property."""
        self.needs_merge |= not node.labels
        return target(node)

    def add(self, node: Node, lines: Lines) -> None:
        old = self.properties.setdefault(node, [])
        old += [line for line in lines if line not in old or not line.endswith(";")]

    def add_child(self, node: Node, lines: Lines) -> None:
        self.add(node, [])
        self.children.setdefault(node, []).extend(["", *lines])

    def set_status(self, node: Node, status: str) -> None:
        self.add(node, [f'status = "{status}";'])
        node.props["status"] = status.encode() + b"\0"
        if status == "disabled":
            self._claims = None

    def enable(self, *nodes: Node) -> None:
        """These, and all that they wait for. So too what only another panel's overlay enables."""
        pending = list(nodes)
        for node in pending:
            if 'status = "disabled";' in self.properties.get(node, []):
                refuse(f"the panel needs {node.short_name}; take it out of disable=")
            is_borrowed = node.changed_by in self.panel_overlays and "status" in node.props
            if not node.is_okay or is_borrowed:
                self.set_status(node, "okay")
            needed = [node.parent] if node.parent else []
            for name in supplier_properties(node):
                if name not in ("dmas", "interconnects", "extcon"):
                    needed += suppliers(node, name, strict=False)
            pending += (other for other in dict.fromkeys(needed) if other not in pending)

    def check_place(self, old: Node) -> None:
        """The new panel is to stand where `old` does."""
        if old.changed_by in self.panel_overlays:
            raise Replaces(old.changed_by)

    def free_pins(self) -> Lines:
        free = [pin for pin in all_pins(self.tree) if not self.claims.holders(pin)]
        header = [pin.board_name for pin in free
                  if re.match(r"P\d+_\d|PIN|GPIO\d+$|MIKRO|CON|J\d", pin.board_name, re.I)]
        if header:
            return ["Free pins that the tree names: " + " ".join(header)]
        examples = [str(free[0]), str(free[-1])] if free else []
        return [f"Pins are named like {' or '.join(examples)}; your board's pinout has them."
                ] * bool(examples) + ["BANK:LINE also works, with these banks: " + " ".join(
                    bank.short_name for bank in banks(self.tree) if bank.enabled)]

    def pin(self, key: str, word: str) -> Pin:
        pins = pins_named(self.tree, word)
        if len(pins) > 1:
            refuse(f"{key}={word}: that may be any of these", (pin.soc_name for pin in pins))
        if not pins:
            refuse(f"{key}={word}: this board has no such pin", self.free_pins())
        if pins[0].key in self.wired:
            refuse(f"{pins[0]} is given for both {self.wired[pins[0].key]} and {key}")
        self.wired[pins[0].key] = key
        self.enable(pins[0].controller)
        return pins[0]

    def gpio(self, pin: Pin, flags: int) -> str:
        return f"<{self.reference(pin.controller)} {' '.join(map(str, pin.cells))} {flags}>"

    def gpio_lines(self, names: dict[str, str], group: str, old: Node | None = None) -> Lines:
        """A property for each of these words that the user has given a pin, and their group."""
        lines, pins = [], []
        for key, name in names.items():
            if (word := self.words.pop(key, "none")) != "none":
                pins.append(self.pin(key, word))
                flag = ACTIVE_LOW if key == "reset" else ACTIVE_HIGH
                lines.append(f"{name} = {self.gpio(pins[-1], flag)};\t"
                             + comment(f"{pins[-1]}{', active low' * flag}"))
        if groups := self.gpio_groups(group, pins):
            lines += self.pinctrl_lines(old.groups() if old else [], groups)
        return lines

    def pinctrl_lines(self, groups: list[Node], new: list[str]) -> Lines:
        """For these groups of the tree, and the references to new ones."""
        references = dict.fromkeys([*map(self.reference, groups), *new])
        return ['pinctrl-names = "default";', f"pinctrl-0 = <{' '.join(references)}>;"]

    def require_reset(self) -> None:
        if "reset" not in self.words:
            refuse("add reset=PIN, or reset=none if RESET is tied high", self.free_pins())

    def group(self, name: str, functions: list[Function], as_gpio: bool) -> list[str]:
        """Add a pin group to each pin controller that is concerned, and refer to them."""
        entries: dict[tuple[Node, str, str], list[tuple[Function, str]]] = {}
        for function in functions:
            try:
                controller, kind, entry = group_entry(function, as_gpio)
                if kind == "rockchip,pins":
                    entry += " " + self.reference(pull_none(self.tree))
                # An Allwinner group has one function for all its pins.
                shared = function.mode if controller.is_a(ALLWINNER) else ""
                entries.setdefault((controller, kind, shared), []).append((function, entry))
            except CannotMux as error:
                if not (as_gpio and self.force):
                    refuse(str(error) + "; with --force the pin's function is left to the boot "
                           "loader" * as_gpio)
        references: list[str] = []
        for (controller, kind, shared), pins in entries.items():
            label = f"{self.label}_{name}{len(references) or ''}"
            if shared:
                body = [f"pins = {', '.join(quoted(entry) for _, entry in pins)};",
                        f"function = {quoted(shared)};"]
            else:
                body = [f"{kind} = <", *(f"\t{entry}\t{comment(str(function.pin))}"
                                         for function, entry in pins), ">;"]
            node_name = label.replace("_", "-")
            if kind == "pinmux":
                body = block("pins", [*body, "bias-disable;", "slew-rate = <1>;"])
            lines = block(f"{label}: {node_name}{'-grp' * (kind == 'fsl,pins')}", body)
            self.add_child(controller,
                           block(node_name, lines) if nests_groups(controller) else lines)
            references.append(f"&{label}")
        return references

    def gpio_groups(self, name: str, pins: list[Pin]) -> list[str]:
        """On TI and i.MX, a pad is a GPIO only if a group makes it one."""
        return self.group(name, [Function(pin) for pin in pins if needs_mux_for_gpio(pin)
                                 and not self.claims.is_muxed(pin)], True)

    def text(self, command: str, description: str, as_dtsi: bool) -> str:
        """A .dtsi is for the end of a board's own source, whose root it must leave as it is."""
        how = ("Include it at the end of the board's .dts." if as_dtsi else
               "The board's tree lacks labels, so no boot loader can apply this. "
               "Use: drm-panels merge FILE.dtso" if self.needs_merge else
               "Use it with: drm-panels enable FILE.dtso")
        lines = [comment(text) for text in (f"Made by: {command}", how, *self.notes)]
        if not as_dtsi:
            lines += ["/dts-v1/;", "/plugin/;", "", *block("/", [
                *(f"compatible = {quoted(name)};" for name in self.tree.compatibles[:1]),
                f"description = {quoted(description)};"])]
        for node, properties in self.properties.items():
            body = properties + self.children.get(node, [])[not properties:]
            # A Raspberry Pi hides another overlay's labels, so start from the board's own node.
            while node.is_added and node.parent:
                node, body = node.parent, block(node.name, body)
            lines += ["", *block("/" if as_dtsi and not node.parent else target(node), body)]
        return "\n".join(lines)
