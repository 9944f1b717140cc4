"""--png, --expect, --at, --record, frames and animations."""
import csv
from pathlib import Path

import pytest
from PIL import Image, ImageChops, ImageSequence

from harness import SHARED, levels, lit, needs_shared, read_json, vpanel
from streams import (PANELS, bring_up, commands, data, frame, init, lines_of, over_i2c, replay,
                     save, scene, spi_capture, swap)

OLED, SH, GREY, LCD, TOUCH = ("ssd1306-128x64", "sh1106-128x64", "ssd1327-128x96",
                              "st7528-160x100", "ssd7317-96x128")
LEVELS = ("--look", "levels")


def picture(script, panel, *options):
    replay(script, panel, *LEVELS, "--png", "glass.png", *options)
    return levels("glass.png")


@pytest.mark.parametrize("panel", PANELS)
def test_the_levels_look_is_the_picture_that_was_sent(panel):
    assert picture(bring_up(panel), panel) == scene(panel)
    assert Image.open("glass.png").mode == "L"


def centres(panel, *options, script=None):
    replay(script or bring_up(panel), panel, "--png", "glass.png", "--scale", "6", *options)
    image = Image.open("glass.png")
    return [[image.getpixel((x + 2, y + 2)) for x in range(0, image.width, 6)]
            for y in range(0, image.height, 6)]


def test_an_oled_is_light_on_dark_and_an_lcd_dark_on_light():
    for panel, sign in ((OLED, 1), (LCD, -1)):
        shown, rows = centres(panel), scene(panel)
        assert (len(shown[0]), len(shown)) == (len(rows[0]), len(rows))
        by_level = {0: [], 15: []}
        for colour, level in zip(sum(shown, []), sum(rows, [])):
            by_level.get(level, []).append(sign * sum(colour))
        assert min(by_level[15]) > max(by_level[0]) + 150


def test_contrast_and_the_grey_table_show_in_the_glass_look_alone():
    dim = swap(bring_up(OLED), "81 7F", "81 01")
    assert sum(centres(OLED, script=dim)[0][0]) < sum(centres(OLED)[0][0])
    assert picture(dim, OLED) == scene(OLED)
    steep = swap(bring_up(GREY), "B9", "B8 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 3F")
    y, x = next((y, x) for y, row in enumerate(scene(GREY)) for x in range(128) if 8 < row[x] < 14)
    assert sum(centres(GREY, script=steep)[y][x]) < sum(centres(GREY)[y][x])


def test_the_two_colour_glass_is_yellow_above_blue():
    shown = centres("ssd1306-128x64-yb", script=bring_up(OLED))
    assert all(red > blue + 60 for red, _, blue in (row[0] for row in shown[:16]))
    assert all(blue > red + 60 for red, _, blue in (row[0] for row in shown[17:]))


def test_power_on_noise_repeats_and_follows_the_seed():
    script = init(OLED) + "cmd AF\n"
    first = picture(script, OLED)
    assert 3000 < len(lit("glass.png")) < 5200
    assert picture(script, OLED) == first != picture(script, OLED, "--seed", "2")


def blue_on_black(image):
    return Image.merge("RGB", [image.point(lambda grey: 0), image.point(lambda grey: 0), image])


@pytest.mark.parametrize("panel, convert", [
    (OLED, lambda image: image.convert("1")), (OLED, blue_on_black),
    (GREY, lambda image: image.convert("P", palette=Image.Palette.ADAPTIVE)),
    (GREY, lambda image: image.convert("RGB")), (GREY, lambda image: image.convert("RGBA")),
    (GREY, lambda image: image.convert("LA")),
    (GREY, lambda image: image.convert("I").point(lambda grey: grey * 257).convert("I;16")),
    (GREY, lambda image: image.resize((384, 288), Image.Resampling.NEAREST))])
def test_any_ordinary_png_serves_as_the_expected_picture(panel, convert):
    for seed, status in ((0, 0), (1, 1)):
        convert(Image.open(save(scene(panel, seed)))).save("saved.png")
        replay(bring_up(panel), panel, "--expect", "saved.png", status=status)


def test_the_difference_is_drawn_beside_both_pictures():
    rows = scene(OLED)
    rows[0][5], rows[30][30] = 0, 15 - rows[30][30]
    replay(bring_up(OLED), OLED, "--expect", save(rows), "--diff", "diff.png", status=1)
    image = Image.open("diff.png")
    assert image.width > 3 * 3 * 128
    glass = image.crop((0, 34, image.width, image.height))
    coloured = sum(count for count, colour in glass.getcolors() if max(colour) - min(colour) > 100)
    assert coloured == 2 * 3 * 3


def test_update_makes_and_rewrites_the_picture_and_leaves_a_right_one_alone():
    for before in (None, scene(OLED, 1), scene(GREY)):
        if before:
            save(before)
        replay(bring_up(OLED), OLED, "--expect", "expected.png", "--update")
        assert levels("expected.png") == scene(OLED)
    Image.open("expected.png").convert("1").save("expected.png")
    kept = Path("expected.png").read_bytes()
    replay(bring_up(OLED), OLED, "--expect", "expected.png", "--update")
    assert Path("expected.png").read_bytes() == kept


def three_frames(panel, pause="wait 100ms\n"):
    return init(panel) + "cmd AF\n" + "".join(frame(panel, seed) + pause for seed in range(3))


def test_at_and_until_choose_the_moment():
    assert picture(three_frames(OLED), OLED, "--at", "150ms") == scene(OLED, 1)
    assert picture(three_frames(OLED), OLED, "--until", "0.05s") == scene(OLED, 0)
    assert picture(three_frames(OLED), OLED, "--at", "1h") == scene(OLED, 2)


def test_at_may_fall_inside_a_transfer():
    script = init(OLED) + data([0] * 1024) + "cmd AF\nclock spi 8kHz\n" + data([0xFF] * 1024)
    picture(script, OLED, "--at", "300ms")
    assert len(lit("glass.png")) in (8 * 298, 8 * 299)


def test_a_year_of_scrolling_is_computed():
    # 26 with interval code 7 moves one column every 2 frames of 54 x 64 clocks at 370 kHz.
    script = bring_up(OLED) + "cmd 26 00 00 07 07 00 FF 2F\nwait 365d\n"
    shown, rows = picture(script, OLED), scene(OLED)
    assert any(shown == [row[-by:] + row[:-by] for row in rows] for by in range(128))
    step = 2 * 54 * 64 / 370e3
    assert picture(script, OLED, "--at", f"{0.2012 + 10.5 * step}s") == [
        row[-10:] + row[:-10] for row in rows]


def tiles(seed):
    lines = lines_of(GREY, scene(GREY, seed))
    return "".join(commands(f"15 {x:02X} {x + 3:02X}, 75 {y:02X} {y + 7:02X}")
                   + data(sum((line[x:x + 4] for line in lines[y:y + 8]), []))
                   for y in range(0, 96, 8) for x in range(0, 64, 4))


@pytest.mark.parametrize("panel, script", [
    (OLED, three_frames(OLED)), (OLED, three_frames(OLED, "")), (LCD, three_frames(LCD, "")),
    (SH, over_i2c(three_frames(SH, ""))), (TOUCH, three_frames(TOUCH)),
    (SH, three_frames(SH, "wait 300ms\n").replace("cmd B", "wait 30ms\ncmd B")),
    (GREY, init(GREY) + "cmd AF\n" + "".join(map(tiles, range(3)))),
], ids=["windows", "no pause", "lcd", "pages", "portrait", "slow pages", "tiles"])
def test_a_frame_is_a_finished_update(panel, script):
    assert replay(script, panel, *LEVELS, "--frames", "out")["frames"] == 3
    assert [levels(path) for path in sorted(Path("out").glob("*.png"))] == [
        scene(panel, seed) for seed in range(3)]


def test_a_command_that_changes_the_picture_is_a_frame_and_one_that_does_not_is_none():
    assert replay(bring_up(OLED) + "cmd A7\nwait 1s\ncmd A7 B0\nwait 1s\n", OLED)["frames"] == 2


def test_the_frames_of_an_earlier_longer_film_do_not_stay():
    replay(three_frames(OLED), OLED, "--frames", "out")
    Path("out/notes.txt").write_text("mine")
    replay(bring_up(OLED), OLED, "--frames", "out")
    assert sorted(path.name for path in Path("out").iterdir()) == [
        "frame-00001.png", "notes.txt", "times.csv"]


def test_animations_have_true_delays():
    script = init(OLED) + "cmd AF\n" + "".join(
        frame(OLED, seed) + f"wait {pause}ms\n" for seed, pause in enumerate((99, 249, 500)))
    replay(script, OLED, *LEVELS, "--gif", "out.gif", "--frames", "out")
    shown = []
    for image in ImageSequence.Iterator(Image.open("out.gif")):
        image.convert("L").save("one.png")
        shown.append((image.info["duration"], levels("one.png")))
    assert shown == [(100, scene(OLED, 0)), (250, scene(OLED, 1)), (500, scene(OLED, 2))]
    delays = [float(row["delay_s"]) for row in csv.DictReader(open("out/times.csv"))]
    assert delays == pytest.approx([0.1, 0.25, 0.5], abs=1e-4)


@pytest.mark.parametrize("panel", ["ssd1306-128x64-yb", GREY, LCD])
def test_a_gif_looks_like_the_png(panel):
    replay(bring_up(panel.replace("-yb", "")), panel, "--gif", "out.gif", "--png", "out.png")
    difference = ImageChops.difference(Image.open("out.gif").convert("RGB"), Image.open("out.png"))
    assert max(most for _, most in difference.getextrema()) <= 8


def test_scrolling_is_filmed_at_its_pace():
    # Interval code 6 is 25 frames, at 107 frames a second.
    replay(bring_up(OLED) + "cmd 26 00 00 06 07 00 FF 2F\nwait 1s\n", OLED, "--gif", "out.gif")
    delays = [image.info["duration"] for image in ImageSequence.Iterator(Image.open("out.gif"))]
    assert len(delays) == 5 and set(delays[1:4]) <= {230, 240}


def test_an_update_tears_in_the_scan_and_is_clean_at_the_fr_edge():
    def scanned(delay):
        script = (init(TOUCH) + data([0] * 1536) + f"cmd AF\nwait 50ms\nwait fr\nwait {delay}\n"
                  + data([0xFF] * 1536))
        assert picture(script, TOUCH) == [[15] * 96] * 128
        picture(script, TOUCH, "--scanned")
        return lit("glass.png")

    torn = scanned("5ms")
    assert (95, 0) in torn and (95, 127) in torn and not any(x < 30 for x, _ in torn)
    # Sent in the blanking, it is in none of this scan and in all of the next.
    assert len(scanned("0")) == 0
    assert picture(Path("traffic.bus").read_text() + "wait 3ms\n", TOUCH, "--scanned") == [
        [15] * 96] * 128


@pytest.mark.parametrize("phase, findings", [(0, []), (4000, ["tearing"])])
def test_the_phase_of_the_scan_comes_from_a_captured_fr(phase, findings):
    """The same update, 50 ms after the first frame; only the FR channel differs."""
    script = init(TOUCH) + frame(TOUCH) + "cmd AF\nwait 50000us\n" + frame(TOUCH, 1)
    Path("fr.vcd").write_text(spi_capture(script, range(2100 + phase, 60000, 9800)))
    vpanel("replay", "fr.vcd", "--panel", TOUCH, "--report", "report.json")
    assert [(f["id"], f["severity"]) for f in read_json("report.json")["findings"]] == [
        (name, "warning") for name in findings]


@pytest.mark.parametrize("panel, script", [
    (OLED, over_i2c(bring_up(OLED)) + "i2c 3C 00 27 00 00 07 07 00 FF 2F\nwait 777ms\n"),
    (TOUCH, "reset\npin TRES 0\nwait 1ms\npin TRES 1\n" + bring_up(TOUCH)
     + "i2c 53 F0 0A\nwait 1ms\ni2c-read 53 2\n")], ids=["scroll", "touch"])
def test_a_recording_replays_to_the_same_picture(panel, script):
    shown = picture(script, panel, "--record", "kept.bus")
    assert picture(Path("kept.bus").read_text(), panel) == shown


def test_without_a_display_or_a_file_the_glass_is_drawn_in_text():
    lines = vpanel("replay", "-", "--panel", OLED, stdin=bring_up(OLED)).stdout.splitlines()
    rows = scene(OLED)
    assert [line[1:-1] for line in lines[1:-1]] == [
        "".join(" ▄▀█"[upper // 15 * 2 + lower // 15] for upper, lower in zip(*rows[y:y + 2]))
        for y in range(0, 64, 2)]


@needs_shared
@pytest.mark.parametrize("name, panel, expected, frames", [
    ("ssd1306-i2c.sr", OLED, "ssd1306-i2c.expected.png", 89),
    ("ssd1306-i2c.sr", SH, "ssd1306-i2c.expected-sh1106.png", 89),
    ("ssd1306-spi.sr", OLED, "ssd1306-spi.expected.png", 83)])
def test_real_captures_give_their_pictures_and_frames(name, panel, expected, frames):
    folder = SHARED / "captures/display"
    vpanel("replay", folder / name, "--panel", panel, "--expect", folder / expected,
           "--report", "report.json")
    assert read_json("report.json")["frames"] == frames
