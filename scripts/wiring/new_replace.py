# SPDX-License-Identifier: GPL-2.0-only
"""An overlay that rewrites a board's own panel node, so that the links to its host stay."""

from __future__ import annotations

import re

from check_host import IMX8MP_VIDEO_PLL1
from check_power import has_rise_time, is_switched
from claims import GROUP
from graph import ALLWINNER_TCON, cannot_sense_hpd, host_of, link_of, owner, pipeline
from pins import gpio_pin
from sheets import TIMING, Sheet
from source import ACTIVE_HIGH, ACTIVE_LOW, Lines, Overlay, block, comment, refuse
from tree import Node

USUAL_RISE_US = 2000
LEADTEK_PWM_NS = 100_000
LEADTEK_LEVELS = "0 11 13 15 18 21 25 29 34 40 46 54 63 74 86 100"


def is_panel(node: Node) -> bool:
    if "compatible" not in node.props and not node.child("port") or node.is_a("regulator.*"):
        return False
    on_dsi = "reg" in node.props and link_of(node) == "DSI"
    return bool(re.search("panel|lcd(?!if|c)|screen", node.name) and not node.is_a(".*-controller")
                and (len(pipeline(node)) > 1 or on_dsi) and "#clock-cells" not in node.props
                and "interrupts" not in node.props)


def panel_nodes(overlay: Overlay) -> list[str]:
    return [f"replace={node.path}  ({link_of(node) or 'link not known'}, now "
            f"{' '.join(node.strings('compatible')[:1]) or 'no panel'})"
            for node in overlay.tree.root.walk() if is_panel(node)]


def adapt_supply(overlay: Overlay, old: Node, sheet: Sheet) -> Lines:
    supply = old.reference("power-supply")
    if not supply or "supply" in overlay.words:
        return [f"power-supply = <{overlay.supply()}>;"]
    if is_switched(supply):
        lines = [comment("The panel's off time. With it, the driver does not wait at boot."),
                 f"off-on-delay-us = <{max(sheet.off_us, supply.cell('off-on-delay-us'))}>;"]
        if not has_rise_time(supply):
            lines += [comment("Until the voltage is up. This is a usual figure; measure yours."),
                      f"startup-delay-us = <{USUAL_RISE_US}>;"]
        overlay.add(supply, lines)
    return [comment(f"It keeps the board's supply, {supply.short_name}.")]


def adapt_backlight(overlay: Overlay, light: Node) -> None:
    pwm, cells = light.references("pwms", "#pwm-cells")[0]
    cells = [*cells[:1], LEADTEK_PWM_NS, *cells[2:]]
    overlay.add(light, [
        comment("The panel takes 1 to 20 kHz, and a duty above 10%."),
        f"pwms = <{overlay.reference(pwm)} {' '.join(map(str, cells))}>;",
        f"brightness-levels = <{LEADTEK_LEVELS}>;", "num-interpolated-steps = <0>;",
        "default-brightness-level = <13>;"])


def lvds_lines(overlay: Overlay, old: Node, sheet: Sheet) -> Lines:
    if sum("remote-endpoint" in node.props and owner(node) is old for node in old.walk()) > 1:
        refuse(f"{old} is on two LVDS links, and this panel has one; write that overlay by hand")
    for device in pipeline(old)[1:]:
        if "fsl,data-width" in device.props:
            overlay.add(device, [comment("These override the panel's own format."),
                                 'fsl,data-mapping = "spwg";', "fsl,data-width = <24>;"])
        if device.is_a("fsl,imx8mp-ldb") and sheet.timing:
            clock, cells = device.references("clocks", "#clock-cells")[0]
            provider = overlay.reference(clock)
            overlay.add(device, [
                comment("The video PLL must run at seven times the pixel clock."),
                f"assigned-clocks = <{provider} {cells[0]}>, <{provider} {IMX8MP_VIDEO_PLL1}>;",
                f"assigned-clock-rates = <0>, <{7 * sheet.timing[0]}>;"])
    light = old.reference("backlight")
    if light and light.is_a("pwm-backlight") and sheet.pwm_hz:
        adapt_backlight(overlay, light)
    return ['data-mapping = "vesa-24";']


def edp_lines(old: Node) -> Lines:
    host = host_of(old)
    if host and cannot_sense_hpd(host) and not old.props.keys() & {"hpd-gpios", "no-hpd"}:
        return [comment("This host may report HPD before the panel is ready."), "no-hpd;"]
    return []


def dsi_lines(overlay: Overlay, old: Node) -> Lines:
    supply = overlay.supply()
    lines = [f"vci-supply = <{supply}>;", f"iovcc-supply = <{supply}>;"]
    resets = old.references("reset-gpios", "#gpio-cells")
    if resets and overlay.words.get("reset", "none") == "none":
        if "reset" in overlay.words:
            refuse(f"reset=none: an overlay cannot delete the reset-gpios of {old}")
        pin = gpio_pin(*resets[0])
        lines.append(f"reset-gpios = {overlay.gpio(pin, ACTIVE_LOW)};\t"
                     + comment(f"{pin}, as on the old panel"))
    elif "reset" not in overlay.words:
        refuse("add reset=PIN, or reset=none if RESET is tied high", overlay.free_pins())
    if old.cell("dsi-lanes") > 2:
        lines.append("dsi-lanes = <1>;")
    return lines


def replace_panel(overlay: Overlay, description: Lines, sheet: Sheet) -> str:
    """`description` has the lines that say which panel it is. Returns where it is."""
    word = overlay.words.pop("replace")
    old = overlay.node("replace", word, panel_nodes(overlay))
    unlinked = len(pipeline(old)) == 1 and link_of(old) != "DSI"
    if unlinked or old.child("ports") and not is_panel(old):
        refuse(f"replace={word}: that is no panel with a link to its host", panel_nodes(overlay))
    if link_of(old) not in ("", sheet.link):
        refuse(f"{old} is on {link_of(old)}, but this panel needs {sheet.link}")

    lines = list(description)
    if sheet.link == "DSI":
        lines += dsi_lines(overlay, old)
    else:
        lines += adapt_supply(overlay, old, sheet)
        lines += lvds_lines(overlay, old, sheet) if sheet.link == "LVDS" else edp_lines(old)
    host = host_of(old)
    if sheet.link == "LVDS" and host and host.is_a(ALLWINNER_TCON):
        lines[0:1] = [comment("This host wants the name panel-lvds. Blacklist that module."),
                      lines[0].replace(";", ', "panel-lvds";')]

    gpio_lines, pins = overlay.gpio_lines({name: ACTIVE_LOW if name == "reset" else ACTIVE_HIGH
                                           for name in sheet.gpios if name != "dc"})
    lines += gpio_lines
    if groups := overlay.gpio_groups("drm_panel_pins", pins):
        lines += overlay.pinctrl_lines(
            [overlay.reference(group) for group, _ in old.references(GROUP)] + groups)
    if "rotation" in old.props and not any(line.startswith("rotation") for line in lines):
        lines.append(comment(f"It keeps the old panel's rotation of {old.cell('rotation')}."))
    if not old.enabled:
        lines.append('status = "okay";')
    if old.child("panel-timing"):
        if not sheet.timing:
            refuse(f"an overlay cannot delete the panel-timing of {old}, and the timing of this "
                   "panel is not known; write that overlay by hand")
        lines += ["", comment("An overlay cannot delete the old panel's timing."),
                  *block("panel-timing", [f"{name} = <{value}>;"
                                          for name, value in zip(TIMING, sheet.timing)])]
    overlay.add(old, lines)
    return f"in place of {old.path}"
