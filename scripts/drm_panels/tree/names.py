# SPDX-License-Identifier: GPL-2.0-only
"""The labels that a tree without symbols would have had, for the user's words and for messages."""
from __future__ import annotations

import re

from .fdt import Tree
from .mux import controller_of, is_group

# A compatible, and the label of such a node without its number.
BY_ORDER = {"allwinner,.*-spi": "spi", "ti,omap4-mcspi": "spi", "ti,omap4-gpio": "gpio",
            "rockchip,rk35..-mipi-dsi2?": "dsi"}
# The same, with what to add to the number of the node's alias.
BY_ALIAS = {"rockchip,rk3066-spi": ("spi", 0), "fsl,imx.*-gpio": ("gpio", 1),
            "fsl,imx.*-ecspi": ("ecspi", 1), "fsl,imx7ulp-spi": ("lpspi", 1)}
ALONE = {"rockchip,sfc": "sfc", "rockchip,rk3399-edp": "edp", "allwinner,.*-mipi-dsi": "dsi",
         "st,stm32-dsi": "dsi", "fsl,imx8m.-mipi-dsim": "mipi_dsi",
         "fsl,imx(8mp|93)-ldb": "lvds_bridge", "brcm,bcm2835-spi": "spi0"}


def give_usual_names(tree: Tree) -> None:
    if tree.labels:
        return
    for pattern, name in BY_ORDER.items():
        for number, node in enumerate(tree.all(pattern)):
            node.nickname = f"{name}{number}"
    for pattern, name in ALONE.items():
        for node in tree.all(pattern)[:1]:
            node.nickname = name
    for alias in tree.section("aliases"):
        target, parts = tree.find(alias), re.fullmatch(r"(gpio|spi)(\d+)", alias)
        for pattern, (name, first) in BY_ALIAS.items():
            if target and parts and target.is_a(pattern):
                target.nickname = f"{name}{int(parts[2]) + first}"
    for node in tree.root.walk():
        if re.search("spi|pwm", node.name) and is_group(node) and controller_of(node) is not node:
            node.nickname = node.name.replace("-", "_")
