"""The controller contract, for every built-in panel. unit/test_conformance.c has the other half.

Nothing here knows a chip: the init is the one that `pack` derives, and the picture is random."""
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
