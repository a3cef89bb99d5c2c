# SPDX-License-Identifier: GPL-2.0-only
"""What a panel on LVDS, eDP or DSI needs of its path, whether the tree has its links or not."""
from __future__ import annotations

from ..graph import Hop, logo_routes, path_devices
from ..hosts import IMX8MP_VIDEO_PLL1, TCON, device_of, host_row
from ..panels import Panel
from ..tree.fdt import Node
from .overlay import Lines, Overlay, comment
from .power import backlight_lines, supply_lines

IMX93_VIDEO_PLL = 10
# Of the rates in the PLL's table, this is the nearest to seven times the Leadtek's clock.
IMX93_VIDEO_PLL_HZ = 445_333_333


def set_video_pll(overlay: Overlay, ldb: Node, pll: int, hz: int) -> None:
    clock, cells = ldb.references("assigned-clocks", "#clock-cells")[0]
    provider = overlay.reference(clock)
    overlay.add(ldb, [comment("The video PLL must run at seven times the pixel clock."),
                      f"assigned-clocks = <{provider} {cells[0]}>, <{provider} {pll}>;",
                      f"assigned-clock-rates = <0>, <{hz}>;"])


def prepare_path(overlay: Overlay, panel: Panel, path: list[Hop]) -> None:
    overlay.enable(*path_devices(path), *(node for hop in path for node in hop if node))
    for node, _, _ in path:
        device = device_of(node)
        if "fsl,data-width" in node.props:
            overlay.add(node, [comment("These override the panel's own format."),
                               'fsl,data-mapping = "spwg";', "fsl,data-width = <24>;"])
        if panel.timing and "assigned-clocks" in device.props:
            if device.is_a("fsl,imx8mp-ldb"):
                set_video_pll(overlay, device, IMX8MP_VIDEO_PLL1, 7 * panel.timing[0])
            elif device.is_a("fsl,imx93-ldb"):
                set_video_pll(overlay, device, IMX93_VIDEO_PLL, IMX93_VIDEO_PLL_HZ)
        for route in list(logo_routes(device)):
            overlay.add(route, [comment("With a boot logo, Rockchip's kernel may crash.")])
            overlay.set_status(route, "disabled")
    host = path[0].node
    if (output := host_row(host).output) and output.lines:
        overlay.add(host, list(output.lines))
    if host.is_a(r"brcm,bcm2\d+-dsi[01]|raspberrypi,rp1dsi"):
        overlay.notes.append("config.txt needs dtoverlay=vc4-kms-v3d.")


def panel_lines(overlay: Overlay, panel: Panel, description: Lines, host: Node,
                old: Node | None = None) -> Lines:
    """The properties of the panel's node, which may be `old`."""
    lines, had = list(description), set(old.props if old else ())
    if panel.link == "DSI" and "reset-gpios" not in had:
        overlay.require_reset()
    if panel.link == "LVDS":
        lines.append('data-mapping = "vesa-24";')
        if host.is_a(TCON):
            lines[0:1] = [comment("This host wants the name panel-lvds. Blacklist that module."),
                          lines[0].replace(";", ', "panel-lvds";')]
    need = host_row(host).need
    had |= {f"{key}-gpios" for key, word in overlay.words.items() if word != "none"}
    if need and not need.value and not had & {need.name, need.unless}:
        lines += [comment(f"This host {need.why}."), f"{need.name};"]
    lines += supply_lines(overlay, panel, old)
    if panel.link != "DSI":
        lines += backlight_lines(overlay, panel, old)
    pins = {name: f"{name}-gpios" for name in panel.pins if name != "dc"}
    return lines + overlay.gpio_lines(pins, "pins", old)
