# SPDX-License-Identifier: GPL-2.0-only
"""Say what would keep a panel dark in a board's tree with an overlay merged.

usage: wiring.py BASE.dtb OVERLAY.dtbo MERGED.dtb
"""

import math
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pins import GPIO_PROPERTY, claimed_pins
from tree import BrokenTree, Node, Tree

Faults = Iterator[str]
Range = tuple[int, int]


@dataclass(frozen=True)
class Sheet:
    """A datasheet's limits; None where it gives none."""

    millivolts: dict[str, Range]
    led_millivolts: Range | None = None
    backlit: bool = True
    pwm_hz: Range | None = None
    duty_above_percent: int = 0
    pixel_hz: Range | None = None
    usual_pixel_hz: int = 0


VDD = {"power-supply": (3000, 3600)}
CO5300 = Sheet({"vci-supply": (2500, 3300), "iovcc-supply": (1650, 3300)},
               backlit=False)
# By the driver's connector, or by compatible where a datasheet says more.
SHEETS = {
    "eDP": Sheet(VDD), "LVDS": Sheet(VDD), "DSI": CO5300, "SPI": CO5300,
    "kingtech,dw1562b5z0": Sheet(VDD, led_millivolts=(9000, 21000)),
    "leadtek,ltk104xgnct17": Sheet(
        VDD, led_millivolts=(11000, 12000), pwm_hz=(1000, 20000),
        duty_above_percent=10, pixel_hz=(52_000_000, 71_000_000),
        usual_pixel_hz=65_000_000),
}
LIST_PANELS = Path(__file__).resolve().parents[1] / "list-panels.sh"
SUPPLIER_CELLS = {"backlight": "", "clocks": "#clock-cells",
                  "ddc-i2c-bus": "", "i2c-parent": "", "pwms": "#pwm-cells"}
IMX8MP_VIDEO_PLL1 = 20
IMX8MP_VIDEO_PLL1_USUAL_HZ = 1_039_500_000
BCM2711_PLLD_HZ = 3_000_000_000
# A Raspberry Pi divides this by an even number to make its SPI clock.
PI_SPI_SOURCE_HZ = {"brcm,bcm2835": 400_000_000, "brcm,bcm2837": 400_000_000,
                    "brcm,bcm2711": 500_000_000, "brcm,bcm2712": 200_000_000}
RK356X_SFC_HZ = (24_000_000, 50_000_000)


def outside(what: str, value: float, limits: Range | None,
            unit: str) -> Faults:
    if limits and not limits[0] <= value <= limits[1]:
        yield (f"{what} is {value:.0f} {unit}, "
               f"outside {limits[0]} to {limits[1]}")


def owner(endpoint: Node) -> Node:
    return next(node for node in endpoint.lineage()
                if not node.name.startswith(("endpoint", "port")))


def inputs(device: Node) -> list[Node]:
    """The linked endpoints of the device's first port."""
    return [node for node in device.walk()
            if "remote-endpoint" in node.props and owner(node) is device
            and node.parent and node.parent.cell("reg") == 0]


def pipeline(panel: Node) -> list[Node]:
    """The panel, then each device that feeds it, back to the source."""
    chain = [panel]
    while True:
        remotes = [owner(end.reference("remote-endpoint"))
                   for end in inputs(chain[-1])]
        sources = [node for node in remotes if node not in chain]
        # A source's first port is its output, which leads back down.
        if not remotes or sources != remotes:
            return chain
        chain.append(next((node for node in sources if node.enabled),
                          sources[0]))


def check_header(base: Tree, overlay: Tree) -> Faults:
    if not any(map(base.root.is_a, overlay.root.strings("compatible"))):
        yield "the overlay's compatible does not name this board"
    description = overlay.root.strings("description")
    if len(description) != 1 or len(description[0].splitlines()) != 1:
        yield "the overlay has no one-line description"


def check_phandles(base: Tree, merged: Tree) -> Faults:
    for phandle, node in base.phandles.items():
        if merged.nodes[node.path].cell("phandle") != phandle:
            yield f"{node}: the overlay replaces its phandle"


def check_graph(chain: list[Node]) -> Faults:
    panel = chain[0]
    on_spi = panel.parent and panel.parent.name.startswith("spi")
    if len(chain) == 1 and not on_spi:
        yield f"{panel}: no port links it to a source"
    for device in chain:
        if not device.enabled:
            yield f"{device} feeds the panel but is disabled"
        for end in device.walk():
            for remote, _ in end.references("remote-endpoint"):
                if remote.cells("remote-endpoint") != end.cells("phandle") \
                        or "phandle" not in end.props:
                    yield f"{end}: {remote} does not link back"


def suppliers(device: Node) -> Iterator[tuple[str, Node]]:
    for name in device.props:
        # A clock controller lists every parent it might use.
        if name == "clocks" and "#clock-cells" in device.props:
            continue
        if name.endswith("-supply"):
            count = ""
        elif GPIO_PROPERTY.fullmatch(name):
            count = "#gpio-cells"
        elif name in SUPPLIER_CELLS:
            count = SUPPLIER_CELLS[name]
        else:
            continue
        for supplier, _ in device.references(name, count):
            yield name, supplier
    if device.parent:
        yield "parent", device.parent


def check_suppliers(chain: list[Node]) -> Faults:
    needed = list(chain)
    for device in needed:
        for name, supplier in suppliers(device):
            if not supplier.enabled:
                yield f"{device}: {name}: {supplier} is disabled"
            elif supplier not in needed:
                needed.append(supplier)


def check_voltage(device: Node, name: str, limits: Range | None) -> Faults:
    supply = device.reference(name)
    for bound in "min", "max":
        if microvolts := supply.cell(f"regulator-{bound}-microvolt"):
            yield from outside(f"{device}: {name}", microvolts / 1000, limits,
                               "mV")


def check_rails(panel: Node, sheet: Sheet) -> Faults:
    for name, limits in sheet.millivolts.items():
        yield from check_voltage(panel, name, limits)
        supply = panel.reference(name)
        if "gpio" in supply.props and not supply.cell("startup-delay-us"):
            yield f"{supply}: a switched rail needs startup-delay-us"


def check_backlight(panel: Node, sheet: Sheet) -> Faults:
    light = panel.reference("backlight")
    yield from check_voltage(light, "power-supply", sheet.led_millivolts)
    for pwm, (_, period_ns, *_) in light.references("pwms", "#pwm-cells"):
        yield from outside(f"{light}: the PWM", 1e9 / period_ns, sheet.pwm_hz,
                           "Hz")
        if not pwm.cells("pinctrl-0"):
            yield f"{pwm}: no pin is muxed to it"
    levels = light.cells("brightness-levels")
    steps = light.cell("num-interpolated-steps") or 1
    # The table as pwm-backlight expands it.
    table = [low + (high - low) * step // steps
             for low, high in zip(levels, levels[1:])
             for step in range(steps)] + levels[-1:]
    default = light.cell("default-brightness-level")
    if default >= len(table) or not table[default]:
        yield f"{light}: the default brightness is dark or past the table"
        return
    least = 100 * min(filter(None, table)) / max(table)
    if least <= sheet.duty_above_percent:
        yield (f"{light}: the least duty is {least:.0f}%, "
               f"not above {sheet.duty_above_percent}%")


def check_pixel_clock(chain: list[Node], sheet: Sheet) -> Faults:
    """Hold the rate that the SoC will really give against the datasheet."""
    asked = next((node.cell("clock-frequency") for node in chain[0].children
                  if node.name == "panel-timing"), sheet.usual_pixel_hz)
    for fed, device in zip(chain, chain[1:]):
        if device.is_a("fsl,imx8mp-ldb"):
            clocks = device.references("assigned-clocks", "#clock-cells")
            rates = dict(zip((args[0] for _, args in clocks),
                             device.cells("assigned-clock-rates")))
            pll = rates.get(IMX8MP_VIDEO_PLL1, IMX8MP_VIDEO_PLL1_USUAL_HZ)
            if pll % (7 * asked):
                yield f"the video PLL, {pll} Hz, cannot give 7 x {asked} Hz"
        elif device.is_a("brcm,bcm2711-dsi1"):
            lanes = len(inputs(fed)[0].cells("data-lanes"))
            divider = BCM2711_PLLD_HZ * lanes // (24 * asked)
            yield from outside("the Pi 4's pixel clock",
                               BCM2711_PLLD_HZ * lanes / (24 * divider),
                               sheet.pixel_hz, "Hz")


def check_spi_clock(panel: Node) -> Faults:
    asked, root = panel.cell("spi-max-frequency"), panel.tree.root
    if not asked or not panel.parent:
        return
    made = asked
    for soc, source_hz in PI_SPI_SOURCE_HZ.items():
        if root.is_a(soc):
            made = source_hz // (2 * math.ceil(source_hz / (2 * asked)))
    if panel.parent.is_a("rockchip,sfc") and \
            (root.is_a("rockchip,rk3566") or root.is_a("rockchip,rk3568")):
        made = max((hz for hz in RK356X_SFC_HZ if hz <= asked), default=0)
    if made < asked * 0.99:
        yield f"{panel}: the controller makes {made} Hz of the {asked} asked for"


def check_addresses(chain: list[Node]) -> Faults:
    for device in chain:
        if "reg" not in device.props or not device.parent:
            continue
        for other in device.parent.children:
            if other is not device and other.enabled and \
                    other.cells("reg") == device.cells("reg"):
                yield f"{device}: {other} has the same address"


def pin_clashes(tree: Tree) -> set[str]:
    takers = defaultdict(list)
    for node in tree.root.walk():
        if node.enabled and not node.name.startswith(("__", "aliases")):
            for pin, name in claimed_pins(node):
                takers[pin].append((node.path, name))
    # A device may both mux a pin and use it as a GPIO.
    return {f"{pin} is taken by {first} {a} and by {second} {b}"
            for pin, claims in takers.items()
            for first, a in claims for second, b in claims
            if (first, a) < (second, b)
            and (first != second or "pinctrl-0" not in (a, b))}


def known_panels() -> dict[str, Sheet]:
    """The limits for each compatible that a driver takes."""
    rows = subprocess.check_output(LIST_PANELS, text=True).splitlines()
    return {compatible: SHEETS.get(compatible, SHEETS[connector])
            for compatible, _, _, connector, *_ in map(str.split, rows)}


def faults(base: Tree, overlay: Tree, merged: Tree) -> Faults:
    yield from check_header(base, overlay)
    yield from check_phandles(base, merged)
    sheets = known_panels()
    panels = {node: sheets[compatible] for node in merged.root.walk()
              for compatible in reversed(node.strings("compatible"))
              if compatible in sheets}
    if len(panels) != 1:
        raise BrokenTree(f"the tree has {len(panels)} of these panels, not 1")
    panel, sheet = panels.popitem()
    chain = pipeline(panel)
    yield from check_graph(chain)
    yield from check_suppliers(chain)
    yield from check_addresses(chain)
    yield from check_rails(panel, sheet)
    yield from check_spi_clock(panel)
    if sheet.backlit:
        yield from check_backlight(panel, sheet)
    if sheet.pixel_hz:
        yield from check_pixel_clock(chain, sheet)
    yield from sorted(pin_clashes(merged) - pin_clashes(base))


def main() -> int:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    status = 0
    try:
        for fault in faults(*(Tree(Path(name)) for name in sys.argv[1:])):
            print(fault)
            status = 1
    except (BrokenTree, OSError) as error:
        print(error)
        status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
