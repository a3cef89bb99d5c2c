# SPDX-License-Identifier: GPL-2.0-only
"""Checks that the overlay's pins and chip selects exist, and are free."""

from __future__ import annotations

from itertools import combinations

from claims import GPIO_PROPERTY, GROUP, Claim, Claims
from findings import Case, Finding, Findings, Level
from graph import is_spi_bus
from mux import is_group, needs_mux_for_gpio
from pins import ALLWINNER, BANK_LINES, ROCKCHIP_BANK, Pin
from pins import gpio_pin, is_pi_header, line_count, pad_of
from tree import Node

PI_SPI_MISO_PINS = (9, 19)
# These have no chip select of their own that stays active through a message.
NEEDS_CS_GPIO = r"st,stm32\w+-spi|fsl,imx\w+-ecspi"
OTHER_PIN = "Choose another pin, or disable that device if it is not used."


def our_devices(case: Case) -> list[Node]:
    return [node for node in case.panel.tree.devices() if node.changed_by == case.overlay]


def check_lines(case: Case) -> Findings:
    for device in our_devices(case):
        for name in filter(GPIO_PROPERTY.fullmatch, device.props):
            if "gpio-hog" in device.props or not case.is_new(device, name):
                continue
            for bank, cells in device.references(name, "#gpio-cells"):
                pin, count = gpio_pin(bank, cells), line_count(bank)
                if len(cells) == 3 and cells[1] >= BANK_LINES or count and pin.line >= count:
                    yield Finding(Level.FAULT, f"{device}: {name}: {bank.short_name} has no line "
                                  + " ".join(map(str, cells[:-1])),
                                  "Count the line within its bank, from 0.")
                elif needs_mux_for_gpio(pin) and not pad_of(pin):
                    yield Finding(Level.UNCHECKED, f"whether a pin group holds {pin}: its bank "
                                  "has no gpio-ranges")
                elif needs_mux_for_gpio(pin) and not case.claims.is_muxed(pin):
                    yield Finding(Level.UNCHECKED, f"whether {pin} is a GPIO after reset: no pin "
                                  "group makes it one")


def can_share(case: Case, first: Claim, second: Claim) -> bool:
    groups = [claim for claim in (first, second) if claim.name == GROUP]
    if len(groups) == 2:
        # A controller's own group is refused a second owner only where GPIOs need a group.
        defaults = first.is_default or second.is_default
        return first.device is second.device or defaults and not needs_mux_for_gpio(first.pin)
    if groups:
        # A device, or the bus or overlay that it belongs to, may set its GPIO's pad up.
        group, user = groups[0], second if groups[0] is first else first
        return group.is_default or group.device is user.device or group.as_gpio and (
            group.device in user.device.lineage()
            or group.device.changed_by == user.device.changed_by == case.overlay)
    if first.device is second.device:
        return "interrupts" in (first.name, second.name)
    return first.name == second.name == "dc-gpios" or (
        first.device.is_a("regulator-fixed") and second.device.is_a("regulator-fixed"))


def clash(case: Case, ours: Claim, theirs: Claim, level: Level) -> Finding:
    pin = ours.pin
    if theirs.device.changed_by in case.panel_overlays:
        level = Level.LIKELY_FAULT
    # A Raspberry Pi gives the pin to the GPIO, and the panel needs MISO only for its health check.
    if is_pi_header(pin.controller) and pin.line in PI_SPI_MISO_PINS and theirs.name == GROUP \
            and theirs.device is case.panel.parent:
        level = Level.LIKELY_FAULT
    own_bus = theirs.device is case.panel.parent
    return Finding(level, f"{pin} is wanted for {ours.device.short_name} ({ours.name}), but is "
                   f"taken by {theirs.holder()}",
                   "It is a pin of the bus itself; choose another." if own_bus else OTHER_PIN)


def is_ours(case: Case, claim: Claim, old: Claims) -> bool:
    return not any((known.device.path, known.name) == (claim.device.path, claim.name)
                   for known in old.on_pin.get(claim.pin.key, []))


def check_clashes(case: Case) -> Findings:
    old = Claims(case.before)
    for claims in case.claims.on_pin.values():
        for first, second in combinations(claims, 2):
            if not is_ours(case, first, old) or second.device is case.panel:
                first, second = second, first
            if (is_ours(case, first, old) or is_ours(case, second, old)) and \
                    not can_share(case, first, second):
                yield clash(case, first, second, Level.FAULT)
    for controller in sorted(case.claims.groups.unknown):
        yield Finding(Level.UNCHECKED, f"the pins in the groups of {controller}: its format is "
                      "not known")


def address_rivals(device: Node, bus: Node) -> list[Node]:
    return [other for other in bus.children if other.path != device.path and other.enabled
            and "compatible" in other.props and other.cells("reg") == device.cells("reg")]


def check_addresses(case: Case) -> Findings:
    for device in case.chain:
        if "reg" not in device.props or not device.parent:
            continue
        rivals = address_rivals(device, device.parent)
        # A node of the same name does not stay beside the panel's, but is overwritten.
        old = case.before.find(device.path)
        if device is case.panel and old and old.changed_by and old.enabled and \
                old.props.get("compatible") != device.props.get("compatible"):
            rivals.append(old)
        for other in rivals:
            certain = other.changed_by not in case.panel_overlays
            source = f", from {other.changed_by}," if other.changed_by else ""
            yield Finding(Level.FAULT if certain else Level.LIKELY_FAULT,
                          f"{device}: {other.short_name}{source} has the same address",
                          'Use another chip select, or give that node status = "disabled".')


def check_hat(case: Case) -> Findings:
    """A HAT's overlay comes from its EEPROM, so only the running tree shows it."""
    running, merged = case.running, case.panel.tree
    if not running or not any(node.name.startswith("hat") for node in running.root.children):
        return
    claims = Claims(running)
    added = [node for node in running.devices() if "compatible" in node.props
             and not merged.find(node.path) and not node.is_a("chipone,co5300")]
    for device in added:
        device.changed_by = "a HAT or an overlay of this boot"
        for theirs in claims.of(device):
            for ours in case.claims.on_pin.get(theirs.pin.key, []):
                if ours.device.changed_by == case.overlay and ours.device is not case.panel.parent:
                    yield clash(case, ours, theirs, Level.LIKELY_FAULT)
    bus = case.panel.parent and running.find(case.panel.parent.path)
    for other in address_rivals(case.panel, bus) if bus and "reg" in case.panel.props else []:
        if other in added:
            yield Finding(Level.LIKELY_FAULT, f"{case.panel}: {other}, from {other.changed_by}, "
                          "has the same address", "Use another chip select.")


def lacks_chip_select(bus: Node, pins: set[Pin]) -> bool:
    """Allwinner's and Rockchip's own groups for a bus hold its three other pins."""
    return "cs-gpios" not in bus.props and len(pins) == 3 and all(
        pin.controller.is_a(f"{ALLWINNER}|{ROCKCHIP_BANK}") for pin in pins)


def check_bus_pins(case: Case) -> Findings:
    bus = case.host
    if not bus or not is_spi_bus(bus) or bus.is_a("spi-gpio"):
        return
    groups = [group for group, _ in bus.references(GROUP)]
    pins = {claim.pin for claim in case.claims.of(bus) if claim.name == GROUP}
    if not groups and any(map(is_group, bus.tree.root.walk())):
        yield Finding(Level.LIKELY_FAULT, f"{bus.short_name} has no pinctrl-0, so its signals "
                      "reach no pin",
                      "Add the group of its pins, unless the boot loader sets them.")
    elif groups and bus.strings("pinctrl-names")[:1] != ["default"]:
        yield Finding(Level.LIKELY_FAULT, f"{bus.short_name}: its pinctrl-0 is not applied",
                      'Add pinctrl-names = "default".')
    elif lacks_chip_select(bus, pins) and not any(group.changed_by for group in groups):
        yield Finding(Level.LIKELY_FAULT, f"{bus.short_name} has no pin for a chip select",
                      "Add that pin's group to pinctrl-0, or name the pin in cs-gpios.")
    if bus.is_a(NEEDS_CS_GPIO) and "cs-gpios" not in bus.props:
        yield Finding(Level.LIKELY_FAULT, f"{bus.short_name} has no cs-gpios",
                      "This controller needs a GPIO for chip select; add one.")
    if "cs-gpios" in bus.props and bus.is_a(NEEDS_CS_GPIO) and \
            case.panel.cell("reg") >= len(bus.cells("cs-gpios")) // 3:
        yield Finding(Level.FAULT, f"{case.panel}: cs-gpios has no entry {case.panel.cell('reg')}",
                      "reg counts the entries of cs-gpios, from 0.")
