# SPDX-License-Identifier: GPL-2.0-only
"""The last blank and wake of a report, as a timing diagram."""

from pathlib import Path

from matplotlib.figure import Figure  # type: ignore

from report import Report

MARGIN_MS = 40
LABEL_GAP_MS = 8


def draw(report: Report, name: str, path: Path) -> None:
    light = report.signals["light"]
    zero = max([at for at, lit in light if not lit], default=light[0][0])

    def ms(at: int) -> float:
        return (at - zero) / 1e6

    left, right = -MARGIN_MS, ms(light[-1][0]) + MARGIN_MS
    intervals = sorted((i for i in report.intervals if ms(i.start) >= left), key=lambda i: i.start)
    rows = [*report.signals, *(f"{i.symbol}: {i.meaning}" for i in intervals)]
    figure = Figure(figsize=(10, 0.9 + 0.3 * len(rows)), layout="constrained")
    axes = figure.subplots()

    for row, (signal, edges) in enumerate(report.signals.items()):
        if signal == "command":
            labelled = float(left - LABEL_GAP_MS)
            for at, command in edges:
                axes.vlines(ms(at), -row - 0.3, -row + 0.3, color="tab:blue")
                if labelled + LABEL_GAP_MS <= ms(at) <= right:
                    labelled = ms(at)
                    axes.text(labelled, -row, f" {command:02x}", va="center", size=7)
            continue
        times = [ms(0), *(ms(at) for at, _ in edges), right]
        levels = [0.6 * level - row - 0.3 for _, level in [(0, 0), *edges, edges[-1]]]
        axes.step(times, levels, where="post", color="tab:blue")
        axes.fill_between(times, levels, -row - 0.3, step="post", color="tab:blue", alpha=0.15)

    for row, interval in enumerate(intervals, len(report.signals)):
        start, end = ms(interval.start), ms(interval.end)
        before = start - left > right - end
        axes.plot([start, end], [-row, -row], "|-", lw=2,
                  color="tab:green" if interval.kept() else "tab:red")
        axes.vlines([start, end], -row, 0.5, color="grey", lw=0.4, linestyles="dotted")
        axes.text(start if before else end, -row,
                  f"  {end - start:.2f} ms (limit: {interval.limits()})  ",
                  ha="right" if before else "left", va="center", size=8)

    axes.set_yticks([-row for row in range(len(rows))], rows, size=9)
    axes.set(xlim=(left, right), ylim=(0.4 - len(rows), 0.6), xlabel="ms after the light went out",
             title=f"{name} on the virtual board: blank, then wake at once")
    figure.savefig(path, dpi=90)
