# SPDX-License-Identifier: GPL-2.0-only
"""The panels: each compatible of a binding, with the limits that a binding cannot state."""
from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from .binding import Schema, bindings, values_under
from .tree.fdt import Node, Tree

Range = tuple[int, int]
CO5300 = "chipone,co5300"
DEFAULT_SPI_HZ = 40_000_000
TIMING = ("clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
          "vactive", "vfront-porch", "vsync-len", "vback-porch")


class Panel(NamedTuple):
    """None where the datasheet gives no limit."""

    link: str  # eDP, LVDS, or DSI for a panel that is also on SPI
    millivolts: dict[str, Range]
    binding: Schema = {}
    timing: tuple[int, ...] = ()  # the driver's mode, as in TIMING
    totals: tuple[Range, Range] = ((1, 4095), (1, 4095))  # of a line, and of a frame
    lanes: int = 0
    needs_switch: str = ""  # the intervals that a supply which is always on makes too long
    off_us: int = 0  # the supply's fall and off time
    led_millivolts: Range | None = None
    pwm_hz: Range | None = None
    duty_above_percent: int = 0

    @property
    def pins(self) -> list[str]:
        """Such as "reset", for reset-gpios."""
        return [name[:-6] for name in self.binding["properties"] if name.endswith("-gpios")]


VDD = {"power-supply": (3000, 3600)}
EDP = Panel("eDP", VDD, off_us=510_000, needs_switch="T10")
LVDS = Panel("LVDS", VDD, off_us=520_000, needs_switch="t3 and t6")
AMOLED = Panel("DSI", {"vci-supply": (2500, 3300), "iovcc-supply": (1650, 3300)})

# A panel that has a binding but no row here gets only its link's limits.
DATASHEETS = {
    "kingtech,dw1562b5z0": EDP._replace(
        timing=(152_840_000, 1920, 80, 54, 196, 1080, 6, 8, 38), lanes=2,
        totals=((2240, 2260), (1128, 1136)), led_millivolts=(9000, 21000),
        needs_switch="T4 and T10"),
    "huawei,23040475": EDP._replace(
        timing=(206_020_000, 2160, 48, 32, 80, 1440, 3, 10, 27), lanes=4),
    "leadtek,ltk104xgnct17": LVDS._replace(
        timing=(65_000_000, 1024, 24, 136, 160, 768, 3, 6, 29), totals=((1114, 1400), (778, 845)),
        led_millivolts=(11000, 12000), pwm_hz=(1000, 20000), duty_above_percent=10),
    "tailorpixels,toq206xvt-01": AMOLED._replace(timing=(13_750_000, 410, 27, 2, 5, 502, 7, 2, 5)),
}


@lru_cache(maxsize=None)
def known_panels() -> dict[str, Panel]:
    """By compatible. A panel's own name comes before its controller's."""
    panels = {}
    for binding in bindings().values():
        properties = binding["properties"]
        usual = AMOLED if "dsi-lanes" in properties else EDP if "no-hpd" in properties else LVDS
        for name in values_under(properties["compatible"], ("const", "enum")):
            panels[name] = DATASHEETS.get(name, usual)._replace(binding=binding)
    return panels


def panel_of(node: Node) -> Panel | None:
    names = node.strings("compatible")
    return next((panel for name, panel in known_panels().items() if name in names), None)


def panel_nodes(tree: Tree) -> list[Node]:
    return [node for node in tree.root.walk() if "compatible" in node.props and panel_of(node)]
