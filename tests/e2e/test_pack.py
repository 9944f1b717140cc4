"""vpanel pack. The expected bytes are laid out here from the datasheets, in layouts.py."""
import json
import re
import struct
import subprocess
from pathlib import Path

import pytest
from PIL import Image, ImageOps

from harness import ROOT, VPANEL, environment, levels, read_json, vpanel
from layouts import as_nibbles, as_pages, as_planes, as_rows, image_of, noise

OLED, GREY, LCD = "ssd1306-128x64", "ssd1327-128x96", "st7528-160x100"
PANELS = sorted(path.stem for path in (ROOT / "panels").glob("*.json"))
ENCODERS = {"ssd1306": as_pages, "sh1106": as_pages, "ssd1327": as_nibbles, "st7528": as_planes,
            "ssd7317": as_rows, "st7565": as_pages, "st7567": as_pages, "uc1701": as_pages,
            "ssd1309": as_pages, "ssd1315": as_pages, "sh1107": as_pages, "ssd1322": as_nibbles,
            "ssd1325": as_nibbles, "ssd1322-128x64": lambda rows: image_of(rows).tobytes()}
WITH_GREYS = ("ssd1327", "st7528", "ssd1322", "ssd1325")
LCDS = ("st7528", "st7565", "st7567", "uc1701")
WITHOUT_I2C = ("st7565", "uc1701", "ssd1322", "ssd1325")


def picture_for(panel):
    """Random levels, and in in.png the image that the glass looks like with them."""
    controller, size = panel.split("-")[:2]
    rows = noise(*map(int, size.split("x")), range(16) if controller in WITH_GREYS else (0, 15))
    (ImageOps.invert(image_of(rows)) if controller in LCDS else image_of(rows)).save("in.png")
    return rows


def packed(image, panel, *options):
    vpanel("pack", image, "--panel", panel, "-o", "out.bin", *options)
    return Path("out.bin").read_bytes()


def shown(image, panel, *options):
    image.save("in.png")
    packed("in.png", panel, "--look", "levels", "--png", "glass.png", *options)
    return levels("glass.png")


def refusal(*arguments):
    result = vpanel("pack", *arguments, status=2)
    assert result.stdout == "" and len(result.stderr.splitlines()) == 1
    return result.stderr


@pytest.mark.parametrize("panel", PANELS)
def test_the_bytes_are_the_chips_and_the_script_draws_them_with_no_finding(panel):
    rows = picture_for(panel)
    controller = panel.split("-")[0]
    assert packed("in.png", panel) == ENCODERS.get(panel, ENCODERS[controller])(rows)
    if controller in WITHOUT_I2C:
        assert "no I2C" in refusal("in.png", "--panel", panel, "--format", "bus", "--bus", "i2c")
    for bus in ("spi",) if controller in WITHOUT_I2C else ("spi", "i2c"):
        script = vpanel("pack", "in.png", "--panel", panel, "--format", "bus", "--bus", bus).stdout
        vpanel("replay", "-", "--panel", panel, "--look", "levels", "--png", "glass.png",
               "--report", "report.json", stdin=script)
        assert levels("glass.png") == rows
        assert read_json("report.json")["findings"] == []


@pytest.mark.parametrize("panel, size", [(OLED, 1024), (GREY, 6144), (LCD, 8320),
                                         ("ssd7317-96x128", 1536)])
def test_a_full_frame_has_the_known_size_whatever_the_image(panel, size):
    Image.new("RGB", (33, 77), "red").save("in.png")
    assert len(packed("in.png", panel)) == size


def test_a_users_own_wiring_is_followed():
    panel = read_json(ROOT / "panels" / f"{OLED}.json")
    panel.update(name="mine */", x={"pads": "seg", "first": 0, "step": 1},
                 y={"pads": "com", "first": 0, "step": 1})
    Path("mine.json").write_text(json.dumps(panel))
    rows = picture_for(OLED)
    script = vpanel("pack", "in.png", "--panel", "mine.json", "--format", "bus").stdout
    assert "cmd DA 02" in script and "cmd A0" in script and "cmd C0" in script
    assert shown(image_of(rows), "mine.json") == rows
    assert vpanel("pack", "in.png", "--panel", "mine.json").stdout.count("*/") == 1


def test_the_c_array_compiles_to_the_same_bytes():
    rows = picture_for(LCD)
    Path("in.png").rename("1st logo%s.png")
    source = vpanel("pack", "1st logo%s.png", "--panel", LCD).stdout
    name = "image_1st_logo_s_bitmap"
    Path("main.c").write_text(f"{source}#include <stdio.h>\n"
                              f"int main(void) {{ fwrite({name}, 1, sizeof {name}, stdout); }}")
    subprocess.run(["cc", "-Wall", "-Werror", "main.c", "-o", "main"], check=True)
    assert subprocess.check_output(["./main"]) == as_planes(rows)
    assert " logo[8320]" in vpanel("pack", "1st logo%s.png", "--name", "logo").stdout


def test_an_image_from_a_pipe_goes_to_a_pipe_and_its_size_tells_the_panel():
    rows = picture_for(OLED)
    result = subprocess.run([VPANEL, "pack", "-", "--format", "bin"], capture_output=True,
                            input=Path("in.png").read_bytes(), env=environment(), check=True)
    assert result.stdout == as_pages(rows)
    assert f"--panel {OLED}\n".encode() in result.stderr


@pytest.mark.parametrize("name, mode", [
    ("in.png", "1"), ("in.png", "P"), ("in.png", "RGBA"), ("in.png", "LA"), ("in.bmp", "1"),
    ("in.bmp", "L"), ("in.bmp", "P"), ("in.bmp", "RGB"), ("in.bmp", "RGBA"), ("in.xbm", "1"),
    ("in.jpg", "L"), ("in.jpg", "RGB"), ("in.jpg", "CMYK")])
def test_every_format_gives_the_same_bytes_whatever_the_file_is_called(name, mode):
    rows = noise(128, 64)
    image_of(rows).convert(mode).save(name, quality=98, progressive=mode == "RGB")
    assert packed(Path(name).rename("picture"), OLED) == as_pages(rows)


@pytest.mark.parametrize("mode", ["1", "L", "RGB"])
def test_a_bmp_with_the_long_header_that_gimp_writes(mode):
    rows = noise(128, 64)
    image_of(rows).convert(mode).save("short.bmp")
    short = Path("short.bmp").read_bytes()
    size, _, offset = struct.unpack_from("<III", short, 2)
    Path("long.bmp").write_bytes(b"BM" + struct.pack("<IIII", size + 84, 0, offset + 84, 124) +
                                 short[18:54] + bytes(16) + b"BGRs" + bytes(64) + short[54:])
    assert packed("long.bmp", OLED) == as_pages(rows)


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photo_stands_as_its_exif_tag_says(orientation):
    exif = Image.Exif()
    exif[0x112] = orientation
    stored = noise(*((64, 128) if orientation > 4 else (128, 64)))
    image_of(stored).save("in.jpg", quality=98, exif=exif)
    ImageOps.exif_transpose(Image.open("in.jpg")).save("upright.png")
    assert packed("in.jpg", OLED) == packed("upright.png", OLED)


def test_the_set_bits_of_an_xbm_are_driven_on_an_lcd_too():
    Path("in.xbm").write_text("#define a_width 17\n#define a_height 1\n"
                              "static short a_bits[] = { 0x0201, 0x0001 };\n")
    dots = [15 * (x in (0, 9, 16)) for x in range(17)]
    assert packed("in.xbm", LCD, "--size", "image") == as_planes([dots])


@pytest.mark.parametrize("dither", ["none", "floyd", "atkinson", "ordered"])
@pytest.mark.parametrize("panel", [OLED, GREY])
def test_the_panels_own_levels_pass_any_dither_and_a_whole_scale_exactly(panel, dither):
    rows = picture_for(panel)
    large = image_of(rows).resize((3 * len(rows[0]), 3 * len(rows)), Image.NEAREST)
    assert shown(large, panel, "--dither", dither) == rows


@pytest.mark.parametrize("dither, margin", [("floyd", 0.01), ("ordered", 0.01), ("atkinson", 0.09)])
def test_dithering_keeps_the_mean_brightness(dither, margin):
    dots = sum(map(sum, shown(Image.new("L", (128, 64), 77), OLED, "--dither", dither))) / 15
    assert dots / 8192 == pytest.approx(77 / 255, abs=margin)
    greys = sum(shown(Image.new("L", (128, 96), 76), GREY, "--dither", dither), [])
    assert set(greys) == {4, 5} and sum(greys) / len(greys) == pytest.approx(76 / 17, abs=0.03)


def test_threshold_and_inversion():
    ramp = Image.new("L", (128, 64))
    ramp.putdata([*range(64, 192)] * 64)
    assert shown(ramp, OLED)[0] == [0] * 64 + [15] * 64
    assert shown(ramp, OLED, "--threshold", 70)[0] == [0] * 6 + [15] * 122
    assert shown(ramp, OLED, "--threshold", 70, "--invert")[0] == [15] * 6 + [0] * 122
    on_lcd = shown(ramp, LCD, "--threshold", 70, "--fit", "none")
    assert on_lcd[50] == [0] * 16 + [15] * 6 + [0] * 138


def test_colours_count_by_their_brightness():
    assert [shown(Image.new("RGB", (128, 96), colour), GREY)[0][0]
            for colour in ("#FF0000", "#00FF00", "#0000FF")] == [4, 9, 2]


def test_what_is_transparent_stays_undriven():
    logo = Image.new("RGBA", (128, 128), (0, 0, 0, 0))
    logo.putpixel((1, 0), (0, 0, 0, 255))
    assert shown(logo, "st7528-128x128")[0][:3] == [0, 15, 0]
    assert shown(logo, "ssd1327-128x128", "--invert")[0][:3] == [0, 15, 0]
    assert "try --invert" in vpanel("pack", "in.png", "--panel", "ssd1327-128x128").stderr


@pytest.mark.parametrize("fit, box", [("contain", (32, 0, 64, 32)), ("stretch", (0, 0, 64, 32)),
                                      ("cover", (0, 0, 64, 32)), ("none", (56, 24, 64, 32))])
def test_fitting_a_square_with_a_white_top_left_quarter(fit, box):
    square = Image.new("L", (16, 16))
    square.paste(255, (0, 0, 8, 8))
    if fit == "cover":  # this row is cut off, where stretching would show it
        square.paste(255, (0, 15, 16, 16))
    expected = Image.new("L", (128, 64))
    expected.paste(255, box)
    assert image_of(shown(square, OLED, "--fit", fit)) == expected


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_rotation_is_clockwise(degrees):
    rows = noise(128, 64)
    assert shown(image_of(rows).rotate(degrees, expand=True), OLED, "--rotate", degrees) == rows


def test_a_sprite_and_other_layouts():
    rows = noise(20, 11)
    image_of(rows).save("in.png")
    assert packed("in.png", OLED, "--size", "image") == as_pages(rows)
    assert packed("in.png", "ssd7317-96x128", "--size", "20x11") == as_rows(rows)
    assert packed("in.png", OLED, "--size", "image", "--layout", "rows-msb") == as_rows(rows, True)


@pytest.mark.parametrize("name", ["in.png", "in.bmp", "in.jpg", "in.xbm"])
def test_a_file_that_is_cut_short_is_refused_and_the_old_output_stays(name):
    image_of(noise(128, 64)).convert("1" if name == "in.xbm" else "L").save(name)
    whole = Path(name).read_bytes()
    Path("out.c").write_text("old")
    for size in (len(whole) // 2, len(whole) - 40):
        Path(name).write_bytes(whole[:size])
        assert re.match(f"vpanel: {name}: .*(cut short|ends inside)", refusal(name, "-o", "out.c"))
    assert Path("out.c").read_text() == "old"


def test_a_jpeg_with_a_damaged_huffman_table_is_refused():
    image_of(noise(128, 64)).save("in.jpg")
    jpeg = bytearray(Path("in.jpg").read_bytes())
    counts = jpeg.index(b"\xFF\xC4") + 5
    jpeg[counts:counts + 16] = b"\xFF" * 16
    Path("in.jpg").write_bytes(jpeg)
    assert "cut short or damaged" in refusal("in.jpg")


@pytest.mark.parametrize("content, words", [
    (b"", "empty"), (b"GIF89a\x01\x00", "no PNG, BMP"), (b"some words\n", "no PNG, BMP"),
    (b"int a[] = {1, 2};", "vpanel unpack"),
    (b"#define a_width 16\n#define a_height 2\nchar a_bits[] = {1, 2};", "has 2 bytes, but"),
    (b"BM" + struct.pack("<III IiiHH 24x", 0, 0, 54, 40, 9000, 1, 1, 24), "limit of 8192")])
def test_a_foreign_file_is_refused(content, words):
    Path("in").write_bytes(content)
    assert words in refusal("in", "--panel", OLED)


@pytest.mark.parametrize("options, words", [
    (["--format", "hex"], "c|bin|bus"), (["--threshold", "256"], "1 to 255"),
    (["--threshold", "9", "--dither", "floyd"], "contradict"), (["--name", "a b"], "no C name"),
    (["--size", "129x1"], "larger than the glass"), (["--size", "8"], "such as 32x16"),
    (["--layout", "planes-msb"], "16 levels"), (["--layout", "rows-msb", "-o", "a.bus"], "script"),
    (["-o", "./in.png"], "overwrite"), (["--png", "in.png"], "overwrite"),
    (["--png", "-"], "its own file"), (["-o", "nowhere/out.c"], "nowhere")])
def test_wrong_options_are_refused(options, words):
    picture_for(OLED)
    assert words in refusal("in.png", "--panel", OLED, *options)


def test_an_image_of_no_panels_size_needs_the_panel_named():
    Image.new("L", (5, 5)).save("in.png")
    assert "--panel" in refusal("in.png")
