# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for python3, and sends itself $SIGNAL before call number $STEP that changes a file."""
import os
import runpy
import signal
import sys

CHANGES = ("os.mkdir", "os.chmod", "os.chown", "os.remove", "os.rename", "os.rmdir")
calls = 0


def count(event: str, arguments: tuple[object, ...]) -> None:
    global calls
    if (event in CHANGES or event == "open") and str(arguments[0]).startswith(os.environ["UNDER"]):
        calls += 1
        if calls == int(os.environ["STEP"]):
            os.write(1, b"interrupted\n")
            os.kill(os.getpid(), signal.Signals[f"SIG{os.environ['SIGNAL']}"])


sys.argv = sys.argv[next(at for at, word in enumerate(sys.argv) if word.endswith("__main__.py")):]
sys.addaudithook(count)
runpy.run_path(sys.argv[0], run_name="__main__")
