# SPDX-License-Identifier: GPL-2.0-only
"""Whether pixels have a path from a controller to the panel."""
from __future__ import annotations

from ..graph import Hop, bus_of, is_linked, panel_feeders, path_devices
from ..hosts import Is, device_of, host_row
from ..tree.fdt import Node
from .findings import ENABLE_IT, FAULT, UNCHECKED, WARNING, Case, Finding, Findings

LINK_IT = "Link a remote-endpoint in its port to the output that feeds it, both ways."


def check_links(case: Case) -> Findings:
    for device in path_devices(case.path):
        if not device.is_okay:
            yield Finding(case.if_disabled, f"{device} feeds the panel but is disabled", ENABLE_IT)
    for hop in case.path:
        if not hop.output or not hop.input:
            continue
        if not is_linked(hop):
            yield Finding(FAULT, f"{hop.input}: {hop.output} does not link back",
                          "Set remote-endpoint in both.")
        elif hop.input.reference("remote-endpoint") is not hop.output:
            yield Finding(WARNING, f"{hop.output}: {hop.input} does not link back",
                          "Set remote-endpoint in both.")
        for end in hop.output, hop.input:
            if not end.is_okay:
                yield Finding(WARNING, f"{end} is on the panel's path but is disabled", ENABLE_IT)
    if case.path and not case.path[0].output and not case.on_spi:
        if Is.PORT_ONLY in case.row.traits:
            yield Finding(FAULT, f"{case.host} finds its panel only through its output port, and "
                          "no endpoint links that to the panel", "Link the two, both ways.")
        elif not case.row.pattern:
            yield Finding(UNCHECKED, f"whether {case.host} finds a panel that no port links to it")


def check_source(case: Case) -> Findings:
    if not case.path:
        if "reg" not in case.node.props or case.panel.link != "DSI":
            yield Finding(FAULT, f"{case.node}: no port links it to a source", LINK_IT)
        return
    last = case.path[-1].node
    traits = host_row(last).traits
    if Is.FED in traits:
        yield Finding(FAULT, f"nothing feeds {last}: its input port has no linked endpoint",
                      LINK_IT)
    elif Is.SOURCE not in traits and not case.on_spi:
        yield Finding(UNCHECKED, f"where {last} has its pixels from")


def check_kind(case: Case) -> Findings:
    link, wanted = case.row.link, case.panel.link
    if not case.host or case.on_spi:
        return
    if not link:
        yield Finding(UNCHECKED, f"whether {case.host} sends {wanted}")
    elif link == "RGB" and wanted == "LVDS":
        # Some boards have their own panel behind an encoder that is not in their tree.
        yield Finding(WARNING if case.old(case.node) else FAULT,
                      f"{case.host} sends parallel RGB, but this panel needs LVDS",
                      "Use an LVDS output. If the board has an encoder, add an lvds-encoder node.")
    elif link != wanted:
        yield Finding(FAULT if case.row.pattern else WARNING,
                      f"{case.host} sends {link}, but this panel needs {wanted}",
                      f"Link the panel to an output for {wanted}.")
    elif wanted == "DSI" and (bus := bus_of(case.node)) and bus is not case.host:
        yield Finding(FAULT, f"{case.node} sits on {bus}, but is linked to {case.host}",
                      "Use one DSI host for both.")


def lanes_of(hop: Hop) -> int:
    """0 if they are not known."""
    nodes = hop.output, hop.output and hop.output.parent, hop.node
    counts = [len(node.cells("data-lanes")) for node in nodes if node]
    return next(filter(None, counts), host_row(hop.node).lanes)


def link_count(panel: Node) -> int:
    return len({hop.input.parent for hop in panel_feeders(panel) if hop.input and is_linked(hop)})


def check_lanes(case: Case) -> Findings:
    if not case.path or case.on_spi:
        return
    if link_count(case.node) > 1:
        yield Finding(FAULT, f"{case.node} is on two links, which each carry half of the pixels",
                      "This panel has one. Describe it in a new node, on the first link alone.")
    lanes = lanes_of(case.path[0])
    needed = case.node.cell("dsi-lanes", 1) if case.panel.link == "DSI" else case.panel.lanes
    if 0 < lanes < needed:
        yield Finding(FAULT, f"{case.host} has {lanes} lane{'s' * (lanes > 1)}, but this panel "
                      f"needs {needed}", "Name all in its data-lanes, if it has that many.")
    elif not lanes and case.panel.link == "eDP":
        yield Finding(UNCHECKED, f"whether {case.host} has enough lanes")
    for bridge, hop in zip(case.path, case.path[1:]):
        if Is.INPUT_LANES in host_row(bridge.node).traits and hop.input and \
                not 1 <= len(hop.input.cells("data-lanes")) <= 4:
            yield Finding(FAULT, f"{device_of(bridge.node)} does not say how many DSI lanes it has",
                          f"Add data-lanes to {hop.input}.")
