# SPDX-License-Identifier: GPL-2.0-only
"""The pins of the SoC families: how documents name them, and how a tree refers to them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .fdt import Node, Tree, chunks

ALLWINNER = r"allwinner,.*-pinctrl"
ALLWINNER_SECOND = r"allwinner,.*-r-pinctrl"  # its ports start at L
ROCKCHIP_BANK = r"rockchip,.*gpio-bank0?"
IMX_BANK = r"fsl,imx.*-gpio"
TI_BANK = r"ti,(omap\d|am\d+|keystone|j721e)-gpio"
RASPBERRY_PI = r"brcm,bcm(2835|2711)-gpio|raspberrypi,rp1-gpio"
BANK_LINES = 32
ACTIVE_HIGH, ACTIVE_LOW = 0, 1

# How many pins each port has, from A on, as in the SoC's pin control driver.
ALLWINNER_PORTS = {
    "allwinner,sun50i-h616-pinctrl": (13, 0, 17, 29, 23, 7, 20, 11, 17),
    "allwinner,sun50i-h6-pinctrl": (10, 21, 17, 27, 0, 7, 15, 11),
    "allwinner,sun50i-a64-pinctrl": (0, 10, 17, 25, 18, 7, 14, 12),
    "allwinner,sun(8i-h3|50i-h5)-pinctrl": (22, 0, 17, 18, 16, 7, 14),
    "allwinner,sun20i-d1-pinctrl": (0, 13, 8, 23, 18, 7, 19),
    "allwinner,sun8i-v3s?-pinctrl": (0, 14, 11, 22, 25, 7, 14),
}


class Pin(NamedTuple):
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
        has_ports = self.controller.is_a(ALLWINNER)
        return list(divmod(self.line, BANK_LINES)) if has_ports else [self.line]

    @property
    def board_name(self) -> str:
        """The first word of its gpio-line-names entry, such as P9_12."""
        names = self.controller.strings("gpio-line-names")[self.line:]
        word = (names[0].split() or [""])[0] if names else ""
        return word if word[:1].isalnum() and word != "NC" else ""

    @property
    def soc_name(self) -> str:
        bank, line = self.controller, self.line
        label = next((name for name in [*bank.labels, bank.nickname]
                      if re.search(r"gpio\d+$", name)), "")
        if bank.is_a(ALLWINNER):
            first = "L" if bank.is_a(ALLWINNER_SECOND) else "A"
            return f"P{chr(ord(first) + line // BANK_LINES)}{line % BANK_LINES}"
        if "st,bank-name" in bank.props:
            return f"P{bank.strings('st,bank-name')[0][-1]}{line}"
        if bank.is_a(ROCKCHIP_BANK):
            return f"GPIO{rockchip_number(bank)}_{chr(ord('A') + line // 8)}{line % 8}"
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


def rockchip_number(bank: Node) -> int:
    """The banks are in the order of their numbers."""
    siblings = bank.parent.children if bank.parent else [bank]
    return [node for node in siblings if node.is_a(ROCKCHIP_BANK)].index(bank)


def gpio_pin(controller: Node, cells: list[int]) -> Pin:
    """The pin of a GPIO or interrupt specifier. Allwinner's is port, pin and flags."""
    has_port = len(cells) == 3 and controller.is_a(ALLWINNER)
    return Pin(controller, cells[0] * BANK_LINES + cells[1] if has_port else cells[0])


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


def exists(pin: Pin) -> bool:
    """True too if that is not known."""
    for pattern, ports in ALLWINNER_PORTS.items():
        if pin.controller.is_a(pattern):
            port, number = pin.cells
            return port < len(ports) and number < ports[port]
    return pin.line < (line_count(pin.controller) or pin.line + 1)


def banks(tree: Tree) -> list[Node]:
    return [node for node in tree.root.walk() if "gpio-controller" in node.props]


def all_pins(tree: Tree) -> Iterator[Pin]:
    for bank in filter(lambda node: node.enabled, banks(tree)):
        count = line_count(bank) or len(bank.strings("gpio-line-names")) or (
            54 if is_pi_header(bank) else 0)
        yield from filter(exists, (Pin(bank, line) for line in range(count)))


def ranges(bank: Node) -> Iterator[tuple[Node, int, int, int]]:
    """Its gpio-ranges: the pin controller, the first line, the first pad, and how many."""
    for phandle, line, pad, count in chunks(bank.cells("gpio-ranges"), 4):
        if phandle in bank.tree.phandles:
            yield bank.tree.phandles[phandle], line, pad, count


def pad_of(pin: Pin) -> tuple[Node, int] | None:
    return next(((controller, pad + pin.line - line)
                 for controller, line, pad, count in ranges(pin.controller)
                 if line <= pin.line < line + count), None)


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
