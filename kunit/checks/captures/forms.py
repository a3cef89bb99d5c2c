# SPDX-License-Identifier: GPL-2.0-only
"""One waveform, written in the forms that logic analysers save."""

import re
import subprocess
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from fractions import Fraction
from pathlib import Path

Rows = list[tuple[int, int]]
Variables = dict[str, str]
PLAIN_CODES = [chr(ord("a") + bit) for bit in range(12)]
# Each is legal, and looks like something else.
ODD_CODES = ["#", "$", "b", "1", "#1", "0!", "!", "r", "x", "1!", "$e", "b1"]


@dataclass
class Wave:
    """A row is a sample's number and the levels of D0 to D11 from then on. The last is the end."""

    hertz: int
    rows: Rows

    def times(self, per_second: int) -> Rows:
        return [(round(Fraction(at * per_second, self.hertz)), bits) for at, bits in self.rows]

    def samples(self) -> bytes:
        return b"".join(bits.to_bytes(2, "little") * (end - at)
                        for (at, bits), (end, _) in zip(self.rows, self.rows[1:]))


@dataclass
class Form:
    name: str
    content: str | bytes
    variables: Variables = field(default_factory=dict)
    channel: str = "D{}"


def sigrok(*arguments: str) -> str:
    return subprocess.run(["sigrok-cli", *arguments], check=True, capture_output=True,
                          text=True).stdout


def zipped(members: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile("made.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return Path("made.zip").read_bytes()


def session(wave: Wave) -> dict[str, bytes]:
    """Have sigrok-cli write wave.sr, and return its members."""
    Path("wave.bin").write_bytes(wave.samples())
    sigrok("-I", f"binary:numchannels=12:samplerate={wave.hertz}", "-i", "wave.bin",
           "-C", ",".join(f"{bit}=D{bit}" for bit in range(12)), "-o", "wave.sr")
    with zipfile.ZipFile("wave.sr") as file:
        return {name: file.read(name) for name in file.namelist()}


def sigrok_forms(wave: Wave, used: list[int]) -> Iterator[Form]:
    members, samples = session(wave), wave.samples()
    head = {name: members[name] for name in ("version", "metadata")}
    chosen, rate = ",".join(f"D{bit}" for bit in sorted(used)), {"RATE": str(wave.hertz)}

    yield Form("a session", Path("wave.sr").read_bytes())
    sigrok("-i", "wave.sr", "-C", chosen, "-o", "some.sr")
    yield Form("a session with channels left out", Path("some.sr").read_bytes())
    parts = {f"logic-1-{at // 1000 + 1}": samples[at:at + 1000]
             for at in range(0, len(samples), 1000)}
    yield Form("a session in many parts", zipped(head | dict(sorted(parts.items()))))
    yield Form("a session of the first version", zipped(head | {"logic-1": samples}))
    Path("analog.sr").write_bytes(zipped(members | {
        "metadata": members["metadata"].replace(b"analog=0", b"analog=1\nanalog13=A0"),
        "analog-1-13-1": b"\0\0\x53\x40" * (len(samples) // 2)}))
    sigrok("-i", "analog.sr", "-o", "mixed.sr")
    yield Form("a session with an analog channel", Path("mixed.sr").read_bytes())
    yield Form("sigrok's VCD with an analog channel", sigrok("-i", "mixed.sr", "-O", "vcd"))
    yield Form("sigrok's CSV with an analog channel", sigrok("-i", "mixed.sr", "-O", "csv"))
    yield Form("sigrok's CSV with channels left out", sigrok("-i", "some.sr", "-O", "csv"))
    for output in ("vcd", "csv", "csv:label=channel", "csv:label=off", "csv:time=true",
                   "csv:time=true:dedup=true", "csv:time=true:label=channel:trigger=true",
                   "csv:time=true:label=off", "csv:value=;:comment=#", "csv:header=false",
                   "csv:header=false:label=off", "csv:header=false:time=true:dedup=true"):
        yield Form(f"sigrok's {output}", sigrok("-i", "wave.sr", "-O", output),
                   rate if "header=false" in output else {})

    binary = f"binary:numchannels=12:samplerate={wave.hertz}"
    for output in ("vcd", "csv"):
        yield Form(f"sigrok's {output} of raw samples",
                   sigrok("-I", binary, "-i", "wave.bin", "-O", output), channel="{}")
    yield Form("raw samples with FORMAT", samples, {"FORMAT": binary}, "{}")
    yield Form("raw samples with FORMAT and RATE", samples,
               {"FORMAT": "binary:numchannels=12"} | rate, "{}")
    csv = f"csv:samplerate={wave.hertz}"
    yield Form("sigrok's CSV with FORMAT", sigrok("-i", "wave.sr", "-O", "csv"), {"FORMAT": csv})
    bare = sigrok("-i", "wave.sr", "-O", "csv:header=false:label=off")
    yield Form("a bare CSV with FORMAT", bare, {"FORMAT": csv}, "{}")
    yield Form("a CSV that needs FORMAT", "my,title\n" + bare,
               {"FORMAT": f"{csv}:start_line=2:header=false"}, "{}")


def dump(wave: Wave, scale: str = "1 ns", per_second: int = 10**9, start: int = 0,
         value: str = "{}{}", codes: list[str] = PLAIN_CODES, name: str = "D{}") -> str:
    lines = [f"$timescale {scale} $end", "$scope module top $end"]
    lines += [f"$var wire 1 {code} {name.format(bit)} $end" for bit, code in enumerate(codes)]
    lines += ["$upscope $end", "$enddefinitions $end"]
    last = ~wave.rows[0][1]
    for at, bits in wave.times(per_second):
        lines.append(f"#{start + at}")
        lines += [value.format(bits >> bit & 1, code) for bit, code in enumerate(codes)
                  if (bits ^ last) >> bit & 1]
        last = bits
    return "\n".join(lines) + "\n"


def vector_dump(wave: Wave, span: str) -> str:
    return f"$timescale 1ns $end $var reg 12 ! bus{span} $end $enddefinitions $end\n" + \
        "".join(f"#{at} b{bits:b} !\n" for at, bits in wave.times(10**9))


def vcd_forms(wave: Wave) -> Iterator[Form]:
    plain = dump(wave)
    head, body = plain.split("$enddefinitions $end\n")
    unknown = "".join(f"x{code}\n" for code in PLAIN_CODES)

    def declaring(more: str, text: str = body) -> str:
        return f"{head}{more}\n$enddefinitions $end\n{text}"

    def at_each_time(more: str) -> str:
        return re.sub(r"(?m)^#\d+$", lambda time: f"{time[0]}\n{more}", body)

    yield Form("VCD", plain)
    yield Form("VCD with FORMAT", plain, {"FORMAT": "vcd"})
    yield Form("VCD in units of 100 ps", dump(wave, "\n\t100ps\n", 10**10))
    yield Form("VCD in picoseconds that starts late", dump(wave, "1 ps", 10**12, 10**17))
    yield Form("VCD with no last line end", plain.rstrip())
    yield Form("VCD with CRLF and a BOM", "\ufeff" + plain.replace("\n", "\r\n"))
    yield Form("VCD with odd codes", dump(wave, codes=ODD_CODES))
    yield Form("VCD with vectors of one bit", dump(wave, value="b{} {}", name="D{} [0:0]"))
    yield Form("VCD with bit selects", dump(wave, name="bus [{}]"), channel="bus[{}]")
    yield Form("VCD with spaces in names", dump(wave, name="Channel {}"), channel="Channel {}")
    yield Form("VCD with one vector", vector_dump(wave, " [11:0]"), channel="bus[{}]")
    yield Form("VCD with a vector that has no range", vector_dump(wave, ""), channel="bus[{}]")
    yield Form("VCD that starts unknown", declaring("", f"$dumpvars\n{unknown}$end\n{body}"))
    yield Form("VCD with first levels before any time",
               declaring("", body.replace("#0", "$dumpvars").replace("#", "$end #", 1)))
    yield Form("VCD with real variables",
               declaring("$var real 64 ? volts $end", at_each_time("r3.3e0 ?")))
    twins = re.sub(r"wire 1 (\w)", r"wire 1 \1\1", head.replace("top", "other"))
    yield Form("VCD with equal names in two scopes", declaring(twins), channel="top.D{}")


def table(wave: Wave, caption: str, time: Callable[[int], str], name: str = "D{}",
          separator: str = ",") -> str:
    rows = [[caption, *map(name.format, range(12))]]
    rows += [[time(at), *(str(bits >> bit & 1) for bit in range(12))]
             for at, bits in wave.times(10**9)]
    return "".join(separator.join(row) + "\n" for row in rows)


def seconds(ns: int) -> str:
    return f"{ns / 1e9:.9f}"


def iso_time(ns: int) -> str:
    whole, part = divmod(ns + 999_900_000, 10**9)
    second = datetime(2025, 12, 31, 23, 59, 59) + timedelta(seconds=whole)
    return f"{second.isoformat()}.{part:09}+01:00"


def table_forms(wave: Wave) -> Iterator[Form]:
    plain = table(wave, "Time [s]", seconds)
    yield Form("Logic 2's CSV", table(wave, "Time [s]", seconds, "Channel {}"), {}, "Channel {}")
    yield Form("Logic 2's CSV with FORMAT", plain, {"FORMAT": "csv:column_formats=t,12l"})
    yield Form("Logic 2's CSV with a trigger", table(wave, "Time [s]",
                                                     lambda ns: seconds(ns - 1_234_567)))
    yield Form("Logic 2's CSV with dates", table(wave, "Time [s]", iso_time))
    yield Form("Logic 1's CSV", table(wave, "Time[s]", lambda ns: f"{ns / 1e9:.15f}", "D{}", ", "))
    yield Form("Logic 1's CSV with sample numbers",
               table(wave, "Sample", lambda ns: str(round(ns * wave.hertz / 1e9)), "D{}", ", "),
               {"RATE": str(wave.hertz)})
    yield Form("CSV in nanoseconds", table(wave, "Time(ns)", str))
    yield Form("CSV with CRLF, a BOM and no last line end",
               "\ufeff" + plain.rstrip().replace("\n", "\r\n"))
