"""What is particular to Windows. scripts/cross runs it under Wine, on the unpacked zip."""
import os
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from desktop import eventually, virtual_screen, window_of
from harness import BUILD, ROOT, environment, lit, vpanel
from live import GLASS, OLED, SETUP, STRIPE_BYTES, STRIPES, serving

UNPACKED = BUILD / "unpacked"
SCRIPT = f"cmd {SETUP}\ndata {STRIPE_BYTES}\n"


def on_drive(path):
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


def test_the_zip_has_its_fonts_and_licences():
    for name in ("lib/vpanel/fonts/DejaVuSans.ttf", "licences/vpanel.txt", "licences/libsdl2.txt",
                 "licences/fonts-dejavu-core.txt", "licences/GPL-3.txt", "docs/windows.md"):
        assert (UNPACKED / name).stat().st_size, name


def test_paths_with_a_drive_backslashes_and_any_letters_and_files_with_crlf():
    folder = Path("Übung 画面")
    folder.mkdir()
    (folder / "старт.bus").write_text(SCRIPT, newline="\r\n")
    (folder / "é.png").write_text("an earlier result")
    vpanel("replay", on_drive(folder / "старт.bus"), *OLED, "--look", "levels",
           "--png", on_drive(folder / "é.png"))
    assert lit(folder / "é.png") == STRIPES
    (folder / "check.bus").write_text(SCRIPT + "expect é.png\n", newline="\r\n")
    vpanel("replay", f"{folder}\\check.bus", *OLED)
    assert "画面\\нет.bus: cannot open" in vpanel("replay", f"{folder}\\нет.bus", status=2).stderr


@pytest.mark.parametrize("alias", ["IN.BUS", ".\\in.bus", "link.bus"])
def test_an_input_is_not_overwritten_under_another_name(alias):
    Path("in.bus").write_text(SCRIPT)
    os.link("in.bus", "link.bus")
    assert "would overwrite" in vpanel("replay", "in.bus", "--record", alias, status=2).stderr
    assert Path("in.bus").read_text() == SCRIPT


def test_line_ends_and_ctrl_z_in_binary_data_pass_through_the_standard_streams():
    data = b"\r\n\x1a\n" * 256
    picture = subprocess.run(
        [BUILD / "vpanel", "unpack", "-", *OLED, "--look", "levels", "--png", "-"], input=data,
        stdout=subprocess.PIPE, env=environment(), check=True).stdout
    Path("glass.png").write_bytes(picture)
    assert lit("glass.png") == {(x, y) for x in range(128) for y in range(64)
                                if data[x] >> y % 8 & 1}


def test_the_shipped_c_client_draws_over_tcp():
    client = UNPACKED / "lib/vpanel/client"
    subprocess.run(["x86_64-w64-mingw32-gcc-win32", "-Wall", "-Werror", f"-I{client}",
                    f"-I{client}/windows", ROOT / "examples/socket/stripes.c",
                    client / "vpanel_client.c", "-lws2_32", "-o", "stripes.exe"], check=True)
    with serving("--once", *OLED, *GLASS) as server:
        assert "in use" in vpanel("serve", "--listen", server.port, status=2).stderr
        subprocess.run(["wine", "stripes.exe", server.port], env=environment(), check=True)
        server.finish()
    assert lit("glass.png") == STRIPES


def test_avr_firmware_runs():
    subprocess.run(["make", "-s", "-f", ROOT / "examples/avr/Makefile", "gauge.elf"], check=True)
    Path("gauge.elf").rename("Füll stand.elf")
    said = vpanel("firmware", on_drive("Füll stand.elf"), "--until", "300ms", *GLASS).stdout
    assert said.startswith("level 32\n")
    assert {x for x, y in lit("glass.png") if y == 30} == set(range(32))


@pytest.mark.parametrize("words, reason", [
    (("run", "--", "driver"), "needs Linux or WSL"), (("cc", "main.c"), "needs Linux or WSL"),
    (("serve", "--serial"), "needs Linux or WSL"), (("serve", "--listen", "unix:s"), "only TCP"),
    (("firmware", "--mcu", "stm32f103c8", "a.elf"), "Unicorn")])
def test_what_windows_lacks_is_named(words, reason):
    assert reason in vpanel(*words, status=2).stderr


def test_the_window_shows_a_file_and_reloads_it():
    def is_lit():
        before = set(Path().glob("*.png"))
        window.press("s")
        saved = eventually(lambda: set(Path().glob("*.png")) - before)
        with Image.open(saved.pop()) as picture:
            return picture.convert("L").getextrema()[1] > 128

    Path("größe.bus").write_text(SCRIPT)
    with virtual_screen() as display:
        subprocess.run(["wineserver", "-k"])  # Wine keeps the display that it has started with
        subprocess.run(["wineserver", "-w"])
        with window_of(display, "replay", ".\\größe.bus", *OLED) as window:
            assert window.title().startswith("größe.bus")
            eventually(is_lit)
            Path("größe.bus").write_text(SCRIPT + "cmd AE\n")
            eventually(lambda: not is_lit())
            window.quit()
    subprocess.run(["wineserver", "-k"])
    subprocess.run(["wineserver", "-w"])
