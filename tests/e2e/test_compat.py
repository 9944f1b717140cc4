"""What worked with version 0.1.0 still works: tests/compat holds what it accepted and wrote.

Additions are allowed everywhere, and the wording of messages is free to change."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from harness import BUILD, ROOT, SANITIZED, environment, levels, read_json, vpanel
from live import GLASS, OLED, serving

STORED = ROOT / "tests/compat"
INTERFACE = read_json(STORED / "interface.json")
PANELS = ["ssd1306-128x64", "sh1106-128x64", "ssd1327-128x128", "st7528-160x100", "ssd7317-96x128"]
WORDING = {"message", "fix", "explanation", "text"}
OVER_NOISE = ("--disable", "uninitialised-ram")
GAUGE = "gauge.bus --panel ssd1306-128x32"


@pytest.fixture(autouse=True)
def stored_files(in_scratch_folder):
    shutil.copytree(STORED, ".", dirs_exist_ok=True)


def call(*command, cwd=None):
    result = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, cwd=cwd,
                            stderr=subprocess.STDOUT, env=environment(), timeout=500)
    assert result.returncode == 0, result.stdout[-4000:]
    return result.stdout


def assert_keeps(old, new, key=""):
    """Every field is still there with its value, but there may be more fields and findings."""
    if isinstance(old, dict):
        for name, value in old.items():
            assert_keeps(value, new[name], name)
    elif isinstance(old, list):
        if key == "findings":
            by_id = {finding["id"]: finding for finding in new}
            new = [by_id[finding["id"]] for finding in old]
        for pair in zip(old, new, strict=True):
            assert_keeps(*pair)
    elif key in WORDING:
        assert isinstance(new, str) and (new or not old), key
    else:
        assert new == old, key


@pytest.mark.parametrize("panel", PANELS)
def test_a_recording_gives_its_expected_picture(panel):
    chip = panel.split("-")[0]
    vpanel("replay", f"{chip}.bus", "--panel", panel, "--expect", f"{chip}.png", *GLASS,
           "--fail-on", "never")
    assert levels("glass.png") == levels(f"{chip}.png")


def test_every_kind_of_script_line_and_the_json_listing():
    vpanel("replay", "language.bus", *OLED, *OVER_NOISE, "--look", "levels")
    assert levels("shot #1.png") == levels("language.png")
    listing = vpanel("decode", "language.bus", *OLED, *OVER_NOISE, "--format", "json").stdout
    assert_keeps([json.loads(line) for line in Path("language.jsonl").read_text().splitlines()],
                 [json.loads(line) for line in listing.splitlines() if line.startswith("{")])


def test_a_scenario_and_its_report():
    vpanel("replay", "ssd7317.bus", "--panel", "ssd7317-96x128", "--script", "touch.scenario",
           *OVER_NOISE, "--look", "levels", "--report", "new.json")
    assert levels("shot.png") == levels("touch-inverted.png")
    assert_keeps(read_json("touch.json"), read_json("new.json"))


def test_the_reports_of_a_mismatch():
    vpanel("replay", *GAUGE.split(), "--expect", "gauge.png", "--report", "new.json", "--junit",
           "new.xml", status=1)
    assert_keeps(read_json("gauge.json"), read_json("new.json"))
    failed = ElementTree.parse("new.xml").findall("testsuite/testcase[failure]")
    assert {"expect gauge.png", "com-pins-mismatch (line 4)"} <= {c.get("name") for c in failed}


@pytest.mark.parametrize("name", INTERFACE["panels"])
def test_a_built_in_panel_is_wired_as_its_stored_file(name):
    script = name.split("-")[0] + ".bus"
    vpanel("replay", script, "--panel", name, *GLASS)
    vpanel("replay", script, "--panel", f"panels/{name}.json", "--look", "levels", "--png", "2.png")
    assert levels("glass.png") == levels("2.png") and any(map(any, levels("2.png")))


def test_a_users_panel_file_and_a_seed():
    vpanel("replay", "ssd1306.bus", "--panel", "panels/own.json", "--seed", 7, *GLASS)
    assert levels("glass.png") == levels("panels/own.png")


def test_the_names_of_panels_findings_platforms_and_boards():
    listed = {line.split()[0]: " ".join(line.split()[1:5])
              for line in vpanel("panels").stdout.splitlines() if line}
    assert INTERFACE["panels"].items() <= listed.items()
    ids = INTERFACE["findings"].split()
    assert set(ids) <= set(vpanel("explain").stdout.split())
    vpanel("replay", *GAUGE.split(), "--disable", ",".join(ids), "--fail-on", "warning")
    assert set(INTERFACE["platforms and boards"].split()) <= \
        set(re.findall(r"\w+", vpanel("cc", "--help").stdout))


@pytest.mark.parametrize("command", INTERFACE["options"])
def test_a_command_lists_its_options(command):
    listed = re.findall(r"(?<![\w-])--?[\w-]+", vpanel(command, "--help").stdout)
    assert set(INTERFACE["options"][command].split()) <= set(listed)


@pytest.mark.parametrize("command", INTERFACE["choices"])
def test_options_take_their_choices(command):
    vpanel("pack", "gauge.png", "--panel", "ssd1306-128x32", "-o", "gauge.bin")
    vpanel("pack", "st7528.png", "--panel", "st7528-160x100", "-o", "grey.bin")
    operands = {"pack": "gauge.png --panel st7528-160x100 -o out",
                "unpack": "grey.bin --panel st7528-160x100 --layout rows-msb --size 160x52"}
    for option, values in INTERFACE["choices"][command].items():
        for value in values.split("|"):
            result = vpanel(command, *operands.get(command, GAUGE).split(), option, value,
                            status=None)
            assert result.returncode in (0, 1), result.stderr


@pytest.mark.parametrize("status, line", [
    (0, "--version"), (0, "-V"), (0, "--help"), (0, "help replay"), (0, "explain mirrored"),
    (0, "gauge.bus"), (0, f"replay {GAUGE}"),
    (0, f"replay {GAUGE} --no-window --png=a.png --at 1s --scale 2 --color amber --scanned "
        "--gif a.gif --frames frames --record a.bus --until 2s --address 3C --start power-on"),
    (0, f"replay {GAUGE} --expect gauge.png --fail-on never --tolerance 1690"),
    (0, f"replay {GAUGE} --expect gauge.png --fail-on never --tolerance 50% --level-tolerance 1"),
    (0, f"replay {GAUGE} --expect gauge.png --fail-on never --region 0,0,8,32 --ignore 4,0,4,32"),
    (1, f"replay {GAUGE} --expect gauge.png --fail-on never --tolerance 1689 --diff a.png"),
    (1, f"replay {GAUGE} --fail-on error"),
    (2, "replay absent.bus"), (2, "replay gauge.bus --nonsense"), (2, "nonsense"),
    (2, "replay gauge.bus --panel nonsense"), (2, "explain nonsense"),
    (3, "run --panel ssd1306-128x64 -- false")])
def test_exit_statuses(status, line):
    vpanel(*line.split(), status=status)


@pytest.mark.parametrize("options, variables", [(["--update"], {}), ([], {"VPANEL_UPDATE": "1"})])
def test_updating_an_expected_picture(options, variables):
    script = Path("gauge.bus").read_text().replace("DA 12", "DA 02")
    vpanel("replay", "-", "--panel", "ssd1306-128x32", "--expect", "new.png", *options,
           stdin=script, **variables)
    assert levels("new.png") == levels("gauge.png")


def test_socket_exchanges():
    with serving("--once", "--panel", "ssd7317-96x128", "--map",
                 "dc=24,cs=8,res=25,irq=PA3") as server:
        client = server.connect()
        for line in Path("socket.txt").read_text().splitlines():
            if line.startswith(">"):
                client.send(line[2:])
            elif line.startswith("< error "):
                assert client.read().startswith("error ")
            else:
                assert client.read() == line[2:]
        client.close()
        server.finish(status=2)


def test_the_public_headers_keep_their_layouts_values_and_prototypes():
    headers = sorted(Path("include").iterdir())
    text = re.sub(r"(?s)/\*.*?\*/|(?m:^#.*?$)", "", "".join(path.read_text() for path in headers))
    numbers = ["VP_US", "VP_MS", "VP_SECOND", "VP_TIME_LIMIT", "VP_NEVER"]
    for body in re.findall(r"enum \{(.*?)\}", text, re.S):
        numbers += [name for name in re.findall(r"VP\w+", body) if name != "VP_PIN_COUNT"]
    for body, name in re.findall(r"struct \{(.*?)\} (\w+);", text, re.S):
        numbers.append(f"sizeof({name})")
        for field in re.findall(r"(\w+)(?:\[\w+\])*[,;]", re.sub(r"\)\(.*\)", "", body)):
            numbers += [f"offsetof({name}, {field})", f"sizeof((({name} *)0)->{field})"]
    # A second declaration compiles only if it agrees with the first.
    prototypes = re.findall(r"(?m)^(?:VP_API|bool|void|size_t|const) [^;{]*;", text)
    assert len(numbers) > 250 and len(prototypes) > 70
    Path("layout.c").write_text("\n".join([
        *(f"#include <{path.name}>" for path in headers), *prototypes, "int main(void) {",
        *(f'printf("{number} %lld\\n", (long long){number});' for number in numbers), "}"]))
    call("cc", "-Werror", "-Iinclude", "layout.c", "-o", "old")
    call("cc", "-Werror", f"-I{ROOT}/emu/include", f"-I{ROOT}/host/client", "layout.c", "-o", "new")
    assert call("./new").splitlines() == call("./old").splitlines()
    exported = call("nm", "-D", "--defined-only", BUILD / "lib/libvpanel.so.0").split()
    assert set(re.findall(r"VP_API [^(]*?(\w+)\(", text)) <= set(exported)


@pytest.mark.skipif(SANITIZED, reason="a sanitized build is not for installing")
def test_a_project_with_the_released_headers_and_cmake_functions():
    call("cmake", "--install", BUILD, "--prefix", "installed")
    call("cmake", "-S", "project", "-B", "build", f"-DCMAKE_PREFIX_PATH={Path.cwd()}/installed")
    call("cmake", "--build", "build", "--parallel", os.cpu_count())
    assert "0 tests failed out of 4" in call("ctest", "--output-on-failure", cwd="build")
    assert Path("build/vpanel-results/client.json").exists()
    Path("ssd1306.png").unlink()
    call("cmake", "--build", "build", "--target", "vpanel-accept")
    assert levels("ssd1306.png") == levels(STORED / "ssd1306.png")
