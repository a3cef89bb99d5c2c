# SPDX-License-Identifier: GPL-2.0-only
"""The hosts: the devices in front of a panel. Documentation/hosts.md has the reasons."""
from __future__ import annotations

import re
from enum import Flag, auto
from math import ceil
from typing import NamedTuple

from .tree.fdt import Node


class Is(Flag):
    NOTHING = 0
    SOURCE = auto()  # makes the pixels, or has them with no link in the tree
    FED = auto()  # has its pixels only through a linked port
    PORT_ONLY = auto()  # finds its panel only through a port, even if that is its child
    INPUT_LANES = auto()  # needs data-lanes in its input's endpoint
    VIDEO_ONLY = auto()  # shows nothing in DSI's command mode
    WAITING = auto()  # holds back its whole display device until the panel has a driver
    AUX_BUS = auto()  # an eDP host that takes its panel under aux-bus
    QUAD = auto()
    NO_QUAD = auto()
    BAD_QUAD = auto()  # accepts a quad write, but may garble it
    FOR_FLASH = auto()  # has no plain transfers
    GPIO_SELECT = auto()  # has no chip select of its own that stays active through a message


class Need(NamedTuple):
    """A property that the panel's node must have behind this host."""

    name: str
    value: str  # as in a source; empty for a flag
    why: str
    unless: str = ""  # another property of the panel, which does as well


class Output(NamedTuple):
    """How "drm-panels new" links a panel to a host."""

    ports: tuple[int, ...] = (1,)  # one for each channel; none, if the panel is only its child
    lines: tuple[str, ...] = ()  # properties that the host needs
    # For a host whose input the SoC's tree leaves open: the display controller's compatible, its
    # ports in the order of choice, and the number of its endpoint for each host of this kind.
    source: tuple[str, tuple[int, ...], tuple[int, ...]] | None = None


class Host(NamedTuple):
    pattern: str  # of its compatible
    link: str = ""  # what it sends: LVDS, eDP, DSI, SPI or RGB
    driver: str = ""  # one that is built in lists no aliases, and is known only by this name
    traits: Is = Is.NOTHING
    lanes: int = 0  # the most that it has
    inputs: tuple[int, ...] = (0,)  # the numbers of its ports
    companion: str = ""  # the compatible of a node that must be enabled with it
    need: Need | None = None
    output: Output | None = None


NO_HPD = Need("no-hpd", "", "may report HPD before the panel is ready", "hpd-gpios")
MAPPING = Need("data-mapping", '"vesa-24"', "sends 18 bits unless the panel names a format")
BY_PORT = Is.FED | Is.PORT_ONLY
TCON = "allwinner,.*-tcon(-lcd)?"
VOP2 = r"rockchip,rk35\d\d-vop"
PLAIN = Output()
ROCKCHIP_DSI = BY_PORT | Is.VIDEO_ONLY | Is.WAITING
# The panel takes at most 500 Mbit/s on a lane.
DSIM = Output(lines=("samsung,burst-clock-frequency = <360000000>;",
                     "samsung,esc-clock-frequency = <10000000>;"))

# The first row that fits counts.
HOSTS = (
    # Display controllers
    Host("fsl,imx(8mp|93)-lcdif", "RGB", "imx-lcdif", Is.SOURCE),
    Host(r"fsl,imx\w+-lcdif", "RGB", "mxsfb", Is.SOURCE),
    Host(r"fsl,imx\w+-ipu", "RGB", "imx-ipu-v3", Is.SOURCE, companion="fsl,imx-display-subsystem"),
    Host(r"rockchip,\w+-vop.*", "RGB", "rockchipdrm", Is.SOURCE,
         companion="rockchip,display-subsystem"),
    Host(r"st,stm32\w*-ltdc", "RGB", "stm-drm", Is.SOURCE),
    Host(TCON, "LVDS", "sun4i-tcon", Is.SOURCE, companion="allwinner,.*-display-engine"),
    Host(r"ti,(am6\w+|j7\w+)-dss", "", "tidss", Is.SOURCE),
    Host(r"ti,am33xx-tilcdc|atmel,hlcdc-display-controller|fsl,\w+-dcu|arm,pl11[01]",
         "RGB", "", Is.SOURCE),
    Host(r"qcom,.*(dpu|mdp[45])|renesas,.*du.*|amlogic,.*-vpu|ti,(omap\d|dra7)-dss|"
         r"samsung,.*-(fimd|decon)|mediatek,.*-dp-intf|nvidia,tegra\d+-dc", "", "", Is.SOURCE),
    Host("fsl,imx-parallel-display", "RGB", "", Is.FED),
    Host("lvds-decoder", "RGB", "lvds-codec", Is.FED),
    # LVDS
    Host("fsl,imx(8mp|93|6sx)-ldb", "LVDS", "fsl-ldb", Is.FED, output=Output((1, 2))),
    Host("fsl,imx6q-ldb", "LVDS", "imx-ldb", Is.FED, inputs=(0, 1, 2, 3), output=Output((4,))),
    Host("fsl,imx53-ldb", "LVDS", "imx-ldb", Is.FED, inputs=(0, 1), output=Output((2,))),
    Host(r"rockchip,\w+-lvds", "LVDS", "rockchipdrm", Is.FED | Is.WAITING, need=MAPPING,
         output=Output(source=(VOP2, (1, 2), (5, 7)))),
    Host("renesas,.*-lvds", "LVDS", "rcar-lvds", Is.FED, output=PLAIN),
    Host("ti,sn65dsi8[34]", "LVDS", "ti-sn65dsi83", Is.FED | Is.INPUT_LANES, output=Output((2,))),
    Host("lvds-encoder", "LVDS", "lvds-codec", Is.FED, output=PLAIN),
    Host("nxp,ptn3460|parade,ps862[25]", "LVDS", "", Is.FED, inputs=(1,)),
    # eDP
    Host(r"rockchip,(rk3288-dp|\w+-edp)", "eDP", "rockchipdrm", Is.FED | Is.WAITING, 4,
         output=Output(source=(VOP2, (2, 1, 0), (3, 9)))),
    Host("ti,sn65dsi86", "eDP", "ti-sn65dsi86", BY_PORT | Is.AUX_BUS, 4, need=NO_HPD, output=PLAIN),
    Host("analogix,anx7625", "eDP", "anx7625", Is.FED | Is.AUX_BUS, 2, output=PLAIN),
    Host("parade,ps8640", "eDP", "parade-ps8640", Is.FED | Is.AUX_BUS, 2, output=PLAIN),
    Host("analogix,anx6345|toshiba,tc358767", "eDP", "", Is.FED, 2),
    Host(r"qcom,\w+-e?dp|mediatek,.*-edp-tx", "eDP", "", Is.FED | Is.AUX_BUS, 4),
    # DSI
    Host("fsl,imx8m[mnp]-mipi-dsim", "DSI", "samsung-dsim", Is.FED, output=DSIM),
    Host("fsl,imx8mq-nwl-dsi", "DSI", "nwl-dsi", BY_PORT, output=PLAIN),
    Host("fsl,imx93-mipi-dsi", "DSI", "imx93-mipi-dsi", BY_PORT | Is.VIDEO_ONLY, output=PLAIN),
    Host(r"rockchip,\w+-mipi-dsi", "DSI", "rockchipdrm", ROCKCHIP_DSI,
         output=Output(source=(VOP2, (1, 0), (4, 6)))),
    Host(r"rockchip,\w+-mipi-dsi2", "DSI", "rockchipdrm", BY_PORT | Is.WAITING,
         output=Output(source=(VOP2, (3, 2), (4, 6)))),
    Host("st,stm32-dsi", "DSI", "dw-mipi-dsi-stm", BY_PORT | Is.VIDEO_ONLY,
         output=Output(source=("st,stm32-ltdc", (0,), (1,)))),
    Host("allwinner,.*-mipi-dsi", "DSI", "sun6i-mipi-dsi", Is.FED, output=Output(())),
    Host(r"brcm,bcm2\d+-dsi[01]", "DSI", "vc4",
         Is.SOURCE | Is.PORT_ONLY | Is.VIDEO_ONLY | Is.WAITING, output=Output((0,))),
    Host("raspberrypi,rp1dsi", "DSI", "drm-rp1-dsi", Is.SOURCE | Is.PORT_ONLY | Is.VIDEO_ONLY,
         output=Output((0,))),
    Host("renesas,rzg2l-mipi-dsi", "DSI", "rzg2l-mipi-dsi", BY_PORT, output=PLAIN),
    Host(r"mediatek,mt\d+-dsi", "DSI", "mediatek-drm", Is.PORT_ONLY, output=Output((0,))),
    Host("qcom,.*dsi-ctrl", "DSI", "msm", BY_PORT),
    # SPI
    Host("allwinner,sun50i-r329-spi", "SPI", "spi-sun6i", Is.QUAD),
    Host("allwinner,sun(6i-a31|8i-h3)-spi", "SPI", "spi-sun6i", Is.NO_QUAD),
    Host("brcm,bcm2835-spi", "SPI", "spi-bcm2835", Is.NO_QUAD),
    Host("rockchip,rk3066-spi", "SPI", "spi-rockchip", Is.NO_QUAD),
    Host("rockchip,sfc", "SPI", "spi-rockchip-sfc", Is.QUAD | Is.FOR_FLASH),
    Host(r"st,stm32[fh]\d-spi", "SPI", "spi-stm32", Is.NO_QUAD | Is.GPIO_SELECT),
    Host(r"st,stm32f469-qspi|nxp,\w+-fspi|aspeed,ast2600-(spi|fmc)", "SPI", "",
         Is.QUAD | Is.FOR_FLASH),
    Host("ti,omap[24]-mcspi", "SPI", "spi-omap2-mcspi", Is.NO_QUAD),
    Host(r"fsl,imx\w+-ecspi", "SPI", "spi-imx", Is.NO_QUAD | Is.GPIO_SELECT),
    Host("fsl,imx7ulp-spi", "SPI", "spi-fsl-lpspi", Is.NO_QUAD),
    Host("snps,dw-apb-ssi", "SPI", "spi-dw-mmio", Is.NO_QUAD),
    Host("cdns,qspi-nor", "SPI", "", Is.BAD_QUAD | Is.FOR_FLASH),
    Host("allwinner,sun4i-a10-spi|brcm,bcm2835-aux-spi|arm,pl022|spi-gpio", "SPI", "", Is.NO_QUAD),
)
# The AM62's LVDS transmitters are parts of its display controller, with no compatible.
OLDI = Host("oldi", "LVDS", "tidss", Is.FED, output=Output(source=("ti,am62.*-dss", (0,), (0, 1))))

# For a host that has no row, by the name of its node or by its compatible.
LINK_NAMES = {"LVDS": r"lvds|ldb|oldi|sn65dsi85|thc63|tc35876[45]|tc358775|lt9211",
              "eDP": r"(?<![a-z])e?dp(aux)?(?![a-z])|it6251",
              "DSI": r"dsi(?!8)"}
SPI_NAME = r"(q|o|lp|ec|flex)?spi(-?\d+|-gpio.*)?(@.*)?|sfc@.*"

RK356X_SFC_HZ = (24_000_000, 50_000_000)
# A Raspberry Pi divides this by an even number to make its SPI clock.
PI_SPI_SOURCE_HZ = {"brcm,bcm283[57]": 400_000_000, "brcm,bcm2711": 500_000_000,
                    "brcm,bcm2712": 200_000_000}
IMX8MP_VIDEO_PLL1 = 20


def device_of(node: Node) -> Node:
    """The node that a driver binds to. A part, such as an LVDS channel, has no compatible."""
    return next((above for above in node.lineage()
                 if "compatible" in above.props and above.parent), node)


def host_row(node: Node) -> Host:
    device = device_of(node)
    if node.name.startswith("oldi@"):
        return OLDI
    if row := next((row for row in HOSTS if device.is_a(row.pattern)), None):
        # MediaTek's later trees have their input on the first port.
        if row.driver == "mediatek-drm" and device.tree.find(f"{device}/ports/port@1"):
            return row._replace(output=PLAIN)
        return row._replace(need=NO_HPD) if "force-hpd" in device.props else row
    if re.fullmatch(SPI_NAME, node.name):
        return Host("", "SPI")
    names = " ".join([node.name, *device.strings("compatible")])
    link = next((link for link, pattern in LINK_NAMES.items() if re.search(pattern, names)), "")
    return Host("", link, need=NO_HPD if "force-hpd" in device.props else None)


def is_spi_bus(node: Node | None) -> bool:
    """A pin group may be named like a bus, but has neither of these properties."""
    return bool(node and node.parent and node.props.keys() & {"compatible", "#address-cells"}
                and (re.fullmatch(SPI_NAME, node.name)
                     or "compatible" in node.props and host_row(node).link == "SPI"))


def spi_clock(bus: Node, asked: int) -> int:
    """The clock that this controller makes, as far as that is known. 0 if it has none so low."""
    root = bus.tree.root
    if bus.is_a("rockchip,sfc") and root.is_a("rockchip,rk356[68]"):
        return max((hz for hz in RK356X_SFC_HZ if hz <= asked), default=0)
    for soc, source_hz in PI_SPI_SOURCE_HZ.items():
        if root.is_a(soc):
            return source_hz // (2 * ceil(source_hz / (2 * asked)))
    return asked
