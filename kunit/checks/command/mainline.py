# SPDX-License-Identifier: GPL-2.0-only
"""Put our panels on mainline's boards, whose own panels are known to work.

usage: mainline.py swap|replace|output|every|spi KERNEL-SOURCE TREE.dtb[,OVERLAY.dtbo...]...

swap     The board's panel gets our compatible, and nothing else changes. check must find no fault.
replace  "new replace=" must give an overlay without a fault.
output   The panel is taken out, with what only it used. "new output=" must link the same path.
every    On every output that new offers, used or not, it must come to an overlay without a fault.
spi      On each SPI bus, with pins picked at random, whatever new prints must pass check.

It prints a line for each failure and the counts, and fails if there is any, or nothing to try.
"""
from __future__ import annotations

import io
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "scripts"))

from drm_panels.board import Board, Options  # noqa: E402
from drm_panels.checks import check_panels  # noqa: E402
from drm_panels.checks.findings import FAULT, Setting  # noqa: E402
from drm_panels.commands.check import run_check  # noqa: E402
from drm_panels.commands.merge import run_merge  # noqa: E402
from drm_panels.commands.new import run_new  # noqa: E402
from drm_panels.files import Error  # noqa: E402
from drm_panels.graph import endpoints, pixel_path  # noqa: E402
from drm_panels.hosts import device_of, host_row, is_spi_bus  # noqa: E402
from drm_panels.panels import TIMING, known_panels, panel_nodes  # noqa: E402
from drm_panels.tree.claims import Claims  # noqa: E402
from drm_panels.tree.fdt import Node, Tree, pack  # noqa: E402
from drm_panels.tree.overlay import apply  # noqa: E402
from drm_panels.tree.pins import all_pins  # noqa: E402

OURS = {"LVDS": "leadtek,ltk104xgnct17", "eDP": "kingtech,dw1562b5z0",
        "DSI": "tailorpixels,toq206xvt-01"}
WORK = Path(tempfile.mkdtemp())


class Skipped(Exception):
    pass


def panel_links(kernel: Path) -> dict[str, str]:
    """The link of each of mainline's LVDS and eDP panels, as its own driver has it."""
    links = {"panel-lvds": "LVDS", "edp-panel": "eDP", "samsung,atna33xc20": "eDP"}
    for name in "simple", "edp":
        text = (kernel / f"drivers/gpu/drm/panel/panel-{name}.c").read_text()
        bodies = dict(re.findall(r"struct panel_desc (\w+) = \{(.*?)\n\};", text, re.S))
        for compatible, data in re.findall(r'compatible = "(\S+)",\s*\.data = &(\w+)', text):
            if name == "edp" or "CONNECTOR_LVDS" in bodies.get(data, ""):
                links[compatible] = "eDP" if name == "edp" else "LVDS"
    return links


def boards_panels(tree: Tree, links: dict[str, str]) -> Iterator[tuple[Node, str]]:
    for node in tree.devices():
        link = next((links[name] for name in node.strings("compatible") if name in links), "")
        on_dsi = node.parent and re.search("dsi", node.parent.name) and "reg" in node.props and \
            re.match("panel|display|lcd", node.name) and "compatible" in node.props
        if link or on_dsi:
            yield node, link or "DSI"


def require_fitting(node: Node) -> None:
    if len({end.parent for end in endpoints(node)}) > 1:
        raise Skipped("on two links")


def command(tree: Path, *words: str, force: bool = False) -> tuple[int, str]:
    values = dict.fromkeys("root boot-file loader includes dry-run all dtsi".split(), "")
    board = Board(Options({**values, "tree": str(tree), "overlays": "/", "force": "1" * force}))
    run = {"new": run_new, "check": run_check, "merge": run_merge}[words[0]]
    try:
        with redirect_stdout(io.StringIO()) as output:
            return run(board, list(words[1:])), output.getvalue()
    finally:
        board.close()


def new_and_merge(tree: Path, *words: str) -> Tree:
    """What new prints must pass check, and libfdt must be able to apply it."""
    source, merged = WORK / "made.dtso", WORK / "made.dtb"
    source.write_text(command(tree, "new", *words)[1])
    status, said = command(tree, "check", str(source))
    assert status == 0, said
    merged.unlink(missing_ok=True)
    command(tree, "merge", str(source), str(merged))
    result = Tree(merged)
    # This time as libfdt has left it.
    faults = [finding.text for finding in check_panels(panel_nodes(result), Setting())
              if finding.level == FAULT]
    assert not faults, f"after merge: {faults}"
    return result


def load(files: list[Path]) -> tuple[Tree, Tree]:
    before, tree = Tree(files[0]), Tree(files[0])
    for file in files[1:]:
        apply(tree, Tree(file), "mine", [])
    return before, tree


def try_swap(files: list[Path], path: str, link: str) -> None:
    before, tree = load(files)
    node = tree.find(path)
    assert node
    node.props["compatible"], node.changed_by = OURS[link].encode() + b"\0", "mine"
    # A user would set what describes the old panel itself.
    if timing := node.child("panel-timing"):
        timing.props = dict(zip(TIMING, map(pack, known_panels()[OURS[link]].timing)))
    for name in "width-mm", "height-mm", "dsi-lanes":
        node.props.pop(name, None)
    faults = [finding.text for finding in check_panels([node], Setting("mine", before))
              if finding.level == FAULT]
    assert not faults, faults


def merged_file(files: list[Path]) -> Path:
    board = WORK / "board.dtb"
    board.write_bytes(files[0].read_bytes())
    if files[1:]:
        subprocess.run(["fdtoverlay", "-i", files[0], "-o", board, *files[1:]], check=True)
    return board


def reset_word(node: Node, link: str) -> list[str]:
    return ["reset=none"] * (link == "DSI" and "reset-gpios" not in node.props)


def try_replace(files: list[Path], path: str, link: str) -> None:
    node = load(files)[1].find(path)
    assert node
    words = [OURS[link], f"replace={path}", *reset_word(node, link)]
    try:
        new_and_merge(merged_file(files), *words)
    except Error as error:
        if "add supply=" not in str(error):
            raise
        raise Skipped("no supply of the right voltage") from None


def describe(panel: Node) -> list[str]:
    """The devices on its path, the host's port, and their PHYs and IOMMUs that are enabled."""
    path = pixel_path(panel)
    parts = [device_of(hop.node).string("compatible") for hop in path]
    parts += [path[0].node.path, *(path[0].output.parent.name for _ in [0]
                                   if path[0].output and path[0].output.parent)]
    # Either of the RK3399's two display controllers will do.
    return [re.sub("-(big|lit)$", "", part) for part in parts] + [
        name for hop in path for name in ("phys", "iommus")
        if (supplier := hop.node.reference(name)) and supplier.enabled]


def try_output(files: list[Path], path: str, link: str) -> None:
    board = merged_file(files)
    node = Tree(board).find(path)
    assert node
    hops = pixel_path(node)
    row = host_row(hops[0].node) if hops else None
    if not row or not row.output or row.link != link:
        raise Skipped("its host is no output of new")

    def put(*words: str) -> None:
        subprocess.run(["fdtput", board, *words], check=True)

    wanted, host = describe(node), hops[0].node
    put("-r", node.path)
    if hops[0].output:
        put("-d", hops[0].output.path, "remote-endpoint")
    own = [host, device_of(host), *(hop.node for hop in hops[1:])]
    for device in own + [supplier for device in own for name in ("phys", "iommus")
                         if (supplier := device.reference(name))]:
        put("-ts", device.path, "status", "disabled")
    source = row.output.source
    for hop in hops[1:2]:
        if source and hop.output and hop.input and device_of(hop.node).is_a(source[0]):
            put("-r", hop.output.path)
            put("-d", hop.input.path, "remote-endpoint")
    port = hops[0].output.parent.cell("reg") if hops[0].output and hops[0].output.parent else 0
    channel = f":{row.output.ports.index(port)}" if port in row.output.ports[1:] else ""
    result = new_and_merge(board, OURS[link], f"output={host.path}{channel}",
                           *["reset=none"] * (link == "DSI"))
    made = describe(panel_nodes(result)[0])
    assert set(wanted) <= set(made), f"the board has {wanted}, but new made {made}"


def follow_advice(tree: Path, words: list[str], chance: random.Random) -> list[str]:
    """Change the words as new's errors say, until it prints an overlay."""
    panel, given = words[0], dict(word.split("=", 1) for word in words[1:])
    while True:
        words = [panel, *map("=".join, given.items())]
        try:
            command(tree, "new", *words)
            return words
        except Error as error:
            text, before = str(error), dict(given)
            if rival := re.search(r"(?:dd |\n  )disable=([^\s,]+?)\.?(?:,|\s|$)", text):
                names = [*given.get("disable", "").split(","), rival[1]]
                given["disable"] = ",".join(filter(None, dict.fromkeys(names)))
            elif "Add pins=GROUP" in text and (groups := re.findall(r"\n  (\w+)  \(", text)):
                given["pins"] = chance.choice(groups)
            elif "to wiring=quad-protocol" in text or "controller for flash" in text:
                given["wiring"] = "quad-protocol"
                given.pop("dc", None)
            elif "give its chip select's number" in text:
                given["cs"] = "0"
            if given == before:
                raise


def try_every(files: list[Path], path: str, link: str) -> None:
    try:
        command(files[0], "new", OURS[link])
    except Error as error:
        node = Tree(files[0]).find(path)
        if node and not any(f"output={part.short_name} " in str(error) for part in node.walk()):
            raise Skipped("new does not offer it") from None
    words = [OURS[link], f"output={path}", *["reset=none"] * (link == "DSI")]
    result = new_and_merge(files[0], *follow_advice(files[0], words, random.Random(0)))
    host = pixel_path(next(node for node in panel_nodes(result) if node.enabled))[0].node
    assert path in (host.path, device_of(host).path), f"the panel is on {host}"


def try_spi(files: list[Path], path: str, _: str) -> None:
    tree, chance = Tree(files[0]), random.Random(files[0].name + path)
    claims = Claims(tree)
    # Now and then a pin that is taken, which new must refuse.
    pins = [pin for pin in all_pins(tree) if not claims.holders(pin) or chance.random() < 0.1]
    if len(pins) < 4:
        raise Skipped("its pins are not known")
    names = [f"{pin.controller.path}:{pin.line}" for pin in chance.sample(pins, 4)]
    words = [OURS["DSI"], f"bus={path}", f"reset={names[0]}", f"cs={names[1]}",
             chance.choice([f"dc={names[2]}", "wiring=3-wire", "wiring=quad",
                            "wiring=quad-protocol"]),
             *chance.sample([f"te={names[3]}", f"power={names[3]}"], chance.randrange(2))]
    try:
        words = follow_advice(files[0], words, chance)
    except Error as error:
        # Its own advice must be possible to follow.
        assert not re.match(r"disable=|the panel needs", str(error)), f"{words}: {error}"
        raise Skipped("new refuses") from None
    new_and_merge(files[0], *words)


def places_in(tree: Tree, mode: str, links: dict[str, str]) -> list[tuple[Node, str]]:
    devices = [node for node in tree.root.walk()
               if "compatible" in node.props or node.name.startswith("oldi@")]
    if mode == "spi":
        return [(node, "SPI") for node in devices if is_spi_bus(node)]
    if mode == "every":
        return [(node, host_row(node).link) for node in devices if host_row(node).output]
    return list(boards_panels(tree, links))


def main(mode: str, kernel: str, *boards: str) -> int:
    links, counts = panel_links(Path(kernel)), Counter[str]()
    for board in boards:
        files = [Path(name) for name in board.split(",")]
        for node, link in places_in(load(files)[1], mode, links):
            try:
                if mode not in ("spi", "every"):
                    require_fitting(node)
                globals()[f"try_{mode}"](files, node.path, link)
                counts[f"passed on {link}"] += 1
            except Skipped as why:
                counts[f"left out: {why}"] += 1
            except (AssertionError, Error) as error:
                print(f"{board}: {node}: {error}".replace("\n", " "))
                counts["FAILED"] += 1
    subprocess.run(["rm", "-r", WORK], check=True)
    print("; ".join(f"{name}: {count}" for name, count in sorted(counts.items())))
    return int("FAILED" in counts or not any(name.startswith("passed") for name in counts))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
