# SPDX-License-Identifier: GPL-2.0-only
"""A new panel's supplies and backlight."""
from __future__ import annotations

import re

from ..checks.power import has_rise_time, is_regulator, is_switched, millivolts_of
from ..panels import Panel
from ..tree.fdt import GROUP, Node
from .groups import pin_choices, read_groups
from .overlay import Lines, Overlay, block, comment, refuse

RISE_TIME = [comment("Until the voltage is up. This is a usual figure; measure yours."),
             "startup-delay-us = <2000>;"]
OFF_TIME = comment("The panel's off time. With it, the driver does not wait at boot.")
# The period in ns, and the levels, as in dts/panels/.
USUAL_DIMMING = (1_000_000, ["brightness-levels = <0 255>;", "num-interpolated-steps = <255>;",
                             "default-brightness-level = <192>;"])
LEADTEK_DIMMING = (100_000, [
    comment("The panel takes 1 to 20 kHz, and a duty above 10%."),
    "brightness-levels = <0 11 13 15 18 21 25 29 34 40 46 54 63 74 86 100>;",
    "num-interpolated-steps = <0>;", "default-brightness-level = <13>;"])


def add_regulator(overlay: Overlay, note: str, lines: Lines) -> str:
    overlay.add_child(overlay.tree.root, [comment(note), *block(
        f"{overlay.label}_3v3: regulator-{overlay.name}",
        ['compatible = "regulator-fixed";', f'regulator-name = "{overlay.name}-3v3";',
         "regulator-min-microvolt = <3300000>;", "regulator-max-microvolt = <3300000>;", *lines])])
    return f"&{overlay.label}_3v3"


def use_regulator(overlay: Overlay, supply: Node, panel: Panel) -> str:
    overlay.enable(supply)
    if is_switched(supply):
        off_us = max(panel.off_us, supply.cell("off-on-delay-us"))
        lines = [OFF_TIME, f"off-on-delay-us = <{off_us}>;"] * bool(panel.off_us) \
            + RISE_TIME * (not has_rise_time(supply))
        if lines:
            overlay.add(supply, lines)
    return overlay.reference(supply)


def old_supply(old: Node, name: str, panel: Panel) -> Node | None:
    """The old panel's regulator for this supply. It may have had any name for that."""
    low, high = panel.millivolts[name]
    names = sorted((other for other in old.props if other.endswith("-supply")), key=lambda other: (
        other != name, bool(re.search("io|vddi", other)) != name.startswith("io")))
    for other in names:
        supply = old.reference(other)
        volts = millivolts_of(supply)
        if other == name or not re.match("a?v(sn|sp|pos|neg|ee)|a?vdd[np]|bl|back", other) and (
                not volts or low <= volts[0] and volts[-1] <= high):
            return supply
    if names:
        refuse(f"no supply of {old} gives {low} to {high} mV; add supply=REGULATOR or power=PIN")
    return None


def supply_lines(overlay: Overlay, panel: Panel, old: Node | None = None) -> Lines:
    if "supply" in overlay.words and "power" in overlay.words:
        refuse("give power= or supply=, not both")
    if "supply" in overlay.words:
        regulators = (node.short_name for node in overlay.tree.devices()
                      if "regulator-name" in node.props)
        supply = overlay.node("supply", word := overlay.words.pop("supply"), regulators)
        if not is_regulator(supply):
            refuse(f"supply={word}: that is no regulator; these are", regulators)
        reference = use_regulator(overlay, supply, panel)
    elif switch := overlay.gpio_lines({"power": "gpio"}, "power_pins"):
        reference = add_regulator(overlay, "The switch of the panel's supply.", [
            *switch, "enable-active-high;", *RISE_TIME,
            *[OFF_TIME, f"off-on-delay-us = <{panel.off_us}>;"] * bool(panel.off_us)])
    elif old and all(kept := [old_supply(old, name, panel) for name in panel.millivolts]):
        return [comment("The board's own supplies."), *(
            f"{name} = <{use_regulator(overlay, supply, panel)}>;"
            for name, supply in zip(panel.millivolts, filter(None, kept)))]
    else:
        reference = add_regulator(overlay, "A 3.3 V that is always on. If the board can switch it, "
                                  "give power= or supply=.", ["regulator-always-on;"])
        if panel.needs_switch:
            # Where the board's own panel had no switch, the user may well have none to name.
            (overlay.notes if old else overlay.warnings).append(
                f"With a supply that is always on, the upper limit of {panel.needs_switch} cannot "
                "be kept. Add power=PIN or supply=REGULATOR.")
    return [f"{name} = <{reference}>;" for name in panel.millivolts]


def dimming_lines(overlay: Overlay, panel: Panel, pwm: Node, cells: list[int]) -> Lines:
    period, levels = LEADTEK_DIMMING if panel.pwm_hz else USUAL_DIMMING
    cells = [period] if len(cells) == 1 else [cells[0], period, *cells[2:]]
    return [f"pwms = <{overlay.reference(pwm)} {' '.join(map(str, cells))}>;", *levels]


def pwm_lines(overlay: Overlay, panel: Panel) -> Lines:
    word = overlay.words.pop("pwm")
    name, _, channel = word.partition(":")
    choices = (f"pwm={node.short_name}" for node in overlay.tree.root.walk()
               if "#pwm-cells" in node.props)
    pwm = overlay.node("pwm", name, choices)
    if not 1 <= pwm.cell("#pwm-cells") <= 3 or not re.fullmatch("[0-9]{0,3}", channel):
        refuse(f"pwm={word}: give one of these, with :CHANNEL after it unless that is 0", choices)
    groups, new, _ = read_groups(overlay, pwm, "pwm_pins")
    if groups or new:
        overlay.add(pwm, overlay.pinctrl_lines(groups, new))
    elif not pwm.cells(GROUP) and not pwm.enabled:
        overlay.notes += [f"No pin is muxed to {pwm.short_name}. Add pins= with one of these:",
                          *pin_choices(overlay, pwm)]
    overlay.enable(pwm)
    return dimming_lines(overlay, panel, pwm, [int(channel or 0), 0, 0][:pwm.cell("#pwm-cells")])


def backlight_lines(overlay: Overlay, panel: Panel, old: Node | None = None) -> Lines:
    light = old and old.reference("backlight")
    is_new = overlay.words.keys() & {"pwm", "backlight-enable"}
    if word := overlay.words.pop("backlight", ""):
        if is_new:
            refuse("give backlight=, or pwm= and backlight-enable=, not both")
        light = overlay.node("backlight", word, (
            f"backlight={node.short_name}" for node in overlay.tree.all(".*-backlight")))
    if is_new:
        # The old one would hold the PWM or the pin.
        if light and light.is_a(".*-backlight") and not any(
                node.reference("backlight") is light and node is not old
                for node in overlay.tree.devices()):
            overlay.set_status(light, "disabled")
        if "pwm" in overlay.words:
            body = ['compatible = "pwm-backlight";', *pwm_lines(overlay, panel),
                    *overlay.gpio_lines({"backlight-enable": "enable-gpios"}, "backlight_pins")]
        else:
            body = ['compatible = "gpio-backlight";', "default-on;",
                    *overlay.gpio_lines({"backlight-enable": "gpios"}, "backlight_pins")]
        overlay.add_child(overlay.tree.root,
                          block(f"{overlay.label}_backlight: backlight-{overlay.name}", body))
        return [f"backlight = <&{overlay.label}_backlight>;"]
    if not light:
        return []
    overlay.enable(light)
    if light.is_a("pwm-backlight") and panel.pwm_hz:
        for pwm, cells in light.references("pwms", "#pwm-cells")[:1]:
            overlay.add(light, dimming_lines(overlay, panel, pwm, cells))
    return [f"backlight = <{overlay.reference(light)}>;"] if word else []
