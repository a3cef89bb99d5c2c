# SPDX-License-Identifier: GPL-2.0-only
"""Checks of what a host needs, and of the clocks that it can make. See Documentation/hosts.md."""

from __future__ import annotations

import math
import re
from pathlib import Path

from findings import Case, Finding, Findings, Level, outside
from graph import ALLWINNER_TCON, cannot_sense_hpd, inputs, is_spi_bus
from tree import Node

IMX8MP_VIDEO_PLL1 = 20
IMX8MP_VIDEO_PLL1_USUAL_HZ = 1_039_500_000
BCM2711_PLLD_HZ = 3_000_000_000
# A Raspberry Pi divides this by an even number to make its SPI clock.
PI_SPI_SOURCE_HZ = {"brcm,bcm283[57]": 400_000_000, "brcm,bcm2711": 500_000_000,
                    "brcm,bcm2712": 200_000_000}
DEFAULT_SPI_HZ = 40_000_000
OLDEST_KERNEL = (6, 1)
RK356X_SFC_HZ = (24_000_000, 50_000_000)
NO_QUAD = (r"allwinner,sun(4i-a10|6i-a31|8i-h3)-spi|brcm,bcm2835-(aux-)?spi|ti,omap[24]-mcspi|"
           r"st,stm32[fh]\d-spi|fsl,imx\w+-ecspi|fsl,imx7ulp-spi|rockchip,rk3066-spi|"
           r"snps,dw-apb-ssi")
# A driver that is built in lists no aliases, so it is known only by its name.
DRIVERS = {
    "fsl,imx8mp-lcdif|fsl,imx93-lcdif": "imx-lcdif", "fsl,imx(8mp|93|6sx)-ldb": "fsl-ldb",
    "fsl,imx(6q|53)-ldb": "imx-ldb", "fsl,imx8m[mp]-mipi-dsim": "samsung-dsim",
    "ti,sn65dsi8[34]": "ti-sn65dsi83", "ti,sn65dsi86": "ti-sn65dsi86",
    "analogix,anx7625": "anx7625", "rockchip,.*-(vop.*|edp|lvds|mipi-dsi2?)": "rockchipdrm",
    r"brcm,bcm2\d+-dsi[01]": "vc4", "raspberrypi,rp1dsi": "drm-rp1-dsi",
    "allwinner,sun(6i-a31|8i-h3|50i-r329)-spi": "spi-sun6i", "brcm,bcm2835-spi": "spi-bcm2835",
    "rockchip,rk3066-spi": "spi-rockchip", "rockchip,sfc": "spi-rockchip-sfc",
    r"st,stm32[fh]\d-spi": "spi-stm32", "ti,omap[24]-mcspi": "spi-omap2-mcspi",
    r"fsl,imx\w+-ecspi": "spi-imx", "fsl,imx7ulp-spi": "spi-fsl-lpspi",
    "snps,dw-apb-ssi": "spi-dw-mmio",
}


def lacks(case: Case, name: str, why: str) -> Findings:
    if name not in case.panel.props:
        yield Finding(Level.LIKELY_FAULT, f"{case.host} {why}", f"Add {name} to the panel's node.")


def check_host_needs(case: Case) -> Findings:
    host, panel = case.host, case.panel
    if not host:
        return
    if case.sheet.link == "eDP" and cannot_sense_hpd(host) and "hpd-gpios" not in panel.props:
        yield from lacks(case, "no-hpd", "may report HPD before the panel is ready")
    if host.is_a("rockchip,.*-lvds"):
        yield from lacks(case, "data-mapping", "sends 18 bits unless the panel names a format")
    if host.is_a(NO_QUAD) and not host.is_a("allwinner,sun50i-r329-spi") and \
            panel.cell("spi-tx-bus-width") == 4:
        yield Finding(Level.FAULT, f"{host.short_name} cannot do quad SPI",
                      "Use chipone,quad-protocol in place of spi-tx-bus-width.")
    if host.is_a("snps,dw-apb-ssi") and "chipone,quad-protocol" in panel.props and \
            "cs-gpios" not in host.props:
        yield Finding(Level.WARNING, f"{host.short_name} blocks interrupts for each transfer on "
                      "its own chip select", "Name the chip select's pin in cs-gpios.")
    if host.is_a(ALLWINNER_TCON) and case.sheet.link == "LVDS" and not panel.is_a("panel-lvds"):
        yield Finding(Level.LIKELY_FAULT,
                      f"{host} sends LVDS only to a panel that lists panel-lvds",
                      'Add "panel-lvds" as the last compatible, and blacklist that module.')


def check_lvds_format(case: Case) -> Findings:
    """An i.MX6 channel's own format overrides the panel's."""
    mapping = "".join(case.panel.strings("data-mapping")) or "vesa-24"
    width = 18 if mapping == "jeida-18" else 24
    order = "jeida" if mapping == "jeida-24" else "spwg"
    for channel in case.chain[1:2]:
        if "fsl,data-width" in channel.props and (channel.cell("fsl,data-width") != width or
                                                  channel.strings("fsl,data-mapping") != [order]):
            yield Finding(Level.LIKELY_FAULT, f"{channel}: fsl,data-width and fsl,data-mapping "
                          f"override the panel's {mapping}",
                          f'Set them to <{width}> and "{order}".')


def check_routes(case: Case) -> Findings:
    """Only Rockchip's own kernels have these nodes."""
    for route in case.panel.tree.devices():
        if route.name.startswith("route-dsi") and case.sheet.link == "DSI":
            end = route.reference("connect")
            remote = end.reference("remote-endpoint") if end else None
            if remote and case.host and case.host in remote.lineage():
                yield Finding(Level.LIKELY_FAULT, f"{route.short_name} makes Rockchip's kernel "
                              "take this panel for one of its own, which may crash it at boot",
                              'Give that node status = "disabled".')


def check_pixel_clock(case: Case) -> Findings:
    """Compare the rate that the SoC will really give with the datasheet."""
    if not case.sheet.pixel_hz:
        return
    timing = case.panel.child("panel-timing")
    asked = (timing and timing.cell("clock-frequency")) or case.sheet.timing[0]
    for fed, device in zip(case.chain, case.chain[1:]):
        if device.is_a("fsl,imx8mp-ldb"):
            clocks = device.references("assigned-clocks", "#clock-cells")
            rates = dict(zip((cells[0] for _, cells in clocks),
                             device.cells("assigned-clock-rates")))
            pll = rates.get(IMX8MP_VIDEO_PLL1, IMX8MP_VIDEO_PLL1_USUAL_HZ)
            if pll % (7 * asked):
                yield Finding(Level.LIKELY_FAULT,
                              f"the video PLL, {pll} Hz, cannot give 7 x {asked} Hz",
                              f"Give it {7 * asked} in the assigned-clock-rates of {device}.")
            return
        if device.is_a("brcm,bcm2711-dsi1"):
            lanes = len(inputs(fed)[0].cells("data-lanes")) or 1
            divider = max(BCM2711_PLLD_HZ * lanes // (24 * asked), 1)
            yield from outside(Level.LIKELY_FAULT, "the Pi 4's pixel clock",
                               BCM2711_PLLD_HZ * lanes / (24 * divider), case.sheet.pixel_hz, "Hz",
                               "Ask in panel-timing for a clock that divides 3 GHz evenly.")
            return
    yield Finding(Level.UNCHECKED, f"whether this SoC can make a pixel clock near {asked} Hz")


def is_rk356x_sfc(bus: Node) -> bool:
    return bus.is_a("rockchip,sfc") and bus.tree.root.is_a("rockchip,rk356[68]")


def check_spi_clock(case: Case) -> Findings:
    asked, root = case.panel.cell("spi-max-frequency"), case.panel.tree.root
    if not asked or not case.host:
        return
    made = asked
    for soc, source_hz in PI_SPI_SOURCE_HZ.items():
        if root.is_a(soc):
            made = source_hz // (2 * math.ceil(source_hz / (2 * asked)))
    if is_rk356x_sfc(case.host):
        made = max((hz for hz in RK356X_SFC_HZ if hz <= asked), default=0)
    if asked == DEFAULT_SPI_HZ and case.panel.cell("spi-tx-bus-width") != 4:
        return
    if made < asked * 0.99:
        yield Finding(Level.WARNING if made else Level.FAULT,
                      f"{case.panel}: the controller makes {made} Hz of the {asked} asked for",
                      f"Set spi-max-frequency to {made or RK356X_SFC_HZ[0]}.")


def has_driver(device: Node, modules: Path) -> bool | None:
    """None if that cannot be told."""
    def text_of(name: str) -> str:
        file = modules / name
        return file.read_text(errors="replace") if file.exists() else ""

    aliases = text_of("modules.alias") + text_of("modules.builtin.modinfo")
    if any(re.search(rf"of:N[^\s\0]*C{re.escape(name)}(C\*)?[\s\0]", aliases)
           for name in device.strings("compatible")):
        return True
    driver = next((name for pattern, name in DRIVERS.items() if device.is_a(pattern)), None)
    built_in = text_of("modules.builtin").replace("_", "-")
    return f"/{driver}.ko" in built_in if driver and built_in else None


def check_drivers(case: Case) -> Findings:
    if not case.modules:
        yield Finding(Level.UNCHECKED, "whether the board's kernel has drivers for the hosts: "
                      "run this on the board, or with --root")
        return
    if tuple(map(int, re.findall(r"\d+", case.modules.name)[:2])) < OLDEST_KERNEL:
        yield Finding(Level.FAULT, f"kernel {case.modules.name} is too old for the drivers",
                      "Install Linux 6.1 or later.")
    for device in dict.fromkeys([case.host, *case.chain[1:]]):
        if not device or "compatible" not in device.props:
            continue
        found, name = has_driver(device, case.modules), device.strings("compatible")[0]
        if found is None:
            yield Finding(Level.UNCHECKED, f"whether kernel {case.modules.name} drives {name}")
        elif not found:
            yield Finding(Level.LIKELY_FAULT, f"kernel {case.modules.name} has no driver for "
                          f"{device.short_name} ({name})",
                          "Use the board maker's kernel, or build one with that driver.")


def check_header(case: Case) -> Findings:
    if is_spi_bus(case.panel.parent):
        yield Finding(Level.UNCHECKED, "whether the pins that the tree names are those on your "
                      "board's header")
