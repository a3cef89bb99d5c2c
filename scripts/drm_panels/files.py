# SPDX-License-Identifier: GPL-2.0-only
"""Errors, the command's own data, and reading files and running programs."""
from __future__ import annotations

import shutil
import signal
import subprocess
from pathlib import Path

# A checkout has the data one folder above scripts/. An installation has it beside the package.
_BESIDE = Path(__file__).parents[1]
DATA = _BESIDE if (_BESIDE / "dts").is_dir() else _BESIDE.parent
MAX_FILE_MIB = 8
SIGNALS = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)


class Error(Exception):
    """The command cannot go on. The text names the cause, and the fix if there is one."""


class ToolFailed(Error):
    """A program has refused its input."""


def read_file(file: Path) -> bytes:
    try:
        with file.open("rb") as stream:
            data = stream.read((MAX_FILE_MIB << 20) + 1)
    except FileNotFoundError:
        raise Error(f"{file}: no such file") from None
    except PermissionError:
        raise Error(f"cannot read {file}; run as root") from None
    except OSError as error:
        raise Error(f"cannot read {file}: {error.strerror}") from None
    if len(data) > MAX_FILE_MIB << 20:
        raise Error(f"{file} is larger than {MAX_FILE_MIB} MiB, the most that drm-panels reads")
    return data


def read_optional(file: Path) -> str:
    """The text of a file that only gives a hint. Empty if it cannot be read."""
    try:
        return file.read_text(errors="replace")
    except OSError:
        return ""


def run_tool(problem: str, *command: str | Path) -> None:
    """If the program fails, the error is `problem` and what the program said."""
    if not shutil.which(command[0]):
        package = "cpp" if command[0] == "cpp" else "device-tree-compiler"
        raise Error(f"{command[0]} is missing; install it (Debian: {package})")
    result = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                            errors="replace")
    if "No space left" in result.stderr:
        raise Error("the scratch folder is full; set TMPDIR to a folder with room")
    if result.returncode:
        raise ToolFailed(f"{problem}:\n{result.stderr.strip()}")
