"""The controller contract, for every built-in panel. unit/test_conformance.c has the other half.

Nothing here knows a chip: the init is the one that `pack` derives, and the picture is random."""
import json
import re
from pathlib import Path

import pytest

from desktop import eventually, virtual_screen, window_of
from harness import BUILD, ROOT, levels, read_json, vpanel
from layouts import image_of, noise

PANELS = sorted(path.stem for path in (ROOT / "panels").glob("*.json"))
# The RAM pane's colours for full-level noise.
ON_THE_GLASS, OFF_THE_GLASS = (0x8A, 0x38, 0x43), (0x55, 0x34, 0x3F)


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
    ("sh1107-128x128", {"width": 96, "height": 96, "x": {"pads": "com", "first": 16},
                        "y": {"pads": "seg", "first": 16}}),
    ("ssd1327-128x128", {"supply": "gpio"})])
def test_the_init_is_derived_for_a_users_panel_too(base, change):
    Path("mine.json").write_text(json.dumps({"base": base, **change}))
    rows = noise(change.get("width", 128), change.get("height", 128))
    image_of(rows).save("in.png")
    script = vpanel("pack", "in.png", "--panel", "mine.json", "--format", "bus").stdout
    report, _ = replay(script, "--panel", "mine.json")
    assert levels("glass.png") == rows and report["findings"] == []


@pytest.mark.parametrize("panel, right, wrong, fix", [
    ("ssd1325-128x64", "cmd AD 02", "", "AD 02"),
    ("ssd1322-256x64", "cmd B9", f"cmd B8\ndata {bytes(range(8, 128, 8)).hex(' ')}\n", "00")])
def test_a_demand_of_the_datasheet_that_the_levels_do_not_show_is_a_warning(panel, right, wrong,
                                                                            fix):
    report, _ = replay(bring_up(panel).replace(right, wrong), "--panel", panel)
    (finding,) = report["findings"]
    assert finding["severity"] == "warning" and fix in finding["fix"]


def size_of(window, colour):
    left, top, right, bottom = window.find(colour, 1)
    return right - left, bottom - top


@pytest.mark.skipif(not (BUILD / "lib/vpanel/window.so").exists(), reason="there is no window")
def test_the_window_draws_the_whole_ram_of_each_controller():
    one_of_each = {panel.split("-")[0]: panel for panel in PANELS}
    Path("traffic.bus").write_text("cmd AE\n")
    with virtual_screen() as display:
        for controller, panel in one_of_each.items():
            with window_of(display, "traffic.bus", "--panel", panel) as window:
                eventually(lambda: min(size_of(window, ON_THE_GLASS)) >= 64, lambda: panel)
                if controller == "ssd1322":
                    eventually(lambda: size_of(window, OFF_THE_GLASS)[0] >= 480)
                window.quit()
