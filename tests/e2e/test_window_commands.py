"""The window on its own: opening files, changing options, reloading, copying, and the wires."""
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from desktop import drop, eventually, on, virtual_screen, where_is, window_of
from harness import BUILD, ROOT, VPANEL, environment, lit, vpanel
from live import OLED
from test_window import ERROR_CARD, MAGENTA, MAGENTA_GLASS, SCRIPT

pytestmark = pytest.mark.skipif(not (BUILD / "lib/vpanel/window.so").exists(),
                                reason="this build has no window")

GREEN, MISSING = (0x5F, 0xD8, 0x96), (255, 80, 72)
CAPTURE = ROOT / "traces/ssd1306.sr"


@pytest.fixture(scope="module")
def display():
    with virtual_screen() as name:
        yield name


def clipboard(window):
    return subprocess.run(["xclip", "-o", "-selection", "clipboard"], capture_output=True,
                          text=True, env=environment(DISPLAY=window.display)).stdout


def copies(window, key, wanted):
    def has_it():
        window.press(key)
        return wanted in clipboard(window)

    eventually(has_it, lambda: clipboard(window))
    return clipboard(window)


def test_without_a_display_it_prints_its_help():
    assert "Usage" in vpanel(status=2).stderr


def test_fail_on_opens_no_window(display):
    Path("halves.bus").write_text(SCRIPT)
    vpanel("halves.bus", "--fail-on", "error", timeout=30, **on(display))


def test_the_empty_window_opens_the_demo_a_chosen_file_and_pasted_text(display):
    Path("halves.bus").write_text(SCRIPT)
    Path("zenity").write_text("#!/bin/sh\necho halves.bus\n")
    Path("zenity").chmod(0o755)
    with window_of(display, PATH=f"{Path.cwd()}:{os.environ['PATH']}",
                   XDG_DATA_HOME=str(Path.cwd())) as window:
        window.press("d")
        window.says("demo.sr")
        window.press("ctrl+o")
        window.says("halves.bus")
        subprocess.run(["xclip", "-selection", "clipboard", "halves.bus"], check=True,
                       env=environment(DISPLAY=display), stdout=subprocess.DEVNULL,
                       stderr=subprocess.DEVNULL)
        eventually(lambda: clipboard(window) == SCRIPT)
        window.press("ctrl+v")
        window.says("pasted.txt")
        assert Path("vpanel/pasted.txt").read_text() == SCRIPT
        window.quit()


def test_a_bad_file_leaves_the_empty_window_open(display):
    Path("bad.bus").write_text("cmd AF\ncmd XYZ\n")
    with window_of(display) as window:
        drop(window, "bad.bus")
        window.find(ERROR_CARD)
        window.quit()


def test_the_copied_command_repeats_the_changed_options(display):
    name = "it's $HOME \"a\".sr"
    shutil.copy(CAPTURE, name)
    with window_of(display, name) as window:
        window.says("sr - ")
        window.press("p", "Down", "Return")
        copies(window, "l", "--panel sh1106-128x64")
        window.press("a", "Up", "Return")
        copies(window, "l", "--address 3D")
        window.press("m", "Down", "Return", "Down", "Return")  # the first channel gets role two
        command = copies(window, "l", "--map sda=SCL,scl=SDA")
        assert shlex.split(command)[-1] == name
        window.press("m", "Return")
        eventually(lambda: "--map" not in copies(window, "l", "vpanel"))
        window.press("a", "Down", "Return")
        eventually(lambda: "--address" not in copies(window, "l", "vpanel"))
        command = clipboard(window)
        window.quit()
    subprocess.run(f"{VPANEL.parent}/{command} --look levels --png copied.png", shell=True,
                   check=True, env=environment())
    vpanel(name, "--panel", "sh1106-128x64", "--look", "levels", "--png", "wanted.png")
    assert lit("copied.png") == lit("wanted.png")


def test_bytes_and_findings_are_copied(display):
    Path("halves.bus").write_text(SCRIPT.replace("8D 14 ", ""))
    with window_of(display, "halves.bus", *OLED) as window:
        window.says("paused at")
        assert copies(window, "ctrl+c", "00 00") == " ".join(["00"] * 512)
        assert "fix: " in copies(window, "shift+c", "[charge-pump-off]")
        window.quit()


def test_a_changed_file_is_read_again_and_the_view_stays(display):
    Path("halves.bus").write_text(SCRIPT)
    with window_of(display, "halves.bus", *OLED, *MAGENTA_GLASS) as window:
        window.press("Home", "Right")
        window.says("frame 1, line 4")
        window.find(MAGENTA, 30)
        Path("halves.bus").write_text("cmd XYZ\n")
        window.find(ERROR_CARD)
        Path("new.bus").write_text("# one more line\n" + SCRIPT)
        Path("new.bus").rename("halves.bus")
        window.says("frame 1, line 5")
        window.quit()


def test_a_rebuilt_program_is_started_again_and_updates_nothing(display):
    def build(script):
        Path("new").write_text(f'#!/bin/sh\nnc -NU "${{VPANEL_SOCKET#unix:}}" <<END\n{script}END\n')
        Path("new").chmod(0o755)
        Path("new").rename("driver")

    build(SCRIPT)
    with window_of(display, "run", "--window", *OLED, "--expect", "glass.png", "--update",
                   "./driver") as window:
        window.says("paused at")
        first = eventually(lambda: Path("glass.png").exists() and lit("glass.png"))
        build(SCRIPT + "cmd A7\n# inverted\n")
        copies(window, "ctrl+c", "A7")
        eventually(lambda: "paused at" in window.title())
        window.press("ctrl+q")
        window.ends(1)
    assert lit("glass.png") == first


def test_a_fix_is_tried_and_the_difference_from_the_expected_picture_goes(display):
    Path("right.bus").write_text(SCRIPT)
    vpanel("right.bus", *OLED, "--expect", "expected.png", "--update")
    Path("halves.bus").write_text(SCRIPT.replace("8D 14", "8D 10"))
    with window_of(display, "halves.bus", *OLED, *MAGENTA_GLASS, "--expect", "expected.png",
                   "--window") as window:
        window.says("paused at")
        window.find(MISSING)
        assert not where_is(window.picture(), MAGENTA, 30)
        assert "halves.bus:2: " in copies(window, "shift+c", "[charge-pump-off]")
        window.press("x")
        window.find(MAGENTA, 30)
        eventually(lambda: not where_is(window.picture(), MISSING))
        window.press("Escape")
        window.find(MISSING)
        window.press("ctrl+q")
        window.ends(1)


def test_the_timeline_zooms_to_the_wires(display):
    def green_rows():
        picture = window.picture()
        box = where_is(picture.crop((0, picture.height - 110, *picture.size)), GREEN, 0)
        return box[3] - box[1] if box else 0

    with window_of(display, CAPTURE) as window:
        window.press("Home", "Down", "Down")
        window.says("paused at 0.002")
        assert green_rows() == 0
        window.press("w")
        eventually(lambda: green_rows() > 20)
        window.quit()
