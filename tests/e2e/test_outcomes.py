"""Every way a run can end, with each command: all outputs agree with the table in docs/ci.md."""
import contextlib
import os
import re
import shutil
import signal
import socket
import subprocess
import time
import xml.etree.ElementTree as xml
from pathlib import Path
from typing import NamedTuple

import pytest

import stm32
from harness import BUILD, ROOT, VPANEL, environment, lit, read_json, vpanel
from live import OLED, SETUP, STRIPE_BYTES, STRIPES
from streams import save

NO_PUMP = SETUP.replace("8D 14 ", "")
ROWS = [[15 * ((x, y) in STRIPES) for x in range(128)] for y in range(64)]
DARK = [[0] * 128] * 64
IMAGES = ("avr", "firmware")  # the second runs an STM32 image here
FILES, LIVE, PROGRAMS = ("replay", "decode"), ("serve", "run", *IMAGES), ("run", *IMAGES)
ALL = (*FILES, *LIVE, "unpack")


class Case(NamedTuple):
    row: str  # of the table
    commands: tuple
    setup: str = SETUP
    picture: list = ROWS  # that the expected file holds
    end: str = ""
    options: tuple = ()
    program: str = None


CASES = {
    "finished": Case("finishes", ALL, program="exit status 0"),
    "mismatch": Case("has a picture or an answer that differs", ALL, picture=DARK),
    "finding": Case("has a [finding](findings.md) that fails", FILES + LIVE, NO_PUMP, DARK),
    "unknown": Case("has traffic for a controller that is not modelled", FILES + LIVE,
                    "21 BF 04 14 20 0C 80 40"),  # a PCD8544
    "no-traffic": Case("has no traffic for the display", FILES + LIVE, None, DARK),
    "failed": Case("has a program that fails", ("run",), end="fail", program="exit status 7"),
    "crashed": Case("has a program that crashes", PROGRAMS, end="crash"),
    "missing": Case("has a missing program or input", FILES + PROGRAMS + ("unpack",),
                    end="missing"),
    "usage": Case("has wrong options", ALL, options=("--scale", "many")),
    "cut-short": Case("is cut short before an expectation", FILES + LIVE, end="wait",
                      options=("--script", "late.scenario", "--until", "200ms")),
    "terminated": Case("is terminated by SIGTERM, SIGHUP or SIGQUIT", ALL, end="wait"),
    "unwritable": Case("has an output that cannot be written", ALL, options=("--png", "/dev/full")),
}
TABLE = {row[0]: row[1:] for row in re.findall(
    r"(?m)^\| (.*) \| `(.*)` \| (\d+).* \| (pass|fail) \| (yes|no).* \|$",
    (ROOT / "docs/ci.md").read_text())}


def traffic(case):
    lines = f"cmd {case.setup}\ndata {STRIPE_BYTES}\n" if case.setup else "wait 1ms\n"
    return lines + "wait 1s\n" * bool(case.options[:1] == ("--script",))


def build_firmware(case):
    if not shutil.which("avr-gcc") or not (BUILD / "lib/vpanel/vpanel-avr").exists():
        pytest.skip("needs avr-gcc and the AVR runner")
    end = {"crash": "((void (*)(void))0x3000)()", "wait": "for (;;) PINB = 1"}.get(case.end, "")
    setup = [f"-DSETUP=0x{case.setup.replace(' ', ',0x')}"] if case.setup else []
    subprocess.run(["avr-gcc", "-mmcu=atmega328p", "-Os", f"-DEND={end}", *setup, "-o", "source",
                    "-xc", ROOT / "tests/e2e/firmware/outcomes.ino"], check=True)


def build_stm32_image(case):
    if not shutil.which("arm-none-eabi-gcc") or not (BUILD / "lib/vpanel/vpanel-cortex-m").exists():
        pytest.skip("needs arm-none-eabi-gcc and the STM32 runner")
    body = "draw_over_i2c();" * bool(case.setup) + "R(0x30000000) = 1;" * (case.end == "crash")
    Path(stm32.build("F1", f"int main(void) {{ {body} }}", main="system_stm32f1xx.c",
                     SETUP="0x" + (case.setup or "00").replace(" ", ",0x"))).rename("source")


def operands(command, case, is_terminated):
    """Makes the file `source`, which holds the traffic in the form that the command takes."""
    Path("traffic.bus").write_text(traffic(case))
    if command == "serve":
        return ["--listen", "unix:socket", *["--once"] * (not is_terminated)]
    if case.end == "missing":
        pass
    elif command == "avr":
        build_firmware(case)
    elif command == "firmware":
        build_stm32_image(case)
    elif command == "run":
        end = {"fail": "exit 7", "crash": "kill -SEGV $$", "wait": "touch drawn; sleep 60"}
        Path("source").write_text('#!/bin/sh\nnc -NU "${VPANEL_SOCKET#unix:}" <traffic.bus\n'
                                  + end.get(case.end, ""))
        Path("source").chmod(0o755)
    elif is_terminated:
        os.mkfifo("source")
    else:
        Path("source").write_bytes(
            bytes.fromhex(STRIPE_BYTES) if command == "unpack" else traffic(case).encode())
    return [*["--real-time"] * (command in IMAGES and is_terminated), "./source"]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def drive(process, command, case, is_terminated):
    if command == "serve" and case is not CASES["usage"]:
        with socket.socket(socket.AF_UNIX) as client, contextlib.suppress(OSError):
            wait_for(lambda: client.connect_ex("socket") == 0 or process.poll() is not None)
            client.sendall(traffic(case).encode() + b"sync\n")
            client.recv(3)
    if is_terminated and command in LIVE:
        wait_for(lambda: read_json("out.json")["status"] != 0
                 and (command != "run" or Path("drawn").exists()))
        process.terminate()
    elif is_terminated:
        with open("source", "wb"):
            process.terminate()


def read_to_end(screen):
    text = b""
    with open(screen, "rb", buffering=0) as file, contextlib.suppress(OSError):
        while more := file.read(4096):
            text += more
    return text.decode()


@pytest.fixture(scope="module")
def earlier_results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("earlier")
    vpanel("replay", "-", *OLED, "--report", "out.json", "--junit", "out.xml",
           stdin=traffic(CASES["finished"]), cwd=folder)
    assert read_json(folder / "out.json")["status"] == 0
    return folder


def test_the_cases_cover_the_table():
    assert sorted(case.row for case in CASES.values()) == sorted(TABLE)


@pytest.mark.parametrize("update", [False, True], ids=["compare", "update"])
@pytest.mark.parametrize("name, command", [
    (name, command) for name, case in CASES.items() for command in case.commands])
def test_all_outputs_agree(name, command, update, earlier_results):
    case, is_terminated = CASES[name], name == "terminated"
    writes = TABLE[case.row][3]
    ending, status, junit, _ = TABLE["finishes" if update and writes == "yes" else case.row]
    status = int(status) + signal.SIGTERM * is_terminated
    shutil.copytree(earlier_results, ".", dirs_exist_ok=True)
    Path("late.scenario").write_text("wait 10s\nexpect expected.png\n")
    before = Path(save(ROWS[::-1] if update else case.picture, "expected.png")).read_bytes()

    words = [VPANEL, command, *OLED, *case.options, "--expect", "expected.png",
             *["--update"] * update, "--report", "out.json", "--junit", "out.xml",
             *operands(command, case, is_terminated)]
    screen, terminal = os.openpty()
    with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=terminal, stderr=terminal,
                          env=environment(GITHUB_ACTIONS="true")) as process:
        os.close(terminal)
        drive(process, command, case, is_terminated)
        said = read_to_end(screen)

    report, suite = read_json("out.json"), xml.parse("out.xml").find("testsuite")
    assert process.returncode == status, said
    assert (report["status"], report["ending"]) == (status, ending)
    assert said.splitlines()[-1] == "vpanel: " + report["summary"]
    assert report["summary"].startswith("passed") == (status == 0)
    failures = len(suite.findall("testcase/failure"))
    assert int(suite.get("failures")) == failures and bool(failures) == (junit == "fail")
    assert int(suite.get("tests")) == len(suite.findall("testcase"))
    annotations = re.findall("(?m)^::error ", said)
    assert bool(annotations) == (junit == "fail")
    if update and writes == "yes":
        assert lit("expected.png") == STRIPES
    else:
        assert Path("expected.png").read_bytes() == before
    program = {"crash": "signal SIGSEGV", "missing": "not started",
               "wait": "stopped by vpanel"}.get(case.end, case.program)
    if command == "run" and program:
        assert report["program"] == program
    assert not Path("socket").exists()
