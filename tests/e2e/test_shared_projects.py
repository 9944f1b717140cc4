"""Every case of ../shared/programs/mcu, run as the README there says."""
from pathlib import Path

import pytest

from harness import levels, read_json, shared_paths, vpanel


@pytest.mark.parametrize("folder", shared_paths("programs/mcu/*-*"))
def test_a_project_runs_unedited(folder):
    case = read_json(folder / "case.json")
    built = vpanel("cc", "-o", "program", folder, HOME=str(Path.cwd()))
    assert f"--platform {case['platform']}" in built.stderr
    vpanel("run", "--panel", case["panel"], "--until", case["until"], *case["options"], "--look",
           "levels", "--png", "out.png", "--report", "report.json", "--", "./program", status=None)
    report = read_json("report.json")
    severities = [each["severity"] for each in report["findings"] if each["id"] != "no-traffic"]
    is_expected = levels("out.png") == levels(folder / "expected.png")
    if case["check"] == "picture":
        assert is_expected and "error" not in severities and report["status"] == 0, report
    else:
        assert not is_expected and {"error", "warning"} & set(severities), report
