# SPDX-License-Identifier: GPL-2.0-only
"""What a panel depends on: the path of its pixels, and the suppliers of each device on it."""
from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .hosts import Is, device_of, host_row, is_spi_bus
from .tree.claims import GPIO_PROPERTY
from .tree.fdt import BrokenTree, Node

# What fw_devlink follows (drivers/of/property.c), and the buses that our drivers and muxes wait
# for. Each has the property in which the supplier gives its number of cells.
SUPPLIERS = {
    "clocks": "#clock-cells", "phys": "#phy-cells", "power-domains": "#power-domain-cells",
    "pwms": "#pwm-cells", "resets": "#reset-cells", "backlight": "", "ddc-i2c-bus": "",
    "i2c-parent": "", "leds": "", "pinctrl-0": "", "interrupts-extended": "#interrupt-cells",
}
# A driver may do without these.
OPTIONAL_SUPPLIERS = {
    "iommus": "#iommu-cells", "dmas": "#dma-cells", "interconnects": "#interconnect-cells",
    "mboxes": "#mbox-cells", "io-channels": "#io-channel-cells", "hwlocks": "#hwlock-cells",
    "io-backends": "#io-backend-cells", "pses": "#pse-cells", "extcon": "", "wakeup-parent": "",
    "access-controllers": "#access-controller-cells", "power-supplies": "", "nvmem-cells": "",
    "msi-parent": "", "interrupt-parent": "", **{f"pinctrl-{state}": "" for state in range(1, 9)},
}
# These may have cells after the phandle that the supplier does not count.
FIRST_ONLY = ("nvmem-cells", "msi-parent", "extcon", "backlight", "ddc-i2c-bus")


class Hop(NamedTuple):
    """A device that feeds the one before it in the path."""

    node: Node
    output: Node | None = None  # its endpoint; None if a parent or a property makes the link
    input: Node | None = None  # the endpoint of the device that it feeds


def owner(endpoint: Node) -> Node:
    return next(node for node in endpoint.lineage()
                if not re.match(r"endpoint|(in-|out-)?port", node.name))


def endpoints(device: Node) -> list[Node]:
    """Those that are linked."""
    return [node for node in device.walk()
            if "remote-endpoint" in node.props and owner(node) is device]


def bus_of(panel: Node) -> Node | None:
    """The SPI controller, DSI host or eDP host that the node sits on."""
    parent = panel.parent
    if parent and parent.name == "aux-bus":
        return parent.parent
    is_bus = parent and "compatible" in parent.props and host_row(parent).link == "DSI"
    return parent if parent and parent.parent and is_bus or is_spi_bus(parent) else None


def feeders(hop: Hop) -> list[Hop]:
    """Every device that is linked to an input of this one."""
    row = host_row(hop.node)
    if Is.SOURCE in row.traits:
        return []
    port = hop.output and hop.output.parent
    found = [Hop(owner(remote), remote, end) for end in endpoints(hop.node)
             if end.parent and end.parent is not port and end.parent.cell("reg") in row.inputs
             and (remote := end.reference("remote-endpoint"))]
    bus = bus_of(hop.node)
    return found or ([Hop(bus)] if bus and not is_spi_bus(bus) else [])


def panel_feeders(panel: Node) -> list[Hop]:
    if panel.parent and is_spi_bus(panel.parent):
        return [Hop(panel.parent)]
    if found := [Hop(owner(remote), remote, end) for end in endpoints(panel)
                 if (remote := end.reference("remote-endpoint"))]:
        return found
    for node in panel.tree.root.walk():
        if (end := node.reference("remote-endpoint")) and owner(end) is panel:
            return [Hop(owner(node), node, end)]
        # Older bindings name the panel in a property.
        if any(node.reference(name) is panel for name in ("panel", "fsl,panel", "nvidia,panel")):
            return [Hop(node)]
    return [Hop(bus)] if (bus := bus_of(panel)) else []


def is_linked(hop: Hop) -> bool:
    """Does the feeding side name the other? That is the direction in which drivers look."""
    return not hop.output or hop.output.reference("remote-endpoint") is hop.input


def is_usable(hop: Hop) -> bool:
    return is_linked(hop) and all(node.enabled for node in hop if node)


def has_own_port(hop: Hop) -> bool:
    """Rockchip's own trees link each video port to every host, and enable the links in use."""
    ends = hop.output.parent.children if hop.output and hop.output.parent else []
    remotes = [end.reference("remote-endpoint") for end in ends if end is not hop.output]
    return not any(remote and remote.enabled for remote in remotes)


def path_from(choices: list[Hop], panel: Node | None = None) -> list[Hop]:
    """From one of these hosts back to the source. Of several inputs, the best one is followed."""
    path: list[Hop] = []
    while choices := [hop for hop in choices
                      if hop.node is not panel and all(hop.node is not old.node for old in path)]:
        path.append(max(choices, key=lambda hop: (is_usable(hop), is_linked(hop), hop.node.enabled,
                                                  has_own_port(hop))))
        choices = [] if is_spi_bus(path[-1].node) else feeders(path[-1])
    return path


def pixel_path(panel: Node) -> list[Hop]:
    return path_from(panel_feeders(panel), panel)


def companion_of(node: Node) -> Node | None:
    """The node that makes one DRM device of this display controller and its outputs."""
    pattern = host_row(node).companion
    found = node.tree.all(pattern) if pattern else []
    return max(found, key=lambda other: other.enabled) if found else None


def cells_name(name: str) -> str | None:
    """For a property that names suppliers, the property that counts their cells."""
    if name.endswith("-supply"):
        return ""
    if GPIO_PROPERTY.fullmatch(name):
        return "#gpio-cells"
    return SUPPLIERS.get(name, OPTIONAL_SUPPLIERS.get(name))


def supplier_properties(node: Node) -> Iterator[str]:
    if "gpio-hog" not in node.props:
        # A clock controller lists every parent that it might use.
        yield from (name for name in node.props if cells_name(name) is not None
                    and not (name == "clocks" and "#clock-cells" in node.props))


def suppliers(node: Node, name: str, strict: bool = True) -> list[Node]:
    """If the property cannot be followed, there are none, or with `strict` it is an error."""
    if (name.endswith("-supply") or name in FIRST_ONLY) and (first := node.reference(name)):
        return [first]
    try:
        return [supplier for supplier, _ in node.references(name, cells_name(name) or "")]
    except BrokenTree:
        if strict:
            raise
        return []


def path_devices(path: list[Hop]) -> list[Node]:
    """The nodes that must be enabled for this path."""
    nodes = [node for hop in path
             for node in (hop.node, device_of(hop.node), companion_of(hop.node))]
    return list(dict.fromkeys(filter(None, nodes)))


def logo_routes(host: Node) -> Iterator[Node]:
    """The enabled nodes with which Rockchip's own kernels show a boot logo on this DSI host."""
    for route in host.tree.devices() if host.is_a("rockchip,.*-mipi-dsi2?") else ():
        if route.name.startswith("route-dsi"):
            end = route.reference("connect")
            remote = end and end.reference("remote-endpoint")
            if not remote or host in remote.lineage():
                yield route
