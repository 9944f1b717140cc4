"""The examples, built with `vpanel cc` and with CMake."""
import shutil
import subprocess
from pathlib import Path

from firmware import printed, run
from harness import BUILD, ROOT, VPANEL, levels, lit, read_json, vpanel

EXAMPLES = ROOT / "examples"
MENU = EXAMPLES / "stm32-touch-menu"
STRICT = ("--report", "report.json", "--fail-on", "warning")


def check_menu():
    run("--map", "dc=PB1,fr=PB0,tres=PA8,irq=PA12", "--script", MENU / "menu.scenario",
        "--junit", "junit.xml", *STRICT, panel="ssd7317-96x128")
    assert Path("junit.xml").read_text().count("<testcase") >= 6
    assert read_json("report.json")["findings"] == []


def check_counter():
    result = run(*STRICT, script='wait 100ms\nserial "6\\n"\nwait 50ms\ngpio 2 0\nwait 50ms\n')
    assert printed(result) == ["count: 0", "count: 6", "count: 7"]
    top = {(x, y) for x in range(104, 120) for y in range(8, 12)}
    side = {(x, y) for x in range(120, 124) for y in (*range(12, 30), *range(34, 52))}
    assert lit("glass.png") == top | side


def test_the_touch_menu():
    vpanel("cc", "--platform", "stm32", "-o", "program", MENU, "-Wall", "-Werror")
    check_menu()


def test_the_counter():
    vpanel("cc", "--platform", "arduino", "-o", "program", EXAMPLES / "arduino-counter")
    check_counter()


def test_the_grey_bars():
    vpanel("cc", "--platform", "pico", "-o", "program", EXAMPLES / "pico-grey-bars")
    run("--map", "cs=17,dc=20,res=21", "--until", "3500ms", *STRICT, panel="ssd1327-128x128")
    assert levels("glass.png") == [[(3 + x // 8) % 16 for x in range(128)]] * 128


def test_the_targets_of_this_build():
    for name, check in ("stm32-touch-menu", check_menu), ("arduino-counter", check_counter):
        shutil.copy(BUILD / "examples" / name / name, "program")
        check()


def test_the_targets_in_a_project_that_has_only_the_shipped_files():
    shutil.copytree(BUILD / "lib/vpanel/standins", "standins")
    Path("CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.18)
        project(firmware C CXX)
        set(VPANEL_STANDINS_DIR ${{PROJECT_SOURCE_DIR}}/standins)
        include("{ROOT}/cmake/VpanelStandins.cmake")
        vpanel_add_sketch(program "{EXAMPLES}/arduino-counter/arduino-counter.ino")
        vpanel_board(program arduino esp32)""")
    for words in ["-B", "build", f"-DVPANEL_PROGRAM={VPANEL}"], ["--build", "build"]:
        subprocess.run(["cmake", *words], check=True)
    shutil.copy("build/program", ".")
    check_counter()
