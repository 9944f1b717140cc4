"""The Linux and MicroPython programs of ../shared/programs/linux."""
import shutil
import subprocess

import pytest
from harness import levels, read_json, shared_paths, vpanel
from test_micropython import MICROPYTHON, needs_micropython


@pytest.mark.parametrize("folder", shared_paths("programs/linux/*-*"))
def test_program_draws_its_picture(folder):
    case = read_json(folder / "case.json")
    if case["command"][0] == "micropython":
        case["command"][0] = MICROPYTHON or pytest.skip(needs_micropython.kwargs["reason"])
    shutil.copytree(folder, ".", dirs_exist_ok=True)
    if case["build"]:
        subprocess.run(case["build"], shell=True, check=True)
    said = vpanel("run", "--panel", case["panel"], *case["options"], "--look", "levels",
                  "--png", "out.png", "--", *case["command"], timeout=60)
    assert "FAILED" not in said.stdout + said.stderr
    assert levels("out.png") == levels("expected.png")
