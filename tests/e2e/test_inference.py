"""The panel, and a missing init, told from the traffic."""
import re
from pathlib import Path

import pytest

from harness import SHARED, levels, needs_shared, read_json, shared_paths, vpanel
from streams import PANELS, bring_up, frame, over_i2c, replay, save, scene, spi_capture, swap

OLED = "ssd1306-128x64"


@pytest.mark.parametrize("panel", PANELS)
def test_the_guess_is_printed_as_an_option(panel):
    result = vpanel("replay", "-", "--look", "levels", "--png", "glass.png", stdin=bring_up(panel))
    assert re.search(f"--panel {panel}[. ]", result.stderr) and "can look right" in result.stderr
    assert levels("glass.png") == scene(panel)


def test_a_named_panel_is_not_remarked_on():
    assert vpanel("replay", "-", "--panel", OLED, stdin=bring_up(OLED)).stderr == ""


def test_two_that_fit_are_both_named():
    message = vpanel("replay", "-", stdin="cmd AE A0 51 A2 20 A8 5F AB 01 B9 FD 12\n").stderr
    assert "ssd1327-128x96" in message and "ssd1327-96x96" in message


@pytest.mark.parametrize("right, wrong, name", [
    ("8D 14", "", "charge-pump-off"), ("A1", "A0", "mirrored"), ("D3 00", "D3 08", "row-offset"),
    ("DA 12", "DA 02", "com-pins-mismatch"), ("AF", "", "display-never-on")])
def test_a_guess_does_not_hide_an_init_bug(right, wrong, name):
    report = replay(swap(bring_up(OLED), right, wrong), None)
    assert (report["panel"], report["findings"][0]["id"]) == (OLED, name)


@pytest.mark.parametrize("panel", [panel for panel in PANELS if "st7528" not in panel])
def test_spi_without_dc_is_not_taken_for_the_one_chip_that_needs_none(panel):
    script = bring_up(panel).replace("cmd ", "spi ").replace("data ", "spi ")
    assert "no D/C" in vpanel("replay", "-", stdin=script, status=2).stderr


def test_that_chip_is_told_without_dc():
    panel = "st7528-160x100"
    script = re.sub(r"data((?: ..){160})((?: ..){160})((?: ..){160})((?: ..){160})",
                    r"spi E8 9F\1 E8 9F\2 E8 9F\3 E8 9F\4", bring_up(panel))
    assert replay(script.replace("cmd ", "spi "), None, "--expect", save(scene(panel)))[
        "panel"] == panel


def test_the_expected_pictures_size_tells_the_glass():
    report = replay(bring_up(OLED), None, "--expect", save(scene("ssd1306-128x32")), status=1)
    assert report["panel"] == "ssd1306-128x32"


@pytest.mark.parametrize("panel", [panel for panel in PANELS if panel != "ssd1306-72x40"])
def test_traffic_that_begins_after_the_init_is_shown(panel):
    script = over_i2c(frame(panel, 1) + frame(panel), "3F" if "st7528" in panel else "3C")
    result = vpanel("replay", "-", "--expect", save(scene(panel)), stdin=script)
    assert "begins after the init" in result.stderr and f"--panel {panel}" in result.stderr


def test_a_script_for_a_named_panel_starts_at_power_on_unless_told():
    assert replay(frame(OLED), OLED)["findings"][0]["severity"] == "error"
    report = replay(frame(OLED), OLED, "--start", "running", "--expect", save(scene(OLED)))
    assert report["init_assumed"] and report["findings"] == []


@pytest.mark.parametrize("panel", [OLED, "sh1106-128x64"])
def test_a_capture_that_begins_late_is_shown_on_a_named_panel_and_so_is_its_recording(panel):
    Path("late.vcd").write_text(spi_capture(frame(panel, 1)[40:].split("\n", 1)[1] + frame(panel)))
    expect = ("--panel", panel, "--expect", save(scene(panel)))
    assert "begins after" in vpanel("replay", "late.vcd", *expect, "--record", "kept.bus").stderr
    vpanel("replay", "kept.bus", *expect)
    vpanel("replay", "late.vcd", *expect, "--start", "power-on", status=1)


@needs_shared
def test_nine_in_ten_of_the_corpus_are_told_and_the_rest_are_named_as_rivals():
    right, cases = 0, sorted(SHARED.glob("corpus/*-*"))
    for folder in cases:
        panel = read_json(folder / "case.json")["panel"]
        said = vpanel("replay", folder / "traffic.bus", "--report", "report.json").stderr
        right += read_json("report.json")["panel"] == panel
        assert panel.removesuffix("-yb") in said
    assert right >= 0.9 * len(cases)


@needs_shared
@pytest.mark.parametrize("panel", [[], ["--panel", OLED]])
def test_a_real_capture_with_its_start_cut_off(panel):
    folder = SHARED / "captures/display"
    lines = (folder / "ssd1306-i2c.bus").read_text().splitlines()
    start = ["--start", "running"] if panel else []
    vpanel("replay", "-", *panel, *start, "--look", "levels", "--png", "glass.png",
           stdin="\n".join(lines[1001:]))
    expected = levels(folder / "ssd1306-i2c.expected.png")
    assert levels("glass.png") == expected


@pytest.mark.parametrize("case", shared_paths("relatives/*-*"))
def test_a_relative_shows_its_picture_without_a_panel_and_its_panel_is_named(case):
    said = vpanel("replay", case / "traffic.bus", "--look", "levels", "--png", "glass.png").stderr
    expected = levels(case / "expected.png")
    assert levels("glass.png") in (expected, [row[::-1] for row in expected[::-1]])
    assert re.search(read_json(case / "case.json")["panel"] + r"(?![\w-])", said)


@pytest.mark.parametrize("commands, panel, rival", [
    ("AE 8D 14 A8 3F", OLED, "ssd1315-128x64"),
    ("AE A8 3F D5 A0", OLED, "ssd1309-128x64"),
    ("AE D5 A0 D9 D3 81 6F", "ssd1309-128x64", None),
    ("AE 8D 14 29 00 00 00 07 01 00 7F 2F 2E", "ssd1315-128x64", "ssd1309-128x64"),
    ("E2 AE A2 2F 27 81 05 A0 C8", "st7565-128x64", "uc1701-128x64"),
    ("E2 AE A2 2F 27 81 05 A0 C8 FA 90", "uc1701-128x64", None)])
def test_relatives_are_told_apart_only_by_what_the_traffic_shows(commands, panel, rival):
    pages = "".join(f"cmd B{page} 00 10\ndata{' 5A' * 128}\n" for page in range(8))
    said = vpanel("replay", "-", stdin=f"cmd {commands}\n{pages}cmd AF\n").stderr
    assert re.search(f"--panel {panel}[. ]", said)
    assert rival in said if rival else "as well" not in said
