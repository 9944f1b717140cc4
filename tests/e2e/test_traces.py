"""The sample traces are what a correct driver sends, and show what their generator drew."""
import shutil
import subprocess
import sys

import pytest

from harness import ROOT, levels, read_json, vpanel

TRACES = [("ssd1306.sr", "ssd1306-128x64", "title_card(32)"),
          ("sh1106.bus", "sh1106-128x64", "speedometer(1)"),
          ("ssd1327.bus", "ssd1327-128x128", "planet(planet_sky(), 1)"),
          ("st7528.bus", "st7528-160x100", "balloon(1)"),
          ("ssd7317.bus", "ssd7317-96x128", "settings([1, 1, 0, 1], 2)")]


@pytest.fixture(scope="module")
def made_again(tmp_path_factory):
    """Not the committed files, because another FreeType may draw the letters differently."""
    folder = tmp_path_factory.mktemp("made") / "traces"
    shutil.copytree(ROOT / "traces", folder)
    subprocess.run([sys.executable, "-B", "make.py"], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize("name, panel", [trace[:2] for trace in TRACES])
def test_a_trace_is_animated_and_has_no_finding(name, panel):
    vpanel("replay", ROOT / "traces" / name, "--panel", panel, "--report", "report.json")
    report = read_json("report.json")
    assert report["findings"] == []
    assert report["frames"] >= 10


@pytest.mark.parametrize("name, panel, scene", TRACES)
def test_a_trace_ends_on_the_last_scene(made_again, tmp_path, name, panel, scene):
    subprocess.run([sys.executable, "-B", "-c", "import sys; from scenes import *; "
                    f"{scene}.point(lambda grey: (grey + 8) // 17 * 17).save(sys.argv[1])",
                    tmp_path / "scene.png"], cwd=made_again, check=True)
    vpanel("replay", made_again / name, "--panel", panel, "--look", "levels", "--png", "glass.png")
    assert levels("glass.png") == levels("scene.png")
