# SPDX-License-Identifier: GPL-2.0-only
"""config.txt, as the Raspberry Pi's firmware reads it."""
from __future__ import annotations

import re
from functools import cached_property
from pathlib import Path

from ..files import Error, read_file
from ..tree.fdt import Tree, read_if_tree, trees_in
from ..tree.overlay import TRUE
from .loader import (BLANKS, BYTE_ORDER_MARK, Applied, Edit, Loader, decode, overlay_name,
                     refuse_odd_space)

LONGEST_LINE = 98
OUR_SECTION = ["# Added by drm-panels", "[all]"]
ARMBIAN_PART = "# Armbian config"
COMMENT = re.compile(r"(^|[ \t]+)(#.*)")
# The sections that a model reads, by a part of its compatibles.
SECTIONS = {
    "brcm,bcm2712": "pi5", "pi,5-compute": "cm5", "pi,500": "pi500", "brcm,bcm2711": "pi4",
    "pi,4-compute-module-s": "cm4s", "pi,4-compute(?!-module-s)": "cm4", "pi,400": "pi400",
    "pi,model-zero": "pi0", "pi,model-zero-(2|w)": "pi0w", "pi,model-zero-2": "pi02",
    "pi,3-model": "pi3", r"pi,3-model\S*-plus": "pi3+",
}
# Whether the sections above a line let it count on this board.
NO, MAYBE, YES = range(3)


def split_parameters(text: str) -> list[str]:
    return [word for part in text.split(",") if (word := part.strip(BLANKS))]


class Use:
    """A dtoverlay line, with the dtparam lines below it. Lines of included files have no number."""

    def __init__(self, name: str, text: str, at: int | None, place: str, doubt: str) -> None:
        self.name, self.at, self.place = name, at, place
        self.doubt = doubt  # the section, if only the firmware can judge that
        self.own = split_parameters(text)
        self.below: list[tuple[int | None, list[str]]] = []


class RaspberryPi(Loader):
    names = ("config.txt",)
    keeps_cr = True
    uses_libfdt = False

    def parse(self) -> None:
        if re.search(rb"(?m)^[^#\n]*has moved to /", self.data):
            raise Error(f"{self.file} is only a notice; mount the boot partition at "
                        f"{self.root / 'boot/firmware'}")
        self.models = {section for pattern, section in SECTIONS.items()
                       if re.search(pattern, " ".join(self.compatibles))}
        self.uses = [Use("", "", None, "", "")]  # the first has the board's own parameters
        self.values: dict[str, str] = {}
        self.elsewhere: set[str] = set()  # overlays for other models
        self.section, self.model, self.other = "all", YES, YES
        for at, line in enumerate(self.lines):
            self.parse_line(line, at, self.place(at), (self.file,))
        self.enabled = [use.name for use in self.uses if use.name]

    def enter_section(self, name: str) -> None:
        self.section = name
        if name == "all":
            self.model = self.other = YES
        elif re.match(r"(pi|cm)\d", name):
            self.model = MAYBE if not self.models else YES if name in self.models else NO
        else:
            self.other = NO if name == "none" else min(self.other, MAYBE)

    def parse_line(self, line: str, at: int | None, place: str,
                   open_files: tuple[Path, ...]) -> None:
        text = COMMENT.sub("", line).strip(BLANKS)
        if "[" in text or "dtoverlay" in text:
            refuse_odd_space(text, place)
        key, _, value = (part.strip(BLANKS) for part in text.partition("="))
        state = min(self.model, self.other)
        if section := re.match(r"\[(.*?)\]", text):
            self.enter_section(section[1].lower())
        elif key in ("dtoverlay", "device_tree_overlay"):
            path, rest = re.findall(r"^([^,: \t]*)[,: \t]*(.*)", re.sub("[\"']", "", value))[0]
            if state != NO:
                doubt = f"[{self.section}]" * (state == MAYBE)
                self.uses.append(Use(overlay_name(path), rest, at, place, doubt))
            elif self.other != NO:
                self.elsewhere.add(overlay_name(path))
        elif state == NO:
            return
        elif include := re.match(r"include[ \t]+/*(.*)", text):
            file = self.folder / include[1]
            if file not in open_files and file.is_file():
                included = decode(read_file(file)).removeprefix(BYTE_ORDER_MARK)
                for number, line in enumerate(included.split("\n"), 1):
                    self.parse_line(line.rstrip("\r"), None, f"{file}, line {number}",
                                    (*open_files, file))
        elif key in ("dtparam", "device_tree_param"):
            self.uses[-1].below.append((at, split_parameters(value)))
        else:
            self.values[key if state == YES else f"maybe {key}"] = value

    @cached_property
    def os_prefix(self) -> str:
        """The firmware drops one that has no tree under it."""
        prefix = self.values.get("os_prefix") or \
            "upstream/" * (self.values.get("upstream_kernel") == "1")
        if self.values.get("device_tree", "").startswith("/"):
            return prefix * Path(f"{self.folder}/{prefix}").is_dir()
        return prefix * bool(trees_in(Path(f"{self.folder}/{prefix}x").parent))

    def tree_place(self) -> Path:
        name = self.values.get("device_tree", "")
        place = Path(f"{self.folder}/{'' if name.startswith('/') else self.os_prefix}{name or 'x'}")
        return place if name else place.parent

    def home(self) -> Path:
        folder = self.values.get("overlay_prefix") or "overlays/"
        own = Path(f"{self.folder}/{self.os_prefix}{folder}")
        # Without its own README, an os_prefix shares the common overlays.
        return own if (own / "README").is_file() else Path(f"{self.folder}/{folder}")

    @cached_property
    def overlay_map(self) -> Tree | None:
        return read_if_tree(self.home() / "overlay_map.dtb")

    def real_name(self, name: str) -> str:
        """The map may give an overlay a new name, or another file for each SoC."""
        entry = self.overlay_map and self.overlay_map.root.child(name)
        soc = next((soc for soc in ("bcm2711", "bcm2712") if f"brcm,{soc}" in self.compatibles),
                   "bcm2835")
        return entry and (entry.string("renamed") or entry.string(soc)) or name

    def applied(self) -> list[Applied]:
        home = self.home()
        return [Applied(home / f"{self.real_name(use.name)}.dtbo" if use.name else None,
                        (*use.own, *(word for _, words in use.below for word in words)))
                for use in self.uses]

    def uses_of(self, name: str) -> list[Use]:
        return [use for use in self.uses if use.name == name]

    def parameters(self, name: str, overlay: Tree) -> list[str]:
        known = overlay.section("__overrides__")
        return [word for use in self.uses_of(name)[:1] for word in use.own + [
            word for at, words in use.below for word in words
            if at is not None and word.partition("=")[0] in known]]

    def is_used_elsewhere(self, name: str) -> bool:
        return name in self.elsewhere

    def prepare(self, name: str, overlay: Tree, parameters: list[str]) -> None:
        if self.values.get("overlay_prefix", "")[-1:] not in ("", "/"):
            raise Error(f"overlay_prefix in {self.file} does not end in /; only a folder is "
                        "supported")
        labels = overlay.section("__fixups__")
        if {"dsi0", "dsi1"} & set(labels) and \
                not any(other.startswith("vc4-kms-v3d") for other in self.enabled):
            raise Error(f"{name} needs the KMS display driver; put dtoverlay=vc4-kms-v3d in "
                        f"{self.file}, in place of any vc4-fkms-v3d")
        wanted = "dsi0" if "dsi0" in parameters else "spidev1" if "spi0-1" in parameters else \
            "dsi1" if "dsi1" in labels else "spidev0"
        has_audio = False
        for file, given in self.applied():
            other = read_if_tree(file)
            if other and other.file.stem != name and wanted in labels and \
                    wanted in other.section("__fixups__"):
                self.warnings.append(f"{other.file.stem} may use {wanted} too; take it out of "
                                     f"{self.file} unless it is on the other port")
            # A parameter goes to the board only if the overlay above it has none of that name.
            for key, _, value in (word.partition("=") for word in given):
                if key == "audio" and not (other and key in other.section("__overrides__")):
                    has_audio = value in TRUE
        if has_audio and "pwm" in labels and "pi5" not in self.models:
            self.warnings.append("analogue audio takes the backlight's PWM clock; set "
                                 f"dtparam=audio=off in {self.file}, above every dtoverlay line")

    def drop(self, edit: Edit, at: int, rest: str = "") -> None:
        """Leave only `rest` of the line. A comment at its end is the user's, and stays."""
        comment = COMMENT.search(self.lines[at])
        edit.lines[at] = rest + (comment[0] if comment else "") if rest else \
            comment[2] if comment else None

    def remove_use(self, edit: Edit, use: Use, overlay: Tree | None) -> tuple[int, bool]:
        """Returns its line, and whether parameters for the board are left below it."""
        if use.at is None:
            raise Error(f"{use.place} enables {use.name}; change it there, with --boot-file and "
                        "--loader raspberrypi")
        known, is_left = overlay.section("__overrides__") if overlay else {}, False
        for at, words in use.below:
            others = [word for word in words if word.partition("=")[0] not in known]
            if at is not None and others != words:
                self.drop(edit, at, "dtparam=" + ",".join(others) if others else "")
            is_left |= at is not None and bool(others)
        self.drop(edit, use.at)
        return use.at, is_left

    def remove(self, edit: Edit, name: str, overlay: Tree | None) -> None:
        above = ""
        for use in self.uses:
            if use.name != name:
                above = use.name
                continue
            at, is_left = self.remove_use(edit, use, overlay)
            if is_left and above:
                # This keeps those from going to the overlay above.
                edit.after[at].append("dtoverlay=")
        last = [at for at, line in enumerate(edit.lines) if line is not None][-2:]
        if self.uses_of(name) and [edit.lines[at] for at in last] == OUR_SECTION:
            edit.lines[last[0]] = edit.lines[last[1]] = None

    def add(self, edit: Edit, name: str, overlay: Tree, parameters: list[str]) -> None:
        lines = [f"dtoverlay={name}"]
        for word in parameters:
            if len(f"{lines[-1]},{word}") <= LONGEST_LINE:
                lines[-1] += f",{word}"
            else:
                lines.append(f"dtparam={word}")
        if len(longest := max(lines, key=len)) > LONGEST_LINE:
            raise Error(f"the firmware reads only {LONGEST_LINE} characters of a line, too few for "
                        + longest)
        uses = self.uses_of(name)
        for use in (use for use in uses if use.doubt):
            raise Error(f"{use.place} enables {name} under {use.doubt}, which only the firmware "
                        "can judge; to have it always, disable it first")
        end = uses[0].at if uses else None
        if ARMBIAN_PART in self.lines[:end]:
            self.warnings.append(
                f"armbian-config writes all from {self.place(self.lines.index(ARMBIAN_PART))} on "
                f"again when it saves overlays; move {name}'s line above that one")
        if not uses:
            edit.append(*OUR_SECTION * (self.section != "all"), *lines)
            return
        for use in uses[1:]:
            self.remove_use(edit, use, overlay)
        # The firmware may misread a line that is too long, or that has any of these.
        text = "" if end is None else self.lines[end]
        if parameters != self.parameters(name, overlay) or len(text) > LONGEST_LINE or \
                re.search("[ \t\"']|\\.dtbo", text):
            edit.after[self.remove_use(edit, uses[0], overlay)[0]] += lines

    def knows_generator(self) -> bool:
        return (self.root / "etc/default/raspi-firmware").exists() and \
            bool(re.search(b"(?im)^#.*generated", self.data))

    def doubt(self, name: str) -> None:
        if self.values.get("boot_ramdisk") == "1":
            self.warnings.append("with boot_ramdisk=1 the firmware takes config.txt and the "
                                 "overlays from inside boot.img; mount that, and give --root")
        if re.search("u-?boot", kernel := self.values.get("kernel", "")):
            self.warnings.append(f"the firmware starts U-Boot ({kernel}). If that loads a tree of "
                                 'its own, this overlay is lost; then use "drm-panels merge" on '
                                 "that tree")

    def advise(self, name: str) -> list[str]:
        if other := self.values.get("maybe os_prefix"):
            self.warnings.append(f"the firmware may switch to {other}, as after a kernel update; "
                                 "then run this command again")
        elif self.os_prefix and self.home() != self.folder / "overlays":
            self.warnings.append(f"a kernel update may replace {self.home()}; then run this "
                                 "command again")
        if self.knows_generator():
            self.warnings.append(f"each update writes {self.file} again; put the same lines in "
                                 "/etc/default/raspi-firmware-custom")
        return []
