"""Each kind of fault, on other chips and with other bytes than the reported cases have."""
import re
from pathlib import Path

import pytest

from harness import ROOT, SHARED, needs_shared, read_json, shared_paths, vpanel
from streams import (PANELS, bring_up, commands, data, frame, i2c_capture, init, lines_of, over_i2c,
                     replay, save, scene, swap)

OLED, SMALL, SH, GREY, LCD, TOUCH = ("ssd1306-128x64", "ssd1306-64x48", "sh1106-128x64",
                                     "ssd1327-128x96", "st7528-160x100", "ssd7317-96x128")
ON = "cmd AF\nwait 200ms\n"
SCROLL = "cmd 26 00 00 07 07 00 FF 2F\n"
CPU_START = "i2c 53 00 00\ni2c 57 00 80 03 00\ni2c 57 00 80 00 00\n"


def changed(panel, old, new):
    return panel, swap(bring_up(panel), old, new)


def then(panel, more):
    return panel, bring_up(panel) + more + "wait 200ms\n"


def cut_writes(panel, size):
    return panel, re.sub(rf"(?m)^(i2c 3. 40(?: ..){{{size}}}).*", r"\1",
                         over_i2c(bring_up(panel), "3F" if panel == LCD else "3C"))


def backwards(panel):
    return panel, re.sub(r"\b[0-9A-F]{2}\b", lambda byte: "%02X" % int(
        f"{int(byte[0], 16):08b}"[::-1], 2), bring_up(panel))


def pixels(panel, seed=0):
    return sum(lines_of(panel, scene(panel, seed)), [])


def streamed(panel, length):
    body = (pixels(panel) * 2)[:length]
    return panel, init(panel) + commands(PANELS[panel][1]) + (data(body) + ON) * 3


ERRORS = [
    ("charge-pump-off", changed(SMALL, "8D 14", "8D 10")),
    ("charge-pump-off", changed(SH, "AD 8B", "AD 30")),
    ("charge-pump-off", changed(LCD, "2F", "2C")),
    ("power-sequence", changed(LCD, "AB", "")),
    *(("spi-bit-order", backwards(panel)) for panel in (OLED, SH, GREY, LCD, TOUCH)),
    ("uninitialised-ram", (OLED, init(OLED) + "data B1 00 00\ndata 00 22 00 00\n" + ON)),
    *(("extended-set-not-selected", changed(LCD, "38 05", new)) for new in ("", "38", "38 04")),
    ("extended-set-not-selected", (LCD, over_i2c(swap(bring_up(LCD), "38 05", ""), "3F"))),
    ("power-sequence", changed(LCD, "92", "92 A9")),
    *(("display-never-on", changed(panel, "AF", "")) for panel in (SH, GREY, LCD, TOUCH)),
    ("display-never-on", (OLED, init(OLED) + "cmd AF\nwait 1ms\nreset\n" + frame(OLED))),
    ("display-never-on", (OLED, "cmd AF\n" + init(OLED)[7:] + frame(OLED) + "cmd AE\nwait 1s\n")),
    ("wrong-controller", changed(GREY, "A4", "A6")),
    ("wrong-controller", then(GREY, "cmd A1 C8\n")),
    ("ram-not-shown", then(GREY, "cmd A6\n" + frame(GREY, 1))),
    ("ram-not-shown", changed(OLED, "A4", "A5")),
    ("wrong-i2c-address", (GREY, over_i2c(bring_up(GREY), "7A"))),
    ("wrong-i2c-address", (OLED, over_i2c(bring_up(OLED), "1E"))),
    ("wrong-i2c-address", (OLED, over_i2c(bring_up(OLED), "27"))),
    ("wrong-i2c-address", (LCD, over_i2c(bring_up(LCD), "3C"))),
    ("held-in-reset", (LCD, "pin RES 0\n" + over_i2c(bring_up(LCD), "3F"))),
    ("held-in-reset", (GREY, "pin RES 0\n" + init(GREY) + "pin RES 1\n" + frame(GREY) + ON)),
    ("com-pins-mismatch", changed(OLED, "DA 12", "DA 02")),
    ("com-pins-mismatch", changed(OLED, "DA 12", "DA 32")),
    ("com-pins-mismatch", changed(SH, "DA 12", "DA 02")),
    ("com-pins-mismatch", changed("ssd1306-128x32", "DA 02", "")),
    ("com-pins-mismatch", changed(GREY, "A0 51", "A0 11")),
    ("com-pins-mismatch", changed(TOUCH, "DA 12", "DA 02")),
    ("multiplex-mismatch", changed(OLED, "A8 3F", "A8 1F")),
    ("multiplex-mismatch", changed(SMALL, "A8 2F", "")),
    ("multiplex-mismatch", changed(GREY, "A8 5F", "A8 7F")),
    ("multiplex-mismatch", changed(LCD, "48 64", "48 40")),
    ("multiplex-mismatch", changed(TOUCH, "A8 5F", "A8 3F")),
    ("row-offset", changed(OLED, "D3 00", "D3 02")),
    ("row-offset", changed(SH, "40", "60")),
    ("row-offset", changed(GREY, "A2 20", "")),
    ("row-offset", changed(LCD, "44 00", "44 12")),
    ("row-offset", changed(TOUCH, "D3 00", "D3 10")),
    ("mirrored", changed(SH, "C8", "C0")),
    ("mirrored", changed(SMALL, "A1", "")),
    ("mirrored", changed(GREY, "A0 51", "A0 52")),
    ("mirrored", changed(LCD, "C8", "C0")),
    ("mirrored", changed(TOUCH, "A1", "A0")),
    ("remap-after-write", then(SH, "cmd A0 C0\n")),
    ("remap-after-write", then(GREY, "cmd A0 42 A2 60\n")),
    ("remap-after-write", then(LCD, "cmd A1 C0\n")),
    ("column-offset", changed(SMALL, "21 20 5F", "21 00 3F")),
    ("column-offset", (OLED, init(OLED) + frame(SH) + ON)),
    ("column-offset", (OLED, swap(init(OLED), "20 00", "20 02") + frame(SH) + ON)),
    ("column-offset", then(SH, swap(frame(SH), "02", "00"))),
    ("column-offset", changed(LCD, "00", "04")),
    ("wrong-controller", (SH, bring_up(OLED))),
    ("wrong-controller", then(SH, "cmd 20 00 B0 02 10\n" + data(pixels(SH)))),
    ("wrong-controller", then(SH, SCROLL)),
    ("wrong-controller", (SH, bring_up(SH).replace("cmd 02\ncmd 10", "cmd 21 02 10 7F"))),
    ("wrong-controller", (GREY, bring_up(OLED))),
    ("wrong-controller", (OLED, bring_up(GREY))),
    ("iref-not-selected", changed("ssd1306-72x40", "AD 30", "AD 00")),
    ("i2c-control-byte", (GREY, over_i2c(bring_up(GREY)).replace("3C 40 ", "3C "))),
    ("i2c-control-byte", (SH, over_i2c(bring_up(SH)).replace("3C 40 ", "3C 00 "))),
    ("i2c-control-byte", (SH, over_i2c(bring_up(SH)).replace("3C 00 ", "3C 40 "))),
    ("i2c-control-byte", (OLED, over_i2c(bring_up(OLED)).replace("3C 00 ", "3C 80 "))),
    ("dc-line", (OLED, bring_up(OLED).replace("data ", "cmd "))),
    ("dc-line", (OLED, bring_up(OLED).replace("cmd ", "data "))),
    *(("i2c-write-truncated", cut_writes(panel, size))
      for panel, size in ((OLED, 31), (OLED, 30), (SH, 31), (SH, 32), (SH, 127), (LCD, 255),
                          (LCD, 254), (GREY, 32))),
    ("i2c-write-truncated", (OLED, over_i2c(init(OLED) + data(pixels(OLED)[:31]) + ON))),
    ("i2c-control-byte", (OLED, over_i2c(bring_up(OLED)).replace("00 21 00", "40 21 00"))),
    ("frame-length", streamed(OLED, 512)),
    ("frame-length", ("ssd1306-128x32", init("ssd1306-128x32")
                      + swap(frame(OLED), "22 00 07", "22 00 03") + ON)),
    ("window-out-of-range", changed(TOUCH, "22 00 0B", "22 00 5F")),
    ("window-out-of-range", then(GREY, "cmd 15 20 7F 75 00 03\n" + data([0x81] * 192))),
    ("frame-length", streamed(OLED, 1025)),
    ("frame-length", streamed(OLED, 1016)),
    ("frame-length", streamed(GREY, 8192)),
    ("frame-length", changed("ssd1306-128x32", "22 00 03", "22 00 02")),
    ("frame-length", then(TOUCH, "cmd 21 10 17 22 02 03\n" + data(range(1, 25)))),
    ("missing-argument", changed(OLED, "A8 3F", "A8")),
    ("missing-argument", changed("ssd1306-128x32", "D5 80", "D5")),
    ("missing-argument", changed(SH, "DA 12", "DA")),
    ("missing-argument", changed(GREY, "A1 00", "A1")),
    ("missing-argument", changed(LCD, "40 00", "40")),
    ("missing-argument", changed(OLED, "22 00 07", "22 00")),
    ("missing-argument", changed(OLED, "AF", "81 AF")),
    ("missing-argument", changed(OLED, "A6", "A6 DB A7")),
    *(("missing-argument", (panel, bring_up(panel).replace(f"{end}\ncmd {other}", other)))
      for panel, end, other in ((OLED, "7F", "22"), (GREY, "3F", "75"), (TOUCH, "7F", "22"))),
    ("missing-argument", changed(OLED, "A8 3F", "A8 A4")),
    ("argument-as-data", (GREY, bring_up(GREY).replace("cmd A8 5F", "cmd A8\ndata 5F"))),
    ("uninitialised-ram", (OLED, init(OLED) + data([0xFF] * 512) + ON)),
    ("uninitialised-ram", (GREY, init(GREY) + ON)),
    ("window-out-of-range", changed(OLED, "21 00 7F", "21 00 80")),
    ("window-out-of-range", changed(OLED, "22 00 07", "22 00 08")),
    ("window-out-of-range", then(OLED, "cmd 21 10 17 22 18 1F\n" + data([0x81] * 8))),
    ("window-out-of-range", then(GREY, "cmd 15 50 5F 75 00 03\n" + data([0x81] * 64))),
    ("window-out-of-range", then(SH, "cmd B9 02 10\n" + data([0x81] * 8))),
    ("window-out-of-range", then(LCD, "cmd B0 1B 00\n" + data([0x81] * 8))),
    ("window-reversed", then(OLED, "cmd 21 40 10 22 01 02\n" + data([0x81] * 32))),
    ("stale-window", then(OLED, "cmd 21 00 0F 22 00 01\n" + data([1] * 32) + "wait 20ms\n"
                          + data(pixels(OLED)))),
    ("stale-window", then(OLED, "cmd 21 00 0F 22 00 07 B2 00 10\n" + data([1] * 128))),
    ("stale-window", then(OLED, data([1] * 256) + "cmd 21 00 7F\n" + data(pixels(OLED)))),
    ("addressing-mode", changed(OLED, "20 00", "")),
    ("addressing-mode", (OLED, swap(init(OLED), "20 00", "") + data([0] * 1024) + ON)),
    ("mirrored", changed(TOUCH, "C8", "")),
    ("row-offset", ("ssd1306-128x32", swap(swap(bring_up("ssd1306-128x32"), "A8 1F", "A8 3F"),
                                           "A1", "A0").replace("C8", "C0 D3 04"))),
    ("addressing-mode", (OLED, swap(init(OLED), "20 00", "20 01")
                         + swap(frame(SH), "02", "00") + ON)),
    ("addressing-mode", then(TOUCH, "cmd B3 00 12\n" + data([0x81] * 8))),
    ("incomplete-column", then(LCD, "cmd B3 00 12\n" + data([0x81] * 6))),
    ("incomplete-column", (LCD, re.sub(r"(?m)^(data(?: ..){160}).*", r"\1", bring_up(LCD)))),
    ("mistyped-command", changed(OLED, "8D 14", "89 14")),
    ("mistyped-command", changed(SH, "C8", "D8")),
    ("mistyped-command", changed(SMALL, "A8 2F", "A0 2F")),
    ("window-size", then(OLED, "cmd 21 10 20 22 02 04\n" + data(range(1, 49)))),
    ("window-size", changed(SMALL, "21 20 5F", "21 20 7F")),
    ("window-size", then(GREY, "cmd 15 00 00\n" + data(pixels(GREY, 1)))),
    ("pointer-undone", then(OLED, "cmd B3 04 12 21 00 7F\n" + data([0x81] * 6))),
    ("stale-window", (OLED, init(OLED) + data(pixels(OLED)[:300]) + init(OLED)
                      + data(pixels(OLED)) + ON)),
    ("dc-line", (GREY, init(GREY) + "".join(
        f"cmd 15 00 3F 75 {row:02X} {row:02X}\n" + data(line[:-1]) + f"cmd {line[-1]:02X}\n"
        for row, line in enumerate(lines_of(GREY, scene(GREY)))) + ON)),
    ("i2c-control-byte", (OLED, over_i2c(bring_up(OLED) + frame(OLED, 1).replace("cmd", "data")))),
    ("addressing-mode", (OLED, swap(init(OLED), "20 00", "") + ON + data([0] * 1024))),
    ("power-sequence", then(OLED, "reset\ncmd AF\n" + frame(OLED, 1))),
    ("frame-length", (OLED, init(OLED) + commands(PANELS[OLED][1])
                      + data(pixels(OLED)[:960]) + ON)),
    ("chip-locked", changed(GREY, "A4", "A4 FD 16")),
    ("extended-set-left-on", changed(LCD, "38 04", "")),
    ("data-lost", then(GREY, "cmd AB 00\n" + frame(GREY, 1))),
    ("grey-table", (LCD, re.sub(r"cmd 80 00.*\n", "", bring_up(LCD)))),
]

WARNINGS = [
    ("uninitialised-ram", (LCD, init(LCD) + ON + frame(LCD))),
    ("power-sequence", (OLED, swap(swap(bring_up(OLED), "8D 14", ""), "AF", "AF 8D 14"))),
    ("display-never-on", then(OLED, "cmd AE\n" + frame(OLED, 1))),
    ("held-in-reset", (OLED, "pin RES 0\ncmd AE\npin RES 1\n" + bring_up(OLED))),
    ("multiplex-mismatch", (GREY, swap(swap(bring_up(GREY), "A8 5F", "A8 7F"), "A2 20", "A2 00"))),
    ("window-out-of-range", then(GREY, "cmd 15 50 5F 75 00 03\n" + data([1] * 64) + frame(GREY))),
    ("frame-length", then(OLED, "cmd 21 00 7F 22 00 07\n" + data(pixels(OLED)[:-1]))),
    ("data-lost", then(LCD, "cmd B0 19 0F\n" + data([1] * 8))),
    ("invalid-argument", changed(OLED, "D9 22", "D9 20")),
    ("invalid-argument", changed(LCD, "44 00", "44 00 44 70")),
    ("undefined-command", changed(OLED, "A6", "A6 FF")),
    ("missing-argument", then(OLED, "cmd 81\n")),
    ("missing-argument", changed(OLED, "D5 80", "D5")),  # it swallows a reset value
    ("window-reversed", then(OLED, "cmd 21 40 10 22 01 01\n" + data([0x81] * 16))),
    ("missing-argument", changed(OLED, "D3 00", "D3")),
    ("missing-argument", changed(OLED, "20 00", "20 A0")),
    ("missing-argument", changed(OLED, "A6", "A6 DB A4")),
    ("frame-length", then(SH, "cmd B0 02 10\n" + data([1] * 128 + [0] * 4))),
    ("grey-table", changed(GREY, "B9", "B8 01 02 03 04 05 06 07 03 09 0A 0B 0C 0D 0E 1F")),
    ("invalid-argument", changed(OLED, "20 00", "20 04")),
    ("lcd-voltage", changed(LCD, "26", "20")),
    ("scroll-setup", then(OLED, "cmd 2F\n")),
    ("scroll-setup", then(OLED, SCROLL + SCROLL)),
    ("write-while-scrolling", then(OLED, SCROLL + frame(OLED))),
    ("scroll-too-soon", then(OLED, "cmd 2C 00 00 01 07 00 7F\n" * 2)),
    ("short-reset", (OLED, "pin RES 0\nwait 1us\npin RES 1\n" + bring_up(OLED))),
    ("clock-too-fast", (SH, "clock spi 8MHz\n" + bring_up(SH))),
    ("clock-too-fast", (OLED, "clock i2c 1MHz\n" + over_i2c(bring_up(OLED)))),
    ("unsupported-read", (OLED, over_i2c(bring_up(OLED)) + "i2c 3C 40\ni2c-read 3C 2\n")),
    ("tearing", then(TOUCH, "wait fr\nwait 4ms\n" + frame(TOUCH, 1))),
    ("touch-boot", then(TOUCH, CPU_START)),
    ("touch-boot", then(TOUCH, "i2c 5B F0 0A\n")),
    ("touch-boot", then(TOUCH, "i2c 53 43 00 00 00\n")),
    ("touch-read-pause", then(TOUCH, "i2c 53 F0 0A\nwait 20us\ni2c-read 53 2\n")),
    ("touch-lost", then(TOUCH, "touch tap 1\n")),
    ("no-traffic", (OLED, "i2c 68 00 12\n")),
]

HARMLESS = [
    *((panel, bring_up(panel)) for panel in PANELS),
    (GREY, over_i2c(bring_up(GREY), "3D")),
    (OLED, over_i2c(bring_up(OLED)) + "i2c 50 00 AE 12\ni2c-read 68 2 = 01 02\n"),
    (OLED, "".join(f"i2c {address:02X}\n" for address in range(128)) + over_i2c(bring_up(OLED))),
    (OLED, over_i2c(re.sub(r"cmd (..) (..)\n", r"cmd \1\ncmd \2\n", bring_up(OLED)))),
    (OLED, init(OLED) + swap(frame(SH), "02", "00") + ON),
    (OLED, swap(swap(bring_up(OLED), "A1", "A0"), "C8", "C0")),
    changed(OLED, "22 00 07", "22 00 FF"),
    changed("ssd1306-128x32", "22 00 03", "22 00 FF"),
    changed(GREY, "15 00 3F", "15 00 7F"),
    changed(GREY, "A0 51", "A0 53"),
    changed(SH, "AD 8B", "8D 14 20 00 2E"),
    then(SH, "cmd B3 21 02 10\n" + data([1] * 128)),
    *(changed(OLED, "81 7F", f"81 {contrast}") for contrast in ("AF", "AE", "A7", "8D", "CF")),
    then(OLED, "cmd 81\ncmd AF\n"),
    then(OLED, "cmd 48\nwait 20ms\ncmd 50\n"),
    then(OLED, "".join(f"cmd D3 {offset:02X}\nwait 20ms\n" for offset in range(1, 6))),
    then(OLED, "cmd D6 01\n"),
    then(OLED, "cmd A5\n"),
    then(OLED, "cmd A0 C0\n" + frame(OLED)),
    then(OLED, "cmd AE 8D 10\n" + data([0] * 1024)),
    then(OLED, "cmd 21 20 7F 22 02 07\n" + data([1] * 30)),
    then(OLED, SCROLL + "wait 1s\ncmd 2E\n" + frame(OLED)),
    then(TOUCH, "wait fr\n" + frame(TOUCH, 1)),
    streamed(OLED, 1024),
    (SH, over_i2c(bring_up(SH) + "".join(f"cmd B{page} 02 10\n" + data([1] * 32)
                                         for page in range(8)))),
    (OLED, bring_up(OLED) + frame(OLED, 1).replace("data", "wait 30ms\ndata")),
    then(OLED, "cmd 22 00 00 21 00 22 00 10\n" + data([1] * 35)),
    then(OLED, "cmd 21 00 02 22 00 00\ndata B0 00 10\n"),
    (SH, "cmd B0 02 10\n" + data([0] * 384) + bring_up(SH)),
    (SH, over_i2c(bring_up(SH) + "".join(f"cmd B{page} 02 10\n" + data([1] * 31) * 3
                                         for page in range(8)))),
    then(GREY, "cmd 15 00 3F 75 08 0F\n" + data([1] * 480)),
    (OLED, init(OLED) + "cmd AF\nwait 100ms\n" + frame(OLED)),
    (OLED, init(OLED) + "".join(f"i2c 3C 40 {bytes(pixels(OLED)[at:at + 31]).hex(' ')}\n"
                                for at in range(0, 1024, 31)) + ON),
]


def cases(table):
    return [pytest.param(name, *case, id=f"{name}-{case[0]}") for name, case in table]


def serious(findings):
    return [(f["severity"], f["id"]) for f in findings if f["severity"] != "note"]


@pytest.mark.parametrize("name, panel, script", cases(ERRORS))
def test_the_root_cause_is_the_first_error(name, panel, script):
    findings = replay(script, panel)["findings"]
    assert serious(findings)[:1] == [("error", name)], findings
    assert findings[0]["message"] and findings[0]["fix"]


@pytest.mark.parametrize("name, panel, script", cases(WARNINGS))
def test_what_leaves_the_picture_right_is_a_warning(name, panel, script):
    findings = replay(script, panel)["findings"]
    assert serious(findings)[:1] == [("warning", name)], findings


@pytest.mark.parametrize("panel, script", HARMLESS, ids=range(len(HARMLESS)))
def test_what_works_on_real_glass_raises_no_alarm(panel, script):
    assert serious(replay(script, panel)["findings"]) == []


def test_a_finding_names_the_line_the_bytes_and_the_fix():
    _, script = changed(OLED, "DA 12", "DA 02")
    [finding] = replay(script, OLED)["findings"]
    assert finding["where"] == f"line {script.splitlines().index('cmd DA 02') + 1}"
    assert finding["message"].startswith("DA 02") and finding["fix"] == "send DA 12"


def test_a_repeat_is_counted():
    finding = replay(swap(bring_up(SH), "02", "00"), SH)["findings"][0]
    assert (finding["id"], finding["count"]) == ("column-offset", 8)


@pytest.mark.parametrize("script, acknowledges", [
    (over_i2c(bring_up(SMALL), "3D"), lambda index: False),
    ("i2c 3D 00 A7\ni2c 3C 00 A7\n" + over_i2c(swap(bring_up(SMALL), "A6", "")),
     lambda index: index > 1)], ids=["a simulation", "a real module"])
def test_a_nack_counts_where_the_module_answers_at_other_times(script, acknowledges):
    Path("bus.vcd").write_text(i2c_capture(script, acknowledges))
    expect = ("--panel", SMALL, "--expect", save(scene(SMALL)))
    vpanel("replay", "bus.vcd", *expect, "--report", "report.json", "--record", "kept.bus")
    assert serious(read_json("report.json")["findings"]) == [("warning", "not-acknowledged")]
    vpanel("replay", "kept.bus", *expect)


def test_a_command_of_a_related_controller_is_only_a_note():
    [finding] = replay("cmd FD 12\n" + bring_up(OLED), OLED)["findings"]
    assert (finding["id"], finding["severity"]) == ("undefined-command", "note")


def test_a_wrong_touch_checksum_is_named():
    upload = "i2c 53 01 00\ni2c 57 00 00 31 32 33 34 35 36 37 38 {}\ni2c 53 00 00\n" \
             "i2c 57 00 81 09 00 03\ni2c 57 00 81\nwait 200us\ni2c-read 57 2 = E8 FE\n"
    assert replay(bring_up(TOUCH) + upload.format("39"), TOUCH)["findings"] == []
    findings = replay(bring_up(TOUCH) + upload.format("38"), TOUCH, status=1)["findings"]
    assert serious(findings) == [("warning", "touch-checksum")]


@pytest.mark.parametrize("options, error, warning", [
    ([], 0, 0), (["--fail-on", "never"], 0, 0), (["--fail-on", "error"], 1, 0),
    (["--fail-on", "warning"], 1, 1),
    (["--fail-on", "warning", "--disable", "mirrored,invalid-argument"], 0, 0)])
def test_fail_on_and_disable_decide_the_exit_status(options, error, warning):
    replay(changed(OLED, "A1", "A0")[1], OLED, *options, status=error)
    replay(changed(OLED, "D9 22", "D9 20")[1], OLED, *options, status=warning)


def test_explain_prints_the_manual_for_every_id():
    manual = (ROOT / "docs/findings.md").read_text()
    ids = [line.split()[0] for line in vpanel("explain").stdout.splitlines()]
    assert sorted(ids) == sorted(re.findall(r"(?m)^### (.*)", manual))
    for name in ids:
        title, entry = vpanel("explain", name).stdout.split("\n\n", 1)
        assert title == name and f"### {name}\n\n{entry.strip()}\n" in manual
    assert "explain" in vpanel("explain", "no-such-id", status=2).stderr


def findings_of(path, panel):
    vpanel("replay", path, "--panel", panel, "--report", "report.json")
    return read_json("report.json")["findings"]


@pytest.mark.parametrize("folder", shared_paths("faults/*-*"))
def test_reported_bugs_give_their_id_and_their_twins_are_silent(folder):
    case = read_json(folder / "case.json")
    assert findings_of(folder / "traffic.bus", case["panel"])[0]["id"] == case["finding"]
    assert findings_of(folder / "fixed.bus", case["panel"]) == []


@pytest.mark.parametrize("folder", shared_paths("corpus/*-*"))
def test_no_real_driver_gets_an_error(folder):
    findings = findings_of(folder / "traffic.bus", read_json(folder / "case.json")["panel"])
    assert [f for f in findings if f["severity"] == "error"] == []


@needs_shared
@pytest.mark.parametrize("name, rate", [("ssd1306-spi-undersampled.csv", "80 MHz"),
                                        ("st7565-spi-undersampled.sal", "16 MHz")])
def test_an_undersampled_capture_is_not_blamed_on_the_driver(name, rate):
    findings = findings_of(SHARED / "captures/display" / name, OLED)
    assert [f["id"] for f in findings if f["severity"] == "error"] == ["undersampled"]
    assert rate in findings[0]["fix"]
