# SPDX-License-Identifier: GPL-2.0-only
"""An overlay for a CO5300 panel on an SPI bus."""
from __future__ import annotations

import re

from ..checks.pins import chip_selects, lacks_chip_select, named_selects
from ..hosts import RK356X_SFC_HZ, Is, host_row, is_spi_bus, spi_clock
from ..panels import CO5300, DEFAULT_SPI_HZ, Panel
from ..tree.fdt import Node
from ..tree.mux import is_group
from ..tree.pins import ACTIVE_LOW, ROCKCHIP_BANK, Pin, gpio_pin
from .groups import group_pins, pin_choices, read_groups
from .overlay import CELLS, Lines, Overlay, block, comment, refuse
from .power import supply_lines

# The properties for each, and the clock cycles that a byte of pixels takes.
WIRINGS: dict[str, tuple[Lines, int]] = {
    "4-wire": ([], 8), "3-wire": ([], 9), "quad": (["spi-tx-bus-width = <4>;"], 2),
    "quad-protocol": (["chipone,quad-protocol;"], 8),
}
PANEL_HZ = 60
# By the pin controller's compatible, from the SoC's pin control driver.
MOSI_PINS = {
    "allwinner,sun50i-h616-pinctrl": "PC2 PH7", "allwinner,sun50i-h6-pinctrl": "PC2 PH5",
    "allwinner,sun50i-a64-pinctrl": "PC0 PD2", "allwinner,sun(8i-h3|50i-h5)-pinctrl": "PC0 PA15",
    "allwinner,sun20i-d1-pinctrl": "PB10 PC4 PD12", "allwinner,sun8i-v3s?-pinctrl": "PC3",
    "brcm,bcm2(835|711)-gpio|raspberrypi,rp1-gpio": "GPIO2 GPIO6 GPIO10 GPIO14 GPIO20",
}


def spi_buses(overlay: Overlay) -> Lines:
    def describe(bus: Node) -> str:
        devices = [child.name for child in bus.children if "reg" in child.props and child.enabled]
        state = "has " + ", ".join(devices) if devices else "on" if bus.enabled else "off"
        return f"bus={bus.short_name}  ({bus.name}, {state})"

    return [describe(node) for node in overlay.tree.root.walk()
            if "compatible" in node.props and is_spi_bus(node)]


def choose_groups(overlay: Overlay, bus: Node) -> tuple[list[Node], list[str], set[Pin]]:
    """The tree's groups for the bus, the references to a new one, and the bus's own pins."""
    old = bus.groups()
    groups, new, pins = read_groups(overlay, bus, "bus_pins")
    if not groups and not new:
        # Rockchip's SoC files set one of several choices, which is often not the header's.
        undecided = bus.is_a("rockchip,rk3066-spi") and not bus.enabled
        if (undecided or not old) and any(map(is_group, overlay.tree.root.walk())) and \
                not bus.is_a("spi-gpio"):
            refuse(f"the tree does not say which pins of {bus.short_name} reach the header. Add "
                   "pins=GROUP,GROUP,... from these:", pin_choices(overlay, bus))
        groups = old
    elif bus.changed_by:
        # Another overlay's device is on those.
        groups = list(dict.fromkeys(old + groups))
    return groups, new, {*pins, *overlay.claims.groups.function_pins(groups)}


def chip_select_number(overlay: Overlay, bus: Node, groups: list[Node], has_pin: bool) -> int:
    # The LPSPI's own chip selects drop between the transfers of one message.
    needs_gpio = Is.GPIO_SELECT in host_row(bus).traits or bus.is_a("fsl,imx7ulp-spi")
    if needs_gpio and not bus.cells("cs-gpios"):
        refuse(f"{bus.short_name} has no pin for a chip select. Add cs=PIN", overlay.free_pins())
    if not has_pin:
        refuse(f"{bus.short_name} has no pin for a chip select. Add cs=PIN, or add that pin or its "
               "group to pins=", (line for line in pin_choices(overlay, bus)
                                  if "cs" in line.split()[0]))
    word = overlay.words.pop("cs", "")
    return int(word) if word else min(named_selects(groups), default=0)


def chip_select_pin(overlay: Overlay, bus: Node, pins: set[Pin]) -> tuple[int, list[str]]:
    """Add the pin to cs-gpios. Returns its number there, and the group that makes it a GPIO."""
    pin = overlay.pin("cs", word := overlay.words.pop("cs"))
    old = [entry and (gpio_pin(*entry), entry[1][-1]) for entry in chip_selects(bus)]
    if pin in (known := [entry and entry[0] for entry in old]):
        return known.index(pin), []
    if pin in pins:
        refuse(f"cs={word}: the bus's groups hold that pin already; give its chip select's number")
    used = [child.cell("reg") for child in bus.children if "reg" in child.props and child.is_okay]
    # An entry of 0 stands for one of the controller's own chip selects.
    entries = [overlay.gpio(*entry) if entry else "<0>" for entry in old]
    entries += ["<0>"] * (min(max(used, default=-1), 31) + 1 - len(entries))
    overlay.add(bus, [f"cs-gpios = {', '.join([*entries, overlay.gpio(pin, ACTIVE_LOW)])};\t"
                      + comment(str(pin))])
    return len(entries), overlay.gpio_groups("cs_pins", [pin])


def choose_wiring(overlay: Overlay) -> str:
    has_dc = "dc" in overlay.words
    wiring = overlay.words.pop("wiring", "4-wire" if has_dc else "")
    if wiring not in WIRINGS or (wiring == "4-wire") != has_dc:
        refuse("say how the module is strapped and wired, with one of these:", [
            "dc=PIN                4-wire SPI, with the DCX line",
            "wiring=3-wire         9-bit SPI, with no DCX line",
            "wiring=quad           quad SPI, on four data lines",
            "wiring=quad-protocol  strapped for quad SPI, but on one data line"])
    return wiring


def mosi_note(overlay: Overlay, groups: list[Node], pins: set[Pin]) -> str:
    found = [pin for pin in pins if re.search(r"mosi|sdo\b", pin.board_name, re.I) or any(
        pin.controller.is_a(pattern) and pin.soc_name in names.split()
        for pattern, names in MOSI_PINS.items())]
    for group in groups:
        # The RK35xx's groups list the clock, MISO and MOSI.
        own = group_pins(overlay, group)
        if len(own) == 3 and own[0].controller.is_a(ROCKCHIP_BANK) and \
                overlay.tree.root.is_a("rockchip,rk35.*"):
            found.append(own[2])
    listed = ", ".join(sorted(map(str, pins)))
    return f"The bus's pins are {listed}. " * bool(pins) + "The panel's SDI goes to MOSI" + (
        f", which is {found[0]}." if found else "; the SoC's datasheet says which pin that is.")


def add_spi_panel(overlay: Overlay, panel: Panel, description: Lines, frame_bytes: int) -> str:
    """`description` has the lines that say which panel it is. Returns where it is."""
    word = overlay.words.pop("bus")
    bus = overlay.node("bus", word, spi_buses(overlay))
    if not is_spi_bus(bus):
        refuse(f"bus={word}: that is no SPI controller", spi_buses(overlay))
    groups, new, pins = choose_groups(overlay, bus)
    if re.fullmatch("[0-9]{0,3}", overlay.words.get("cs", "")):
        reg = chip_select_number(overlay, bus, groups, bool(new) or
                                 not lacks_chip_select(bus, groups, overlay.claims.groups))
    else:
        reg, cs_group = chip_select_pin(overlay, bus, pins)
        new += cs_group
    for rival in (child for child in bus.children if child.is_okay and child.cells("reg") == [reg]):
        overlay.check_place(rival)
        if not rival.is_a(CO5300):
            refuse(f"chip select {reg} is taken by {rival.short_name}. Give another with cs=, or "
                   f"add disable={rival.short_name}")
    overlay.require_reset()
    wiring = choose_wiring(overlay)
    wiring_lines, cycles = WIRINGS[wiring]
    # Below about 40 MHz, every full frame on quad SPI tears.
    is_slow = wiring == "quad" and spi_clock(bus, DEFAULT_SPI_HZ) < 0.95 * DEFAULT_SPI_HZ
    hz, = overlay.numbers("speed", r"[1-9]\d{0,8}", "the clock in Hz, such as 40000000") or [
        RK356X_SFC_HZ[1] if is_slow else DEFAULT_SPI_HZ]
    if hz > (most := panel.binding["properties"]["spi-max-frequency"]["maximum"]):
        refuse(f"speed={hz}: the panel takes at most {most} Hz")

    made = spi_clock(bus, hz)
    overlay.notes += [mosi_note(overlay, groups, pins), f"At {made / 1e6:.3g} MHz, the bus carries "
                      f"at most {min(made / cycles / frame_bytes, PANEL_HZ):.0f} whole frames a "
                      "second. Small changes are quicker."]
    if overlay.tree.root.is_a("brcm,bcm2(83.|711)"):
        overlay.notes.append("Set core_freq_min equal to core_freq in config.txt, or this clock "
                             "falls when the Pi is idle.")
    body = [*description, f"reg = <{reg}>;", f"spi-max-frequency = <{hz}>;", *wiring_lines,
            *supply_lines(overlay, panel),
            *overlay.gpio_lines({name: f"{name}-gpios" for name in panel.pins}, "pins")]
    overlay.add(bus, CELLS)
    # The pins must stay if another overlay goes. But a Raspberry Pi hides that overlay's labels.
    is_borrowed = bus.changed_by and {group.changed_by for group in groups} <= {
        "", *overlay.panel_overlays}
    if new or groups and (groups != bus.groups() or is_borrowed):
        overlay.add(bus, overlay.pinctrl_lines(groups, new))
    overlay.enable(bus)
    # A disabled node of the same name would pass its properties on to the panel.
    old = bus.child(f"panel@{reg:x}")
    overlay.add_child(bus, block(f"{'amoled' if old and not old.is_a(CO5300) else 'panel'}@{reg:x}",
                                 body))
    return f"on {bus.short_name}, {wiring}"
