# SPDX-License-Identifier: GPL-2.0-only
"""Which pins a device takes, named alike whether as a GPIO or as a mux."""

import re
from collections.abc import Iterator

from tree import Node

GPIO_PROPERTY = re.compile(r"(.*(?<!,nr)-)?gpios?")


def gpio_pin(controller: Node, args: list[int]) -> str:
    if controller.is_a("allwinner,sun20i-d1-pinctrl"):
        return f"P{chr(ord('A') + args[0])}{args[1]}"
    if controller.is_a("fsl,imx8mp-gpio"):
        ranges = controller.cells("gpio-ranges")
        for at in range(0, len(ranges), 4):
            line, pad, count = ranges[at + 1:at + 4]
            if line <= args[0] < line + count:
                return f"pad {pad + args[0] - line}"
    return f"{controller} line {args[0]}"


def muxed_pins(group: Node) -> Iterator[str]:
    rockchip = group.cells("rockchip,pins")
    for bank, line in zip(rockchip[::4], rockchip[1::4]):
        yield gpio_pin(group.tree.labelled(f"gpio{bank}"), [line])
    for mux_register in group.cells("fsl,pins")[::6]:
        yield f"pad {mux_register // 4}"
    controller = next((node for node in group.lineage()
                       if "gpio-controller" in node.props), group)
    for line in group.cells("brcm,pins"):
        yield gpio_pin(controller, [line])
    for name in group.strings("pins"):
        numbered = re.fullmatch(r"gpio(\d+)", name)
        yield gpio_pin(controller, [int(numbered[1])]) if numbered else name


def claimed_pins(device: Node) -> Iterator[tuple[str, str]]:
    """Each pin that the device takes, with the property that takes it."""
    if "gpio-hog" in device.props and device.parent:
        yield gpio_pin(device.parent, device.cells("gpios")), "gpios"
        return
    for name in filter(GPIO_PROPERTY.fullmatch, device.props):
        for controller, args in device.references(name, "#gpio-cells"):
            yield gpio_pin(controller, args), name
    if device.strings("pinctrl-names")[:1] != ["default"]:
        return
    for state, _ in device.references("pinctrl-0"):
        for group in state.walk():
            for pin in muxed_pins(group):
                yield pin, "pinctrl-0"
