"""--script beside a file, and beside clients with a clock of their own and without."""
import xml.etree.ElementTree as xml
from pathlib import Path

import pytest

from harness import levels, read_json, vpanel
from streams import bring_up, frame, init, replay, save, scene

OLED, TOUCH = "ssd1306-128x64", "ssd7317-96x128"
FILM = init(OLED) + "cmd AF\n" + "".join(frame(OLED, seed) + "wait 100ms\n" for seed in range(3))
SEND = 'nc -N -U "${VPANEL_SOCKET#unix:}" < traffic.bus'


@pytest.fixture(autouse=True)
def pictures(in_scratch_folder):
    for seed in range(4):
        save(scene(OLED, seed), f"{seed}.png")


def outcomes(scenario, *options, traffic=FILM, status=0):
    Path("scenario").write_text(scenario)
    report = replay(traffic, OLED, "--script", "scenario", *options, status=status)
    return [verdict["match"] for verdict in report["expectations"]]


def test_it_waits_for_a_time_a_frame_and_a_picture():
    assert outcomes("wait 50ms\nexpect 0.png\nwait frame\nexpect 1.png\nwait match 2.png\n") == [
        True] * 3


def test_it_sees_each_frame_whole_when_they_follow_without_a_pause():
    traffic = FILM.replace("wait 100ms\n", "")
    assert outcomes("wait frames 2\nexpect 1.png\n", traffic=traffic) == [True]


def test_each_expectation_is_a_junit_case():
    scenario = "wait 50ms\nexpect 1.png\nexpect 0.png\nwait match 3.png timeout 1s\nwait frame\n"
    assert outcomes(scenario, "--junit", "out.xml", status=1) == [False, True, False, False]
    cases = xml.parse("out.xml").findall(".//testcase")
    assert [case.find("failure") is None for case in cases] == [False, True, False, False]
    assert "timed out after 1 s" in cases[2].find("failure").text


def test_what_the_end_of_the_run_cuts_off_fails():
    assert outcomes("wait 1s\nexpect 2.png\n", "--until", "500ms", status=1) == [False]
    assert "not reached" in read_json("report.json")["expectations"][0]["explanation"]


def test_update_makes_a_scenarios_pictures_beside_it():
    Path("tests").mkdir()
    Path("tests/menu").write_text("wait 150ms\nexpect menu.png\nwait match end.png timeout 1s\n")
    replay(FILM, OLED, "--script", "tests/menu", "--update")
    assert (levels("tests/menu.png"), levels("tests/end.png")) == (scene(OLED, 1), scene(OLED, 2))


def talk(traffic, scenario, *options, panel=OLED, status=0):
    """What a client that sends `traffic` is told."""
    Path("traffic.bus").write_text(traffic)
    Path("scenario").write_text(scenario)
    named = ["--panel", panel] if panel else []
    return vpanel("run", *named, "--script", "scenario", "--report", "report.json", *options,
                  "--", "sh", "-c", SEND, status=status).stdout.splitlines()


@pytest.mark.parametrize("panel", [OLED, None])
@pytest.mark.parametrize("clock", ["", "time virtual\n"])
def test_it_runs_beside_a_live_source(clock, panel):
    talk(clock + FILM, "wait match 1.png\nwait frame\nexpect 2.png\n", panel=panel)
    assert [verdict["match"] for verdict in read_json("report.json")["expectations"]] == [True] * 2


def test_buttons_and_serial_text_reach_the_host_on_time():
    told = talk("time virtual\ngpio-alias 2 PD2\nwires\n" + "idle 9000000\n" * 3,
                'wait 2ms\ngpio D2 0\nwait 3ms\nserial "a#\\n"\ngpio 2 z\n', "--until", "1s")
    assert told == ["ok", "gpio PD2 0", "now 2000000 5000000", "serial 61 23 0A", "gpio PD2 z",
                    "now 5000000 1000000000", "now 9000000 1000000000"]


def test_a_button_may_be_held_from_the_start():
    assert talk("wires\n", "gpio 5 0\nserial 41\n") == ["gpio 5 0", "serial 41", "ok"]


def test_a_touch_reaches_the_driver_as_an_irq_and_a_report():
    boot = "i2c 53 00 00\ni2c 57 00 80 03 00\ni2c 57 00 80 00 00\nwait 5ms\ni2c 53 43 00 00 00\n"
    told = talk("time virtual\n" + bring_up(TOUCH) + boot + "wires\nidle 1\nidle 900000000\n"
                "i2c 53 F1 0A\ni2c-read 53 6\n", "wait 300ms\ntouch tap 2\n", "--map", "irq=PA1",
                panel=TOUCH)
    assert [line for line in told if not line.startswith("now")] == [
        "wire irq PA1", "gpio PA1 1", "ok", "gpio PA1 0", "gpio PA1 1", "= F6 01 02 00 00 00"]
