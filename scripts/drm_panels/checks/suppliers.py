# SPDX-License-Identifier: GPL-2.0-only
"""Whether everything that the panel waits for can probe."""
from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path

from ..files import read_optional
from ..graph import OPTIONAL_SUPPLIERS, cells_name, path_devices, supplier_properties, suppliers
from ..hosts import device_of, host_row
from ..tree.fdt import BrokenTree, Node
from .findings import ENABLE_IT, FAULT, UNCHECKED, WARNING, Case, Finding, Findings

OLDEST_KERNEL = (6, 1)
# The names of suppliers' drivers. Those of hosts are in their rows.
DRIVERS = {
    "pwm-backlight": "pwm-bl", "gpio-backlight": "gpio-backlight", "fsl,imx27-pwm": "pwm-imx27",
    "fsl,imx7ulp-pwm": "pwm-imx-tpm", "rockchip,.*-pwm": "pwm-rockchip",
    "brcm,bcm2835-pwm": "pwm-bcm2835", "st,stm32-pwm": "pwm-stm32",
    "ti,am3352-ehrpwm": "pwm-tiehrpwm", "ti,am3352-ecap": "pwm-tiecap",
    "rockchip,.*-dsi-dphy": "phy-rockchip-inno-dsidphy",
}
# These PMICs have one more driver, for their regulators, which no compatible names.
REGULATOR_DRIVERS = {
    "rockchip,rk8(05|08|09|17|18)": "rk808-regulator", "st,stpmic1": "stpmic1-regulator",
    "x-powers,axp(20.|22.|313a|80.|813)": "axp20x-regulator", "ti,tps65217": "tps65217-regulator",
    "ti,tps65219": "tps65219-regulator", "rohm,bd718(37|47|50)": "bd718x7-regulator",
}
# The kernel's core serves these, or they are only a container.
NO_DRIVER = r"syscon|simple-(bus|mfd)|fixed(-factor)?-clock|arm,(cortex-a\d+-)?gic.*"
MODULAR_KINDS = {"#pwm-cells", "#phy-cells", "regulator-name"}
POWER_PROPERTY = re.compile(r"backlight|pwms|leds|.*-supply|(.*-)?gpios?")


def needed_nodes(case: Case) -> tuple[dict[Node, bool], list[Finding]]:
    """All that the panel waits for, each with whether that is certain; and what is wrong there."""
    needed = dict.fromkeys([case.node, *path_devices(case.path)], True)
    direct, pending, found = set(needed), list(needed), []
    for node in pending:
        links: list[tuple[str, Node]] = [("parent", node.parent)] if node.parent else []
        for name in supplier_properties(node):
            # On quad SPI the driver does not use dc-gpios, but it must still point at a node.
            if node is case.node and not is_read(case, name) and not (
                    case.on_spi and name == "dc-gpios" and not node.reference(name)):
                continue
            try:
                links += [(name, supplier) for supplier in suppliers(node, name)]
                if node is case.node and not name.startswith("pinctrl") and not node.cell(name):
                    raise BrokenTree(f"{node}: {name} points at no node")
            except BrokenTree as error:
                sure = node is case.node or needed[node] and case.is_new(node, name)
                found.append(Finding(FAULT if sure else WARNING, str(error),
                                     "Correct that property.", (node, name)))
        for name, supplier in links:
            # Rockchip's own trees give their display subsystem the clocks that HDMI may lend it.
            sure = needed[node] and name not in OPTIONAL_SUPPLIERS and \
                not node.is_a("rockchip,display-subsystem")
            if not supplier.is_okay and supplier not in direct:
                found.append(Finding(case.if_disabled if sure else WARNING,
                                     f"{node}: {name}: {supplier} is disabled", ENABLE_IT,
                                     (node, name)))
            if supplier.parent and (supplier not in needed or sure and not needed[supplier]):
                needed[supplier] = sure
                pending.append(supplier)
    return needed, found


def is_read(case: Case, name: str) -> bool:
    """An old panel may have left a supply or a pin that this one's driver does not ask for."""
    if name.startswith("dc-"):
        return case.on_spi and case.node.cell("spi-tx-bus-width") != 4 and \
            "chipone,quad-protocol" not in case.node.props
    return name == "pinctrl-0" or bool({name, f"{name}s"} & case.panel.binding["properties"].keys())


def check_suppliers(case: Case) -> Findings:
    yield from needed_nodes(case)[1]


def uses_of(case: Case, phandles: dict[int, Node]) -> Iterator[tuple[Node, str, Node]]:
    for node in case.tree.devices():
        for name in node.props:
            if name == "remote-endpoint" or cells_name(name) is not None:
                for phandle in phandles.keys() & node.cells(name):
                    if phandles[phandle] in suppliers(node, name, strict=False):
                        yield node, name, phandles[phandle]


def check_phandles(case: Case) -> Findings:
    """Before dtc 1.7.1, a new label on a node replaces the phandle that others know it by."""
    before = case.setting.before
    lost = {phandle: node for phandle, old in (before.phandles.items() if before else ())
            if (node := case.tree.phandles[phandle]).cell("phandle") != phandle
            == old.cell("phandle")}
    for user, name, node in uses_of(case, lost) if lost else ():
        yield Finding(WARNING, f"{node}: the overlay replaces its phandle, which {user} has in "
                      f"{name}", "Refer to it by the tree's own label, and give it no new one.")


def power_devices(panel: Node) -> set[Node]:
    """Its backlight, PWM and supplies, and the supplies and GPIO controllers behind those."""
    nodes = [panel]
    for node in nodes:
        for name in filter(POWER_PROPERTY.fullmatch, supplier_properties(node)):
            nodes += [one for one in suppliers(node, name, strict=False) if one not in nodes]
    return set(map(device_of, nodes))


class Modules:
    """What a kernel has drivers for."""

    def __init__(self, folder: Path) -> None:
        aliases = read_optional(folder / "modules.alias") + \
            read_optional(folder / "modules.builtin.modinfo")
        self.compatibles = set(re.findall(r"of:N[^\s\0]*?\*C([^\s\0*]+?)(?:C\*)?[\s\0]", aliases))
        built_in = read_optional(folder / "modules.builtin").replace("_", "-")
        self.built_in = set(re.findall(r"([^/\s]+)\.ko", built_in))
        loadable = read_optional(folder / "modules.dep").replace("_", "-")
        self.loadable = set(re.findall(r"([^/\s]+)\.ko[.a-z]*:", loadable))
        # An image's build has the kernel itself, and lists every compatible that is built in.
        listed = os.getenv("DRM_PANELS_BUILT_IN")
        self.is_complete = bool(listed)
        if listed:
            self.compatibles.update(Path(listed).read_text().split())
        self.chips = set(re.findall(r"alias (?:i2c|spi):(\S+)", aliases))

    def missing_regulators(self, pmic: Node) -> str:
        """The name of the driver for its regulators, if the kernel is known to lack that."""
        return next((name for pattern, name in REGULATOR_DRIVERS.items() if pmic.is_a(pattern)
                     and self.built_in and name not in self.built_in | self.loadable), "")

    def lack(self, device: Node, gives_power: bool) -> str:
        """The level of a finding that it has no driver. Empty if it has one."""
        names = device.strings("compatible")
        driver = host_row(device).driver or next(
            (name for pattern, name in DRIVERS.items() if device.is_a(pattern)), "")
        if self.compatibles.intersection(names) or driver in self.built_in:
            return ""
        # A module need not list each of its parts, and a vendor's driver may have another name.
        kind = "".join(names[:1]).split("-")[-1]
        if driver in self.loadable or driver and kind not in ("spi", "pwm", "backlight") and any(
                kind in name.split("-") for name in self.built_in):
            return UNCHECKED
        # I2C and SPI also match a chip's name without its vendor.
        if names[0].partition(",")[2] in self.chips:
            return ""
        if driver and self.built_in or gives_power and self.is_complete:
            return FAULT
        # A built-in driver of these kinds is listed, and shares a word with its compatible.
        words = set(re.split("[,-]", "-".join(names)))
        if self.built_in and device.props.keys() & MODULAR_KINDS and not any(
                words.intersection(name.split("-")) for name in self.built_in):
            return WARNING
        return "" if device.is_a("regulator-fixed") and "fixed" in self.built_in else UNCHECKED


def check_kernel(case: Case) -> Findings:
    folder = case.setting.modules
    if not folder:
        yield Finding(UNCHECKED, "whether the board's kernel has drivers for the hosts and "
                      "suppliers: run this on the board, or with --root")
        return
    if (version := re.match(r"(\d+)\.(\d+)", folder.name)) and \
            (int(version[1]), int(version[2])) < OLDEST_KERNEL:
        yield Finding(FAULT, f"kernel {folder.name} is too old for the drivers",
                      "Install Linux 6.1 or later.")
    modules, power, unknown = Modules(folder), power_devices(case.node), []
    for node, sure in needed_nodes(case)[0].items():
        device = device_of(node)
        if node is case.node or "compatible" not in device.props or device.is_a(NO_DRIVER):
            continue
        level, name = modules.lack(device, device in power), device.string("compatible")
        if not level and "regulator-name" in node.props and (
                driver := modules.missing_regulators(device)):
            level, name = FAULT, driver
        if level == UNCHECKED:
            unknown.append(name)
        elif level:
            yield Finding(level if sure else WARNING, f"kernel {folder.name} has no driver for "
                          f"{device.short_name} ({name})",
                          "Use the board maker's kernel, or build one with that driver.")
    if unknown:
        yield Finding(UNCHECKED, f"whether kernel {folder.name} has these built in: "
                      + " ".join(dict.fromkeys(unknown)))
