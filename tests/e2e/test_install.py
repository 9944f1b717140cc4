"""The three ways to take vpanel elsewhere: an installed tree, a .deb and FetchContent."""
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT, SANITIZED, environment, lit, vpanel
from live import GLASS, OLED, PYTHON, STRIPES
from PIL import Image

pytestmark = pytest.mark.skipif(SANITIZED, reason="a sanitized build is not for installing")

HAS_AVR = (BUILD / "lib/vpanel/vpanel-avr").exists()
HAS_STM32 = (BUILD / "lib/vpanel/vpanel-cortex-m").exists()
HAS_WINDOW = (BUILD / "lib/vpanel/window.so").exists()

# What a user's project adds to examples/embed to use the rest.
MORE_TARGETS = """
add_executable(stripes stripes.c)
target_link_libraries(stripes PRIVATE vpanel::client)
vpanel_add_test(NAME driver PANEL ssd1306-128x64 RUN stripes EXPECT stripes.png)
vpanel_add_test(NAME capture PANEL ssd1306-128x64 REPLAY ssd1306.sr EXPECT capture.png)
add_executable(board board.c)
target_link_libraries(board PRIVATE vpanel::pico)
vpanel_add_test(NAME stand-in PANEL ssd1306-128x64 RUN board EXPECT stripes.png)
"""
PICO_PROGRAM = """
#include "hardware/i2c.h"
#include "pico/stdlib.h"
int main(void)
{
    uint8_t setup[] = {0, 0x8D, 0x14, 0x20, 0, 0xA1, 0xC8, 0xAF}, frame[1025] = {0x40};
    for (int column = 0; column < 1024; column++)
        frame[1 + column] = 1 << column % 8;
    i2c_init(i2c0, 400000);
    gpio_set_function(4, GPIO_FUNC_I2C);
    gpio_set_function(5, GPIO_FUNC_I2C);
    i2c_write_blocking(i2c0, 0x3C, setup, sizeof setup, false);
    i2c_write_blocking(i2c0, 0x3C, frame, sizeof frame, false);
    sleep_ms(200);
}
"""


def call(*command, status=0, cwd=None, **variables):
    result = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, cwd=cwd,
                            stderr=subprocess.STDOUT, env=environment(**variables), timeout=500)
    assert result.returncode == status, result.stdout[-4000:]
    return result.stdout


def copy_the_capture(folder):
    """With the picture that the build tree's program makes of it."""
    shutil.copy(ROOT / "traces/ssd1306.sr", folder)
    vpanel("replay", "ssd1306.sr", *OLED, "--look", "levels", "--png", "capture.png", cwd=folder)
    assert lit(Path(folder, "capture.png"))


def assert_it_replays_and_runs_a_driver(program):
    copy_the_capture(".")
    call(program, "replay", "ssd1306.sr", *OLED, "--expect", "capture.png")
    shutil.copy(ROOT / "examples/luma/bounce.py", ".")
    call(program, "run", "--map", "dc=24,res=25", *GLASS, "--", PYTHON, "-B", "bounce.py", "--spi",
         "--frames", 1)
    assert {(0, 0), (6, 6), (127, 63)} < lit("glass.png") and (100, 50) not in lit("glass.png")


def build_and_test_a_project(*settings, **variables):
    """Returns what configuring it printed."""
    project = shutil.copytree(ROOT / "examples/embed", Path("project"))
    shutil.copy(ROOT / "examples/socket/stripes.c", project)
    copy_the_capture(project)
    (project / "board.c").write_text(PICO_PROGRAM)
    stripes = Image.new("L", (128, 64))
    stripes.putdata([255 * ((x, y) in STRIPES) for y in range(64) for x in range(128)])
    stripes.save(project / "stripes.png")
    with open(project / "CMakeLists.txt", "a") as lists:
        lists.write(MORE_TARGETS)
    said = call("cmake", "-S", project, "-B", "build", *settings, **variables)
    call("cmake", "--build", "build", "--parallel", os.cpu_count(), **variables)
    assert "0 tests failed out of 4" in call("ctest", "--output-on-failure", cwd="build")
    return said


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tree")
    call("cmake", "--install", BUILD, "--prefix", folder / "installed")
    return (folder / "installed").rename(folder / "moved here")


def test_a_moved_tree_replays_and_runs_a_driver(tree):
    Path("linked").symlink_to(tree / "bin/vpanel")
    assert_it_replays_and_runs_a_driver("./linked")


def test_it_builds_and_runs_microcontroller_code(tree):
    Path("board.c").write_text(PICO_PROGRAM)
    call(tree / "bin/vpanel", "cc", "--platform", "pico", "-o", "board", "board.c")
    call(tree / "bin/vpanel", "run", *OLED, *GLASS, "--", "./board")
    assert lit("glass.png") == STRIPES


def test_no_installed_file_leads_back_to_the_checkout(tree):
    for path in tree.rglob("*"):
        assert tree in path.resolve().parents
        for place in (ROOT, BUILD.resolve(), tree.parent) if path.is_file() else ():
            assert f"{place}/".encode() not in path.read_bytes(), path


def test_find_package_offers_the_library_the_client_the_stand_ins_and_the_tests(tree):
    build_and_test_a_project(f"-DCMAKE_PREFIX_PATH={tree}")


def test_pkg_config_builds_the_embedding_example(tree):
    Path("prefix").symlink_to(tree)  # pkg-config's output cannot hold a space
    folder = next(Path("prefix").glob("**/pkgconfig")).absolute()
    flags = call("pkg-config", "--cflags", "--libs", "vpanel", PKG_CONFIG_PATH=str(folder))
    call("cc", "-std=c11", "-Wall", "-Werror", ROOT / "examples/embed/test_pixel.c", *flags.split())
    call("./a.out", LD_LIBRARY_PATH=str(folder.parent))


def test_the_library_exports_the_names_of_its_headers_and_no_other(tree):
    headers = "".join(path.read_text() for path in (tree / "include").iterdir())
    declared = set(re.findall(r"^VP_API [^(]*?(\w+)\(", headers, re.MULTILINE))
    symbols = call("nm", "-D", "--defined-only", next(tree.glob("**/libvpanel.so")))
    assert "vp_open" in declared
    assert {line.split()[-1] for line in symbols.splitlines()} == declared


@pytest.mark.parametrize("library, runners", [("libsimavr", ["vpanel-avr"] * HAS_AVR),
                                              ("libunicorn", ["vpanel-cortex-m"] * HAS_STM32)])
def test_only_its_runner_links_a_simulator(tree, library, runners):
    linking = {path.name for path in tree.rglob("*") if path.is_file()
               and path.read_bytes().startswith(b"\x7fELF")
               and library in call("readelf", "--dynamic", path)}
    assert linking == set(runners)


def test_the_man_page_has_every_option_of_every_command(tree):
    page = call("sh", "-c", 'zcat "$0" | groff -man -Tascii -ww -P-cbou -rLL=300n',
                tree / "share/man/man1/vpanel.1.gz")
    assert "warning:" not in page and "EXIT STATUS" in page
    commands = re.findall(r"^  ([a-z]+) ", vpanel("--help").stdout.split("Examples")[0], re.M)
    assert "replay" in commands
    for command in commands:
        assert " ".join(vpanel(command, "--help").stdout.split()[1:]).replace(":", "") in \
            " ".join(page.split()).replace(":", "")


@pytest.mark.parametrize("words, offered", [
    (["rep"], ["replay"]), (["serve", "--lis"], ["--listen"]),
    (["run", "--panel", "sh1106"], ["sh1106-128x64"]),
    (["replay", "--look", ""], ["glass", "levels"]),
    (["replay", "--look", "=", "l"], ["levels"]), (["replay", "cap"], []),
    (["run", "--", "ls", "--p"], [])])
def test_completion(tree, words, offered):
    script = """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _vpanel "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
    assert call("bash", "-c", script, tree / "share/bash-completion/completions/vpanel",
                tree / "bin/vpanel", *words).split() == offered


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="this is no Debian")
def test_the_deb_names_its_dependencies_and_works_unpacked():
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    package, = Path().glob("vpanel_*.deb")
    depends = call("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libc6", "libcjson1", "libpng16", "libgif7"))
    assert "-dev" not in depends and ("libsimavr" in depends) == HAS_AVR
    assert ("libsdl2-ttf" in depends and "fonts-dejavu-core" in depends) == HAS_WINDOW
    call("dpkg-deb", "--extract", package, "root")
    notice = Path("root/usr/share/doc/vpanel/copyright").read_text()
    assert "MIT License" in notice and ("libsimavr" in notice) == HAS_AVR
    assert ("Unicorn" in notice) == ("libunicorn" in depends) == HAS_STM32
    assert_it_replays_and_runs_a_driver("root/usr/bin/vpanel")


def test_fetchcontent_works_without_sdl_and_simulators_and_says_what_it_lacks():
    unwanted = shutil.ignore_patterns(".git", "build", "build-*", BUILD.name, "__pycache__")
    origin = shutil.copytree(ROOT, Path("origin").absolute(), ignore=unwanted)
    git = ("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.invalid",
           "-c", "commit.gpgsign=false")
    for step in ["init -b main", "add -A", "commit -m all"]:
        call(*git, *step.split())
    Path("packages").mkdir()
    for folder in call("pkg-config", "--variable", "pc_path", "pkg-config").strip().split(":"):
        for path in Path(folder).glob("*.pc"):
            if not re.match("sdl|simavr|unicorn", path.name, re.IGNORECASE):
                shutil.copy(path, "packages")

    said = build_and_test_a_project(f"-DVPANEL_URL={origin.as_uri()}", PKG_CONFIG_PATH="",
                                    PKG_CONFIG_LIBDIR=str(Path("packages").absolute()))
    assert "libsimavr-dev" in said and "SDL2" in said
    program = "build/_deps/vpanel-build/vpanel"
    assert_it_replays_and_runs_a_driver(program)
    assert re.search("lacks the window.*lacks 'avr'", call(program, "--version"), re.DOTALL)
    assert "libsimavr-dev" in call(program, "avr", "firmware.elf", status=2)
    assert "libunicorn-dev" in said and "lacks STM32 images" in call(program, "--version")
    assert "libunicorn-dev" in call(program, "firmware", "--mcu", "stm32f1", "a.elf", status=2)
    assert "libsdl2-dev" in call(program, "replay", "ssd1306.sr", "--window", status=2)
