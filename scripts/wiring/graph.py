# SPDX-License-Identifier: GPL-2.0-only
"""The devices that feed a panel."""

from __future__ import annotations

import re

from tree import Node

LINKS = {"LVDS": r"lvds|ldb|sn65dsi8[345]|thc63|tc358775|lt9211",
         "eDP": r"(?<![a-z])e?dp(?![a-z])|anx7625|anx6345|sn65dsi86|ps864|tc358767|ptn3460",
         "DSI": r"dsi(?!8)"}
ALLWINNER_TCON = r"allwinner,.*-tcon.*"


def is_spi_bus(node: Node | None) -> bool:
    return bool(node and node.parent and not node.props.keys() & {"pins", "pinmux"}
                and re.fullmatch(r"(q|o|lp|ec|flex)?spi(-?\d+|-gpio.*)?(@.*)?|sfc@.*", node.name)
                and ("compatible" in node.props or "#address-cells" in node.props))


def owner(endpoint: Node) -> Node:
    return next(node for node in endpoint.lineage()
                if not node.name.startswith(("endpoint", "port")))


def inputs(device: Node) -> list[Node]:
    """The linked endpoints of the device's first port."""
    return [node for node in device.walk()
            if "remote-endpoint" in node.props and owner(node) is device
            and node.parent and node.parent.cell("reg") == 0]


def pipeline(panel: Node) -> list[Node]:
    """The panel, then each device that feeds it, back to the source."""
    chain = [panel]
    while True:
        remotes = [owner(remote) for end in inputs(chain[-1])
                   for remote, _ in end.references("remote-endpoint")]
        sources = [node for node in remotes if node not in chain]
        # A source's first port is its output, which leads back down.
        if not remotes or sources != remotes:
            return chain
        chain.append(next((node for node in sources if node.enabled), sources[0]))


def host_of(panel: Node) -> Node | None:
    """The device that sends the panel its pixels. An LVDS channel stands for its encoder."""
    chain = pipeline(panel)
    host = chain[1] if len(chain) > 1 else panel.parent
    if host and "compatible" not in host.props and len(chain) > 1:
        host = host.parent
    return host if host and host.parent and "compatible" in host.props else None


def link_of(panel: Node) -> str:
    """eDP, LVDS or DSI, going by the names of its host. Empty if they do not tell."""
    host = host_of(panel)
    names = " ".join([host.name, *host.strings("compatible")]) if host else ""
    return next((link for link, pattern in LINKS.items() if re.search(pattern, names)), "")


def cannot_sense_hpd(host: Node) -> bool:
    return "force-hpd" in host.props or host.is_a("ti,sn65dsi86")
