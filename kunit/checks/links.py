# SPDX-License-Identifier: GPL-2.0-only
"""Print each relative link or image in the Markdown pages under FOLDER that leads nowhere.

usage: links.py FOLDER
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

# Inline, by reference, and in HTML.
LINK = re.compile(r'\]\(<?([^)>\s]+)|^\[[^]]+\]:\s*(\S+)|\b(?:src|href)="([^"]+)"', re.M)


def text_of(page: Path) -> str:
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)


def anchors(page: Path) -> set[str]:
    """Named as GitHub does: a heading that comes again gets -1, -2 and so on."""
    headings = [re.sub(r"\]\([^)]*\)|[^\w -]", "", heading.strip().lower()).replace(" ", "-")
                for heading in re.findall(r"^#+ (.*)", text_of(page), re.M)]
    return {f"{name}-{headings[:i].count(name)}" if name in headings[:i] else name
            for i, name in enumerate(headings)}


def dead_links(page: Path, top: Path) -> Iterator[str]:
    for forms in LINK.findall(re.sub(r"`[^`\n]*`", "", text_of(page))):
        link = "".join(forms)
        url = urlsplit(link)
        if url.scheme:
            continue
        target = (page.parent / unquote(url.path)).resolve() if url.path else page
        if not target.exists() or not target.is_relative_to(top):
            yield f"{page.relative_to(top)}: {link}: no such file"
        elif url.fragment and target.suffix == ".md" and url.fragment not in anchors(target):
            yield f"{page.relative_to(top)}: {link}: no such heading"


def main() -> int:
    top = Path(sys.argv[1]).resolve()
    pages = [page for page in sorted(top.rglob("*.md")) if not page.is_relative_to(top / "out")]
    faults = [fault for page in pages for fault in dead_links(page, top)]
    if not pages:
        faults.append(f"{top} has no pages")
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
