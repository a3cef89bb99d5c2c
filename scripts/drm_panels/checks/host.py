# SPDX-License-Identifier: GPL-2.0-only
"""What a host needs of the panel's node, and the clocks that it can make."""
from __future__ import annotations

from ..graph import logo_routes
from ..hosts import IMX8MP_VIDEO_PLL1, RK356X_SFC_HZ, Is, device_of, spi_clock
from ..panels import DEFAULT_SPI_HZ
from .findings import FAULT, UNCHECKED, WARNING, Case, Finding, Findings
from .limits import clock_errors

IMX8MP_VIDEO_PLL1_USUAL_HZ = 1_039_500_000
BCM2711_PLLD_HZ = 3_000_000_000
NEEDS_PROPERTY, CANNOT = "host needs a property", "host cannot do this"


def check_needs(case: Case) -> Findings:
    need, props = case.row.need, case.node.props
    if need and case.row.link == case.panel.link and not props.keys() & {need.name, need.unless}:
        yield Finding(WARNING, f"{case.host} {need.why}", f"Add {need.name} to the panel's node.",
                      cause=NEEDS_PROPERTY)
    if Is.VIDEO_ONLY in case.row.traits and "chipone,command-mode" in props:
        yield Finding(FAULT, f"{case.host} shows nothing in command mode",
                      "Take chipone,command-mode out of the panel's node.", cause=CANNOT)


def check_spi_host(case: Case) -> Findings:
    if not case.on_spi or not case.host:
        return
    name, traits, width = case.host.short_name, case.row.traits, (case.node, "spi-tx-bus-width")
    one_line = "chipone,quad-protocol" in case.node.props
    if case.node.cell("spi-tx-bus-width") == 4:
        if Is.NO_QUAD in traits:
            yield Finding(FAULT, f"{name} cannot do quad SPI",
                          "Use chipone,quad-protocol in place of spi-tx-bus-width.", width)
        elif Is.BAD_QUAD in traits:
            yield Finding(WARNING, f"the driver of {name} may garble a quad write",
                          "Use another controller.")
        elif Is.QUAD not in traits:
            yield Finding(UNCHECKED, f"whether {name} can do quad SPI")
    elif Is.FOR_FLASH in traits and not one_line:
        yield Finding(FAULT, f"{name} is a controller for flash, which sends only quad SPI's "
                      "protocol", "Strap the module for quad SPI, and set spi-tx-bus-width to 4.",
                      width)
    if case.host.is_a("snps,dw-apb-ssi") and one_line and "cs-gpios" not in case.host.props:
        yield Finding(WARNING, f"{name} blocks interrupts for each transfer on its own chip select",
                      "Name the chip select's pin in cs-gpios.")
    yield Finding(UNCHECKED, "whether the pins that the tree names are those on your board's "
                  "header")


def check_spi_clock(case: Case) -> Findings:
    if not case.on_spi or not case.host:
        return
    name = "spi-max-frequency"
    asked = case.node.cell(name) or DEFAULT_SPI_HZ
    made = spi_clock(case.host, asked)
    text = f"the controller makes {made} Hz of the {asked} asked for"
    if not made:
        yield case.finding(FAULT, name, text, f"Set {name} to {RK356X_SFC_HZ[0]} or "
                           f"{RK356X_SFC_HZ[1]}.")._replace(cause=CANNOT)
    # On one line every full frame tears, so a default that is rounded down loses little.
    elif made < asked * 0.99 and (asked != DEFAULT_SPI_HZ
                                  or case.node.cell("spi-tx-bus-width") == 4):
        yield case.finding(WARNING, name, text, f"Set {name} to {made}, or to its next step.")


def check_lvds_format(case: Case) -> Findings:
    """An i.MX6 channel's own format overrides the panel's."""
    mapping = case.node.string("data-mapping") or "vesa-24"
    width = 18 if mapping == "jeida-18" else 24
    order = "jeida" if mapping == "jeida-24" else "spwg"
    for channel, _, _ in case.path[:1]:
        if "fsl,data-width" in channel.props and (channel.cell("fsl,data-width") != width or
                                                  channel.string("fsl,data-mapping") != order):
            yield Finding(WARNING, f"{channel}: fsl,data-width and fsl,data-mapping override the "
                          f"panel's {mapping}", f'Set them to <{width}> and "{order}".')


def check_phy(case: Case) -> Findings:
    """One PHY may serve eDP or HDMI, or DSI or LVDS, but not both at once."""
    own = case.host.cells("phys") if case.host and not case.on_spi else []
    for other in case.tree.devices() if own else ():
        if other is not case.host and other.cells("phys") == own:
            yield Finding(WARNING, f"{case.host} has the same PHY as {other.short_name}",
                          "Disable that device.", rival=other)


def check_routes(case: Case) -> Findings:
    for route in logo_routes(case.host) if case.host else ():
        yield Finding(WARNING, f"{route} makes Rockchip's kernel take this panel for one of its "
                      "own, which may crash it at boot", 'Give that node status = "disabled".')


def check_pixel_clock(case: Case) -> Findings:
    """Compare the rate that the SoC will really give with the datasheet."""
    if case.panel.link == "DSI" or not case.panel.timing:
        return
    timing = case.node.child("panel-timing")
    asked = timing and timing.typical("clock-frequency") or case.panel.timing[0]
    for hop in case.path:
        device = device_of(hop.node)
        if device.is_a("fsl,imx8mp-ldb"):
            clocks = device.references("assigned-clocks", "#clock-cells")
            rates = {tuple(clock): hz for (_, clock), hz
                     in zip(clocks, device.cells("assigned-clock-rates"))}
            pll = rates.get((IMX8MP_VIDEO_PLL1,), IMX8MP_VIDEO_PLL1_USUAL_HZ)
            if pll % (7 * asked):
                yield Finding(WARNING, f"the video PLL, {pll} Hz, cannot give 7 x {asked} Hz",
                              f"Give it {7 * asked} in the assigned-clock-rates of {device}.")
            return
        if device.is_a("brcm,bcm2711-dsi1") and hop.input:
            source_hz = BCM2711_PLLD_HZ * (len(hop.input.cells("data-lanes")) or 1) // 24
            made = source_hz // max(source_hz // asked, 1)
            if any(clock_errors(case, made)):
                yield Finding(WARNING, f"the Pi 4's pixel clock is {made} Hz, outside the "
                              "datasheet", "Ask in panel-timing for a clock that divides 3 GHz.")
            return
    yield Finding(UNCHECKED, f"whether this SoC can make a pixel clock near {asked} Hz")
