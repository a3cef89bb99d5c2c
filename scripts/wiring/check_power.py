# SPDX-License-Identifier: GPL-2.0-only
"""Checks of a panel's supplies and backlight against its datasheet."""

from __future__ import annotations

from findings import Case, Finding, Findings, Level, outside
from sheets import Range
from tree import Node


def check_voltage(level: Level, device: Node, name: str, limits: Range | None) -> Findings:
    supply = device.reference(name)
    for bound in "min", "max":
        if microvolts := supply and supply.cell(f"regulator-{bound}-microvolt"):
            yield from outside(level, f"{device}: {name}", microvolts / 1000, limits, "mV",
                               "Measure it, and feed the panel from a supply within that range.")


def is_switched(supply: Node) -> bool:
    return bool(supply.props.keys() & {"gpio", "gpios"}) and supply.is_a("regulator-fixed") \
        and "regulator-always-on" not in supply.props


def has_rise_time(supply: Node) -> bool:
    return bool(supply.cell("startup-delay-us") or supply.cell("regulator-enable-ramp-delay"))


def check_supplies(case: Case) -> Findings:
    for name, limits in case.sheet.millivolts.items():
        yield from check_voltage(Level.LIKELY_FAULT, case.panel, name, limits)
        supply = case.panel.reference(name)
        if not supply and case.host:
            yield Finding(Level.WARNING, f"{case.panel}: {name} is missing",
                          "Name the regulator, unless that supply is always on.")
        elif supply and is_switched(supply) and not has_rise_time(supply):
            yield Finding(Level.LIKELY_FAULT, f"{supply}: a switched supply has no rise time",
                          "Add startup-delay-us; the panel's intervals count from its end.")


def levels_of(light: Node) -> list[int]:
    """The table as pwm-backlight expands it."""
    levels = light.cells("brightness-levels")
    steps = light.cell("num-interpolated-steps") or 1
    return [low + (high - low) * step // steps
            for low, high in zip(levels, levels[1:]) for step in range(steps)] + levels[-1:]


def check_backlight(case: Case) -> Findings:
    light, sheet = case.panel.reference("backlight"), case.sheet
    if sheet.link == "DSI" or not light:
        return
    # The tree often names the input of a converter, and not what reaches the panel.
    yield from check_voltage(Level.WARNING, light, "power-supply", sheet.led_millivolts)
    if not light.is_a("pwm-backlight"):
        yield Finding(Level.UNCHECKED, f"the levels of {light}, which is no pwm-backlight")
        return

    for pwm, cells in light.references("pwms", "#pwm-cells"):
        if len(cells) > 1 and cells[1]:
            yield from outside(Level.LIKELY_FAULT, f"{light}: the PWM", 1e9 / cells[1],
                               sheet.pwm_hz, "Hz", "Change the period in pwms, which is in ns.")
        if not pwm.cells("pinctrl-0") and case.is_new(pwm, "status") and "reg" in pwm.props:
            yield Finding(Level.LIKELY_FAULT, f"{pwm}: no pin is muxed to it", "Add pinctrl-0.")

    table = levels_of(light)
    default = light.cell("default-brightness-level")
    if table and (default >= len(table) or not table[default]):
        yield Finding(Level.LIKELY_FAULT,
                      f"{light}: the default brightness is dark or past the table",
                      "Set default-brightness-level to the index of a level that is not 0.")
    # Without a table, pwm-backlight makes one that starts near 0.
    least = 100 * min(filter(None, table)) / max(table) if any(table) else 0
    if sheet.duty_above_percent and least <= sheet.duty_above_percent:
        yield Finding(Level.LIKELY_FAULT, f"{light}: the least duty is {least:.0f}%, "
                      f"not above {sheet.duty_above_percent}%",
                      "Set brightness-levels to match, and num-interpolated-steps to 0.")
