# SPDX-License-Identifier: GPL-2.0-only
"""Whether the driver takes the panel's node. The rules are those of its binding."""
from __future__ import annotations

import re
from collections.abc import Collection

from ..binding import Schema, Values, Violation, judge, values_under
from ..graph import bus_of
from ..hosts import TCON, Is, host_row
from ..panels import known_panels
from ..tree.fdt import Node, pack
from .findings import ENABLE_IT, FAULT, UNCHECKED, WARNING, Case, Finding, Findings

# The kernel's core reads these, or they need no action.
CORE_NAMES = re.compile(r"compatible|(linux,)?phandle|status|label|reg|ports?|port@.*|"
                        r"#(address|size)-cells|pinctrl-(\d+|names)|bootph-.*")
SPI_CORE_NAMES = re.compile(r"spi-(3wire|cs-high|lsb-first|rx-bus-width|.*-delay-[nu]s)")
DSI_CHANNELS = 4


def bus_names(binding: Schema, on_spi: bool) -> set[str]:
    """The properties that only this bus has. The binding tells the two buses apart by them."""
    for rule in binding["allOf"]:
        if "dsi-lanes" in (dsi := rule.get("then", {}).get("properties", {})):
            spi = {name for name in binding["properties"] if name.startswith("spi-")}
            return spi | set(values_under(rule["if"], ("required",))) if on_spi else set(dsi)
    return set()


def values_of(case: Case) -> Values:
    """The node as the driver reads it on this bus."""
    node, other_bus = case.node, bus_names(case.panel.binding, not case.on_spi)
    values: Values = dict(node.props)
    if timing := node.child("panel-timing"):
        values[timing.name] = {name: pack(timing.typical(name)) for name in timing.props
                               if timing.cells(name)}
    # The kernel's own helpers read these, and take the first cell of any number.
    for name in ["spi-max-frequency"] if case.on_spi else ["rotation"]:
        if name in values:
            values[name] = values[name][:4]
    # The kernel takes the driver's name from any place in the list.
    values["compatible"] = b"".join(f"{name}\0".encode() for name in known_panels()
                                    if name in node.strings("compatible"))
    if values.get("spi-max-frequency") == pack(0):
        del values["spi-max-frequency"]
    return {name: value for name, value in values.items() if name not in other_bus}


def is_tolerated(broken: Violation) -> bool:
    """The driver goes on with a dummy supply, the nearest level, or its usual clock."""
    return (broken.name.endswith(("-supply", "-brightness"))
            or broken.name == "spi-max-frequency" and broken.keyword != "minimum")


def nearest(name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches  # slow to load, and seldom needed

    return "".join(get_close_matches(name.replace("_", "-").lower(), known, 1, 0.55))


def check_binding(case: Case) -> Findings:
    node, binding = case.node, case.panel.binding
    known = set(binding["properties"]) - bus_names(binding, not case.on_spi)
    for broken in judge(binding, values_of(case)):
        if broken.keyword == "false":
            known.discard(broken.name)
        elif broken.name.endswith("-supply"):
            yield case.finding(WARNING, broken.name, broken.text,
                               "Name the regulator, unless that supply is always on.")
        else:
            fix = {"required": "Add it.", "dependencies": "Add that, or take this out.",
                   "not": f"Take {broken.name} out."}.get(broken.keyword, "Correct it.")
            if broken.name in node.props and case.is_inherited(node, broken.name):
                fix = "It is the old panel's. Set it in the overlay, or edit the board's tree."
            yield case.finding(WARNING if is_tolerated(broken) else FAULT, broken.name, broken.text,
                               fix)

    new_children = [child.name for child in node.children if not case.old(child)]
    for name in [*(name for name in node.props if not case.is_inherited(node, name)),
                 *new_children]:
        # The GPIO core also takes the older, singular name.
        is_read = name in known or name.endswith("-gpio") and f"{name}s" in known
        if not (is_read or CORE_NAMES.fullmatch(name)
                or case.on_spi and SPI_CORE_NAMES.fullmatch(name)):
            right = "" if name in binding["properties"] else nearest(name, known | {"status"})
            yield case.finding(WARNING, name, f"the driver does not read {name}",
                               f"The nearest name is {right}." if right else "Take it out.")
        elif node.props.get(name) and binding["properties"].get(name) is not True and \
                binding["properties"].get(name, {}).get("type") == "boolean":
            yield case.finding(WARNING, name, f"{name} counts as set, whatever its value",
                               "Give it no value, or take it out.")
    for name in "spi-cs-high", "spi-lsb-first":
        if case.on_spi and name in node.props:
            yield case.finding(WARNING, name, f"the panel does not understand a bus with {name}",
                               "Take it out, unless the board makes up for it.")


def is_on_platform_bus(node: Node) -> bool:
    return all(above.is_a("simple-(pm-bus|bus|mfd)") for above in list(node.lineage())[1:-1])


def check_bus(case: Case) -> Findings:
    """Whether the kernel makes a device of the node, on a bus that has our driver."""
    node, bus = case.node, bus_of(case.node)
    if not node.is_okay:
        yield case.finding(FAULT, "status", "the node is disabled", ENABLE_IT)
    link = host_row(bus).link if bus else ""
    if case.panel.link == "DSI":
        if link == "DSI" and node.cell("reg") >= DSI_CHANNELS:
            yield case.finding(FAULT, "reg", f"DSI has no channel {node.cell('reg')}",
                               "Set reg to 0.")
        elif "reg" in node.props and not node.cells("reg"):
            yield case.finding(FAULT, "reg", "reg has no value", "Give it one cell.")
        elif is_on_platform_bus(node) or link == "eDP":
            yield Finding(FAULT, f"{node} is on neither a DSI host nor an SPI controller",
                          "Make it a child of that device's node.")
        elif not bus:
            yield Finding(UNCHECKED, f"the kind of bus that {node.parent} is")
    elif bus and node.parent and node.parent.name == "aux-bus" and case.panel.link == "eDP":
        if host_row(bus).pattern and Is.AUX_BUS not in host_row(bus).traits:
            yield Finding(WARNING, f"{bus.short_name} has no aux-bus in Linux 6.12, so the kernel "
                          "may make no device of the panel", "Move the panel to the tree's root.")
    elif bus:
        yield Finding(FAULT, f"{node}: this panel has no driver on the bus of {bus.short_name}",
                      "Move the panel to the tree's root.")
    elif not is_on_platform_bus(node):
        yield Finding(UNCHECKED, f"whether the driver of {node.parent} makes devices of its nodes")


def check_compatibles(case: Case) -> Findings:
    others = [name for name in case.node.strings("compatible") if name not in known_panels()]
    if case.host and case.host.is_a(TCON) and case.panel.link == "LVDS":
        if "panel-lvds" not in others:
            yield Finding(WARNING, f"{case.host} sends LVDS only to a panel that lists panel-lvds",
                          'Add "panel-lvds" as the last compatible, and blacklist that module.')
    elif others:
        yield Finding(WARNING, f"{case.node}: the driver of {others[0]} may take the panel first",
                      "Leave only the panel's own compatible.")
