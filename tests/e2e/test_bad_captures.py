"""A file that is damaged, foreign or past a limit gets one message with the place and cause."""
import random
import struct
import zipfile

import pytest
from capture_files import (LEVEL_FORMATS, Trace, archive, as_bytes, i2c_trace, kingst_session,
                           lines, saleae_session, sigrok_metadata, sigrok_session, timed_csv,
                           traffic, vcd)
from decoded_files import i2c_export, i2c_table, spi_export
from traffic import decode, refusal, saved

RUNS = traffic(pages=1, width=16)
TRACE = i2c_trace(RUNS)


def with_line(text, number, line):
    rows = text.splitlines()
    return lines(rows[:number - 1], [line], rows[number:])


def with_stated_size(size):
    """A session whose directory claims that much for each of 70 members."""
    file = bytearray(archive({f"logic-1-{n}": "" for n in range(1, 71)}))
    for at in range(len(file)):
        if file[at:at + 4] == b"PK\1\2":
            struct.pack_into("<I", file, at + 24, size)
    return bytes(file)


def kingst_with_count(count):
    file = kingst_session(TRACE)
    at = file.index(b"##D\0") + 8
    return file[:at] + struct.pack("<Q", count) + file[at + 8:]


CSV, VCD = timed_csv(TRACE), vcd(TRACE)
STORED = sigrok_session(TRACE, method=zipfile.ZIP_STORED)
CASES = {
    "empty": (b"", "it is empty"),
    "foreign": (random.Random(1).randbytes(3000), "any format that vpanel reads"),
    "foreign archive": (archive({"word/document.xml": "<a/>"}), "any format that vpanel reads"),
    "cut archive": (sigrok_session(TRACE)[:-40], "cut short or damaged"),
    "missing chunk": (archive({"metadata": sigrok_metadata(["SCL"]),
                               "logic-1-1": "a", "logic-1-3": "a"}),
                      "lacks member logic-1-2"),
    "wrong checksum": (STORED.replace(b"\3\3\3", b"\3\2\3", 1),
                       "damaged in member logic-1-"),
    "newer sal": (saleae_session(TRACE, 3), "File > Export Raw Data"),
    "cut kvdat": (kingst_session(TRACE)[:-7], "longer than the file"),
    "count in a kvdat": (kingst_with_count(2**61), "longer than the file"),
    "no bus": (timed_csv(Trace(["A", "B"], [(0, 0), (0, 1), (1, 1)] * 9)), "its channels (A, B)"),
    "analog": (lines(["Time [s],Channel 0", "0.000,0.017", "0.001,3.291"]), "export the digital"),
    "bad level": (with_line(CSV, 40, "-0.0009,1,2"), "line 40: channel 'SDA' has '2'"),
    "short row": (with_line(CSV, 40, "-0.0009,1"), "line 40: channel 'SDA' has nothing"),
    "long row": (with_line(CSV, 40, "-0.0009,1,1,0"), "line 40: the row has 4 cells"),
    "bad time": (with_line(CSV, 40, "soon,1,1"), "line 40: 'soon' is not a time"),
    "bad first time": (with_line(CSV, 2, "#N/A,1,1"), "line 2: '#N/A' is not a time"),
    "no first time": (with_line(CSV, 2, ",1,1"), "line 2: '' is not a time"),
    "sorted rows": (with_line(CSV, 40, "-0.001,1,1"), "line 40: time runs backwards"),
    "distant time": (with_line(CSV, 40, "1e9,1,1"), "limit of 23 days"),
    "cut vcd header": (VCD[:VCD.index("$upscope")], "ends before $enddefinitions"),
    "bad vcd change": (with_line(VCD, 30, "?!"), "line 30: '?!' is neither"),
    "vcd backwards": (with_line(VCD, 30, "#1 0!"), "line 30: time runs backwards"),
    "bad byte": (with_line(i2c_export(RUNS), 3, "0,0,0x3C,0xZZ,Write,ACK"),
                 "line 3: '0xZZ' is not a byte"),
    "wide words": (with_line(spi_export(RUNS), 3, "0.5,0,0x1234,0x00"),
                   "line 3: a word is too wide"),
    "no traffic": (lines(i2c_table(RUNS).splitlines()[:2]), "lists no I2C transfer"),
    "long line": (CSV + "1" * (1 << 21), "limit of 1 MiB"),
    "many columns": (lines([",".join("0" * 1100)] * 2), "limit of 1024 columns"),
    "many channels": ("$var wire 64 ! port $end\n" * 1100, "limit of 65536 channels"),
    "deep scopes": ("$scope module m $end\n" * 300, "limit of 256"),
    "long word": ("$comment " + "a" * 70_000, "limit of 64 KiB"),
    "wide samples": (archive({"metadata": sigrok_metadata(["A"], unit=1000)}), "limit of 128"),
    "large metadata": (archive({"metadata": " " * (17 << 20)}), "limit of 16 MiB"),
    "deep json": (archive({"meta.json": "[" * 100_000}), "meta.json is damaged"),
    "inflated size": (with_stated_size(0xFFFFFFF0), "256 GiB inflated"),
}


@pytest.mark.parametrize("name", CASES)
def test_refusal(name):
    content, cause = CASES[name]
    assert cause in refusal(content)


def test_an_unknown_channel_lists_the_known_ones():
    message = refusal(CSV, "--map", "sda=D7")
    assert "no channel 'D7' for --map sda; its channels are SCL, SDA" in message


@pytest.mark.parametrize("name", [name for name in LEVEL_FORMATS
                                  if name[-3:] not in ("csv", "vcd")])
def test_a_binary_file_that_is_cut_short_is_never_taken_for_whole(name):
    whole = as_bytes(LEVEL_FORMATS[name](TRACE))
    for size in (5, 100, len(whole) // 2, len(whole) - 30):
        decode(saved(whole[:size]), status=2)
