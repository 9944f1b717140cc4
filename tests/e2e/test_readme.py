"""The README's commands, run as they are written. CI itself runs scripts/test."""
import re
import subprocess
from pathlib import Path

import pytest

from harness import ROOT, VPANEL, environment

README = (ROOT / "README.md").read_text()
BLOCKS = [block for block in re.findall(r"(?s)```sh\n(.*?)```", README) if "scripts/" not in block]


@pytest.fixture(autouse=True)
def like_a_checkout(in_scratch_folder):
    for folder in ("examples", "traces"):
        Path(folder).symlink_to(ROOT / folder)
    Path("build").mkdir()
    Path("build/vpanel").symlink_to(VPANEL)


def shell(commands, **variables):
    return subprocess.run(["bash", "-ec", commands], stdin=subprocess.DEVNULL, timeout=120,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8",
                          env=environment(**variables))


@pytest.mark.parametrize("block", BLOCKS, ids=[block.split()[1] for block in BLOCKS])
def test_the_commands_work_and_find_no_fault(block):
    result = shell(block)
    assert result.returncode == 0, result.stdout
    assert "inferred" in result.stdout and not re.search(r": (error|warning): ", result.stdout)


def test_the_diagnosis_is_printed_as_shown():
    command, shown = re.search(r"(?s)```console\n\$ (.*?)\n(.*?)```", README).groups()
    result = shell(command)
    assert (result.returncode, result.stdout) == (1, shown)


def test_without_a_display_the_demo_gives_a_png_and_text():
    """The build that it starts with has been done, and must not be redone under running tests."""
    Path("scripts").mkdir()
    Path("scripts/demo").symlink_to(ROOT / "scripts/demo")
    Path("scripts/build").symlink_to("/bin/true")
    result = shell("scripts/demo")
    assert result.returncode == 0 and "█" in result.stdout
    assert Path("build/demo.png").read_bytes().startswith(b"\x89PNG")
