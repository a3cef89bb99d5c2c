# SPDX-License-Identifier: GPL-2.0-only
"""An overlay that rewrites a board's own panel node, so that the links to its host stay."""
from __future__ import annotations

import re

from ..checks.path import link_count
from ..graph import bus_of, endpoints, pixel_path
from ..hosts import host_row, is_spi_bus
from ..panels import TIMING, Panel
from ..tree.fdt import Node
from ..tree.pins import ACTIVE_LOW, gpio_pin
from .host import panel_lines, prepare_path
from .overlay import Lines, Overlay, block, comment, refuse

CO5300_PIXELS_PER_MM = 12.3


def is_panel(node: Node) -> bool:
    if not re.search("panel|lcd(?!if|c)|screen|^display$", node.name) or \
            node.props.keys() & {"#clock-cells", "interrupts"} or is_spi_bus(node.parent) or \
            node.is_a("regulator.*|.*-controller") or host_row(node).pattern and not bus_of(node):
        return False
    return bool(endpoints(node) or bus_of(node) and node.props.keys() & {"reg", "compatible"})


def panel_places(overlay: Overlay, panel: Panel) -> Lines:
    """Those that this panel may take."""
    found = [(node, host_row(path[0].node).link) for node in overlay.tree.root.walk()
             if is_panel(node) and (path := pixel_path(node))]
    return [f"replace={node.path}  ({link or 'link not known'}, now "
            f"{node.string('compatible') or 'no panel'})" for node, link in found
            if link in ("", panel.link)]


def leftover_lines(overlay: Overlay, old: Node, panel: Panel, size: list[int]) -> Lines:
    """An overlay cannot delete the old panel's properties, so it sets those that matter."""
    lines = []
    if panel.link == "DSI":
        if "reset-gpios" in old.props and overlay.words.get("reset") == "none":
            refuse(f"reset=none: an overlay cannot delete the reset-gpios of {old}")
        for entry in old.references("reset-gpios", "#gpio-cells")[:"reset" not in overlay.words]:
            lines.append(f"reset-gpios = {overlay.gpio(gpio_pin(*entry), ACTIVE_LOW)};\t"
                         + comment(f"{gpio_pin(*entry)}, as on the old panel"))
        if "dsi-lanes" in old.props:
            lines.append("dsi-lanes = <1>;")
        if old.props.keys() & {"width-mm", "height-mm"}:
            lines += (f"{name}-mm = <{max(round(pixels / CO5300_PIXELS_PER_MM), 1)}>;"
                      for name, pixels in zip(("width", "height"), size))
    if "hpd" in overlay.words and "no-hpd" in old.props:
        refuse(f"hpd={overlay.words['hpd']}: an overlay cannot delete the no-hpd of {old}")
    if timing := old.child("panel-timing"):
        if not panel.timing:
            refuse(f"an overlay cannot delete the panel-timing of {old}, and the timing of this "
                   f"panel is not known; give output= and disable={old.short_name}")
        values = dict(zip(TIMING, panel.timing))
        values.update({name: 0 for name in ("hsync-active", "vsync-active")
                       if name in timing.props})
        overlay.add_child(old, [comment("An overlay cannot delete the old panel's timing."), *block(
            timing.name, [f"{name} = <{value}>;" for name, value in values.items()])])
    return lines


def replace_panel(overlay: Overlay, panel: Panel, description: Lines, size: list[int]) -> str:
    """`description` has the lines that say which panel it is. Returns where it is."""
    word = overlay.words.pop("replace")
    old = overlay.node("replace", word, panel_places(overlay, panel))
    overlay.check_place(old)
    path = pixel_path(old)
    if not path or is_spi_bus(old.parent) or old.child("ports") and not is_panel(old):
        refuse(f"replace={word}: that is no panel with a link to its host",
               panel_places(overlay, panel))
    link = host_row(path[0].node).link
    may_have_encoder = link == "RGB" and panel.link == "LVDS"
    if link not in ("", panel.link) and not (may_have_encoder and overlay.force):
        refuse(f"{old} is on {link.replace('RGB', 'parallel RGB')}, but this panel needs "
               + panel.link + "; if the board has an encoder, give --force" * may_have_encoder)
    if link_count(old) > 1:
        refuse(f"{old} is on two links, and this panel has one; give output= and "
               f"disable={old.short_name}")
    prepare_path(overlay, panel, path)
    lines = leftover_lines(overlay, old, panel, size)
    lines = panel_lines(overlay, panel, description, path[0].node, old) + lines
    if "rotation" in old.props and not any(line.startswith("rotation") for line in lines):
        lines.append(comment(f"It keeps the old panel's rotation of {old.cell('rotation')}."))
    overlay.add(old, lines + ['status = "okay";'] * (not old.is_okay))
    overlay.enable(*filter(None, [old.parent, *(old.reference(f"{name}-gpios")
                                                for name in panel.pins)]))
    return f"in place of {old.path}"
