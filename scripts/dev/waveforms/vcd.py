# SPDX-License-Identifier: GPL-2.0-only
"""A report's signals as a value change dump, for GTKWave or PulseView."""

from pathlib import Path

from report import Report


def write(report: Report, name: str, path: Path) -> None:
    head = ["$timescale 1 ns $end", f"$scope module {name.replace('-', '_')} $end"]
    changes: dict[int, list[str]] = {}

    for index, (signal, edges) in enumerate(report.signals.items()):
        code = chr(ord("a") + index)
        wide = signal == "command"
        head.append(f"$var wire {8 if wide else 1} {code} {signal} $end")
        for at, value in [(0, 0), *edges]:
            changes.setdefault(at, []).append(f"b{value:b} {code}" if wide else f"{value}{code}")

    body = [line for at in sorted(changes) for line in (f"#{at}", *changes[at])]
    path.write_text("\n".join([*head, "$upscope $end", "$enddefinitions $end", *body, ""]))
