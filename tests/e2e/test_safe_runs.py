"""A run never passes without its check, loses no file, and leaves no process behind."""
import os
import signal
import subprocess
from pathlib import Path

import pytest

from harness import VPANEL, environment, lit, read_json, vpanel
from live import OLED, SETUP, STRIPE_BYTES, STRIPES
from streams import save
from test_outcomes import DARK, NO_PUMP, ROWS, wait_for

DRAW = f"cmd {SETUP}\ndata {STRIPE_BYTES}\n"
SEND = 'nc -NU "${VPANEL_SOCKET#unix:}" <draw.bus'


@pytest.fixture(autouse=True)
def files(in_scratch_folder):
    Path("draw.bus").write_text(DRAW)
    Path("driver").write_text(f"#!/bin/sh\n{SEND}\n")
    Path("driver").chmod(0o755)
    save(ROWS, "right.png")
    save(DARK, "dark.png")


def replay(script, *options, command="replay", **more):
    Path("a.bus").write_text(script)
    return vpanel(command, "a.bus", *OLED, *options, **more)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize("source", ["a.bus", "-"])
@pytest.mark.parametrize("panel", [OLED, ()], ids=["named", "inferred"])
def test_an_expect_line_after_until_fails(source, panel):
    script = DRAW + "wait 1s\n" + "cmd E3\n" * 20000 + "expect right.png\n"
    Path("a.bus").write_text(script)
    result = vpanel("replay", source, *panel, "--until", "0.5s", stdin=script, status=1)
    assert ":20004: expect right.png: not reached" in result.stdout


def test_until_still_ends_a_pipe_that_stays_open():
    with subprocess.Popen([VPANEL, "replay", "-", *OLED, "--until", "1s", "--png", "out.png"],
                          stdin=subprocess.PIPE, env=environment()) as process:
        process.stdin.write((DRAW * 20 + "wait 2s\ncmd AE\n").encode())
        process.stdin.flush()
        assert process.wait(timeout=60) == 0


def test_a_scenario_does_not_end_the_run_before_at():
    Path("short.scenario").write_text("wait 1ms\n")
    vpanel("run", *OLED, "--script", "short.scenario", "--at", "300ms", "--png", "out.png",
           "--report", "out.json", "--", "sh", "-c", f"{SEND}; sleep 60")
    assert read_json("out.json")["duration"] == 0.3


@pytest.mark.parametrize("option", ["--expect", "--script"])
def test_a_second_check_is_refused(option):
    assert "twice" in replay(DRAW, option, "dark.png", option, "right.png", status=2).stderr


def test_a_check_after_the_program_is_refused_unless_it_is_set_apart():
    assert "after the program" in vpanel("run", "./driver", "--expect", "dark.png", status=2).stderr
    assert "after the program" in vpanel("run", "--", "./driver", "--expect=dark.png").stderr
    assert "after the program" in vpanel("run", "./driver", "--address", "3C").stderr
    assert "after the program" not in vpanel("run", "--", "./driver", "--address", "3C").stderr


def test_an_error_fails_a_run_with_expect_lines():
    dark = DRAW.replace(SETUP, NO_PUMP)
    Path("dark.scenario").write_text("wait 1s\nexpect dark.png\n")
    replay(dark, "--script", "dark.scenario", status=1)
    replay(dark + "expect dark.png\n", status=1)
    replay(dark + "expect dark.png\n", "--fail-on", "never")


def test_no_traffic_fails_only_a_verdict():
    vpanel("run", "--fail-on", "error", "--", "true", status=1)
    vpanel("run", "--fail-on", "error", "--disable", "no-traffic", "--", "true")
    vpanel("run", "--png", "out.png", "--", "true")


def test_a_dropped_client_fails_a_verdict():
    Path("draw.bus").write_text(DRAW + "nonsense\ncmd AE\n")
    vpanel("run", *OLED, "--expect", "right.png", "./driver", status=2)


@pytest.mark.parametrize("name, options, status", [
    ("SIGINT", ("--expect", "right.png"), 0), ("SIGINT", ("--expect", "dark.png"), 1),
    ("SIGTERM", ("--png", "out.png"), 0), ("SIGHUP", ("--fail-on", "error"), 129),
    ("SIGINT", ("--expect", "right.png", "--at", "1h"), 1)])
def test_signals(name, options, status):
    vpanel("run", *OLED, *options, "--", "sh", "-c", f"{SEND}; kill -{name[3:]} $PPID; sleep 60",
           status=status)


def test_a_signal_for_the_whole_group_is_not_blamed_on_the_program():
    """As `timeout` sends it. The program is on virtual time, so vpanel waits for its end."""
    script = f"echo time virtual | {SEND[:-9]}; {SEND}; kill -TERM 0"
    words = [VPANEL, "run", *OLED, "--report", "out.json", "--", "sh", "-c", script]
    result = subprocess.run(words, env=environment(), start_new_session=True)
    assert (result.returncode, read_json("out.json")["program"]) == (0, "stopped by vpanel")


@pytest.mark.parametrize("script, words", [
    ("", "run --report driver ./driver"),
    ("", "run --junit draw.bus -- cat draw.bus"),
    ("", "run --png right.png -- ./driver --logo=right.png"),
    ("", "run --expect dark.png --update -- ./driver dark.png"),
    ("", "avr --record driver driver"),
    ("", "replay a.bus --report link"),
    ("", "replay a.bus --record hard-link"),
    ("", "replay a.bus --png new --gif folder/../new"),
    ("", "replay a.bus --frames folder --expect folder/frame-00001.png"),
    ("", "replay a.bus --frames new --record new/times.csv"),
    ("", "replay folder --record folder/digital_0.bin"),
    ("", "replay --report draw.bus missing.json"),
    ("", "replay --junit draw.bus"),
    ("", "pack right.png -o right.png"),
    ("", "unpack draw.bus --report draw.bus"),
    ("expect right.png", "replay a.bus --png right.png"),
    ("expect right.png", "replay a.bus --junit right.png"),
    ("expect right.png", "replay draw.bus --script a.bus --report right.png"),
    ("expect dark.png\nexpect right.png", "replay a.bus --diff right.png"),
    ("screenshot dark.png\nexpect dark.png", "replay a.bus"),
    ("screenshot dark.png\nwait 1s\nexpect dark.png", "replay a.bus --until 0.5s"),
    ("screenshot dark.png\nwait match dark.png", "run --script a.bus ./driver"),
    ("screenshot dark.png", "replay a.bus --expect dark.png"),
    ("screenshot dark.png", "replay a.bus --png dark.png"),
    ("screenshot driver", "replay a.bus"),
    ("screenshot empty.py", "replay a.bus"),
    ("screenshot /dev/zero", "replay a.bus"),
    ("screenshot link", "replay draw.bus --script a.bus"),
    ("expect driver", "replay a.bus --update"),
])
def test_no_file_is_lost(script, words):
    Path("a.bus").write_text(DRAW + script + "\n")
    Path("link").symlink_to("a.bus")
    os.link("a.bus", "hard-link")
    Path("empty.py").touch()
    Path("folder").mkdir()
    Path("folder/digital_0.bin").write_bytes(b"<SALEAE>")
    save(DARK, "folder/frame-00001.png")
    before = contents()
    vpanel(*words.split(), status=2)
    assert contents() == before


def test_standard_input_is_an_input_too():
    with open("draw.bus") as source:
        result = subprocess.run([VPANEL, "replay", "-", "--record", "draw.bus"], stdin=source,
                                env=environment())
    assert result.returncode == 2 and Path("draw.bus").read_text() == DRAW


def test_a_listing_writes_nothing():
    script = DRAW + "screenshot new.png\nscreenshot right.png\nexpect dark.png\n"
    Path("a.bus").write_text(script)
    before = contents()
    replay(script, command="decode", status=1, VPANEL_UPDATE="1")
    assert contents() == before


def test_a_screenshot_replaces_a_picture():
    replay(DRAW + "screenshot dark.png\ncmd AE\n", "--look", "levels")
    assert lit("dark.png") == STRIPES


def test_one_file_is_not_updated_with_two_pictures():
    before = Path("right.png").read_bytes()
    replay(DRAW + "expect right.png\ncmd A7\nexpect right.png\n", "--update", status=1)
    replay(DRAW + "expect new.png\ncmd A7\nexpect new.png\n", "--update", status=1)
    assert Path("right.png").read_bytes() == before and not Path("new.png").exists()
    replay(DRAW + "expect new.png\nexpect new.png\n", "--update")
    assert lit("new.png") == STRIPES


@pytest.mark.parametrize("broken, other", [("--report", "--junit"), ("--junit", "--report")])
def test_a_result_file_that_cannot_be_written_fails_the_other_and_the_update(broken, other):
    replay(DRAW, "--expect", "dark.png", "--update", broken, "/dev/full", other, "out", status=2)
    assert "/dev/full: cannot write" in Path("out").read_text() and not lit("dark.png")


@pytest.mark.parametrize("panel", ["ssd1306-128x64", "ssd1306-128x64-yb"])
@pytest.mark.parametrize("scale", [1, 4])
def test_a_picture_in_the_glass_look_gets_a_hint(panel, scale):
    vpanel("replay", "draw.bus", "--panel", panel, "--scale", scale, "--png", "glass.png")
    result = vpanel("replay", "draw.bus", "--panel", panel, "--expect", "glass.png", status=None)
    said = result.stdout + result.stderr
    assert result.returncode == 0 or "--look levels" in said and "--update" in said
    assert "--look levels" not in replay(DRAW, "--expect", "dark.png", status=1).stdout


def test_an_annotation_has_no_escape_bytes():
    Path("\x1b[2J.bus").write_text(DRAW + "expect \x1b[31m.png\n")
    save(DARK, "\x1b[31m.png")
    result = vpanel("replay", "\x1b[2J.bus", *OLED, status=1, GITHUB_ACTIONS="true")
    assert "::error file=?[2J.bus" in result.stdout and "\x1b" not in result.stdout + result.stderr


def is_alive(pid):
    return Path(f"/proc/{pid}").exists()


@pytest.mark.parametrize("end", ["exit", "until", "SIGTERM", "SIGKILL", "group"])
def test_nothing_outlives_the_run(end, tmp_path_factory):
    temporary = tmp_path_factory.mktemp("t")
    stubborn = "trap \"\" TERM; " * (end == "exit")
    script = (f"i2cdetect -y 1 >/dev/null; {SEND}; sleep 60 & echo $! >>pids; "
              f"(setsid sh -c '{stubborn}echo $$ >>pids; exec sleep 60' &); "
              "until [ $(wc -l <pids) = 2 ]; do sleep 0.01; done; echo $VPANEL_SOCKET >ready; "
              + {"exit": "", "until": f"echo wait 1h | {SEND[:-9]}; wait"}.get(end, "wait"))
    with subprocess.Popen([VPANEL, "run", "--until", "30min", "--png", "out.png", "--", "sh", "-c",
                           script], env=environment(TMPDIR=str(temporary)),
                          start_new_session=True) as process:
        wait_for(lambda: Path("ready").exists() and Path("ready").read_text())
        if end == "group":
            os.killpg(process.pid, signal.SIGKILL)
        elif end.startswith("SIG"):
            process.send_signal(getattr(signal, end))
    address = Path("ready").read_text().strip()

    def is_clean():
        users = []
        for path in Path("/proc").glob("[0-9]*/environ"):
            try:
                users += [path] * (address.encode() in path.read_bytes())
            except OSError:
                pass
        return not users and not Path(address.removeprefix("unix:")).parent.exists()

    if process.returncode == -signal.SIGKILL:
        wait_for(is_clean)
    assert is_clean() and not any(map(is_alive, Path("pids").read_text().split()))
