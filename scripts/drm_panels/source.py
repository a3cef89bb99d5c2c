# SPDX-License-Identifier: GPL-2.0-only
"""The overlay that a user names: one of ours, a compiled one, or a source."""
from __future__ import annotations

import os
import re
from pathlib import Path

from .board import Board, version_key
from .files import DATA, Error, read_file, run_tool
from .panels import panel_nodes
from .tree.fdt import BrokenTree, Tree

SOURCE_SUFFIXES = (".dts", ".dtso")
# dts/include has these, so that they work with no kernel headers and even with no #include.
FLAG_HEADERS = {rb"GPIO_(ACTIVE|PULL|OPEN)_": "gpio/gpio.h", rb"PWM_POLARITY_": "pwm/pwm.h",
                rb"IRQ_TYPE_": "interrupt-controller/irq.h"}


def locate(board: Board, word: str) -> tuple[str, Path]:
    """The overlay's name, and its file."""
    path = Path(word).absolute()
    suffix = path.suffix.lower()
    name = path.stem if suffix in (*SOURCE_SUFFIXES, ".dtbo") else word.rpartition("/")[2]
    if not re.fullmatch(r"[A-Za-z0-9_+][A-Za-z0-9_.+-]*", name):
        raise Error(f'"{name}" cannot stand in a boot file; name the overlay with letters, digits '
                    "and - _ . +")
    is_own = "/" in word or suffix in SOURCE_SUFFIXES or suffix == ".dtbo" and path.exists()
    return name, path if is_own else board.options.overlays / f"{name}.dtbo"


def header_folders(board: Board) -> list[Path]:
    """The user's, the kernel's, then ours. Debian has dt-bindings in the common headers."""
    kernels = [*board.root.glob("lib/modules/*"), *board.root.glob("usr/src/linux-headers-*")]
    kernels.sort(key=lambda folder: (os.uname().release in folder.name, version_key(folder)),
                 reverse=True)
    folders = [folder / part for folder in kernels for part in
               ("include", "build/include", "source/include")]
    return [*board.options.includes, *(folder for folder in folders
                                       if (folder / "dt-bindings").is_dir()),
            DATA / "dts", DATA / "dts/include"]


def compile_text(board: Board, text: bytes, source: Path, name: str) -> Path:
    """`source` is named in errors, and the files that it includes are looked for beside it."""
    if text.startswith((b"\xff\xfe", b"\xfe\xff")):
        raise Error(f"{source} is UTF-16; save it as UTF-8")
    text = text.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
    if not text.strip():
        raise Error(f'{source} is empty; if "drm-panels new" was to write it, see what that said')
    folder = board.scratch / "source"
    folder.mkdir(exist_ok=True)
    file, compiled = folder / f"{name}.dts", board.scratch / f"{name}.dtbo"
    file.write_bytes(b'# 1 "%s"\n' % re.sub(rb'["\\]', b"_", os.fsencode(source)) + text)
    problem, folders = f"{source} does not compile", [source.parent, *header_folders(board)]
    flags = [word for pattern, header in FLAG_HEADERS.items() if re.search(pattern, text)
             for word in ("-include", f"dt-bindings/{header}")]
    if flags or re.search(rb"(?m)^\s*#\s*(include|define|if(n?def)?)\b", text):
        try:
            run_tool(problem, "cpp", "-w", "-nostdinc", "-undef", "-D__DTS__", "-x",
                     "assembler-with-cpp", *(f"-I{place}" for place in folders), *flags,
                     "-o", f"{file}.out", file)
        except Error as error:
            if re.search("dt-bindings/.*No such file", str(error)):
                raise Error(f"{error}\nInstall the kernel's headers, or give the folder that holds "
                            "dt-bindings with -I.") from None
            raise
        file = Path(f"{file}.out")
    run_tool(problem, "dtc", "-q", "-@", *(f"-i{place}" for place in folders), "-I", "dts",
             "-O", "dtb", "-o", compiled, file)
    return compiled


def load_overlay(board: Board, name: str, file: Path) -> Tree:
    if not file.is_file():
        raise Error(f'there is no overlay {file}; "drm-panels list" shows them')
    suffix = file.suffix.lower()
    overlay = Tree(compile_text(board, read_file(file), file, name)
                   if suffix in SOURCE_SUFFIXES else file)
    if suffix not in (*SOURCE_SUFFIXES, ".dtbo"):
        raise Error(f"{file}: an overlay's name must end in .dtbo")
    if not panel_nodes(overlay) and not is_shipped(board, name):
        raise Error(f"{file.name} describes none of the panels of drm-panels")
    if not any(node.child("__overlay__") or node.child("__dormant__")
               for node in overlay.root.children):
        raise Error(f"{file} is a whole tree, not an overlay: its source needs /plugin/;")
    return overlay


def is_shipped(board: Board, name: str) -> bool:
    return (board.options.overlays / f"{name}.dtbo").is_file()


def is_panel_overlay(board: Board, file: Path) -> bool:
    """Is it one of ours, or a user's own for one of our panels?"""
    try:
        return file.is_file() and (is_shipped(board, file.stem) or bool(panel_nodes(Tree(file))))
    except BrokenTree:
        return False


def fits(overlay: Tree, compatibles: list[str]) -> bool:
    """An overlay that names no board fits any."""
    return not overlay.compatibles or bool(set(overlay.compatibles) & set(compatibles))
