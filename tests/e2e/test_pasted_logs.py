"""Logs, dumps and instruments' tables, what is refused, and the shared cases."""
import random

import pytest

from harness import ROOT, levels, lit, read_json, shared_paths, vpanel
from paste_files import FORMS, INIT, LOGS, OPEN, SCRIPT_OF_I2CSET, i2c_levels, octal, transfers

FRAME = random.Random(3).randbytes(512)
PIXELS = {(at % 128, at // 128 * 8 + bit) for at, byte in enumerate(FRAME) for bit in range(8)
          if byte >> bit & 1}


def replay(folder, text, *options, status=0):
    result = vpanel("replay", "-", "--panel", "ssd1306-128x32", "--look", "levels", "--png",
                    folder / "out.png", "--report", folder / "out.json", *options, stdin=text,
                    status=status)
    findings = read_json(folder / "out.json")["findings"]
    return result.stderr, [f["id"] for f in findings if f["severity"] != "note"]


def listed(text):
    result = vpanel("decode", "-", "--format", "bus", stdin=text)
    return [line.split("#")[0].strip() for line in result.stdout.splitlines()
            if line.startswith("i2c")]


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_frame(form, tmp_path):
    _, findings = replay(tmp_path, FORMS[form](transfers(FRAME)))
    assert findings == []
    assert lit(tmp_path / "out.png") == PIXELS


@pytest.mark.parametrize("form", LOGS)
def test_a_log_may_be_quoted_and_follow_much_else(form, tmp_path):
    text = "Boot: all is well so far\n" * 1000 + LOGS[form](transfers(FRAME))
    replay(tmp_path, "".join(f"> {line}\r\n" for line in text.splitlines()))
    assert lit(tmp_path / "out.png") == PIXELS


def test_a_cut_transfer_is_the_gap_of_the_log(tmp_path):
    text = OPEN + "".join(
        f'write(3, "{octal(data[:32])}"{"..." * (len(data) > 32)}, {len(data)}) = {len(data)}\n'
        for data in transfers(FRAME, 128))
    said, findings = replay(tmp_path, text)
    assert "4 transfers are cut short" in said and "line 5" in said and "-s 9999" in said
    assert findings == []
    assert lit(tmp_path / "out.png") == {(x, y) for x, y in PIXELS if x < 31}


def test_a_cut_init_is_not_blamed_and_does_not_pass(tmp_path):
    text = OPEN + f'write(3, "\\0{octal(INIT[:7])}"..., 26) = 26\nwrite(3, "\\0\\257", 2) = 2\n'
    assert replay(tmp_path, text)[1] == []
    assert "could not be read" in replay(tmp_path, text, "--fail-on", "error", status=2)[0]


def test_a_broken_row_of_a_dump_is_named(tmp_path):
    text = LOGS["hex"](transfers(FRAME)).replace("7F 22 00 03", "7F 22 WiFi is up")
    assert "the first in line 2" in replay(tmp_path, text)[0]


def test_the_wrong_address_of_a_linux_log_is_the_drivers(tmp_path):
    text = LOGS["ftrace"](transfers(FRAME)).replace("a=03c", "a=078")
    assert "wrong-i2c-address" in replay(tmp_path, text)[1]


def test_a_shell_script_has_variables_functions_and_loops():
    assert listed(SCRIPT_OF_I2CSET) == [
        "i2c 3C 00 AE", "i2c 3C 00 A8", "i2c 3C 00 3F", "i2c 3C 40 01 02", "i2c 3C 40 01 02",
        "i2c 3C 00 02 08 09", "i2c 3C 40 FE FF 00", "i2c 3C 40 07 07"]


@pytest.mark.parametrize("content, words", [
    (b"\0\0\0\0\0\0\0\x01\x49" + bytes(400), "fst2vcd"),
    (b"\x89PNG\r\n\x1a\n\0\0", "a picture"),
    (b"\x1f\x8b\x08\0", "unpack"),
    (b"void setup() { display.begin(0x3C); }\n", "vpanel cc"),
    (b"[09:15:02][C][i2c.idf:021]: Running setup\n", "VERY_VERBOSE"),
    (OPEN.encode() + b"ioctl(3, _IOC(_IOC_NONE, 0x7, 0x7, 0), 0x7ffd) = 1\n", "vpanel run"),
    (b"12 9F 33 71 E4\n55 6A 7B 19 2C\n", "a hex dump"),
    (b"$ make\nA bad face, a dead bee: add 3C or 78.\nS 12 is [A1+] so\n", "no traffic in it"),
])
def test_a_refusal_says_what_the_file_looks_like(content, words, tmp_path):
    (tmp_path / "file").write_bytes(content)
    assert words in vpanel("replay", tmp_path / "file", status=2).stderr


@pytest.mark.parametrize("name", ["LICENSE", "CMakeLists.txt", "scripts/lint", "emu/base/text.c",
                                  "docs/architecture.md", "panels/ssd1306-128x64.json",
                                  "tests/e2e/harness.py", "emu/base/json.c"])
def test_ordinary_text_is_not_traffic(name):
    assert "it looks like" in vpanel("replay", ROOT / name, status=2).stderr


@pytest.mark.parametrize("folder", shared_paths("pasted/[a-z]*"))
def test_shared_case(folder, tmp_path):
    case = read_json(folder / "case.json")
    vpanel("replay", folder / case["file"], *case["options"], "--look", "levels", "--png",
           tmp_path / "out.png", "--report", tmp_path / "out.json")
    findings = read_json(tmp_path / "out.json")["findings"]
    if case["check"] == "picture":
        assert [f["id"] for f in findings if f["severity"] == "error"] == []
        assert levels(tmp_path / "out.png") == levels(folder / "expected.png")
    elif case["check"] == "finding":
        places = [(f["id"], f["where"]) for f in findings]
        assert (case["finding"], f"line {case['line']}") in places
    else:
        assert {f["id"] for f in findings if f["severity"] != "note"} <= {"unknown-controller"}


SHORT = [bytes.fromhex("00 21 3A 3E 22 01 01"), bytes.fromhex("40 06 49 49 29 1E")]
SHORT_LISTED = ["i2c 3C " + data.hex(" ").upper() for data in SHORT]


@pytest.mark.parametrize("names", ["scl,sda", "a,b"])
def test_a_short_simulation_that_clears_the_bus_is_i2c(names):
    steps = [(1, 1), *[(0, 1), (0, 1), (1, 1), (1, 1)] * 9, *i2c_levels(SHORT)]
    assert listed(names + "\n" + "".join(f"{a},{b}\n" for a, b in steps)) == SHORT_LISTED


def test_a_short_simulation_may_end_before_its_stop():
    steps = i2c_levels(SHORT[:1])[:-8]
    assert listed("scl,sda\n" + "".join(f"{a},{b}\n" for a, b in steps)) == SHORT_LISTED[:1]


def test_pulseview_may_list_a_start_after_its_address():
    assert listed("".join(f"{n}-{n} I²C: Address/data: {text}\n" for n, text in [
        (5, "Address write: 3C"), (4, "Start"), (6, "Data write: 00"), (7, "Data write: AF"),
        (8, "Stop")])) == ["i2c 3C 00 AF"]


def export(address, packets):
    """The host pauses after each byte, so the gap between transfers is only 1.4 times as long."""
    text, time = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n", 0
    for packet, data in zip(packets, SHORT * 2):
        time += 40e-6
        for byte in data:
            time += 100e-6
            text += f"{time:.6f},{packet},{address},0x{byte:02X},Write,ACK\n"
    return text


@pytest.mark.parametrize("packets", [[""] * 4, [0, 1, "", ""]])
def test_transfers_with_no_packet_id_are_split(packets):
    assert listed(export("0x3C", packets)) == SHORT_LISTED * 2


def test_7e_is_an_address_with_8_bits():
    assert listed(export("0x7E", range(2))) == [line.replace("3C", "3F") for line in SHORT_LISTED]


def test_a_few_updates_in_page_mode_get_the_usual_panel():
    text = "3C 00 B3 04 12\n3C 40 7F 09 19 29 46\n3C 00 B5 00 11\n3C 40 7F 09 09 09 06\n"
    assert "usual set-up of ssd1306-128x64 " in vpanel("replay", "-", stdin=text).stderr
