# SPDX-License-Identifier: GPL-2.0-only
"""The text of a new overlay, and the words from which it is made."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NoReturn

from claims import Claims
from mux import CannotMux, Function, group_entry, needs_mux_for_gpio, pull_none
from pins import ALLWINNER, Pin, all_pins, banks, pins_named
from tree import Node, Tree

Lines = list[str]
ACTIVE_HIGH, ACTIVE_LOW = 0, 1


class Refusal(Exception):
    """The overlay cannot be made from what the user has given."""


def refuse(text: str, candidates: Iterable[str] = ()) -> NoReturn:
    raise Refusal(text + "".join(f"\n  {line}" for line in candidates))


def comment(text: str) -> str:
    return f"/* {text.replace('*/', '* /')} */"


def quoted(text: str) -> str:
    return '"' + re.sub(r'["\\\n]', " ", text) + '"'


def block(head: str, body: Lines) -> Lines:
    return [head + " {", *(f"\t{line}" if line else "" for line in body), "};"]


@dataclass
class Overlay:
    """Collects the parts of an overlay, and hands out the user's NAME=VALUE words."""

    tree: Tree
    words: dict[str, str]
    force: bool
    parts: dict[Node, Lines] = field(default_factory=dict)
    wired: dict[Pin, str] = field(default_factory=dict)
    needs_merge: bool = False

    def __post_init__(self) -> None:
        for word in filter(None, self.words.pop("disable", "").split(",")):
            node = self.node("disable", word)
            self.add(node, ['status = "disabled";'])
            node.props["status"] = b"disabled\0"
        self.claims = Claims(self.tree)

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
        return f"&{node.short_name}" if node.labels else f"&{{{node.path}}}"

    def add(self, node: Node, lines: Lines) -> None:
        """Properties must come before child nodes."""
        old = self.parts.setdefault(node, [])
        old += [""] * bool(old and lines[-1] == "};") + lines

    def free_pins(self) -> list[str]:
        free = [pin for pin in all_pins(self.tree) if not self.claims.holders(pin)]
        header = [pin.board_name for pin in free
                  if re.match(r"P\d+_\d|PIN|GPIO\d+$|MIKRO|CON|J\d", pin.board_name, re.I)]
        if header:
            return ["Free pins that the tree names: " + " ".join(header)]
        examples = [str(free[0]), str(free[-1])] if free else []
        return [f"Pins are named like {' or '.join(examples)}; your board's pinout has them."
                ] * bool(examples) + ["BANK:LINE also works, with these banks: "
                                      + " ".join(bank.short_name for bank in banks(self.tree))]

    def pin(self, key: str, word: str) -> Pin:
        pins = pins_named(self.tree, word)
        if len(pins) > 1:
            refuse(f"{key}={word}: that may be any of these", (pin.soc_name for pin in pins))
        if not pins:
            refuse(f"{key}={word}: this board has no such pin", self.free_pins())
        if pins[0] in self.wired:
            refuse(f"{pins[0]} is given for both {self.wired[pins[0]]} and {key}")
        self.wired[pins[0]] = key
        return pins[0]

    def gpio(self, pin: Pin, flags: int) -> str:
        return f"<{self.reference(pin.controller)} {' '.join(map(str, pin.cells))} {flags}>"

    def gpio_lines(self, flags: dict[str, int]) -> tuple[Lines, list[Pin]]:
        """A NAME-gpios property for each of these names that the user has given a pin."""
        lines, pins = [], []
        for name, flag in flags.items():
            word = self.words.pop(name, "none")
            if word != "none":
                pins.append(self.pin(name, word))
                note = f"{pins[-1]}, active low" if flag else str(pins[-1])
                lines.append(f"{name}-gpios = {self.gpio(pins[-1], flag)};\t{comment(note)}")
        return lines, pins

    def group(self, label: str, functions: list[Function], as_gpio: bool) -> list[str]:
        """Add a pin group to each pin controller that is concerned, and refer to them."""
        entries: dict[tuple[Node, str], list[tuple[Function, str]]] = {}
        for function in functions:
            try:
                controller, name, entry = group_entry(function, as_gpio)
                if name == "rockchip,pins":
                    entry += " " + self.reference(pull_none(self.tree))
                entries.setdefault((controller, name), []).append((function, entry))
            except CannotMux as error:
                if not (as_gpio and self.force):
                    refuse(str(error) + ("; with --force the pin's function is left to the boot "
                                         "loader" if as_gpio else ""))

        references: list[str] = []
        for (controller, name), pins in entries.items():
            own = f"{label}{len(references) or ''}"
            if controller.is_a(ALLWINNER):
                body = [f"pins = {', '.join(quoted(entry) for _, entry in pins)};",
                        f"function = {quoted(pins[0][0].mode)};"]
            else:
                body = [f"{name} = <", *(f"\t{entry}\t{comment(str(function.pin))}"
                                         for function, entry in pins), ">;"]
            node_name = own.replace("_", "-")
            if name == "pinmux":
                body = block("pins", [*body, "bias-disable;", "slew-rate = <1>;"])
            lines = block(f"{own}: {node_name}{'-grp' * (name == 'fsl,pins')}", body)
            # Rockchip's driver wants each group inside a function.
            self.add(controller, block(node_name, lines) if name == "rockchip,pins" else lines)
            references.append(f"&{own}")
        return references

    def gpio_groups(self, label: str, pins: list[Pin]) -> list[str]:
        """On TI and i.MX, a pad is a GPIO only if a group makes it one."""
        return self.group(label, [Function(pin) for pin in pins if needs_mux_for_gpio(pin)
                                  and not self.claims.is_muxed(pin)], True)

    def pinctrl_lines(self, references: list[str]) -> Lines:
        return ['pinctrl-names = "default";',
                f"pinctrl-0 = <{' '.join(references)}>;"] if references else []

    def supply(self) -> str:
        """The regulator that the user has named, or else a new one. None is picked."""
        if "supply" in self.words:
            regulators = [node.short_name for node in self.tree.devices()
                          if "regulator-name" in node.props]
            word = self.words.pop("supply")
            node = self.node("supply", word, regulators)
            if not any(name.startswith("regulator-") for name in node.props):
                refuse(f"supply={word}: that is no regulator; these are", regulators)
            return self.reference(node)
        self.add(self.tree.root, [
            comment("A 3.3 V that is always on. If the board can switch it, use that regulator."),
            *block("drm_panel_3v3: regulator-drm-panel", [
                'compatible = "regulator-fixed";', 'regulator-name = "drm-panel-3v3";',
                "regulator-min-microvolt = <3300000>;", "regulator-max-microvolt = <3300000>;",
                "regulator-always-on;"])])
        return "&drm_panel_3v3"

    def text(self, command: str, description: str) -> str:
        board = self.tree.root.strings("compatible")[:1]
        lines = block("/", [*(f"compatible = {quoted(name)};" for name in board),
                            f"description = {quoted(description)};"])
        for node, body in self.parts.items():
            target = f"&{node.short_name}" if node.labels else f"&{{{node.path}}}"
            lines += ["", *block(target, body)]
        how = ("The board's tree lacks labels, so no boot loader can apply this. "
               "Use: drm-panels merge" if self.needs_merge else "Use it with: drm-panels enable")
        return "\n".join([comment(f"Made by: {command}"), comment(f"{how} FILE.dtso"),
                          "/dts-v1/;", "/plugin/;", "", *lines])
