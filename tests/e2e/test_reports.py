"""Results for machines: the report, JUnit, annotations and the CMake function."""
import shutil
import subprocess
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from harness import ROOT, VPANEL, environment, levels, read_json, vpanel
from streams import bring_up, replay, save, scene, swap

OLED = "ssd1306-128x64"
MIRRORED = swap(bring_up(OLED), "A1", "A0")
AWKWARD = ["a<b>&\"c'.bus", "50%,x::y.bus", "::error::x.bus", "two\n::error::lines.bus",
           "%s%n$(x).bus", "ünï\udcff.bus"]


def test_the_report_has_the_documented_fields():
    report = replay(MIRRORED, OLED, "--expect", save(scene(OLED)), status=1)
    assert (report["format"], report["panel"], report["frames"]) == (1, OLED, 1)
    [finding] = report["findings"]
    assert set(finding) == {"id", "severity", "time", "where", "count", "message", "fix",
                            "proved"}
    assert 0 < finding["time"] < 0.001
    rows = scene(OLED)
    assert report["compare"] == {
        "match": False, "explanation": "mirrored left to right",
        "pixels": sum(a != b for row in rows for a, b in zip(row, row[::-1])),
        "repair": [{"where": "line 8", "sent": "A0", "send": "A1"}]}


def test_an_error_fails_a_matching_blank_picture_unless_told_otherwise():
    dark, expected = swap(bring_up(OLED), "8D 14", ""), save([[0] * 128] * 64)
    replay(dark, OLED, "--expect", expected, status=1)
    replay(dark, OLED, "--expect", expected, "--fail-on", "never")


@pytest.mark.parametrize("script, status, cases, failures", [
    (bring_up(OLED), 0, 1, 0), (MIRRORED, 1, 2, 2)], ids=["right", "wrong"])
def test_junit_has_a_case_for_the_picture_and_each_failing_finding(script, status, cases, failures):
    replay(script, OLED, "--expect", save(scene(OLED)), "--junit", "out.xml", status=status)
    suite = xml.parse("out.xml").find("testsuite")
    assert int(suite.get("tests")) == len(suite.findall("testcase")) == cases
    assert int(suite.get("failures")) == len(suite.findall("testcase/failure")) == failures


def test_annotations_appear_in_github_actions_alone():
    Path("a.bus").write_text(MIRRORED)
    arguments = ("replay", "a.bus", "--panel", OLED, "--png", "out.png")
    assert "::" not in vpanel(*arguments).stdout
    [line] = vpanel(*arguments, GITHUB_ACTIONS="true").stdout.splitlines()
    assert line.startswith("::error file=a.bus,line=8,title=mirrored::A0") and "%0A  fix:" in line


@pytest.mark.parametrize("name", AWKWARD, ids=range(len(AWKWARD)))
def test_names_stay_text(name):
    Path(name).write_text(MIRRORED)
    picture = save(scene(OLED), name + ".png")
    result = vpanel("replay", name, "--panel", OLED, "--expect", picture, "--junit", "out.xml",
                    "--report", "out.json", status=1, GITHUB_ACTIONS="true")
    shown = name.replace("\n", "?").replace("\udcff", "?")
    assert xml.parse("out.xml").find("testsuite").get("name") == shown
    assert read_json("out.json")["compare"]["match"] is False
    commands = [line for line in (result.stdout + result.stderr).splitlines()
                if line.lstrip().startswith("::")]
    assert len(commands) == 2
    for command in commands:
        properties = command.split("::")[1].removeprefix("error ").split(",")
        assert {item.split("=")[0] for item in properties} <= {"file", "line", "title"}


def test_the_example_project_tests_and_accepts_its_picture():
    def run(*words):
        return subprocess.run(words, capture_output=True, text=True, env=environment())

    shutil.copytree(ROOT / "examples/screenshot-test", "my project")
    Path("vpanelConfig.cmake").write_text(
        f'add_executable(vpanel::vpanel IMPORTED)\n'
        f'set_target_properties(vpanel::vpanel PROPERTIES IMPORTED_LOCATION "{VPANEL}")\n'
        f'include("{ROOT}/cmake/VpanelTesting.cmake")\n')
    assert run("cmake", "-S", "my project", "-B", "b", f"-Dvpanel_DIR={Path.cwd()}").returncode == 0
    assert run("cmake", "--build", "b").returncode == 0
    ctest = ("ctest", "--test-dir", "b", "--output-on-failure")
    assert "100% tests passed" in run(*ctest).stdout

    picture = "my project/gauge-at-70.png"
    right = levels(picture)
    save([row[::-1] for row in right], picture)
    assert "mirrored left to right" in run(*ctest).stdout
    assert Path("b/vpanel-results/gauge-at-70-diff.png").exists()
    assert run("cmake", "--build", "b", "--target", "vpanel-accept").returncode == 0
    assert levels(picture) == right
