# SPDX-License-Identifier: GPL-2.0-only
"""An overlay that adds a panel to an LVDS, eDP or DSI output. hosts.py has a row for each."""
from __future__ import annotations

from ..graph import Hop, endpoints, feeders, owner, path_from
from ..hosts import VOP2, Is, Output, device_of, host_row
from ..panels import Panel
from ..tree.fdt import Node
from .host import panel_lines, prepare_path
from .overlay import CELLS, Lines, Overlay, block, comment, refuse
from .replace import is_panel

# The RK356x's first two video ports, each with the PLL that mainline's boards give it.
RK356X_VOP_CLOCKS = ((223, "rockchip,rk3568-pmucru", 2), (224, "rockchip,rk3568-cru", 5))


def can_have_pixels(node: Node, output: Output) -> bool:
    """A tree may have a bridge chip, and leave it to an overlay to say what feeds that."""
    return bool(Is.FED not in host_row(node).traits or output.source or feeders(Hop(node)))


def find_outputs(overlay: Overlay, link: str) -> list[Node]:
    """An i.MX6's LVDS outputs are the channels of its encoder."""
    found: list[Node] = []
    for node in overlay.tree.root.walk():
        if "compatible" in node.props or node.name.startswith("oldi@"):
            row = host_row(node)
            if row.output and row.link == link:
                parts = [child for child in node.children if child.name.startswith("lvds-channel")]
                found += (part for part in parts or [node] if can_have_pixels(part, row.output))
    return found


def ports_of(device: Node) -> dict[int, Node]:
    return {port.cell("reg"): port for port in (device.child("ports") or device).children
            if port.name.split("@")[0] == "port"}


def users_of(port: Node | None) -> list[Node]:
    """The enabled devices that are linked to it."""
    remotes = [end.reference("remote-endpoint") for end in (port.children if port else ())]
    return [owner(remote) for remote in remotes if remote and owner(remote).enabled]


def describe_outputs(overlay: Overlay, link: str) -> Lines:
    def describe(node: Node) -> str:
        ports = [ports_of(node).get(number) for number in (host_row(node).output or Output()).ports]
        users = [user.short_name for port in ports for user in users_of(port)]
        state = f"feeds {', '.join(users)}" if users else "on" if node.enabled else "off"
        name = device_of(node).string("compatible")
        return f"output={node.short_name}  ({link}, {name}, {state})"

    return [describe(node) for node in find_outputs(overlay, link)]


class Endpoint:
    """One end of a link. It is made, with its port, if the tree lacks it."""

    def __init__(self, overlay: Overlay, device: Node, port: int, label: str,
                 number: int | None = None) -> None:
        self.overlay, self.device, self.port_number, self.number = overlay, device, port, number
        self.port = ports_of(device).get(port)
        self.node = next((end for end in (self.port.children if self.port else ())
                          if end.name.startswith("endpoint") and number in (None, end.cell("reg"))),
                         None)
        # A second label would replace the phandle that it has.
        self.is_known = bool(self.node and "phandle" in self.node.props)
        self.label = f"{overlay.label}_{label}"
        self.reference = overlay.reference(self.node) if self.node and self.is_known \
            else f"&{self.label}"

    def link(self, remote: str) -> None:
        body = [f"remote-endpoint = <{remote}>;"]
        if self.node and self.is_known:
            self.overlay.add(self.node, body)
            return
        name = self.node.name if self.node else "endpoint"
        is_numbered = not self.node and self.number is not None
        if is_numbered:
            name, body = f"endpoint@{self.number:x}", [f"reg = <{self.number}>;", *body]
        cells = CELLS * (is_numbered and not (self.port and "#address-cells" in self.port.props))
        lines = block(f"{self.label}: {name}", body)
        if self.port:
            self.overlay.add(self.port, cells)
            self.overlay.add_child(self.port, lines)
            return
        ports, lines = self.device.child("ports"), cells + lines
        if not ports and not self.port_number and not ports_of(self.device):
            self.overlay.add_child(self.device, block("port", lines))
            return
        lines = block(f"port@{self.port_number}", [f"reg = <{self.port_number}>;", *lines])
        if ports or ports_of(self.device):
            self.overlay.add_child(ports or self.device, lines)
        else:
            self.overlay.add_child(self.device, block("ports", CELLS + lines))


def link_source(overlay: Overlay, host: Node, output: Output, link: str) -> list[Hop]:
    """Link the host's input to a display controller, where the SoC's tree leaves that to boards."""
    sources = overlay.tree.all(output.source[0]) if output.source else []
    if feeders(Hop(host)) or not output.source or not sources:
        return []
    source, (_, ports, numbers) = sources[0], output.source
    free = [port for port in ports if not users_of(ports_of(source).get(port))]
    if not free and source.is_a(VOP2):
        refuse(f"each video port that can feed {host.short_name} is in use; add one of these", (
            f"disable={user.short_name}" for port in ports
            for user in users_of(ports_of(source)[port])))
    index = find_outputs(overlay, link).index(host)
    ends = (Endpoint(overlay, source, (free or ports)[0], "source", numbers[index % len(numbers)]),
            Endpoint(overlay, host, 0, "host_in"))
    for end, other in ends, ends[::-1]:
        end.link(other.reference)
    if source.is_a("rockchip,rk356.-vop") and "assigned-clocks" not in source.props:
        unit = overlay.reference(overlay.tree.all(RK356X_VOP_CLOCKS[1][1])[0])
        clocks = [(f"<{unit} {clock}>", f"<{overlay.reference(overlay.tree.all(owner)[0])} {pll}>")
                  for clock, owner, pll in RK356X_VOP_CLOCKS]
        overlay.add(source, [f"assigned-{name} = {', '.join(values)};"
                             for name, values in zip(("clocks", "clock-parents"), zip(*clocks))])
    return [Hop(source)]


def require_free(overlay: Overlay, host: Node, output: Output) -> None:
    """A second LVDS channel of one encoder would only repeat the first, so all must be free."""
    users = [user for port in output.ports for user in users_of(ports_of(host).get(port))]
    users += (child for child in host.children if child.is_okay and "compatible" in child.props)
    for user in users:
        overlay.check_place(user)
        if user.is_added:
            refuse(f"{host.short_name} already feeds {user.short_name}; take {user.changed_by} out "
                   "of the boot file")
        refuse(f"{host.short_name} already feeds {user.short_name}. Add disable={user.short_name}"
               + f", or give replace={user.short_name} in place of output=" * is_panel(user))


def give_up_hpd(overlay: Overlay, host: Node) -> None:
    """Rockchip's eDP host has a pin of its own for HPD, which a board may have taken."""
    pins = [claim.pin for claim in overlay.claims.in_groups(host)]
    is_taken = any(claim.device is not host
                   for pin in pins for claim in overlay.claims.holders(pin))
    if host.is_a("rockchip,.*") and (is_taken or not pins or "hpd" in overlay.words):
        overlay.add(host, [comment("The host does without its own pin for HPD."), "force-hpd;",
                           *['pinctrl-names = "unused";'] * bool(pins)])
        host.props["force-hpd"] = b""


def add_to_output(overlay: Overlay, panel: Panel, description: Lines) -> str:
    """`description` has the lines that say which panel it is. Returns where it is."""
    word, _, channel = overlay.words.pop("output").partition(":")
    choices = describe_outputs(overlay, panel.link)
    if not choices:
        refuse(f"output={word}: this SoC's tree has no {panel.link} output that drm-panels knows")
    named = overlay.node("output", word, choices)
    outputs = find_outputs(overlay, panel.link)
    hosts = [node for node in outputs if named in (node, node.parent)]
    if not hosts:
        refuse(f"output={word}: that is no {panel.link} output with a source; these are", choices)
    output = host_row(hosts[0]).output or Output()
    if channel not in ("", *map(str, range(max(len(hosts), len(output.ports))))):
        refuse(f"output={word}:{channel}: it has no such channel")
    host = hosts[int(channel or 0) % len(hosts)]
    port = output.ports[int(channel or 0) % len(output.ports)] if output.ports else None
    require_free(overlay, host, output)

    if panel.link == "eDP":
        give_up_hpd(overlay, host)
    source = link_source(overlay, host, output, panel.link)
    own_port = None if port is None else ports_of(host).get(port)
    first = Hop(host, next((end for end in endpoints(host) if end.parent is own_port), None))
    prepare_path(overlay, panel, [first, *source] if source else path_from([first]))
    body = panel_lines(overlay, panel, description, host)
    if port is not None:
        end = Endpoint(overlay, host, port, "host_out")
        end.link(f"&{overlay.label}_in")
        if host.is_a("renesas,rzg2l-mipi-dsi") and end.node:
            overlay.add(end.node, ["data-lanes = <1>;"])
        body += ["", *block("port", block(f"{overlay.label}_in: endpoint",
                                          [f"remote-endpoint = <{end.reference}>;"]))]
    if panel.link == "DSI":
        overlay.add(host, CELLS)
        # A disabled node of the same name would pass its properties on to the panel.
        name = f"{overlay.name}@0" if host.child("panel@0") else "panel@0"
        overlay.add_child(host, block(name, [body[0], "reg = <0>;", *body[1:]]))
    elif Is.AUX_BUS in host_row(host).traits and not host.child("aux-bus"):
        overlay.add_child(host, block("aux-bus", block("panel", body)))
    else:
        overlay.add_child(overlay.tree.root, block(overlay.name, body))
    return f"on {host.short_name}"
