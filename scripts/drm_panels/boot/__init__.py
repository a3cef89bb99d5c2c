# SPDX-License-Identifier: GPL-2.0-only
"""Finding the boot loader's file. Each kind has a module here, with a subclass of Loader."""
from __future__ import annotations

from pathlib import Path

from ..files import Error, read_optional
from .armbian import Armbian
from .beagle import Beagle
from .extlinux import Extlinux
from .loader import Loader
from .raspberrypi import RaspberryPi

KINDS: dict[str, type[Loader]] = {"raspberrypi": RaspberryPi, "extlinux": Extlinux,
                                  "armbian": Armbian, "beagle": Beagle}


def extlinux_files(folder: Path, compatibles: list[str]) -> list[Path]:
    """ST's script prefers a folder for the boot device, and in that a file for the board."""
    found = []
    for place in sorted(folder.glob("*_extlinux")) or [folder / "extlinux"]:
        files = sorted(place.glob("*_extlinux.conf"))
        if compatibles:
            names = [name.split(",")[-1] for name in compatibles]
            files = [file for name in dict.fromkeys(names + [names[0].removesuffix("-scmi")])
                     if (file := place / f"{name}_extlinux.conf") in files][:1]
        found += files if compatibles and files else [*files, place / "extlinux.conf"]
    return found


def boot_files(root: Path, compatibles: list[str]) -> list[Path]:
    """`root` may also be a bare boot partition."""
    found = []
    for folder in [root / "boot/firmware", root / "boot"] + [root] * (root != Path("/")):
        files = [folder / name for name in RaspberryPi.names + Armbian.names]
        # Raspberry Pi OS leaves a notice at config.txt's old place.
        found += [file for file in files + extlinux_files(folder, compatibles) if file.is_file()
                  and not (folder / "firmware" / file.relative_to(folder)).is_file()]
    # Many boot loaders read a uEnv.txt. Only BeagleBoard's names a kernel in this way.
    beagle = root / "boot/uEnv.txt"
    return found or [beagle] * ("uname_r=" in read_optional(beagle))


def choose_file(root: Path, compatibles: list[str]) -> Path:
    files = boot_files(root, compatibles)
    if not files:
        raise Error("no config.txt, extlinux/extlinux.conf, armbianEnv.txt or uEnv.txt in "
                    f"{root / 'boot'}; mount the boot partition, or use --boot-file.\nIf this "
                    'board\'s boot loader reads no such file, use "drm-panels merge" instead.')
    if len(files) > 1:
        raise Error(f"there are several boot files ({', '.join(map(str, files))}); name the one "
                    "in use with --boot-file")
    return files[0]


def kind_of(file: Path, word: str) -> type[Loader]:
    """`word` is the user's --loader."""
    for name, kind in KINDS.items():
        if word == name or (word or file.name.split("_")[-1]) in kind.names:
            return kind
    raise Error(f"{word or file}: unknown kind of boot file; give --loader {', '.join(KINDS)}, "
                'or use "drm-panels merge"')
