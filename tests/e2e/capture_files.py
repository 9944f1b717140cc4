"""Writes traffic as the files that analyzers save, after the layouts of their own writers.

A trace is a list of names and a list of samples, each a tuple of levels. The tests, the fuzzer's
seeds and the benchmarks all start from these.
"""
import io
import json
import struct
import zipfile
from typing import NamedTuple

RATE = 2_000_000
SETUP = bytes.fromhex("AE A8 3F D3 00 40 A1 C8 DA 12 81 7F A4 A6 D5 80 8D 14 AF")


class Trace(NamedTuple):
    names: list
    samples: list

    def changes(self):
        """(sample number, levels) of the first sample, each change, and the last."""
        return [(at, levels) for at, levels in enumerate(self.samples)
                if at in (0, len(self.samples) - 1) or levels != self.samples[at - 1]]

    def toggles(self, channel):
        return [at for at in range(1, len(self.samples))
                if self.samples[at][channel] != self.samples[at - 1][channel]]

    def numbers(self):
        return [sum(level << bit for bit, level in enumerate(levels)) for levels in self.samples]


def traffic(pages=2, width=128):
    """(is data, bytes) of a driver. Two whole pages hold every value of a byte."""
    runs = [(False, SETUP)]
    for page in range(pages):
        runs += [(False, bytes([0xB0 | page % 8, 0x00, 0x10])),
                 (True, bytes((page * 128 + x) * 7 % 256 for x in range(width)))]
    return runs


def i2c_transfers(runs):
    return [bytes([0x40 if is_data else 0x00]) + run for is_data, run in runs]


def bits_of(word, count=8):
    return [word >> bit & 1 for bit in reversed(range(count))]


def i2c_trace(runs):
    samples = [(1, 1)] * 10
    for transfer in i2c_transfers(runs):
        samples += [(1, 0)] * 2
        for bit in [bit for byte in b"\x78" + transfer for bit in bits_of(byte) + [0]] + [0]:
            samples += [(0, samples[-1][1]), (0, bit), (0, bit), (1, bit), (1, bit)]
        samples += [(1, 1)] * 20
    return Trace(["SCL", "SDA"], samples)


def spi_trace(runs):
    samples = [(0, 0, 0, 1)] * 10
    for is_data, run in runs:
        dc = int(is_data)
        for bit in [bit for byte in run for bit in bits_of(byte)]:
            samples += [(0, bit, dc, 0)] * 2 + [(1, bit, dc, 0)] * 2
        samples += [(0, 0, dc, 0)] + [(0, 0, dc, 1)] * 20
    return Trace(["CLK", "MOSI", "DC", "CS"], samples)


def archive(members, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as writer:
        for name, content in members.items():
            writer.writestr(zipfile.ZipInfo(name), content, method)
    return file.getvalue()


def lines(*parts):
    return "".join(line + "\n" for part in parts for line in part)


def joined(cells, separator=","):
    return separator.join(map(str, cells))


def sigrok_metadata(names, unit=1, rate="2 MHz"):
    return lines(["[global]", "sigrok version=0.5.2", "", "[device 1]", "capturefile=logic-1",
                  "total probes=8", f"samplerate={rate}"],
                 [f"probe{bit + 1}={name}" for bit, name in enumerate(names)], [f"unitsize={unit}"])


def sigrok_session(trace, unit=1, chunk=1001, method=zipfile.ZIP_DEFLATED):
    data = b"".join(number.to_bytes(unit, "little") for number in trace.numbers())
    chunks = {f"logic-1-{at // chunk + 1}": data[at:at + chunk]
              for at in reversed(range(0, len(data), chunk))} if chunk else {"logic-1": data}
    return archive({"version": "2", **chunks, "metadata": sigrok_metadata(trace.names, unit)},
                   method)


def dsview_session(trace):
    members = {"header": lines(
        ["[version]", "version = 3", "[header]", "device mode = 0",
         f"total samples = {len(trace.samples)}", "total blocks = 2", "samplerate = 2 MHz"],
        [f"probe{2 * bit} = {name}" for bit, name in enumerate(trace.names)])}
    for bit in range(len(trace.names)):
        text = joined((levels[bit] for levels in reversed(trace.samples)), "")
        plane = int(text, 2).to_bytes(len(text) // 8 + 9, "little")
        members.update({f"L-{2 * bit}/0": plane[:101], f"L-{2 * bit}/1": plane[101:]})
    return archive(members, zipfile.ZIP_STORED)


def saleae_run(length):
    groups = [(length - 1) >> 7 * i & 0x7F for i in reversed(range(8))]
    while len(groups) > 1 and groups[0] == 0 and groups[1] < 0x40:
        groups.pop(0)
    return bytes(group | (0 if i + 1 == len(groups) else 0x80 if i else 0x40)
                 for i, group in enumerate(groups))


def saleae_session(trace, version=2, analyzers=()):
    members = {"meta.json": json.dumps({"version": 15, "data": {
        "analyzers": analyzers, "rowsSettings": [
            {"name": name, "channel": {"type": "Digital", "deviceChannel": bit}}
            for bit, name in enumerate(trace.names)]}})}
    length = len(trace.samples)
    bounds = [(begin, min(begin + 1500, length)) for begin in range(0, length, 1500)]
    for bit in range(len(trace.names)):
        member = b"<SALEAE>" + struct.pack("<iiBdQdBBQ", version, 100, 1, RATE, 0, 0, 0, 0,
                                           len(bounds))
        toggles = trace.toggles(bit)
        for begin, end in bounds:
            marks = [begin] + [at for at in toggles if begin < at < end] + [end]
            runs = b"".join(saleae_run(b - a) for a, b in zip(marks, marks[1:]))
            level = trace.samples[begin][bit]
            if version == 1:
                member += struct.pack("<6Q", begin, end, end - begin, RATE, 1, len(runs)) + runs
                member += struct.pack("<QQQI", 1, 0, 0, level)
            else:
                member += struct.pack("<QQHQ", begin, end, level, len(runs)) + runs
        members[f"digital-{bit}.bin"] = member
    return archive(members, zipfile.ZIP_STORED)


def saleae_binary(trace, version=0):
    """The files of the folder. The trigger is a millisecond in."""
    files = {}
    for bit, level in enumerate(trace.samples[0]):
        times = [at / RATE - 1e-3 for at in [0, len(trace.samples)] + trace.toggles(bit)]
        head = struct.pack("<QId", 1, level, RATE) if version else struct.pack("<I", level)
        files[f"digital_{bit}.bin"] = b"<SALEAE>" + struct.pack("<ii", version, 0) + head + \
            struct.pack(f"<ddQ{len(times) - 2}d", *times[:2], len(times) - 2, *times[2:])
    return files


def kingst_session(trace):
    names = joined((f"<chnShowName{bit}>{name}</chnShowName{bit}>"
                    for bit, name in enumerate(trace.names)), "")
    file = f'<?xml version="1.0"?>\r\n<settings><global>{names}</global></settings>\r\n'.encode()
    file += b"kvdat\0\0\0" + struct.pack("<4Q", len(trace.samples), RATE, 0, 16)
    for bit, level in enumerate(trace.samples[0]):
        numbers = [1] * level + trace.toggles(bit) + [len(trace.samples)]
        file += b"##D\0" + struct.pack("<IQ", bit, len(numbers))
        file += b"".join(number.to_bytes(5, "little") for number in numbers)
    return file


def vcd(trace, writer="sigrok"):
    """In the habits of sigrok, Wokwi, simavr, Icarus, Verilator or ChronoVu."""
    count = len(trace.names)
    ids = {"chronovu": "0123", "verilator": ["b", "#$", "1!", "r"]}.get(writer, '!"#$')
    high = "z" if writer == "icarus" and count == 2 else "1"
    head = [f"$version {writer} $end", "$timescale\n\t1ps\n$end" if writer == "icarus"
            else "$timescale 1 ns $end", "$scope module logic $end"]
    if writer == "verilator":
        head += [" $scope module $unit $end", "  $var wire  8 % mem(3) [7:0] $end",
                 "  $var real 64 & volts $end", " $upscope $end"]
    head += [f"$var wire 1 {ids[bit]} {name} $end" for bit, name in enumerate(trace.names)]
    head += ["$upscope $end", "$enddefinitions $end"]
    if writer in ("simavr", "icarus"):
        head += ["#0", "$dumpvars"] + [f"x{ids[bit]}" for bit in range(count)] + ["$end"]
    body, last = [], trace.samples[0] if writer == "wokwi" else [None] * count
    for at, levels in trace.changes():
        time = f"#{(at + 1) * (500_000 if writer == 'icarus' else 500)}"
        moved = [f"{high if level else 0}{ids[bit]}" for bit, level in enumerate(levels)
                 if level != last[bit]]
        if writer == "wokwi":
            body += [line for change in reversed(moved) for line in (time, change)] or [time]
        elif writer == "sigrok":
            body += [" ".join([time] + moved)]
        else:
            body += [time] + moved + ["b101 %", "r1.5 &"] * (writer == "verilator" and at % 7 == 0)
        last = levels
    return lines(head, body).replace("\n", "\r\n" if writer == "chronovu" else "\n")


def timed_csv(trace, heading="Time [s]", time="{:.9f}".format, separator=",", above=()):
    return lines(above, [joined([heading] + trace.names, separator)],
                 (joined([time(at / RATE - 1e-3), *levels], separator)
                  for at, levels in trace.changes()))


def iso_time(seconds):
    """Just before midnight, so that the date changes."""
    nanoseconds = round(seconds * 1e9)
    day = "2023-12-31T23:59:59" if nanoseconds < 0 else "2024-01-01T00:00:00"
    return f"{day}.{nanoseconds % 10**9:09d}+02:00"


def dsview_csv(trace, mark="."):
    return timed_csv(trace, "Time(s)", lambda time: f"{time + 1e-3:.9g}".replace(".", mark), above=[
        "; CSV, generated by libsigrok4DSL 0.2.0 on Tue Oct 18 11:27:46 2022",
        f"; Channels ({len(trace.names)}/16)", "; Sample rate: 2 MHz",
        "; Sample count: 9 K Samples"])


def sigrok_csv(trace, heading="units", timed=False):
    """`heading` is sigrok's option `label`."""
    names = {"units": ["logic"] * len(trace.names), "channel": trace.names}.get(heading)
    time = ["nanoseconds" if heading == "units" else "Time"] * timed
    rows = [((at + 1) * 500, *levels) for at, levels in trace.changes()] if timed else trace.samples
    return lines(["; CSV generated by libsigrok 0.5.2", "; from Demo driver on Mon Jan  1 2024",
                  f"; Channels ({len(trace.names)}/8): {joined(trace.names, ', ')}",
                  "; Samplerate: 2 MHz"],
                 [joined(time + names)] if names else [], map(joined, rows))


def waveforms_csv(trace, raw=False):
    above = [f"#Digilent WaveForms Logic Analyzer {'Raw Data' if raw else 'Acquisition'}",
             "#Device Name: Discovery2", "#Sample rate: 2e+06Hz", f"#Samples: {len(trace.samples)}",
             "", joined(["Time (s)"] + (["Data"] if raw else ["Bus"] + trace.names), "\t")]
    return lines(above, (
        joined([f"{at / RATE - 1e-3:.9g}"] +
               ([number] if raw else ["X" if at < 50 else f"h{number:02X}", *trace.samples[at]]),
               "\t")
        for at, number in enumerate(trace.numbers())))


LEVEL_FORMATS = {
    "sigrok.sr": sigrok_session,
    "sigrok-wide.sr": lambda trace: sigrok_session(trace, unit=5),
    "sigrok-old.sr": lambda trace: sigrok_session(trace, 2, None, zipfile.ZIP_STORED),
    "dsview.dsl": dsview_session,
    "saleae-1.sal": lambda trace: saleae_session(trace, 1),
    "saleae-2.sal": saleae_session,
    "kingst.kvdat": kingst_session,
    **{f"{writer}.vcd": lambda trace, writer=writer: vcd(trace, writer)
       for writer in ("sigrok", "wokwi", "simavr", "icarus", "verilator", "chronovu")},
    "logic2.csv": timed_csv,
    "logic2-iso.csv": lambda trace: timed_csv(trace, time=iso_time),
    "logic1.csv": lambda trace: timed_csv(trace, "Time[s]", "{:.15f}".format, ", "),
    "logic1-samples.csv": lambda trace: timed_csv(trace, "Sample",
                                                  lambda t: round(t * RATE) + 2000),
    "dsview.csv": dsview_csv,
    "dsview-comma.csv": lambda trace: dsview_csv(trace, ","),
    "sigrok.csv": sigrok_csv,
    "sigrok-unlabelled.csv": lambda trace: sigrok_csv(trace, "off"),
    "sigrok-timed.csv": lambda trace: sigrok_csv(trace, timed=True),
    "sigrok-named.csv": lambda trace: sigrok_csv(trace, "channel", timed=True),
    "waveforms.csv": waveforms_csv,
    "waveforms-raw.csv": lambda trace: waveforms_csv(trace, raw=True),
}


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content
