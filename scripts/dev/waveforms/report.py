# SPDX-License-Identifier: GPL-2.0-only
"""The virtual board's report file. Times are in nanoseconds."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Interval:
    symbol: str
    meaning: str
    minimum: int
    maximum: int  # negative if there is none
    least: int
    most: int
    start: int  # of the last one
    end: int

    def kept(self) -> bool:
        return self.least >= self.minimum and not 0 <= self.maximum < self.most

    def limits(self) -> str:
        if self.maximum >= 0:
            return f"{self.minimum / 1e6:g} to {self.maximum / 1e6:g}"
        return "over 0" if self.minimum == 1 else f"{self.minimum / 1e6:g} or more"


@dataclass
class Report:
    intervals: list[Interval] = field(default_factory=list)
    signals: dict[str, list[tuple[int, int]]] = field(default_factory=dict)
    violations: int = 0
    first_violation: str = ""
    faults: list[tuple[int, str]] = field(default_factory=list)


def read(path: Path) -> Report:
    report = Report()
    for line in path.read_text().splitlines():
        kind, *cells = line.split("\t")
        if kind == "violations":
            report.violations, report.first_violation = int(cells[0]), cells[1]
        elif kind == "interval":
            report.intervals.append(Interval(cells[0], cells[1], *map(int, cells[2:])))
        elif kind == "fault":
            report.faults.append((int(cells[0]), cells[1]))
        elif kind == "event":
            report.signals.setdefault(cells[1], []).append((int(cells[0]), int(cells[2])))
    return report
