# SPDX-License-Identifier: GPL-2.0-only
"""A value change dump (IEEE 1364), as logic analysers save it: each level is 0 or 1."""

import re
from collections.abc import Iterator
from itertools import chain, takewhile
from pathlib import Path

from reader import NANOSECONDS, BadCapture, Channel, Reader, Trace, sample_period, text_blocks

# sigrok-cli prints these between the lines of the dump.
SIGROK_LINES = re.compile(r"^(META |FRAME-|[^#$\n][^:\n]*: +-?(\d|nan|inf)).*", re.MULTILINE)
WIDEST_VECTOR = 1024
SCALAR_VALUES = "01xXzZ"


class VcdReader(Reader):
    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._blocks = text_blocks(path)
        self._codes: set[str] = set()
        self._writer = ""
        self._has_all_channels = True
        self._origin: int | None = None
        self._now = 0
        self._vector = ""  # a value whose code comes next
        self._rest = ""  # of the block in which the header ends
        self._read_header()

    def _header_words(self) -> Iterator[str]:
        for block in self._blocks:
            for word in re.finditer(r"\S+", block):
                if word[0] == "$enddefinitions":
                    self._rest = block[word.end():]
                yield word[0]

    def _read_header(self) -> None:
        words = self._header_words()
        scopes: list[str] = []
        for keyword in words:
            if keyword == "$enddefinitions":
                break
            if keyword[0] != "$":
                continue
            body = list(takewhile("$end".__ne__, words))
            text = " ".join(body)
            if keyword == "$scope":
                scopes.append(" ".join(body[1:]))
            elif keyword == "$upscope":
                del scopes[-1:]
            elif keyword == "$var":
                self._declare(body, scopes)
            elif keyword == "$version":
                self._writer = text
            elif keyword == "$timescale":
                if scale := re.fullmatch(r"(\d+(?:\.\d+)?) ?([munpf]?s)", text.lower()):
                    self.tick = float(scale[1]) * NANOSECONDS[scale[2]]
            elif taken := re.search(r"(\d+)/(\d+) channels(?: at ([1-9][\d.]* \w?Hz))?", text):
                self._has_all_channels = taken[1] == taken[2]
                self.period = sample_period(taken[3]) if taken[3] else 0.0
        else:
            raise self.damaged("before $enddefinitions")

        if not self.tick:
            raise BadCapture(f"{self.path} has no $timescale, such as 1 ns")
        if self._writer.startswith("libsigrok 0.5") and not self._has_all_channels:
            self._check_sigrok_names()

    def _declare(self, body: list[str], scopes: list[str]) -> None:
        if len(body) < 4 or not body[1].isdecimal():
            raise self.damaged(f"at $var {' '.join(body)[:40]}")
        kind, width, code = body[0], int(body[1]), body[2]
        name = " ".join(body[3:]).replace(" [", "[")
        self._codes.add(code)

        def add(names: list[str], bit: int, problem: str = "") -> None:
            paths = (".".join([*scopes[depth:], short])
                     for depth in range(len(scopes), -1, -1) for short in names)
            self.channels.append(Channel(tuple(paths), (code, bit), problem))

        span = re.fullmatch(r"(.+)\[(-?\d+) ?: ?(-?\d+)\]", name)
        stem, left, right = (span[1], int(span[2]), int(span[3])) if span else (name, width - 1, 0)
        if kind == "real" or width > WIDEST_VECTOR:
            add([stem], 0, f"is not a logic signal, but of the type {kind} {width}")
        elif width == 1:
            add([stem, f"{stem}[{right}]", name] if span else [name], 0)
        else:
            add([stem], -1, f"has {width} bits; name one, such as {stem}[{right}]")
            for bit in range(width):
                add([f"{stem}[{right + bit if left > right else right - bit}]"], bit)

    def _check_sigrok_names(self) -> None:
        """This version writes the data of the first channels, whichever ones were chosen."""
        numbers = [re.fullmatch(r"D?(\d+)", channel.names[0]) for channel in self.channels]
        for index, (channel, number) in enumerate(zip(self.channels, numbers)):
            if number and int(number[1]) != index:
                self.channels[index] = Channel(
                    channel.names, channel.place, f"holds the data of channel {index}, as "
                    f"{self._writer} writes a wrong VCD if channels are left out; save a session")
        if not all(numbers):
            self.notes.append(f"{self._writer} wrote the data of the analyser's first channels. "
                              "If you chose others, save a session and judge that.")

    def read(self, traces: dict[tuple[str, int], Trace]) -> None:
        wanted: dict[str, list[tuple[int, Trace]]] = {}
        for (code, bit), trace in traces.items():
            wanted.setdefault(code, []).append((bit, trace))
        needed = {value + code for code in wanted for value in ("", *SCALAR_VALUES)}

        for block in chain([self._rest], self._blocks):
            if self._writer.startswith("libsigrok") and (": " in block or "FRAME-" in block):
                block = SIGROK_LINES.sub("", block)
            words = block.split()
            if len(self.early_ticks) >= 1000 and not self._vector and needed.isdisjoint(words):
                words = words[self._last_time(words):]
            self._take(words, wanted)
            if words and not block[-1].isspace() and words[-1][1:] in self._codes and \
                    sum(code.startswith(words[-1][1:]) for code in self._codes) > 1:
                raise self.damaged(f"at {words[-1]}, which has no line end")

        if self._vector:
            raise self.damaged("at its end")
        self.end = self._now - (self._origin or 0)

    def _last_time(self, words: list[str]) -> int:
        """Its index. A code may start with # as well."""
        return next((index for index in reversed(range(len(words)))
                     if words[index][0] == "#" and words[index] not in self._codes), 0)

    def _take(self, words: list[str], wanted: dict[str, list[tuple[int, Trace]]]) -> None:
        for word in words:
            if self._vector:
                self._change(word, self._vector[1:], wanted)
                self._vector = ""
            elif word[0] == "#":
                self._advance(word)
            elif word[0] in SCALAR_VALUES:
                self._change(word[1:], word[0], wanted)
            elif word[0] in "bBrR":
                self._vector = word
            elif word not in ("$dumpvars", "$end"):
                raise self.damaged(f"at {word[:20]!r}")

    def _advance(self, word: str) -> None:
        if not word[1:].isdecimal() or len(word) > 30 or (now := int(word[1:])) < self._now:
            raise self.damaged(f"at {word[:20]!r}")
        self._now = now
        if self._origin is None:
            self._origin = now
        if len(self.early_ticks) < 1000:
            self.early_ticks.append(now - self._origin)

    def _change(self, code: str, value: str, wanted: dict[str, list[tuple[int, Trace]]]) -> None:
        if code not in self._codes:
            raise self.damaged(f"after #{self._now}: no signal has the code {code[:20]!r}")
        if self._origin is None:
            self._origin = 0
        for bit, trace in wanted.get(code, ()):
            # A vector's leading zeros are left out.
            level = value[-1 - bit] if bit < len(value) else "0" if value[:1] in "01" else value[0]
            if level in "01":
                trace.set(self._now - self._origin, ord(level))
            elif self._now != self._origin:
                raise BadCapture(f"{self.path}: channel {trace.name} is {level!r} at #{self._now}, "
                                 "and only 0 and 1 can be judged")
