"""The controller contract, for every built-in panel. unit/test_conformance.c has the other half.

Nothing here knows a chip: the init is the one that `pack` derives, and the picture is random."""
import json
import re
from pathlib import Path

import pytest

from harness import ROOT, levels, read_json, vpanel
from layouts import image_of, noise

PANELS = sorted(path.stem for path in (ROOT / "panels").glob("*.json"))


def bring_up(panel):
    """A script with the derived init and a picture, which is also left in expected.png."""
    image_of(noise(*map(int, panel.split("-")[1].split("x")), range(16))).save("in.png")
    return vpanel("pack", "in.png", "--panel", panel, "--format", "bus", "--look", "levels",
                  "--png", "expected.png").stdout


def replay(script, *options, status=0):
    Path("traffic.bus").write_text(script)
    result = vpanel("replay", "traffic.bus", "--report", "report.json", "--look", "levels",
                    "--png", "glass.png", *options, status=status)
    return read_json("report.json"), result.stderr


@pytest.mark.parametrize("panel", PANELS)
def test_a_packed_picture_comes_back_with_no_finding_and_the_panel_is_inferred(panel):
    script = bring_up(panel)
    expected = levels("expected.png")
    assert len({level for row in expected for level in row}) in (2, 16)
    report, _ = replay(script, "--panel", panel, "--expect", "expected.png")
    assert (report["findings"], report["frames"]) == ([], 1)
    report, said = replay(script)
    assert levels("glass.png") == expected and report["findings"] == []
    assert re.search(panel.removesuffix("-yb") + r"(?![\w-])", said)


@pytest.mark.parametrize("panel", PANELS)
def test_a_packed_array_is_unpacked_to_the_same_picture(panel):
    bring_up(panel)
    vpanel("pack", "in.png", "--panel", panel, "-o", "array.h")
    vpanel("unpack", "array.h", "--panel", panel, "--expect", "expected.png")


@pytest.mark.parametrize("base, change, cause", [
    ("ssd1306-128x64", {"scan_rows": 32}, "has a command for that"),
    ("st7565-128x64", {"scan_rows": 65}, "from 1 to 64"),
    ("st7565-128x64", {"i2c_addresses": ["3C"]}, "has no I2C"),
    ("ssd1322-256x64", {"width": 480, "height": 69}, "from 1 to 68"),
    ("ssd1322-128x64", {"x": {"first": 1, "step": 2, "paired": True}}, "name the even pad"),
    ("ssd1322-128x64", {"y": {"paired": True}}, '"seg" pads only')])
def test_a_panel_file_that_its_chip_cannot_drive_is_refused(base, change, cause):
    Path("mine.json").write_text(json.dumps({"base": base, **change}))
    assert cause in vpanel("replay", "-", "--panel", "mine.json", stdin="cmd AF", status=2).stderr


@pytest.mark.parametrize("base, change", [
    ("ssd1322-256x64", {"width": 480, "height": 64, "x": {"first": 0}}),
    ("ssd1327-128x128", {"supply": "gpio"})])
def test_the_init_is_derived_for_a_users_panel_too(base, change):
    Path("mine.json").write_text(json.dumps({"base": base, **change}))
    rows = noise(change.get("width", 128), change.get("height", 128))
    image_of(rows).save("in.png")
    script = vpanel("pack", "in.png", "--panel", "mine.json", "--format", "bus").stdout
    report, _ = replay(script, "--panel", "mine.json")
    assert levels("glass.png") == rows and report["findings"] == []
