# SPDX-License-Identifier: GPL-2.0-only
"""Showing that a panel can work in a tree, or saying what stands in the way."""
from __future__ import annotations

from collections.abc import Callable, Iterable

from ..panels import panel_of
from ..tree.fdt import BrokenTree, Node
from . import host, limits, node, path, pins, power, suppliers
from .findings import FAULT, LEVELS, UNCHECKED, Case, Finding, Findings, Setting

Check = Callable[[Case], Findings]

# What holds even in a part of a tree.
CONFLICTS: list[Check] = [pins.check_clashes, pins.check_addresses, pins.check_hat]

CHECKS: list[Check] = [
    # The driver takes the node.
    node.check_bus, node.check_binding, node.check_compatibles,
    limits.check_co5300_window, limits.check_init_sequence, limits.check_timing,
    # Pixels have a path.
    path.check_links, path.check_source, path.check_kind, path.check_lanes,
    host.check_needs, host.check_spi_host, host.check_spi_clock, host.check_lvds_format,
    host.check_phy, host.check_routes, host.check_pixel_clock,
    # Everything on the path can probe.
    suppliers.check_suppliers, suppliers.check_phandles, suppliers.check_kernel,
    power.check_supplies, power.check_backlight,
    # The pins exist, are free, and have the right polarity.
    pins.check_lines, pins.check_group_depth, *CONFLICTS, pins.check_polarity,
    pins.check_bus_pins,
]


def check_panels(nodes: Iterable[Node], setting: Setting) -> list[Finding]:
    """The findings for these panels' nodes, each once, with the faults first."""
    found: list[Finding] = []
    for panel_node in nodes:
        panel = panel_of(panel_node)
        assert panel
        case = Case(panel_node, panel, setting)
        if not case.tree.is_whole:
            found.append(Finding(UNCHECKED, "all but pins and addresses: the tree's root has no "
                                 "#address-cells, so it is only a part of a board's"))
        for check in CHECKS if case.tree.is_whole else CONFLICTS:
            try:
                found += check(case)
            except BrokenTree as error:
                found.append(Finding(FAULT, str(error), "Correct that property."))
    once = {finding.text: finding for finding in reversed(found)}
    return sorted((once.pop(finding.text) for finding in found if finding.text in once),
                  key=lambda finding: LEVELS.index(finding.level))
