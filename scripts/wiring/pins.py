# SPDX-License-Identifier: GPL-2.0-only
"""The pins of the SoC families: how documents name them, and how a tree refers to them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from tree import Node, Tree

ALLWINNER = r"allwinner,.*-pinctrl"
ALLWINNER_SECOND = r"allwinner,.*-r-pinctrl"  # its ports start at L
ROCKCHIP_BANK = r"rockchip,.*gpio-bank0?"
IMX_BANK = r"fsl,imx.*-gpio"
TI_BANK = r"ti,(omap\d|am\d+|keystone|j721e)-gpio"
RASPBERRY_PI = r"brcm,bcm(2835|2711)-gpio|raspberrypi,rp1-gpio"
BANK_LINES = 32


@dataclass(frozen=True)
class Pin:
    """A line of a GPIO controller. A pad that is no GPIO is a line of its pin controller."""

    controller: Node
    line: int

    @property
    def key(self) -> tuple[str, int]:
        """The same in every tree of a board."""
        return self.controller.path, self.line

    @property
    def cells(self) -> list[int]:
        """What follows the phandle in a GPIO property, before the flags."""
        three = self.controller.cell("#gpio-cells") == 3
        return list(divmod(self.line, BANK_LINES)) if three else [self.line]

    @property
    def board_name(self) -> str:
        """The first word of its gpio-line-names entry, such as P9_12."""
        names = self.controller.strings("gpio-line-names")[self.line:]
        word = (names[0].split() or [""])[0] if names else ""
        return word if word[:1].isalnum() and word != "NC" else ""

    @property
    def soc_name(self) -> str:
        bank, line = self.controller, self.line
        label = next((name for name in bank.labels if re.search(r"gpio\d+$", name)), "")
        if bank.is_a(ALLWINNER):
            first = "L" if bank.is_a(ALLWINNER_SECOND) else "A"
            return f"P{chr(ord(first) + line // BANK_LINES)}{line % BANK_LINES}"
        if "st,bank-name" in bank.props:
            return f"P{bank.strings('st,bank-name')[0][-1]}{line}"
        if bank.is_a(ROCKCHIP_BANK):
            number = rockchip_banks(bank.tree).index(bank)
            return f"GPIO{number}_{chr(ord('A') + line // 8)}{line % 8}"
        if bank.is_a(IMX_BANK) and label:
            return f"{label.upper()}_IO{line:02}"
        if bank.is_a(TI_BANK) and label:
            return f"{label.upper().replace('MAIN_', '')}_{line}"
        if bank.is_a(RASPBERRY_PI) or is_pi_header(bank):
            return f"GPIO{line}"
        if "gpio-controller" not in bank.props:
            return f"pad {line}"
        return f"{bank.short_name}:{line}"

    def __str__(self) -> str:
        other = self.board_name
        return self.soc_name + (f" ({other})" if other not in ("", self.soc_name) else "")


def is_pi_header(bank: Node) -> bool:
    return "gpio" in bank.labels and bank.tree.root.is_a(r"brcm,bcm2\d+")


def rockchip_banks(tree: Tree) -> list[Node]:
    """In the order of their numbers, which is their order in the tree."""
    return [node for node in tree.root.walk() if node.is_a(ROCKCHIP_BANK)]


def gpio_pin(controller: Node, cells: list[int]) -> Pin:
    """The pin of a GPIO or interrupt specifier. Three cells are port, pin and flags."""
    return Pin(controller, cells[0] * BANK_LINES + cells[1] if len(cells) == 3 else cells[0])


def line_count(bank: Node) -> int | None:
    for name in "ngpios", "ti,ngpio":
        if name in bank.props:
            return bank.cell(name)
    if "st,bank-name" in bank.props:
        return 16
    if bank.is_a(f"{ROCKCHIP_BANK}|{IMX_BANK}|ti,omap\\d-gpio"):
        return BANK_LINES
    if bank.is_a(ALLWINNER):
        return BANK_LINES * (3 if bank.is_a(ALLWINNER_SECOND) else 11)
    if bank.is_a(RASPBERRY_PI):
        return 58 if bank.is_a("brcm,bcm2711-gpio") else 54
    return None


def banks(tree: Tree) -> list[Node]:
    return [node for node in tree.root.walk()
            if "gpio-controller" in node.props and node.enabled]


def all_pins(tree: Tree) -> Iterator[Pin]:
    for bank in banks(tree):
        count = line_count(bank) or len(bank.strings("gpio-line-names")) or (
            54 if is_pi_header(bank) else 0)
        yield from (Pin(bank, line) for line in range(count))


def ranges(bank: Node) -> Iterator[tuple[Node, int, int, int]]:
    """Its gpio-ranges: the pin controller, the first line, the first pad, and how many."""
    cells = bank.cells("gpio-ranges")
    for phandle, line, pad, count in zip(*[iter(cells)] * 4):
        if phandle in bank.tree.phandles:
            yield bank.tree.phandles[phandle], line, pad, count


def pad_of(pin: Pin) -> tuple[Node, int] | None:
    return next(((controller, pad + pin.line - line)
                 for controller, line, pad, count in ranges(pin.controller)
                 if line <= pin.line < line + count), None)


def pin_of_pad(controller: Node, pad: int, gpio_banks: list[Node]) -> Pin:
    return next((Pin(bank, line + pad - first) for bank in gpio_banks
                 for owner, line, first, count in ranges(bank)
                 if owner is controller and first <= pad < first + count), Pin(controller, pad))


def pins_named(tree: Tree, word: str) -> list[Pin]:
    """The pins that a user may mean: PC7, GPIO3_C1, P9_12, LABEL:LINE and so on."""
    def plain(name: str) -> str:
        return re.sub(r"(?<!\d)0+(?=\d)", "", name.upper())

    bank, _, line = word.rpartition(":")
    controller = tree.named(bank) if bank else None
    if controller and line.isdecimal() and "gpio-controller" in controller.props:
        return [Pin(controller, int(line))]

    wanted = plain(word)
    if tree.root.is_a(r"brcm,bcm2\d+"):
        wanted = re.sub(r"^(BCM)?(?=\d+$)", "GPIO", wanted)
    if tree.root.is_a(r"fsl,imx9[135]"):
        wanted = wanted.replace("GPIO_IO", "GPIO2_IO")  # the pads' own names
    pins = list(all_pins(tree))
    return ([pin for pin in pins if plain(pin.soc_name) == wanted]
            or [pin for pin in pins if plain(pin.board_name) == wanted]
            or [pin for pin in pins if re.fullmatch(re.escape(wanted) + "[AB]", pin.board_name)])
