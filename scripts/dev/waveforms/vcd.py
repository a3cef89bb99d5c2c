# SPDX-License-Identifier: GPL-2.0-only
"""A report's signals as a value change dump, for GTKWave, PulseView or "make judge"."""

from pathlib import Path

from report import Report

Edges = list[tuple[int, int]]

LEAD_IN_NS = 1_000_000


def spi_lines(words: Edges, selects: Edges) -> dict[str, Edges]:
    """Clock and data in mode 0. The board notes when each byte starts, and leaves pixels out."""
    ends = sorted([at for at, _ in words] + [at for at, level in selects if level])
    end_of = dict(zip(ends, ends[1:]))
    lines: dict[str, Edges] = {"scl": [], "sdi": []}
    for start, byte in words:
        half = (end_of[start] - start) // 16
        for bit in range(8):
            at = start + 2 * bit * half
            lines["sdi"].append((at, byte >> (7 - bit) & 1))
            lines["scl"] += [(at + half, 1), (at + 2 * half, 0)]
    return lines


def write(report: Report, name: str, path: Path) -> None:
    head = ["$timescale 1 ns $end", f"$scope module {name.replace('-', '_')} $end"]
    signals = dict(report.signals)
    if "byte" in signals:
        signals.update(spi_lines(signals.pop("byte"), signals["cs_n"]))
    origin = min(edges[0][0] for edges in signals.values()) - LEAD_IN_NS
    changes: dict[int, list[str]] = {}

    for index, (signal, edges) in enumerate(signals.items()):
        code = chr(ord("a") + index)
        wide = signal == "command"
        head.append(f"$var wire {8 if wide else 1} {code} {signal} $end")
        for at, value in [(origin, int(signal == "cs_n")), *edges]:
            change = f"b{value:b} {code}" if wide else f"{value}{code}"
            changes.setdefault(at - origin, []).append(change)

    body = [line for at in sorted(changes) for line in (f"#{at}", *changes[at])]
    path.write_text("\n".join([*head, "$upscope $end", "$enddefinitions $end", *body,
                               f"#{max(changes) + LEAD_IN_NS}", ""]))
