# SPDX-License-Identifier: GPL-2.0-only
"""Run a subcommand, and print its warnings and its error. Only the launcher starts this."""
from __future__ import annotations

import os
import signal
import sys
from importlib import import_module
from pathlib import Path
from typing import NoReturn

if sys.hexversion < 0x03090000:
    print("drm-panels: error: it needs Python 3.9 or later; nothing was changed", file=sys.stderr)
    sys.exit(2)

# Python runs isolated, so that nothing is imported from the user's current folder.
sys.path.insert(0, str(Path(__file__).parents[1]))

from drm_panels.board import Board, Options  # noqa: E402
from drm_panels.files import SIGNALS, Error  # noqa: E402

# The module in commands/ that has each one. The last two are steps of doctor.
MODULES = {"list": "listing", "new": "new", "check": "check", "enable": "switch",
           "disable": "switch", "merge": "merge", "boot_files": "doctor", "running_tree": "doctor"}


def interrupt(*_: object) -> NoReturn:
    raise Error("interrupted; nothing was changed")


def main(arguments: list[str]) -> int:
    """The launcher has read the options. It passes them as NAME=VALUE, before a "--"."""
    split = arguments.index("--")
    command, *words = arguments[split + 1:]
    board = Board(Options(dict(word.split("=", 1) for word in arguments[:split])))
    problem, status = "", 2
    try:
        for number in SIGNALS:
            signal.signal(number, interrupt)
        module = import_module(f"drm_panels.commands.{MODULES[command]}")
        status = getattr(module, f"run_{command}")(board, words)
    except Error as error:
        problem = str(error)
    except OSError as error:
        problem = f"{error.filename or 'output'}: {error.strerror}"
    except Exception:
        # Python's own status would be 1, which stands for a fault in the overlay.
        problem = f"please report this bug:\n{import_module('traceback').format_exc()}"
    finally:
        board.close()
    lines = [f"warning: {text}" for text in dict.fromkeys(board.warnings)]
    lines += [f"error: {problem}"] if problem else []
    try:
        sys.stderr.write("".join(f"drm-panels: {line}\n" for line in lines))
        sys.stdout.flush()
    except (OSError, Error) as error:
        # Once a file is replaced, the status must say so, even if nobody reads the report.
        if not board.changes.committed:
            print(f"drm-panels: error: cannot print: {error}", file=sys.stderr)
            status = 2
    return status


if __name__ == "__main__":
    os._exit(main(sys.argv[1:]))
