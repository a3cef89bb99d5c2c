# SPDX-License-Identifier: GPL-2.0-only
"""The panels, with the limits of their datasheets."""

from __future__ import annotations

import os
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path

Range = tuple[int, int]
TIMING = ("clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch",
          "vactive", "vfront-porch", "vsync-len", "vback-porch")


@dataclass(frozen=True)
class Sheet:
    """None where the datasheet gives no limit."""

    link: str  # eDP, LVDS, or DSI for a panel that is also on SPI
    millivolts: dict[str, Range]
    gpios: tuple[str, ...]
    timing: tuple[int, ...] = ()  # the driver's mode, as in TIMING
    off_us: int = 0  # the supply's fall and off time
    led_millivolts: Range | None = None
    pwm_hz: Range | None = None
    duty_above_percent: int = 0
    pixel_hz: Range | None = None


VDD = {"power-supply": (3000, 3600)}
EDP = Sheet("eDP", VDD, ("enable", "hpd", "bist", "dbc"), off_us=510_000)
LVDS = Sheet("LVDS", VDD, ("enable", "sel68", "reverse"), off_us=520_000)
CO5300 = Sheet("DSI", {"vci-supply": (2500, 3300), "iovcc-supply": (1650, 3300)},
               ("reset", "enable", "te", "dc"))
# By the driver's connector, or by compatible where a datasheet says more.
SHEETS = {
    "eDP": EDP, "LVDS": LVDS, "DSI": CO5300, "SPI": CO5300,
    "kingtech,dw1562b5z0": replace(EDP, timing=(152_840_000, 1920, 80, 54, 196, 1080, 6, 8, 38),
                                   led_millivolts=(9000, 21000)),
    "huawei,23040475": replace(EDP, timing=(206_020_000, 2160, 48, 32, 80, 1440, 3, 10, 27)),
    "leadtek,ltk104xgnct17": replace(
        LVDS, timing=(65_000_000, 1024, 24, 136, 160, 768, 3, 6, 29), led_millivolts=(11000, 12000),
        pwm_hz=(1000, 20000), duty_above_percent=10, pixel_hz=(52_000_000, 71_000_000)),
    "tailorpixels,toq206xvt-01": replace(CO5300, timing=(13_750_000, 410, 27, 2, 5, 502, 7, 2, 5)),
}


def known_panels() -> dict[str, Sheet]:
    """The limits for each compatible that a driver takes. drm-panels passes the list."""
    rows = os.environ.get("PANELS") or subprocess.check_output(
        Path(__file__).resolve().parents[1] / "list-panels.sh", text=True)
    return {compatible: SHEETS.get(compatible, SHEETS[connector])
            for compatible, _, _, connector, *_ in map(str.split, rows.splitlines())}
