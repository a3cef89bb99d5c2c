# SPDX-License-Identifier: GPL-2.0-only
"""An overlay for a CO5300 panel on an SPI bus."""

from __future__ import annotations

import re

from check_host import DEFAULT_SPI_HZ, RK356X_SFC_HZ, is_rk356x_sfc
from check_pins import NEEDS_CS_GPIO, lacks_chip_select
from claims import GROUP
from graph import is_spi_bus
from mux import Function, controller_of, is_group
from pins import ALLWINNER, Pin, all_pins, gpio_pin, rockchip_banks
from source import ACTIVE_HIGH, ACTIVE_LOW, Lines, Overlay, block, comment, refuse
from tree import Node

WIRINGS: dict[str, list[str]] = {
    "4-wire": [], "3-wire": [], "quad": ["spi-tx-bus-width = <4>;"],
    "quad-protocol": ["chipone,quad-protocol;"],
}
# Their own chip selects drop between the transfers of one message.
ASK_FOR_CS_GPIO = NEEDS_CS_GPIO + "|fsl,imx7ulp-spi"


def spi_buses(overlay: Overlay) -> list[str]:
    def describe(bus: Node) -> str:
        devices = [child.name for child in bus.children if "reg" in child.props and child.enabled]
        state = "has " + ", ".join(devices) if devices else "on" if bus.enabled else "off"
        return f"bus={bus.short_name}  ({bus.name}, {state})"

    return [describe(node) for node in overlay.tree.root.walk()
            if is_spi_bus(node) and "compatible" in node.props]


def group_pins(overlay: Overlay, group: Node) -> list[Pin]:
    return [pin for pin, _ in overlay.claims.groups.pins(group)]


def pin_choices(overlay: Overlay, bus: Node) -> list[str]:
    """The groups that seem to be for this bus, and the form for pins that have no group."""
    name = re.sub("^main_", "", bus.short_name) if bus.labels else "spi"
    pattern = rf"(?<![a-z]){re.escape(name)}" + r"(?!\d)" * bool(bus.labels)
    groups = [node for node in overlay.tree.root.walk() if is_group(node) and node.parent
              and "phandle" in node.props and controller_of(node) is not node
              and "sleep" not in node.short_name
              and re.search(pattern, " ".join([node.name, *node.labels]))]
    lines = [f"{group.short_name}  ({', '.join(map(str, group_pins(overlay, group)))})"
             for group in groups]
    named = [pin for pin in all_pins(overlay.tree) if re.search(
        rf"\b{re.escape(name)}_", pin.controller.strings("gpio-line-names")[pin.line:][0]
        if pin.board_name else "")]
    if named:
        lines.append(f"pins={','.join(pin.board_name + '=N' for pin in named)}  "
                     f"(the pins that the tree names after {name})")
    return lines + [
        "pins=PIN=N,PIN=N,...  (makes a group. N is the number of the pin's function in the",
        "    SoC's datasheet. On Allwinner it is a name, such as spi1. On i.MX a pad that has",
        "    an input select takes N:REGISTER:VALUE.)"]


def choose_groups(overlay: Overlay, bus: Node) -> tuple[list[str], set[Pin]]:
    """The references for pinctrl-0, and their pins. No reference keeps the tree's own."""
    words = [word for word in overlay.words.pop("pins", "").split(",") if word]
    if not words:
        # Rockchip's SoC files set one of several choices, which is often not the header's.
        has_choices = rockchip_banks(overlay.tree) and not bus.is_a("rockchip,sfc")
        undecided = has_choices and not bus.enabled
        has_groups = any(map(is_group, overlay.tree.root.walk()))
        if has_groups and (undecided or not bus.cells(GROUP)) and not bus.is_a("spi-gpio"):
            refuse(f"the tree does not say which pins of {bus.short_name} reach the header. Add "
                   "pins=GROUP,GROUP,... from these:", pin_choices(overlay, bus))
        return [], {pin for group, _ in bus.references(GROUP) for pin in group_pins(overlay, group)}

    references, pins, functions = [], set(), []
    for word in words:
        name, _, mode = word.partition("=")
        group = overlay.tree.named(name)
        if group and is_group(group) and not mode:
            references.append(overlay.reference(group))
            pins |= set(group_pins(overlay, group))
        elif re.search(r"pins|spi|grp|^/[^:]*$", name, re.I) and not mode:
            refuse(f"pins={word}: the tree has no such pin group", pin_choices(overlay, bus))
        else:
            pin = overlay.pin("pins", name)
            if pin.controller.is_a(ALLWINNER) and not re.fullmatch(r"[a-z]\w*", mode):
                if mode or not bus.labels:
                    refuse(f"pins={word}: give the function's name, as in {name}=spi1")
                mode = bus.short_name
            functions.append(Function(pin, mode))
            pins.add(pin)
    return references + overlay.group("drm_panel_bus_pins", functions, False), pins


def choose_chip_select(overlay: Overlay, bus: Node, groups: list[str],
                       pins: set[Pin]) -> tuple[int, Lines, list[Pin]]:
    """The panel's reg, the lines for its bus, and the GPIO if one is new."""
    word = overlay.words.pop("cs", "")
    old = bus.references("cs-gpios", "#gpio-cells")
    if not word or word.isdecimal():
        if not old and (bus.is_a(ASK_FOR_CS_GPIO) or lacks_chip_select(bus, pins)
                        and "&drm_panel_bus_pins" not in groups):
            refuse(f"{bus.short_name} has no pin for a chip select. Add cs=PIN" +
                   ("" if bus.is_a(ASK_FOR_CS_GPIO) else ", or add that pin or its group to pins="),
                   overlay.free_pins() if bus.is_a(ASK_FOR_CS_GPIO)
                   else [line for line in pin_choices(overlay, bus) if "cs" in line.split()[0]])
        named = re.search(r"cs(\d)", " ".join(groups))
        return int(word or (named[1] if named else 0)), [], []

    pin = overlay.pin("cs", word)
    if pin in pins and not any(gpio_pin(*entry) == pin for entry in old) and not any(
            claim.as_gpio for claim in overlay.claims.on_pin.get(pin.key, [])):
        refuse(f"cs={word}: the bus's groups hold that pin already; give its chip select's number")

    # An entry of 0 stands for one of the controller's own chip selects.
    cells, entries = bus.cells("cs-gpios"), list[str]()
    while cells:
        if not cells[0]:
            entries.append("<0>")
            del cells[0]
            continue
        bank, specifier = old.pop(0)
        if gpio_pin(bank, specifier) == pin:
            return len(entries), [], []
        entries.append(overlay.gpio(gpio_pin(bank, specifier), specifier[-1]))
        del cells[:1 + len(specifier)]
    used = [child.cell("reg") for child in bus.children if "reg" in child.props and child.enabled]
    entries += ["<0>"] * (max(used, default=-1) + 1 - len(entries))
    entries.append(overlay.gpio(pin, ACTIVE_LOW))
    return len(entries) - 1, [f"cs-gpios = {', '.join(entries)};\t{comment(str(pin))}"], [pin]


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


def add_spi_panel(overlay: Overlay, description: Lines) -> str:
    """`description` has the lines that say which panel it is. Returns where it is."""
    word = overlay.words.pop("bus")
    bus = overlay.node("bus", word, spi_buses(overlay))
    if not is_spi_bus(bus):
        refuse(f"bus={word}: that is no SPI controller", spi_buses(overlay))

    groups, bus_pins = choose_groups(overlay, bus)
    reg, cs_lines, cs_pins = choose_chip_select(overlay, bus, groups, bus_pins)
    for rival in [child for child in bus.children if child.strings("status") != ["disabled"]
                  and child.cells("reg") == [reg] and not child.is_a("chipone,co5300")]:
        refuse(f"chip select {reg} is taken by {rival.short_name}. Give another with cs=, or add "
               f"disable={rival.short_name}")
    if "reset" not in overlay.words:
        refuse("add reset=PIN, or reset=none if RESET is tied high", overlay.free_pins())
    wiring = choose_wiring(overlay)
    gpio_lines, gpio_pins = overlay.gpio_lines(
        {"reset": ACTIVE_LOW, "dc": ACTIVE_HIGH, "te": ACTIVE_HIGH, "enable": ACTIVE_HIGH})
    usual_hz = RK356X_SFC_HZ[1] if wiring == "quad" and is_rk356x_sfc(bus) else DEFAULT_SPI_HZ
    speed = overlay.numbers("speed", r"\d{6,8}", "the clock in Hz, such as 40000000") or [usual_hz]
    if not 100_000 <= speed[0] <= 50_000_000:
        refuse(f"speed={speed[0]}: the panel takes 100000 to 50000000 Hz")

    if cs_groups := overlay.gpio_groups("drm_panel_cs_pins", cs_pins):
        groups = groups or [overlay.reference(old) for old, _ in bus.references(GROUP)]
        groups += cs_groups
    supply = overlay.supply()
    panel = [*description, f"reg = <{reg}>;", f"spi-max-frequency = <{speed[0]}>;",
             *WIRINGS[wiring], f"vci-supply = <{supply}>;", f"iovcc-supply = <{supply}>;",
             *gpio_lines, *overlay.pinctrl_lines(overlay.gpio_groups("drm_panel_pins", gpio_pins))]
    # A disabled node of the same name would pass its properties on to the panel.
    old_panel = bus.child(f"panel@{reg:x}")
    name = "amoled" if old_panel and not old_panel.is_a("chipone,co5300") else "panel"
    overlay.add(bus, ["#address-cells = <1>;", "#size-cells = <0>;", *overlay.pinctrl_lines(groups),
                      *cs_lines, 'status = "okay";', "", *block(f"{name}@{reg:x}", panel)])
    return f"on {bus.short_name}, {wiring}"
