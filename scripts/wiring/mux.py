# SPDX-License-Identifier: GPL-2.0-only
"""Pin groups, which give pins their functions: reading them, and writing new ones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from pins import (ALLWINNER, IMX_BANK, ROCKCHIP_BANK, TI_BANK, Pin, banks, gpio_pin, pad_of,
                  pin_of_pad, rockchip_banks)
from tree import Node, Tree

IMX_IOMUX = r"fsl,imx(5\d|6\w+|7d|8m\w|9[13])-iomuxc(-\w+)?"
MUX_PROPERTIES = ("pins", "groups", "pinmux", "brcm,pins", "fsl,pins", "rockchip,pins",
                  "pinctrl-single,pins", "pinctrl-single,bits", "allwinner,pins")
TI_GPIO_MODE = 7


@dataclass(frozen=True)
class Imx:
    """What an i.MX tree does not say of its pads. Registers are offsets."""

    settings_after: dict[int, int]  # from this mux register on, the settings are so far after it
    gpio_is_mode_0: range  # for these mux registers; else it is mode 5
    settings: int  # medium drive and no pull


IMX = {
    "fsl,imx6q-iomuxc": Imx({0: 0x314, 0x1f8: 0x3d0, 0x2a8: 0x3e8}, range(0), 0xb1),
    "fsl,imx6dl-iomuxc": Imx({0: 0x314, 0x110: 0x3d0, 0x244: 0x3e8}, range(0), 0xb1),
    "fsl,imx6sx-iomuxc": Imx({0: 0x348}, range(0), 0xb1),
    "fsl,imx6ul-iomuxc": Imx({0: 0x28c}, range(0), 0xb1),
    "fsl,imx7d-iomuxc": Imx({0: 0x258, 0x34: 0x270}, range(0x14, 0x34), 0x02),
    "fsl,imx8m[mnq]-iomuxc": Imx({0: 0x268}, range(0x28, 0x68), 0x16),
    "fsl,imx8mp-iomuxc": Imx({0: 0x260}, range(0x14, 0x54), 0x16),
    "fsl,imx93-iomuxc": Imx({0: 0x1b0}, range(0x10, 0x88), 0x11e),
}


class CannotMux(Exception):
    """No group can be written for a pin."""


@dataclass(frozen=True)
class Function:
    """What a new group makes of a pin. No mode means GPIO, or on Allwinner the bus itself."""

    pin: Pin
    mode: str = ""


def imx_of(controller: Node) -> Imx | None:
    return next((imx for name, imx in IMX.items() if controller.is_a(name)), None)


def controller_of(group: Node) -> Node:
    return next((node for node in group.lineage() if "compatible" in node.props
                 and node.parent or "gpio-controller" in node.props), group)


def is_group(node: Node) -> bool:
    return any(name in part.props for part in [node, *node.children] for name in MUX_PROPERTIES)


def needs_mux_for_gpio(pin: Pin) -> bool:
    """Other families' drivers select the GPIO function when the line is requested."""
    return pin.controller.is_a(f"{IMX_BANK}|{TI_BANK}")


def chunks(cells: list[int], size: int) -> Iterator[tuple[int, ...]]:
    return zip(*[iter(cells)] * size)


class GroupReader:
    """Reads the groups of one tree."""

    def __init__(self, tree: Tree) -> None:
        self.banks = banks(tree)
        self.rockchip = rockchip_banks(tree)
        self.unknown: set[str] = set()  # pin controllers whose groups could not be read

    def pins(self, state: Node) -> Iterator[tuple[Pin, bool]]:
        """Each pin of a group, and whether it is a plain GPIO there."""
        for group in state.walk():
            found = list(self._pins(group, controller_of(group)))
            if not found and any(group.props.get(name) for name in MUX_PROPERTIES):
                self.unknown.add(controller_of(group).path)
            yield from found

    def _pins(self, group: Node, controller: Node) -> Iterator[tuple[Pin, bool]]:
        for bank, line, function, _ in chunks(group.cells("rockchip,pins"), 4):
            if bank < len(self.rockchip):
                yield Pin(self.rockchip[bank], line), function == 0

        for entry in chunks(group.cells("fsl,pins") if controller.is_a(IMX_IOMUX) else [], 6):
            imx = imx_of(controller)
            gpio_mode = 0 if imx and entry[0] in imx.gpio_is_mode_0 else 5
            yield pin_of_pad(controller, entry[0] // 4, self.banks), entry[3] & 7 == gpio_mode

        register_bytes = controller.cell("pinctrl-single,register-width", 32) // 8
        for entry in chunks(group.cells("pinctrl-single,pins"),
                            controller.cell("#pinctrl-cells", 1) + 1):
            yield (pin_of_pad(controller, entry[0] // register_bytes, self.banks),
                   entry[-1] & 7 == TI_GPIO_MODE)

        for value in group.cells("pinmux"):
            if controller.is_a("mediatek,.*"):
                yield Pin(controller, value >> 8), value & 0xff == 0
            elif controller.is_a("st,stm32.*"):
                port = f"GPIO{chr(ord('A') + (value >> 12))}"
                yield from ((Pin(bank, value >> 8 & 15), value & 0xff == 0) for bank in self.banks
                            if bank.strings("st,bank-name") == [port])

        functions = group.cells("brcm,function") or [0]
        for index, line in enumerate(group.cells("brcm,pins")):
            yield Pin(controller, line), functions[min(index, len(functions) - 1)] < 2

        plain = "".join(group.strings("function") or ["gpio"]).startswith("gpio")
        for name in group.strings("pins") + group.strings("allwinner,pins"):
            if (parts := re.fullmatch(r"P([A-N])(\d+)", name)) and controller.is_a(ALLWINNER):
                first = "L" if parts[1] >= "L" else "A"
                yield gpio_pin(controller, [ord(parts[1]) - ord(first), int(parts[2]), 0]), plain
            elif (line_name := re.fullmatch(r"gpio(\d+)", name)) and controller in self.banks:
                yield Pin(controller, int(line_name[1])), plain


def numbers(function: Function, count: int = 1) -> list[int]:
    try:
        found = [int(re.sub("^(af|alt)", "", word), 0) for word in function.mode.lower().split(":")]
    except ValueError:
        found = []
    if len(found) not in (1, count):
        raise CannotMux(f"give {function.pin.soc_name}=N, where N is the number of the pin's "
                        "function in the SoC's datasheet")
    return found + [0] * (count - len(found))


def pad_entry(function: Function, as_gpio: bool) -> tuple[Node, str, str]:
    """On TI and i.MX: the pin controller, the property, and the pad's cells."""
    place = pad_of(function.pin)
    if not place:
        raise CannotMux(f"the tree has no gpio-ranges that give the pad of {function.pin}")
    controller, pad = place
    register = pad * 4
    if imx := imx_of(controller):
        after = imx.settings_after[max(key for key in imx.settings_after if key <= register)]
        mode, select, value = ([0 if register in imx.gpio_is_mode_0 else 5, 0, 0] if as_gpio
                               else numbers(function, 3))
        return (controller, "fsl,pins",
                f"{register:#x} {register + after:#x} {select:#x} {mode} {value} {imx.settings:#x}")

    # The input stays enabled, as TI's SPI controllers read their own clock. There is no pull.
    mode = TI_GPIO_MODE if as_gpio else numbers(function)[0]
    if controller.tree.root.is_a("ti,am33xx") and controller.cell("#pinctrl-cells") == 2:
        return controller, "pinctrl-single,pins", f"{register:#x} 0x28 {mode}"
    if controller.tree.root.is_a("ti,am33xx"):
        return controller, "pinctrl-single,pins", f"{register:#x} {0x28 | mode:#x}"
    if controller.tree.root.is_a(r"ti,(am6|j7).*"):
        return controller, "pinctrl-single,pins", f"{register:#x} {0x50000 | mode:#x}"
    raise CannotMux(f"the pad settings of {controller} are not known")


def pull_none(tree: Tree) -> Node:
    for node in tree.root.walk():
        if node.name == "pcfg-pull-none":
            return node
    raise CannotMux("the tree has no pcfg-pull-none")


def group_entry(function: Function, as_gpio: bool) -> tuple[Node, str, str]:
    """The pin controller, the property of a group, and this pin's entry in that."""
    pin, bank = function.pin, function.pin.controller
    if needs_mux_for_gpio(pin):
        return pad_entry(function, as_gpio)
    if bank.is_a(ALLWINNER):
        return bank, "pins", pin.soc_name
    if bank.is_a(ROCKCHIP_BANK) and bank.parent:
        return (bank.parent, "rockchip,pins",
                f"{rockchip_banks(bank.tree).index(bank)} {pin.line} {numbers(function)[0]}")
    if "st,bank-name" in bank.props and bank.parent:
        port = ord(pin.soc_name[1]) - ord("A")
        return bank.parent, "pinmux", f"{port << 12 | pin.line << 8 | numbers(function)[0] + 1:#x}"
    raise CannotMux(f"a group for {pin} must be written by hand")
