# SPDX-License-Identifier: GPL-2.0-only
"""The word pins=, which gives the pins of an SPI controller or a PWM their functions."""
from __future__ import annotations

import re

from ..tree.fdt import Node
from ..tree.mux import Function, controller_of, is_group
from ..tree.pins import ALLWINNER, Pin, all_pins
from .overlay import Lines, Overlay, refuse


def group_pins(overlay: Overlay, group: Node) -> list[Pin]:
    return [muxed.pin for muxed in overlay.claims.groups.pins(group)]


def pin_choices(overlay: Overlay, device: Node) -> Lines:
    """The groups that seem to be for this device, and the form for pins that have no group."""
    is_named = not device.short_name.startswith("/")
    name = re.sub("^main_", "", device.short_name) if is_named else device.name.split("@")[0]
    pattern = rf"(?<![a-z]){re.escape(name)}" + r"(?!\d)" * is_named
    groups = [node for node in overlay.tree.root.walk() if is_group(node) and node.parent
              and (node.labels or node.nickname) and controller_of(node) is not node
              and not re.search("sleep|[-_]hs", node.name)
              and not any(child.labels or child.nickname for child in node.children)
              and re.search(pattern, " ".join([node.name, *node.labels]))]
    lines = [f"{group.short_name}  ({', '.join(map(str, group_pins(overlay, group)))})"
             for group in groups]
    named = [pin for pin in all_pins(overlay.tree) if pin.board_name and re.search(
        rf"\b{re.escape(name)}_", pin.controller.strings("gpio-line-names")[pin.line])]
    if named:
        lines.append(f"pins={','.join(pin.board_name + '=N' for pin in named)}  "
                     f"(the pins that the tree names after {name})")
    return lines + [
        "pins=PIN=N,PIN=N,...  (makes a group. N is the number of the pin's function in the",
        "    SoC's datasheet. On Allwinner it is a name, such as spi1. On i.MX a pad that has",
        "    an input select takes N:REGISTER:VALUE.)"]


def read_groups(overlay: Overlay, device: Node,
                name: str) -> tuple[list[Node], list[str], list[Pin]]:
    """From pins=: the tree's groups, the references to a new group `name`, and that one's pins."""
    groups, functions = [], []
    for word in filter(None, overlay.words.pop("pins", "").split(",")):
        pin_name, _, mode = word.partition("=")
        group = overlay.tree.named(pin_name)
        if group and is_group(group) and not mode:
            groups.append(group)
        elif re.search(r"pins|spi|pwm|grp|^/[^:]*$", pin_name, re.I) and not mode:
            refuse(f"pins={word}: the tree has no such pin group", pin_choices(overlay, device))
        else:
            pin = overlay.pin("pins", pin_name)
            if pin.controller.is_a(ALLWINNER) and not re.fullmatch(r"[a-z]\w*", mode):
                if mode or device.short_name.startswith("/"):
                    refuse(f"pins={word}: give the function's name, as in {pin_name}=spi1")
                mode = device.short_name
            functions.append(Function(pin, mode))
    return groups, overlay.group(name, functions, False), [pin for pin, _ in functions]
