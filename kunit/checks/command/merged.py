# SPDX-License-Identifier: GPL-2.0-only
"""Print the faults and warnings of a tree that an overlay is merged into: BASE.dtb MERGED.dtb"""
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "scripts"))

from drm_panels.checks import check_panels  # noqa: E402
from drm_panels.checks.findings import UNCHECKED, Setting  # noqa: E402
from drm_panels.panels import panel_nodes  # noqa: E402
from drm_panels.tree.fdt import Tree  # noqa: E402

before, merged = (Tree(Path(name)) for name in sys.argv[1:])
for node in merged.root.walk():
    if not (old := before.find(node.path)) or old.props != node.props:
        node.changed_by = "overlay"
assert panel_nodes(merged)
for finding in check_panels(panel_nodes(merged), Setting("overlay", before)):
    if finding.level != UNCHECKED:
        print(finding.text)
