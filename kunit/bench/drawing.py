# SPDX-License-Identifier: GPL-2.0-only
"""Print the table of what guest/bench-drawing.py measured, and add figures for the targets.

Usage: drawing.py FIGURES.log
"""

import sys
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

WIRINGS = {"qspi-te": "quad, TE", "qspi": "quad", "spi4-te": "4-wire, TE", "spi4": "4-wire",
           "mainline": "panel-mipi-dbi"}
CELL = 19


class Run(NamedTuple):
    rate: float
    delay: float
    torn: float
    seams: float
    best_rate: float
    least_delay: float
    least_torn: float


Runs = dict[tuple[str, str], Run]  # by the scene with its background, and the interface


def read(log: Path) -> dict[str, Runs]:
    wirings: dict[str, Runs] = {}
    for line in log.read_text().splitlines():
        if line.startswith("drawing "):
            _, wiring, scene, background, interface, *figures = line.split()
            wirings.setdefault(wiring, {})[f"{scene} on {background}", interface] = Run(
                *map(float, figures))
    return wirings


def cell(rate: float, delay: float, torn: float) -> str:
    return f"{rate:5.1f}/s {delay:3.0f} ms {torn:3.0f}%".rjust(CELL + 2)


def print_table(wirings: dict[str, Runs]) -> None:
    print("\nInterfaces at 40 MHz: frames shown a second, delay from drawing to showing, and torn")
    for wiring, runs in wirings.items():
        interfaces = list(dict.fromkeys(interface for _, interface in runs))
        print(f"\n{WIRINGS[wiring]:18}" + "".join(name.rjust(CELL + 2)
                                                  for name in [*interfaces, "floor"]))
        for scene in dict.fromkeys(scene for scene, _ in runs):
            row = [runs[scene, interface] for interface in interfaces]
            # Mainline leaves seams, and so can send less than this floor counts.
            print(f"  {scene:16}" + "".join(cell(run.rate, run.delay, run.torn) for run in row) +
                  cell(row[0].best_rate, row[0].least_delay, row[0].least_torn))


def figures(wirings: dict[str, Runs]) -> list[tuple[str, str, float]]:
    ours = [run for wiring, runs in wirings.items() if wiring != "mainline"
            for run in runs.values()]
    rows = [("seams", "ours", sum(run.seams for run in ours))] if ours else []
    for wiring, runs in wirings.items():
        who, row = ("mainline", "spi4") if wiring == "mainline" else ("ours", wiring)
        rows += [
            (f"drawn-rate-{row}", who, geometric_mean(run.rate for run in runs.values())),
            (f"drawn-delay-{row}", who, geometric_mean(run.delay for run in runs.values())),
            (f"drawn-torn-{row}", who, mean(run.torn for run in runs.values())),
        ]
        if who == "mainline":
            rows.append(("seams", who, sum(run.seams for run in runs.values())))
            continue
        rows += [
            (f"drawn-rate-{row}", "floor", geometric_mean(run.best_rate for run in runs.values())),
            (f"drawn-delay-{row}", "floor",
             geometric_mean(run.least_delay for run in runs.values())),
            (f"drawn-torn-{row}", "floor", mean(run.least_torn for run in runs.values())),
        ]
    return rows


def main(log: Path) -> None:
    wirings = read(log)
    if wirings:
        print_table(wirings)
    with log.open("a") as file:
        for row, who, value in figures(wirings):
            print("figure", row, who, round(value * 1e6), file=file)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
