# SPDX-License-Identifier: GPL-2.0-only
"""Print the table of what guest/bench-drawing.py measured, and add figures for the targets.

Usage: drawing.py FIGURES.log
"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import geometric_mean, mean
from typing import NamedTuple

WIRINGS = {"qspi-te": "quad, TE", "qspi": "quad", "spi4-te": "4-wire, TE", "spi4": "4-wire",
           "mainline": "panel-mipi-dbi"}
CELL = 21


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


def mean_of(runs: Iterable[Run]) -> Run:
    """Geometric for rates and delays, so that no scene outweighs the others."""
    rate, delay, torn, seams, best_rate, least_delay, least_torn = zip(*runs)
    return Run(geometric_mean(rate), geometric_mean(delay), mean(torn), sum(seams),
               geometric_mean(best_rate), geometric_mean(least_delay), mean(least_torn))


def print_row(name: str, row: list[Run]) -> None:
    cells = [(run.rate, run.delay, run.torn) for run in row]
    cells.append((row[0].best_rate, row[0].least_delay, row[0].least_torn))
    print(f"  {name:16}" + "".join(f"{rate:5.1f}/s {delay:3.0f} ms {torn:3.0f}%".rjust(CELL)
                                   for rate, delay, torn in cells))


def print_table(wirings: dict[str, Runs]) -> None:
    print("\nInterfaces at 40 MHz: frames shown a second, delay from drawing to showing, and torn")
    for wiring, runs in wirings.items():
        scenes, interfaces = (list(dict.fromkeys(names)) for names in zip(*runs))
        print(f"\n{WIRINGS[wiring]:18}" + "".join(name.rjust(CELL)
                                                  for name in [*interfaces, "floor"]))
        for scene in scenes:
            print_row(scene, [runs[scene, interface] for interface in interfaces])
        print_row("mean", [mean_of(runs[scene, interface] for scene in scenes)
                           for interface in interfaces])


def figures(wirings: dict[str, Runs]) -> Iterator[tuple[str, str, float]]:
    seams: Counter[str] = Counter()
    for wiring, runs in wirings.items():
        who, bus = ("mainline", "spi4") if wiring == "mainline" else ("ours", wiring)
        run = mean_of(runs.values())
        seams[who] += round(run.seams)
        for name, value, floor in (("rate", run.rate, run.best_rate),
                                   ("delay", run.delay, run.least_delay),
                                   ("torn", run.torn, run.least_torn)):
            yield f"drawn-{name}-{bus}", who, value
            yield f"drawn-{name}-{bus}", "floor", floor
    for who, count in seams.items():
        yield "seams", who, count


def main(log: Path) -> None:
    wirings = read(log)
    print_table(wirings)
    with log.open("a") as file:
        for row, who, value in figures(wirings):
            print("figure", row, who, round(value * 1e6), file=file)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
