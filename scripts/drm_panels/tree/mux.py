# SPDX-License-Identifier: GPL-2.0-only
"""Pin groups, which give pins their functions: reading them, and writing new ones."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .fdt import Node, Tree, chunks
from .pins import (ALLWINNER, IMX_BANK, ROCKCHIP_BANK, TI_BANK, Pin, banks, gpio_pin, pad_of,
                   ranges, rockchip_number)

IMX_IOMUX = r"fsl,imx(5\d|6\w+|7d|8m\w|9[13])-iomuxc(-\w+)?"
MUX_PROPERTIES = ("pins", "groups", "pinmux", "brcm,pins", "fsl,pins", "rockchip,pins",
                  "pinctrl-single,pins", "pinctrl-single,bits", "allwinner,pins")
TI_GPIO_MODE = 7
IMX_FORCE_INPUT = 0x10  # a bit beside the mode
# Allwinner's later pin controllers are strict.
LENIENT_ALLWINNER = r"allwinner,sun([4-79]i-.*|8i-(a23|a33|h3|r40)(-r)?|50i-h5)-pinctrl"


class Imx(NamedTuple):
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


class Function(NamedTuple):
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


def nests_groups(controller: Node) -> bool:
    """Does its driver look for groups only inside nodes for functions, and not as its children?

    Rockchip's always does. That of an i.MX goes by the first group that it finds, for all of them.
    """
    first = next((node for node in controller.walk() if "fsl,pins" in node.props), None)
    return first.parent is not controller if first else controller.is_a("rockchip,.*-pinctrl")


def is_strict(pin: Pin) -> bool:
    """A strict pin controller refuses a GPIO that is in any group, whatever its function."""
    bank = pin.controller
    return "st,bank-name" in bank.props or bank.is_a(ALLWINNER) and not bank.is_a(LENIENT_ALLWINNER)


def last_mode(pin: Pin) -> int:
    """The highest number that a function can have, as the SoC's datasheet counts them."""
    root = pin.controller.tree.root
    return 7 if root.is_a(r"fsl,imx(5\d|6(q|qp|dl)|8m\w|93)|ti,am33xx|rockchip,rk356.") else 15


class Muxed(NamedTuple):
    """A pin in a group."""

    pin: Pin
    as_gpio: bool
    mode: int = 0  # the function's number; 0 too if it has a name, or is not known


class GroupReader:
    """Reads the groups of one tree."""

    def __init__(self, tree: Tree) -> None:
        self.banks = banks(tree)
        self.rockchip = [bank for bank in self.banks if bank.is_a(ROCKCHIP_BANK)]
        self.ranges = [(bank, *entry) for bank in self.banks for entry in ranges(bank)]
        self.unknown: set[str] = set()  # pin controllers whose groups could not be read

    def pins(self, state: Node) -> Iterator[Muxed]:
        for group in state.walk():
            # A Raspberry Pi has a "-" in a group without pins.
            if any(group.props.get(name, b"") not in (b"", b"-\0") for name in MUX_PROPERTIES):
                found = list(self._pins(group, controller_of(group)))
                if not found:
                    self.unknown.add(controller_of(group).path)
                yield from found

    def function_pins(self, groups: list[Node]) -> set[Pin]:
        """Those that the groups give to a device, and do not make GPIOs."""
        return {muxed.pin for group in groups for muxed in self.pins(group) if not muxed.as_gpio}

    def _pad(self, controller: Node, pad: int) -> Pin:
        return next((Pin(bank, line + pad - first)
                     for bank, owner, line, first, count in self.ranges
                     if owner is controller and first <= pad < first + count), Pin(controller, pad))

    def _pins(self, group: Node, controller: Node) -> Iterator[Muxed]:
        for bank, line, function, _ in chunks(group.cells("rockchip,pins"), 4):
            if bank < len(self.rockchip):
                yield Muxed(Pin(self.rockchip[bank], line), function == 0, function)
        if "fsl,pins" in group.props and controller.is_a(IMX_IOMUX):
            imx = imx_of(controller)
            for register, _, _, mode, _, _ in chunks(group.cells("fsl,pins"), 6):
                gpio_mode = 0 if imx and register in imx.gpio_is_mode_0 else 5
                mode &= ~IMX_FORCE_INPUT
                yield Muxed(self._pad(controller, register // 4), mode == gpio_mode, mode)
        register_bytes = controller.cell("pinctrl-single,register-width", 32) // 8 or 1
        for entry in chunks(group.cells("pinctrl-single,pins"),
                            min(controller.cell("#pinctrl-cells", 1), 2) + 1):
            yield Muxed(self._pad(controller, entry[0] // register_bytes),
                        entry[-1] & 7 == TI_GPIO_MODE)
        for value in group.cells("pinmux"):
            if controller.is_a("mediatek,.*"):
                yield Muxed(Pin(controller, value >> 8), value & 0xff == 0)
            elif controller.is_a("st,stm32.*"):
                port = f"GPIO{chr(ord('A') + (value >> 12 & 31))}"
                yield from (Muxed(Pin(bank, value >> 8 & 15), value & 0xff == 0)
                            for bank in self.banks if bank.string("st,bank-name") == port)
        functions = group.cells("brcm,function") or [0]
        for index, line in enumerate(group.cells("brcm,pins")):
            yield Muxed(Pin(controller, line), functions[min(index, len(functions) - 1)] < 2)
        plain = (group.string("function") or group.string("allwinner,function")
                 or "gpio").startswith("gpio")
        for name in group.strings("pins") + group.strings("allwinner,pins"):
            if (parts := re.fullmatch(r"P([A-N])(\d+)", name)) and controller.is_a(ALLWINNER):
                port_number = ord(parts[1]) - ord("L" if parts[1] >= "L" else "A")
                yield Muxed(gpio_pin(controller, [port_number, int(parts[2]), 0]), plain)
            elif (line_name := re.fullmatch(r"gpio(\d+)", name)) and controller in self.banks:
                yield Muxed(Pin(controller, int(line_name[1])), plain)


def numbers(function: Function, count: int = 1) -> list[int]:
    try:
        found = [int(re.sub("^(af|alt)", "", word), 0) for word in function.mode.lower().split(":")]
    except ValueError:
        found = []
    if len(found) not in (1, count) or not 0 <= found[0] <= last_mode(function.pin):
        raise CannotMux(f"give {function.pin.soc_name}=N, where N is the number of the pin's "
                        f"function in the SoC's datasheet, from 0 to {last_mode(function.pin)}")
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
                f"{rockchip_number(bank)} {pin.line} {numbers(function)[0]}")
    if "st,bank-name" in bank.props and bank.parent:
        port = ord(pin.soc_name[1]) - ord("A")
        return bank.parent, "pinmux", f"{port << 12 | pin.line << 8 | numbers(function)[0] + 1:#x}"
    raise CannotMux(f"a group for {pin} must be written by hand")
