# SPDX-License-Identifier: GPL-2.0-only
"""Fail if C files depend on each other in a circle, by includes or by names.

usage: circles.py FILE...

A file depends on the headers that it includes, and on the files that define the
functions and variables that it names. In drivers/, the folders also depend one way.
"""

import graphlib
import os
import re
import sys
from pathlib import Path

NOT_CODE = re.compile(r'/\*.*?\*/|"(?:\\.|[^"\\])*"', re.S)
# In kernel style only a definition starts in the first column and has no semicolon.
DEFINITION = re.compile(
    r"^(?!static|extern)[a-z][\w *]*?[ *](\w+)(?:\([^;{]*\{|(?:\[\w*\])?( =|;))", re.M)
LAYERS = ("drivers/compat/", "drivers/quirks/", "drivers/common/", "drivers/", "")


def layer(path: str) -> int:
    return next(index for index, folder in enumerate(LAYERS) if path.startswith(folder))


def main(paths: list[str]) -> None:
    texts = {path: Path(path).read_text() for path in paths}
    code = {path: NOT_CODE.sub(" ", text) for path, text in texts.items()}
    owners = {match[1]: path for path in paths if path.endswith(".c")
              for match in DEFINITION.finditer(code[path])}
    needs: dict[str, set[str]] = {}

    for path, text in texts.items():
        needs[path] = {os.path.normpath(Path(path).parent / name)
                       for name in re.findall(r'^#include "(.*)"', text, re.M)}
        if path.endswith(".c"):
            names = re.findall(r"(?<![.>\w])\w+", code[path])
            needs[path] |= {owners[name] for name in names if name in owners} - {path}

    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        sys.exit("a circle: " + " needs ".join(reversed(error.args[1])))

    for path in paths:
        for needed in needs[path]:
            if layer(needed) > layer(path):
                sys.exit(f"{path} needs {needed}, which is in a layer above it")


if __name__ == "__main__":
    main(sys.argv[1:])
