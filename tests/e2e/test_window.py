"""The real window, under Xvfb, worked with xdotool. Its title says where the cursor is."""
import re
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import pytest
from PIL import Image

from desktop import drop, eventually, on, virtual_screen, where_is, window_of
from harness import BUILD, ROOT, VPANEL, lit, vpanel
from live import GLASS, OLED, PYTHON, Client

pytestmark = pytest.mark.skipif(not (BUILD / "lib/vpanel/window.so").exists(),
                                reason="this build has no window")

# Nothing else in the window has the glass's colour.
MAGENTA, MAGENTA_GLASS = (255, 0, 255), ("--colour", "#ff00ff")
RED, VIOLET, GOLD = (0xFF, 0x6E, 0x6E), (0xC0, 0x9B, 0xFF), (0xCD, 0xA9, 0x51)
ERROR_CARD, CHOSEN_ROW = (0x3A, 0x1D, 0x21), (0x1F, 0x3A, 0x52)

# At 1 MHz a byte takes 8 us. The glass is all lit from line 4 on, and then loses its left half.
SCRIPT = f"""clock spi 1MHz
cmd 8D 14 20 00 A1 C8 81 FF
data {"FF " * 1024}
cmd AF
wait 100ms
cmd 21 00 3F
data {"00 " * 512}
wait 100ms
"""


@pytest.fixture(scope="module")
def display():
    with virtual_screen() as name:
        yield name


def replay(display, script=SCRIPT, *options, **variables):
    Path("halves.bus").write_text(script)
    return window_of(display, "halves.bus", *OLED, *MAGENTA_GLASS, *options, **variables)


def serve(display, *options):
    return window_of(display, "serve", "--listen", "unix:panel", *MAGENTA_GLASS, *options)


def connect():
    return Client(socket.AF_UNIX, "panel")


def lit_glass(window):
    """Goes to the first frame, and gives the box of the glass."""
    window.press("Home", "Right")
    window.says("frame 1, line 4")
    left, top, right, bottom = window.find(MAGENTA, 30)
    return left, top, right + 1, bottom + 1  # with the last gap


def shows_lit(window, wanted):
    def box():
        return where_is(window.picture(), MAGENTA, 30) or (0, 0, 0, 0)
    eventually(lambda: all(abs(a - b) <= 2 for a, b in zip(box(), wanted)), box)


def seconds(window):
    return float(eventually(lambda: re.search(r"paused at (\S+) s", window.title()))[1])


def test_steps_by_frame_transfer_and_byte(display):
    with replay(display) as window:
        for key, place in [("Home", "0.000000 s, frame 0"), ("Down", "0.000064 s, frame 0, line 2"),
                           ("shift+Right", "0.000072 s, frame 0, line 3"),
                           ("Right", "0.008264 s, frame 1, line 4"),
                           ("Right", "0.112384 s, frame 2, line 7"),
                           ("shift+Left", "0.112376 s, frame 1, line 7"),
                           ("Up", "0.108288 s, frame 1, line 6"), ("Left", "0.008264 s"),
                           ("End", "0.212384 s"), ("BackSpace", "0.008264 s")]:
            window.press(key)
            window.says(place)
        window.quit()


def test_plays_at_the_true_pace(display):
    with replay(display, SCRIPT + "wait 100s\n") as window:
        window.press("Home")
        window.says("0.000000 s")
        began = time.monotonic()
        window.press("space")
        window.says("playing")
        time.sleep(0.5)
        window.press("space")
        assert 0.5 <= seconds(window) <= time.monotonic() - began


def test_a_click_on_a_pixel_goes_to_its_byte_however_the_glass_is_turned(display):
    with replay(display) as window:
        left, top, right, bottom = lit_glass(window)
        scale = (right - left) // 128
        window.press("End")
        window.click(left + 10 * scale + 1, top + 20 * scale + 1)
        window.says(f"{0.108288 + (2 * 64 + 11) * 8e-6:.6f} s, frame 1, line 7")
        window.press("Escape", "t", "t")
        window.click(left + 10 * scale + 1, top + 20 * scale + 1)  # now x 117, y 43
        window.says(f"{0.000064 + (5 * 128 + 118) * 8e-6:.6f} s, frame 0, line 3")


def test_the_timeline_and_the_traffic_seek(display):
    with replay(display) as window:
        left, top, right, bottom = lit_glass(window)
        row = window.find(CHOSEN_ROW)
        window.click(row[0] + 50, row[3] + 8)
        window.says("0.108288 s, frame 1, line 6")
        window.xdotool("mousemove", 400, 818, "mousedown", 1, "mousemove", 1055, 700, "mouseup", 1)
        eventually(lambda: abs(seconds(window) - 0.212384 * 3 / 4) < 0.002, window.title)
        shows_lit(window, ((left + right) // 2, top, right, bottom))


def test_a_finding_is_marked_and_choosing_it_seeks(display):
    with replay(display, SCRIPT + "cmd A8 1F\nwait 100ms\n") as window:
        window.press("Home", "f")
        window.says("0.212400 s, frame 3, line 9")
        window.press("Home", "i")  # which leaves the timeline's flag as the only red
        window.says("0.000000 s")
        flag = eventually(lambda: (box := where_is(window.picture(), RED)) and box[1] > 780 and box)
        window.click((flag[0] + flag[2]) // 2, flag[1] + 2)
        window.says("line 9")


def test_trying_a_remap_mirrors_the_glass_until_escape(display):
    with replay(display) as window:
        left, top, right, bottom = lit_glass(window)
        window.press("End")
        window.xdotool("mousemove", 1100, 506)  # Segment Re-map
        arrows = window.find(VIOLET)
        window.click(arrows[2] - 2, arrows[1] + 3)
        shows_lit(window, (left, top, (left + right) // 2, bottom))
        window.press("Escape")
        shows_lit(window, ((left + right) // 2, top, right, bottom))


@pytest.mark.parametrize("zoom, size", [("1", (500, 400)), ("2", (1360, 900))])
def test_the_glass_is_the_png_look_at_any_size_and_density(display, zoom, size):
    with replay(display, VPANEL_ZOOM=zoom) as window:
        before = lit_glass(window)
        window.xdotool("windowsize", window.id, *size, "key", "i")
        eventually(lambda: lit_glass(window) != before)
        box = lit_glass(window)
        shown = window.picture().crop(box)
    vpanel("replay", "halves.bus", *OLED, *MAGENTA_GLASS, "--at", "50ms", "--png", "glass.png",
           "--scale", shown.width // 128)
    assert shown.tobytes() == Image.open("glass.png").convert("RGB").tobytes()


def test_keys_save_pictures_under_new_names(display):
    Path("vpanel-001.png").write_text("mine")
    with replay(display) as window:
        lit_glass(window)
        window.press("s", "shift+s", "g", "sleep", 0.2, "key", "End")
        window.says("frame 2")
        window.xdotool("sleep", 0.2, "key", "g")
        window.quit()
    assert Path("vpanel-001.png").read_text() == "mine"
    assert Image.open("vpanel-002.png").convert("RGB").getpixel((2, 2)) == MAGENTA
    assert Image.open("vpanel-003.png").size == (1360, 880)
    film = Image.open("vpanel-001.gif")
    assert film.convert("RGB").getpixel((1, 1)) == MAGENTA
    film.seek(film.n_frames - 1)
    assert max(film.convert("RGB").getpixel((1, 1))) < 40


def test_a_dropped_file_opens_and_a_bad_one_is_refused_in_the_window(display):
    Path("bad file.bus").write_text("cmd AF\ncmd XYZ\n")
    with replay(display) as window:
        drop(window, "bad file.bus")
        window.find(ERROR_CARD)
        assert "halves.bus" in window.title()
        drop(window, ROOT / "traces/ssd1327.bus")
        window.says("ssd1327.bus - playing")
        window.quit()


def test_a_live_run_is_paused_rewound_and_reset(display):
    with serve(display, *OLED, *GLASS, "--window") as window:
        client = connect()
        assert client.ask(SCRIPT + "sync") == "ok"
        left, top, right, bottom = lit_glass(window)
        assert client.ask("cmd A7\nsync") == "ok"
        window.press("Right")
        shows_lit(window, ((left + right) // 2, top, right, bottom))
        window.press("End")
        shows_lit(window, (left, top, (left + right) // 2, bottom))
        window.press("r")
        eventually(lambda: not client.lit())
        window.quit()
    assert not lit("glass.png")


def test_a_driver_reads_the_gestures_of_the_mouse(display):
    def next_report():
        eventually(lambda: driver.ask("i2c 53 F0 0A\nwait 200us\ni2c-read 53 2") == "= 06 10")
        report = driver.ask("i2c 53 F1 0A\nwait 200us\ni2c-read 53 6").split()
        driver.send("i2c 53 43 00 00 00")
        return report[2], report[3], report[6]  # action, detail and place

    with serve(display, "--panel", "ssd7317-96x128") as window:
        driver = connect()
        driver.send("cmd 81 FF A5 AF\nwait 30ms\ni2c 53 00 00\ni2c 57 00 80 03 00\n"
                    "i2c 57 00 80 00 00\nwait 5ms\ni2c 53 43 00 00 00")
        left, top, right, bottom = window.find(MAGENTA, 30)
        x, (y1, y2, y3, y4) = left + 20, (top + (bottom - top) * n // 8 for n in (1, 3, 5, 7))
        window.click(x, y2)
        assert next_report() == ("01", "02", "00")
        window.xdotool("mousemove", x, y3, "mousedown", 1)
        assert next_report() == ("02", "03", "00")
        window.xdotool("mouseup", 1, "mousemove", x, y1, "click", "--repeat", 2, "--delay", 1, 1)
        assert next_report() == ("03", "01", "00")
        window.xdotool("mousemove", x, y4, "mousedown", 1, "mousemove", x, y2, "mouseup", 1)
        assert next_report() == ("04", "02", "00")
        window.xdotool("mousedown", 1, "mousemove", right - 20, y2, "mouseup", 1)
        assert next_report() == ("04", "01", "01")
        pads = where_is(window.picture().crop((left + 9, bottom, right - 9, bottom + 80)), GOLD)
        window.click(left + 9 + pads[0] + 5, bottom + pads[1] + 5)
        assert next_report() == ("01", "04", "02")
        window.press("3")
        assert next_report() == ("01", "03", "02")
        window.quit()


def test_a_bound_key_pulls_its_pin_low_and_no_longer_quits(display):
    with serve(display, "--key", "q=PD2", "--key", "Left=5") as window:
        client = connect()
        assert client.ask("wires") == "ok"
        for key, pin in (("q", "PD2"), ("Left", "5")):
            window.press(key)
            assert (client.read(), client.read()) == (f"gpio {pin} 0", f"gpio {pin} z")
        window.quit()
    assert "'shove=PD2' names no key" in vpanel("serve", "--listen", "0", "--key", "shove=PD2",
                                                status=2, **on(display)).stderr


def test_a_luma_animation_plays_and_outlives_its_program(display):
    with window_of(display, "run", *MAGENTA_GLASS, "--", PYTHON, ROOT / "examples/luma/bounce.py",
                   "--frames", 30) as window:
        window.find(MAGENTA, 40)
        window.says("paused at")
        last = int(re.search(r"frame (\d+)", window.title())[1])
        assert last >= 30
        window.press("Left")
        window.says(f"frame {last - 1} ")
        window.quit()


@pytest.mark.parametrize("end, status", [("exit 0", 0), ("kill -SEGV $$", 3)])
def test_the_status_line_is_red_if_the_run_has_failed(display, end, status):
    Path("halves.bus").write_text(SCRIPT)
    with window_of(display, "run", *OLED, *MAGENTA_GLASS, "--", "sh", "-c",
                   'nc -NU "${VPANEL_SOCKET#unix:}" <halves.bus; ' + end) as window:
        window.xdotool("mousemove", 0, 0)
        window.says("paused at")
        window.find(MAGENTA, 40)
        eventually(lambda: bool(where_is(window.picture(), RED, 0)) == bool(status))
        window.press("ctrl+q")
        window.ends(status)


@pytest.mark.parametrize("is_live", [False, True])
def test_it_sleeps_while_nothing_changes(display, is_live):
    def sleeps():
        before = window.wakings()
        time.sleep(0.4)
        return window.wakings() == before

    with serve(display, *OLED) if is_live else replay(display) as window:
        if is_live:
            assert connect().ask(SCRIPT + "sync") == "ok"
        eventually(sleeps)
        window.process.send_signal(signal.SIGINT)
        window.ends()


def test_scripts_end_at_until_and_after_once(display):
    Path("halves.bus").write_text(SCRIPT)
    vpanel("halves.bus", "--until", "150ms", **on(display), timeout=30)
    vpanel("serve", "--listen", "0", "--until", "50ms", **on(display), timeout=30)
    with serve(display, "--once", "--window", *GLASS) as window:
        client = connect()
        client.send(SCRIPT)
        client.close()
        window.ends()
    assert len(lit("glass.png")) == 64 * 64


def test_a_window_that_cannot_open_says_why():
    Path("halves.bus").write_text(SCRIPT)
    assert "there is no display" in vpanel("halves.bus", "--window", status=2, **on("")).stderr
    fallen_back = vpanel("halves.bus", **on("broken"))
    assert "going on without a window" in fallen_back.stderr and "█" in fallen_back.stdout
    shutil.copy(VPANEL, "alone")
    alone = subprocess.run(["./alone", "halves.bus", "--window"], capture_output=True, text=True)
    assert alone.returncode == 2 and "this build lacks it" in alone.stderr


def test_a_missing_font_is_named_and_other_commands_load_no_sdl(display):
    Path("halves.bus").write_text(SCRIPT)
    assert "no.ttf is not a font" in vpanel("halves.bus", "--window", status=2, **on(display),
                                            VPANEL_FONT="no.ttf").stderr
    loaded = vpanel("halves.bus", "--png", "glass.png", **on(display), LD_DEBUG="files").stderr
    assert "libcjson" in loaded and "libSDL" not in loaded
