"""A replay with the fix decides what a finding is worth, and vpanel says when it cannot tell."""
import re

import pytest

from harness import read_json, shared_paths, vpanel
from streams import (bring_up, commands, data, frame, init, lines_of, over_i2c, replay, save, scene,
                     swap)

OLED, SH, GREY = "ssd1306-128x64", "sh1106-128x64", "ssd1327-128x128"
ON = "cmd AF\nwait 200ms\n"


def summary(report):
    return [(f["severity"], f["id"], f["proved"], f.get("cause")) for f in report["findings"]]


def serious(report):
    return [(f["severity"], f["id"]) for f in report["findings"] if f["severity"] != "note"]


def showing(rows, panel=OLED):
    return init(panel) + "".join(map(data, lines_of(panel, rows))) + ON


def test_the_same_fault_is_an_error_only_if_the_fix_changes_the_picture():
    symmetric = [row[:64] + row[63::-1] for row in scene(OLED)]
    for rows, severity in ((scene(OLED), "error"), (symmetric, "warning")):
        report = replay(swap(showing(rows), "A1", "A0"), OLED)
        assert summary(report) == [(severity, "mirrored", True, None)]
        assert ("is mirrored" in report["findings"][0]["message"]) == (severity == "error")


def test_consequences_are_listed_under_their_cause_and_other_faults_are_not():
    script = swap(swap(bring_up(OLED), "20 00", ""), "DA 12", "DA 02")
    assert summary(replay(script, OLED)) == [
        ("error", "com-pins-mismatch", True, None), ("error", "addressing-mode", True, None),
        ("note", "uninitialised-ram", True, "addressing-mode")]
    lines = vpanel("replay", "traffic.bus", "--panel", OLED).stderr.splitlines()
    assert lines[-2] == "  fix: send 20 00" and lines[-1].startswith("  consequence, line ")


def test_faults_that_hide_each_other_are_all_errors():
    script = swap(swap(swap(bring_up(OLED), "8D 14", ""), "AF", ""), "D3 00", "D3 08")
    assert summary(replay(script, OLED)) == [
        ("error", name, True, None)
        for name in ("charge-pump-off", "display-never-on", "row-offset")]


def test_a_setting_that_is_sent_twice_is_fixed_in_both_places():
    wrong = swap(init(OLED), "DA 12", "DA 02")
    assert summary(replay(wrong * 2 + frame(OLED) + ON, OLED)) == [
        ("error", "com-pins-mismatch", True, None)]


def test_an_edit_works_behind_control_bytes_for_single_commands():
    script = re.sub(r"(?m)^cmd (.*)", lambda line: "i2c 3C 80 " + " 80 ".join(line[1].split()),
                    swap(bring_up(OLED), "A8 3F", "A8"))
    assert summary(replay(over_i2c(script), OLED))[0] == ("error", "missing-argument", True, None)


def test_a_fix_that_no_replay_can_test_says_so():
    assert summary(replay("clock spi 8MHz\n" + bring_up(SH), SH)) == [
        ("warning", "clock-too-fast", False, None)]
    assert "fix (not proved): " in vpanel("replay", "traffic.bus", "--panel", SH).stderr


def test_faults_at_both_ends_of_long_traffic_are_judged():
    bytewise = "".join(data([value]) for line in lines_of(OLED, scene(OLED)) for value in line)
    script = (swap(bring_up(OLED), "A1", "A0") + (commands("21 00 7F, 22 00 07") + bytewise) * 24
              + "cmd 21 10 20 22 02 04\n" + data(range(1, 49)))
    assert summary(replay(script, OLED)) == [
        ("error", "mirrored", True, None), ("error", "window-size", True, None)]


@pytest.mark.parametrize("old, new", [("A1", "A0"), ("DA 12", "DA 02"), ("D3 00", "D3 08"),
                                      ("20 00", ""), ("21 00 7F", "21 00 80")])
def test_nothing_calls_a_matching_picture_wrong(old, new):
    script = swap(bring_up(OLED), old, new)
    assert serious(replay(script, OLED, "--look", "levels", "--png", "own.png"))
    findings = replay(script, OLED, "--expect", "own.png")["findings"]
    assert [f for f in findings if f["severity"] == "error" or ", so " in f["message"]] == []


def test_a_match_does_not_excuse_a_later_fault():
    script = bring_up(OLED) + "cmd DA 02\nwait 1s\n"
    report = replay(script, OLED, "--at", "100ms", "--expect", save(scene(OLED)), status=1)
    assert report["compare"]["match"] and serious(report) == [("error", "com-pins-mismatch")]


def test_an_error_on_a_guessed_panel_holds_on_every_plausible_one():
    assert serious(replay(swap(bring_up(OLED), "AF", ""), None)) == [("error", "display-never-on")]
    # Without a charge pump command, it is also a right init for an SSD1309.
    [finding] = replay(swap(bring_up(OLED), "8D 14", ""), None)["findings"]
    assert (finding["severity"], finding["id"]) == ("warning", "charge-pump-off")
    assert OLED in finding["message"] and "ssd1309-128x64" in finding["message"]
    assert "--panel" in finding["fix"]


def test_an_init_that_survives_without_its_control_byte_gets_a_warning():
    script = ("wait 100ms\ni2c 3C AE 00 10 D5 40 A8 3F D3 00 80 8D 14 20 00 A1 C8 DA 12 81 CF "
              "9D F1 DB 40 A4 A6 2E AF\n"
              + over_i2c("".join(map(data, lines_of(OLED, scene(OLED))))) + "wait 200ms\n")
    assert serious(replay(script, OLED))[0] == ("warning", "i2c-control-byte")


def test_a_right_argument_is_not_blamed_for_an_unknown_command_after_it():
    report = replay(swap(bring_up(OLED), "8D 14", "8D 14 D9 22 D8 30"), OLED)
    assert "missing-argument" not in [finding["id"] for finding in report["findings"]]


def test_glass_that_is_not_built_in_gets_no_error():
    script = (swap(init(OLED), "A8 3F", "A8 37") + commands("21 08 77, 22 00 06")
              + data([0x81] * 112 * 7) + ON)
    assert {severity for severity, _ in serious(replay(script, None))} <= {"warning"}
    assert serious(replay(script, OLED))[0][0] == "error"


def with_data_arguments(text, pixels=2000):
    """Each command's arguments go with D/C high, and pixels follow the last."""
    lines = [f"cmd {command[:2]}\n" + (f"data{command[2:]}\n" if command[2:] else "")
             for command in text.split(", ")]
    return "".join(lines) + data([0xF8, 0x1F] * (pixels // 2)) + "wait 100ms\n"


SSD1322 = "ssd1322-256x64"
SSD1322_INIT = "FD 12, AE, CA 3F, A2 00, A1 00, A0 14 11, AB 01, B9, A6, AF, 15 1C 5B, 75 00 3F, 5C"
GREY_FRAME = with_data_arguments(SSD1322_INIT, 8192)


@pytest.mark.parametrize("name, script", [
    ("argument-as-command", commands(SSD1322_INIT) + data([0xF8, 0x1F] * 4096)),
    ("data-lost", GREY_FRAME.replace("cmd 5C\n", "")),
    ("missing-argument", GREY_FRAME.replace("data 14 11", "data 14")),
    ("incomplete-column", GREY_FRAME + with_data_arguments("15 20 23, 75 08 11, 5C", 70))],
    ids=lambda value: value[:20])
def test_faults_on_a_chip_that_takes_arguments_as_data(name, script):
    assert replay(GREY_FRAME, SSD1322)["findings"] == []
    assert summary(replay(script, SSD1322))[0] == ("error", name, True, None)


def behind_expander(address, *values):
    """An HD44780 on a PCF8574: each nibble is strobed with bit 2, and bit 3 is the backlight."""
    return "".join(f"i2c {address} {nibble | 8 | strobe | is_text:02X}\n"
                   for is_text, value in values for nibble in (value & 0xF0, value << 4 & 0xF0)
                   for strobe in (0, 4, 0))


CHARACTER_LCD = [*((0, value) for value in (0x33, 0x32, 0x28, 0x0C, 0x06, 0x01, 0x80)),
                 *((1, value) for value in b"Hello, world")]

# From each chip's datasheet: its start-up sequence, and then pixels.
UNKNOWN = {
    "ST7735": with_data_arguments(
        "01, 11, B1 01 2C 2D, B2 01 2C 2D, B4 07, C0 A2 02 84, C1 C5, C2 0A 00, C5 0E, 20, 36 C8, "
        "3A 05, 13, 29, 2A 00 00 00 7F, 2B 00 00 00 9F, 2C"),
    "ST7735 at its defaults": with_data_arguments("01, 11, 3A 05, 29, 2C"),
    "ILI9341": with_data_arguments(
        "01, C0 23, C1 10, C5 3E 28, C7 86, 36 48, 3A 55, B1 00 18, B6 08 82 27, 26 01, 11, 29, "
        "2A 00 00 00 EF, 2B 00 00 01 3F, 2C"),
    "SSD1351": with_data_arguments(
        "FD 12, FD B1, AE, B3 F1, CA 7F, A0 74, A1 00, A2 00, B5 00, AB 01, B1 32, BE 05, A6, "
        "C1 C8 80 C8, C7 0F, B4 A0 B5 55, B6 01, AF, 15 00 7F, 75 00 7F, 5C"),
    "SSD1680": with_data_arguments(
        "12, 01 27 01 00, 11 03, 44 00 0F, 45 00 00 27 01, 3C 05, 18 80, 4E 00, 4F 00 00, 24")
    + with_data_arguments("22 F7, 20", 2),
    "SSD1331": commands("AE, A0 72, A1 00, A2 00, A4, A8 3F, AD 8E, B0 0B, B1 31, B3 F0, 8A 64, "
                        "8B 78, 8C 64, BB 3A, BE 3E, 87 06, 81 91, 82 50, 83 7D, AF, 15 00 5F, "
                        "75 00 3F") + data([0xF8, 0x1F] * 6144),
    "PCD8544": commands("21, BF, 04, 14, 20, 0C") + "".join(
        commands(f"{0x40 + bank:02X}, 80") + data([0x81] * 84) for bank in range(6)),
    "HD44780": "".join(data([value]) if is_text else f"cmd {value:02X}\n"
                       for is_text, value in [(0, 0x38), *CHARACTER_LCD[3:]]),
    "HD44780 at 27": behind_expander("27", *CHARACTER_LCD),
    "HD44780 at 3F": behind_expander("3F", *CHARACTER_LCD),
}


@pytest.mark.parametrize("panel", [None, OLED, "ssd1322-256x64", "st7528-160x100"])
@pytest.mark.parametrize("chip", UNKNOWN)
def test_a_chip_that_is_not_modelled_gets_no_advice(chip, panel):
    findings = replay(UNKNOWN[chip], panel)["findings"]
    assert [(f["severity"], f["id"]) for f in findings] == [("warning", "unknown-controller")]


@pytest.mark.parametrize("script", [
    "cmd 8D 14 20 00 A1 C8 AF\ndata FF 81 FF\n", "cmd 8D 14 AF 40\ndata FF 81 FF\n",
    "cmd FF 21 00 7F 22 00 07 81 20 48\n" + data([1] * 1024)],
    ids=["a short init", "a shorter one", "a capture that starts inside a command"])
def test_little_traffic_is_no_sign_of_an_unknown_chip(script):
    assert "unknown-controller" not in [f["id"] for f in replay(script, OLED)["findings"]]


OTHER_DEVICES = {
    "a compass": "i2c 1E 00 70\ni2c 1E 01 A0\ni2c 1E 02 00\ni2c 1E 03\ni2c-read 1E 6\n",
    "an EEPROM": "i2c 50 00 AE 12\ni2c 50 40" + " 55" * 32 + "\n",
    "a second display": over_i2c(bring_up(OLED), "3D"),
    "a character LCD": behind_expander("3F", *CHARACTER_LCD),
    "a port expander": "i2c 3E 00 FF\ni2c 3E 01 0F\n",
}


@pytest.mark.parametrize("device", OTHER_DEVICES)
def test_other_devices_on_the_bus_get_no_advice(device):
    display, other = over_i2c(bring_up(OLED)), OTHER_DEVICES[device]
    assert replay(display + other, OLED)["findings"] == []
    assert replay(other + display, OLED, "--address", "3C")["findings"] == []


def run_case(folder, script, with_picture, status=None):
    case = read_json(folder / "case.json")
    vpanel("replay", folder / script, "--panel", case["panel"], *case.get("options", []),
           *(["--expect", folder / "expected.png"] if with_picture else []),
           "--report", "report.json", status=status)
    return read_json("report.json")


@pytest.mark.parametrize("folder", shared_paths("reported/*-*"))
def test_reported_bugs_are_placed_on_their_line(folder):
    case = read_json(folder / "case.json")
    report = run_case(folder, "traffic.bus", case["needs_picture"])
    first = [f for f in report["findings"] if f["severity"] != "note"][:1]
    places = first or report["compare"]["repair"]
    assert places and all(int(place["where"].split()[1]) in case["lines"] for place in places)
    assert serious(run_case(folder, "fixed.bus", True, status=0)) == []


@pytest.mark.parametrize("folder", shared_paths("working/*-*"))
def test_working_drivers_pass(folder):
    report = run_case(folder, "traffic.bus", True, status=0)
    assert report["compare"]["match"] and all(kind != "error" for kind, _ in serious(report))


@pytest.mark.parametrize("folder", shared_paths("relatives/*-*"))
def test_drivers_for_related_chips_get_no_error(folder):
    assert all(kind != "error" for kind, _ in serious(run_case(folder, "traffic.bus", False)))
