# SPDX-License-Identifier: GPL-2.0-only
"""Whether the pins and chip selects exist, are free, and have the right polarity."""
from __future__ import annotations

import re
from itertools import combinations

from ..graph import path_devices
from ..hosts import Is
from ..panels import CO5300
from ..tree.claims import GPIO_PROPERTY, Claim, Claims
from ..tree.fdt import GROUP, Node
from ..tree.mux import (GroupReader, controller_of, is_group, is_strict, needs_mux_for_gpio,
                        nests_groups)
from ..tree.pins import (ACTIVE_LOW, ALLWINNER, BANK_LINES, RASPBERRY_PI, ROCKCHIP_BANK, exists,
                         gpio_pin, is_pi_header, pad_of)
from .findings import FAULT, UNCHECKED, WARNING, Case, Finding, Findings
from .suppliers import is_read

PI_SPI_MISO_PINS = (9, 19)


def own_devices(case: Case) -> list[Node]:
    """The panel, its supplies and its backlight."""
    names = [name for name in case.node.props if name.endswith("-supply") and is_read(case, name)]
    found = [case.node.reference(name) for name in [*names, "backlight"]]
    return [case.node, *filter(None, found)]


def checked_properties(case: Case) -> list[tuple[Node, str]]:
    """The pins of the panel's own devices, and any that the overlay has added."""
    own = own_devices(case)
    return [(node, name) for node in case.tree.devices()
            if node in own or node.changed_by == case.setting.overlay != ""
            for name in node.props if GPIO_PROPERTY.fullmatch(name) or name == GROUP
            if (is_read(case, name) if node is case.node
                else node in own or case.is_new(node, name))]


def check_lines(case: Case) -> Findings:
    for device, name in checked_properties(case):
        about = (device, name)
        if name == GROUP:
            for claim in case.claims.in_groups(device):
                if claim.problem or not exists(claim.pin):
                    yield Finding(FAULT, f"{device}: {name}: {claim.pin} "
                                  f"{claim.problem or 'does not exist'}",
                                  "Correct its group.", about)
        elif "gpio-hog" not in device.props:
            for bank, cells in device.references(name, "#gpio-cells"):
                pin = gpio_pin(bank, cells or [0])
                if not exists(pin) or bank.is_a(ALLWINNER) and cells[1:2] >= [BANK_LINES]:
                    yield Finding(FAULT, f"{device}: {name}: {bank.short_name} has no line "
                                  + " ".join(map(str, cells[:-1])),
                                  "Count the line within its bank, from 0.", about, pin=pin)
                elif needs_mux_for_gpio(pin) and not pad_of(pin):
                    yield Finding(UNCHECKED, f"whether a pin group holds {pin}: its bank has no "
                                  "gpio-ranges")
                elif needs_mux_for_gpio(pin) and not case.claims.is_muxed(pin):
                    yield Finding(UNCHECKED, f"whether {pin} is a GPIO after reset: no pin group "
                                  "makes it one")


def check_group_depth(case: Case) -> Findings:
    """On an i.MX, a new group at the wrong depth can hide the board's own, and stop the boot."""
    for group in case.tree.devices():
        if group.props.keys() & {"fsl,pins", "rockchip,pins"} and not case.old(group):
            controller = controller_of(group)
            nested = nests_groups(case.old(controller) or controller)
            if nested == (group.parent is controller):
                where = "inside a node for a function" if nested else "as its own children"
                yield Finding(FAULT if case.setting.before else WARNING,
                              f"{group}: this board's pin controller has its groups {where}",
                              "Put this group at the same depth as the others.")


def check_polarity(case: Case) -> Findings:
    """A board may have an inverter in any line, so none of this is certain."""
    for device in own_devices(case):
        for name in filter(GPIO_PROPERTY.fullmatch, device.props):
            cells = device.cells(name)
            is_low = len(cells) > 2 and bool(cells[-1] & ACTIVE_LOW)
            level = "low" if is_low else "high"
            if device.is_a("regulator-fixed") and is_low == ("enable-active-high" in device.props):
                yield Finding(WARNING, f"{device}: the polarity in {name} is active {level}, but "
                              "Linux goes by enable-active-high alone, which is "
                              + ("set" if is_low else "missing"), "Make both fit the switch.")
            elif device is case.node and is_read(case, name) and not case.is_inherited(
                    device, name) and is_low != name.startswith("reset-"):
                yield Finding(WARNING, f"{device}: {name} is active {level}, and the panel's pin "
                              "is not", f"Set the last cell to {int(not is_low)}, unless the board "
                              "inverts that line.")


def can_share(case: Case, first: Claim, second: Claim) -> bool:
    groups = [claim for claim in (first, second) if claim.name == GROUP]
    if len(groups) == 2:
        # A controller's own group is refused a second owner only where GPIOs need a group.
        defaults = first.is_default or second.is_default
        return first.device is second.device or defaults and not needs_mux_for_gpio(first.pin)
    if groups:
        # A device, or the bus or overlay that it belongs to, may set its GPIO's pad up.
        group, user = groups[0], second if groups[0] is first else first
        if is_strict(user.pin) and user.name != "interrupts":
            return False
        return group.is_default or group.device is user.device or group.as_gpio and (
            group.device in user.device.lineage()
            or group.device.changed_by == user.device.changed_by)
    if first.device is second.device:
        return "interrupts" in (first.name, second.name)
    return first.name == second.name == "dc-gpios" or (
        first.device.is_a("regulator-fixed") and second.device.is_a("regulator-fixed"))


def clash(case: Case, ours: Claim, theirs: Claim, level: str) -> Finding:
    pin, holder, rival = ours.pin, theirs.holder(), None
    fix = "Choose another pin, or disable that device if it is not used."
    if theirs.device is ours.device and GROUP in (ours.name, theirs.name):
        fix = "This pin controller gives no GPIO that is in a group. Take the pin out of the group."
    elif theirs.device is case.node.parent:
        holder, fix = f"{holder}, as a pin of the bus itself", "Choose another pin."
        # A Raspberry Pi gives the pin to the GPIO, and only the health check needs MISO.
        if is_pi_header(pin.controller) and pin.line in PI_SPI_MISO_PINS and theirs.name == GROUP:
            level = WARNING
    elif theirs.device.changed_by in case.setting.panel_overlays:
        fix = f'Choose another pin, or run "drm-panels disable {theirs.device.changed_by}" first.'
    elif theirs.device is ours.device or "gpio-controller" in theirs.device.props \
            or case.setting.before and not case.old(theirs.device):
        fix = "Choose another pin."
    else:
        rival = theirs.device
    # Outside a strict controller, a group that only makes the pin a GPIO does not take it.
    if GROUP != ours.name and theirs.name == GROUP and theirs.as_gpio and not is_strict(pin) \
            and case.is_inherited(ours.device, ours.name):
        level = WARNING
    return Finding(level, f"{pin} is wanted for {ours.device.short_name} ({ours.name}), but is "
                   f"taken by {holder}", fix, (ours.device, ours.name), rival, pin)


def check_clashes(case: Case) -> Findings:
    old = Claims(case.setting.before) if case.setting.before else None

    def is_added(claim: Claim) -> bool:
        return old is not None and not any(
            (known.device.path, known.name) == (claim.device.path, claim.name)
            for known in old.on_pin.get(claim.pin.key, []))

    own = own_devices(case)
    for claims in case.claims.on_pin.values():
        used = [claim for claim in claims
                if claim.device is not case.node or is_read(case, claim.name)]
        for pair in combinations(used, 2):
            ours, theirs = sorted(pair, key=lambda claim: (
                not is_added(claim), claim.device is not case.node, claim.name == GROUP))
            added = is_added(ours)
            if (added or ours.device in own or theirs.device in own) and \
                    not can_share(case, ours, theirs):
                # What the board's own tree had before has presumably worked.
                yield clash(case, ours, theirs, FAULT if added else WARNING)
    for controller in sorted(case.claims.groups.unknown):
        yield Finding(UNCHECKED, f"the pins in the groups of {controller}: its format is not known")


def address_rivals(device: Node, bus: Node) -> list[Node]:
    return [other for other in bus.children if other.path != device.path and other.enabled
            and "compatible" in other.props and other.cells("reg") == device.cells("reg")]


def check_addresses(case: Case) -> Findings:
    for device in [case.node, *path_devices(case.path)]:
        if "reg" not in device.props or not device.parent or not device.enabled:
            continue
        rivals = address_rivals(device, device.parent) if case.is_new(device, "reg") else []
        # A node of the same name does not stay beside the panel's, but is overwritten.
        old = case.old(device)
        if device is case.node and old and old.changed_by and old.enabled and (
                old.changed_by in case.setting.panel_overlays or case.on_spi and "compatible" in
                old.props and old.props["compatible"] != device.props["compatible"]):
            rivals.append(old)
        for other in rivals:
            source = f", from {other.changed_by}," if other.changed_by else ""
            fix = 'Use another chip select, or give that node status = "disabled".'
            if other.changed_by in case.setting.panel_overlays:
                fix = f'Use another chip select, or run "drm-panels disable {other.changed_by}".'
            yield Finding(FAULT, f"{device}: {other.short_name}{source} has the same address", fix,
                          (device, "reg"))


def check_hat(case: Case) -> Findings:
    """A HAT's overlay comes from its EEPROM, so only the running tree shows it."""
    running = case.setting.running
    if not running or not any(node.name.startswith("hat") for node in running.root.children):
        return
    claims = Claims(running)
    added = [node for node in running.devices() if "compatible" in node.props
             and not case.tree.find(node.path) and not node.is_a(CO5300)]
    for device in added:
        device.changed_by = "a HAT or an overlay of this boot"
        for theirs in claims.of(device):
            for ours in case.claims.on_pin.get(theirs.pin.key, []):
                if ours.device.changed_by == case.setting.overlay and \
                        ours.device is not case.node.parent:
                    yield clash(case, ours, theirs, WARNING)
    bus = case.node.parent and running.find(case.node.parent.path)
    for other in address_rivals(case.node, bus) if bus and "reg" in case.node.props else []:
        if other in added:
            yield Finding(WARNING, f"{case.node}: {other}, from {other.changed_by}, has the same "
                          "address", "Use another chip select.")


def lacks_chip_select(bus: Node, groups: list[Node], reader: GroupReader) -> bool:
    """In these families, the SoC's own groups for a bus give it only its three other pins."""
    pins = reader.function_pins(groups)
    named = [group for group in groups if re.search(r"(?<![a-z])cs|select", group.name)]
    return "cs-gpios" not in bus.props and 0 < len(pins) <= 3 and not reader.function_pins(named) \
        and all(pin.controller.is_a(f"{ALLWINNER}|{ROCKCHIP_BANK}|{RASPBERRY_PI}") for pin in pins)


def names_of(group: Node) -> str:
    return " ".join([group.name, *group.labels, group.string("function")])


def named_selects(groups: list[Node]) -> set[int]:
    return {int(number) for group in groups for number in re.findall(r"csn?(\d)", names_of(group))}


def check_group_names(case: Case, bus: Node, groups: list[Node]) -> Findings:
    """The names of groups and functions tell which bus and chip select they are for."""
    own, selects = re.search(r"spi(\d+)$", bus.short_name), named_selects(groups)
    for group in groups:
        numbers = re.findall(r"spi(\d+)", group.string("function") or names_of(group))
        if own and numbers and own[1] not in numbers:
            yield Finding(WARNING, f"{group.short_name} seems to be for SPI bus {numbers[0]}, not "
                          f"for {bus.short_name}", "Use this bus's own group.", (bus, GROUP))
    if selects and case.node.cell("reg") not in selects and "cs-gpios" not in bus.props and \
            not any(group.changed_by for group in groups):
        yield case.finding(WARNING, "reg", f"it is on chip select {case.node.cell('reg')}, but the "
                           f"bus's groups are for {min(selects)}", "Make the two agree.")


def check_bus_pins(case: Case) -> Findings:
    """The boot loader may have set a bus's pins, so only the chip select is certain."""
    bus = case.host
    if not bus or not case.on_spi or bus.is_a("spi-gpio"):
        return
    groups, claims, about = bus.groups(), case.claims.in_groups(bus), (bus, GROUP)
    if not groups and any(map(is_group, bus.tree.root.walk())):
        yield Finding(WARNING, f"{bus.short_name} has no pinctrl-0, so its signals reach no pin",
                      "Add the group of its pins, unless the boot loader sets them.", about)
    elif groups and "default" not in bus.strings("pinctrl-names"):
        yield Finding(WARNING, f"{bus.short_name}: its pinctrl-0 is not applied",
                      'Add pinctrl-names = "default".')
    elif claims and all(claim.as_gpio for claim in claims):
        yield Finding(WARNING, f"the groups of {bus.short_name} make only GPIOs of their pins",
                      "Give the clock's and the data's pins the bus's function.", about)
    elif lacks_chip_select(bus, groups, case.claims.groups) and \
            not any(group.changed_by for group in groups):
        yield Finding(WARNING, f"{bus.short_name} has no pin for a chip select",
                      "Add that pin's group to pinctrl-0, or name the pin in cs-gpios.", about)
    yield from check_group_names(case, bus, groups)
    if Is.GPIO_SELECT in case.row.traits:
        if "cs-gpios" not in bus.props:
            yield Finding(WARNING, f"{bus.short_name} has no cs-gpios",
                          "This controller needs a GPIO for chip select; add one.")
        elif case.node.cell("reg") >= len(chip_selects(bus)):
            yield case.finding(FAULT, "reg", f"cs-gpios has no entry {case.node.cell('reg')}",
                               "reg counts the entries of cs-gpios, from 0.")


def chip_selects(bus: Node) -> list[tuple[Node, list[int]] | None]:
    """The entries of cs-gpios. None stands for one of the controller's own chip selects."""
    cells, gpios = bus.cells("cs-gpios"), bus.references("cs-gpios", "#gpio-cells")
    entries = []
    while cells:
        entry = gpios.pop(0) if cells[0] else None
        entries.append(entry)
        del cells[:1 + len(entry[1]) if entry else 1]
    return entries
