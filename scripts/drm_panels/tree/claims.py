# SPDX-License-Identifier: GPL-2.0-only
"""Which device holds which pin: as a GPIO, as an interrupt, or through a pin group."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from .fdt import GROUP, BrokenTree, Node, Tree, chunks, first_string
from .mux import GroupReader, controller_of, last_mode
from .pins import Pin, gpio_pin

GPIO_PROPERTY = re.compile(r"(.*(?<!,nr)-)?gpios?")


class Claim(NamedTuple):
    pin: Pin
    device: Node
    name: str  # the property
    as_gpio: bool = True
    problem: str = ""  # with its entry in a group

    @property
    def is_default(self) -> bool:
        """A GPIO bank or a pin controller may set pins up for any device to use."""
        return self.name == GROUP and (
            "gpio-controller" in self.device.props
            or self.device in map(controller_of, self.device.groups()))

    def holder(self) -> str:
        device = self.device
        console = first_string(device.tree.section("chosen").get("stdout-path", b"")).split(":")[0]
        text = f"{device.short_name} ({self.name})"
        if console and device.tree.find(console) is device:
            text += ", the console"
        return text + (f", from {device.changed_by}" if device.changed_by else "")


def interrupts(device: Node) -> Iterator[tuple[Node, list[int]]]:
    yield from device.references("interrupts-extended", "#interrupt-cells")
    if "interrupts" in device.props:
        owner = next((node for node in device.lineage() if "interrupt-parent" in node.props), None)
        if owner and (parent := owner.reference("interrupt-parent")):
            if owner is device or "gpio-controller" not in device.props:
                size = min(parent.cell("#interrupt-cells", 1), 4)
                yield from ((parent, list(cells))
                            for cells in chunks(device.cells("interrupts"), size))


class Claims:
    """Every claim in a tree."""

    def __init__(self, tree: Tree) -> None:
        self.groups = GroupReader(tree)
        self.on_pin: dict[tuple[str, int], list[Claim]] = defaultdict(list)
        for device in tree.devices():
            for claim in self.of(device):
                self.on_pin[claim.pin.key].append(claim)

    def of(self, device: Node) -> list[Claim]:
        """A property that cannot be followed claims nothing."""
        if "gpio-hog" in device.props and device.parent:
            size = device.parent.cell("#gpio-cells", 2)
            return [Claim(gpio_pin(device.parent, list(cells)), device, "gpios")
                    for cells in chunks(device.cells("gpios"), size)]

        claims: list[Claim] = []
        for name in filter(GPIO_PROPERTY.fullmatch, device.props):
            with suppress(BrokenTree):
                claims += (Claim(gpio_pin(bank, cells), device, name)
                           for bank, cells in device.references(name, "#gpio-cells") if cells)
        with suppress(BrokenTree):
            claims += (Claim(gpio_pin(bank, cells), device, "interrupts")
                       for bank, cells in interrupts(device)
                       if "gpio-controller" in bank.props and cells)
        with suppress(BrokenTree):
            if device.string("pinctrl-names") == "default":
                claims += (Claim(pin, device, GROUP, as_gpio,
                                 f"has no function {mode}" if mode > last_mode(pin) else "")
                           for state in device.groups()
                           for pin, as_gpio, mode in self.groups.pins(state))
        return claims

    def in_groups(self, device: Node) -> list[Claim]:
        return [claim for claim in self.of(device) if claim.name == GROUP]

    def holders(self, pin: Pin) -> list[Claim]:
        return [claim for claim in self.on_pin.get(pin.key, []) if not claim.is_default]

    def is_muxed(self, pin: Pin) -> bool:
        return any(claim.name == GROUP for claim in self.on_pin.get(pin.key, []))
