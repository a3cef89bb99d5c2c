# SPDX-License-Identifier: GPL-2.0-only
"""Hold the command's own reader and judge of the bindings against the real ones.

usage: bindings.py same                  it reads what PyYAML reads
       bindings.py NODES.dtb VERDICTS    it objects to just the nodes that dt-validate names there
"""
import sys
from importlib import import_module
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "scripts"))

from drm_panels.binding import FOLDER, Values, bindings, judge  # noqa: E402
from drm_panels.panels import panel_nodes, panel_of  # noqa: E402
from drm_panels.tree.fdt import Tree  # noqa: E402

# These break only a rule of mainline's panel-common.yaml, which the driver does not mind.
ONLY_IN_MAINLINE = {"oled-half-a-size"}


def without_prose(value: object) -> object:
    if isinstance(value, dict):
        return {key: without_prose(item) for key, item in value.items()
                if key not in ("description", "examples")}
    return [without_prose(item) for item in value] if isinstance(value, list) else value


if sys.argv[1] == "same":
    assert len(bindings()) >= 3
    for name, binding in bindings().items():
        real = import_module("yaml").safe_load((FOLDER / f"{name}.yaml").read_text())
        assert binding == without_prose(real), name
else:
    theirs = {line.split(":")[0] for line in Path(sys.argv[2]).read_text().splitlines()}
    nodes, ours = panel_nodes(Tree(Path(sys.argv[1]))), set(ONLY_IN_MAINLINE)
    for node in nodes:
        panel = panel_of(node)
        assert panel
        values: Values = {**node.props, **{child.name: child.props for child in node.children}}
        if any(judge(panel.binding, values)) or values.keys() - panel.binding["properties"]:
            ours.add(node.name)
    theirs &= {node.name for node in nodes}
    assert ours == theirs and len(ours) > 20, ours ^ theirs
