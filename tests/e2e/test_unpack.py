"""vpanel unpack, on arrays in the forms that converters write."""
from pathlib import Path

import pytest
from PIL import Image, ImageDraw

from harness import ROOT, levels, read_json, shared_paths, vpanel
from layouts import as_nibbles, as_pages, as_planes, as_rows, image_of, noise, transposed

OLED, GREY, LCD, PORTRAIT = "ssd1306-128x64", "ssd1327-128x128", "st7528-160x100", "ssd7317-96x128"
TRACES = {OLED: "ssd1306.sr", GREY: "ssd1327.bus", LCD: "st7528.bus", PORTRAIT: "ssd7317.bus"}
PICTURE = noise(128, 64)
FRAME = as_pages(PICTURE)


def listed(values, spelling="0x{:02x}", a_line=16):
    words = [spelling.format(value) for value in values]
    return ",\n\t".join(", ".join(words[at:at + a_line]) for at in range(0, len(words), a_line))


def unpack(content, panel, *options):
    """The levels on the glass, and what was said."""
    Path("in").write_bytes(content.encode() if isinstance(content, str) else content)
    said = vpanel("unpack", "in", "--panel", panel, "--look", "levels", "--png", "glass.png",
                  *options).stdout
    return levels("glass.png"), said


def scene(panel):
    vpanel("replay", ROOT / "traces" / TRACES[panel], "--panel", panel, "--look", "levels",
           "--png", "scene.png")
    return levels("scene.png")


def at_top_left(rows, width=128, height=64):
    return [row + [0] * (width - len(row)) for row in rows] + [[0] * width] * (height - len(rows))


def lcd_image_converter(values, width, height, depth=1, block=8, compressed="no"):
    return f"""/*******************************************************
* name: logo
* data block size: {block} bit(s), uint{block}_t
* RLE compression enabled: {compressed}
* bits per pixel: {depth}
*******************************************************/
#include <stdint.h>
static const uint{block}_t image_data_logo[{len(values)}] = {{
    // ∙∙██∙∙
    {listed(values, f"0x{{:0{block // 4}x}}")}
}};
const tImage logo = {{ image_data_logo, {width}, {height},
    {block} }};
"""


def image2cpp(**pictures):
    text = "".join(f"// '{name}', {size}px\nconst unsigned char {name} [] PROGMEM = {{\n"
                   f"\t{listed(values)}\n}};\n" for name, (size, values) in pictures.items())
    return (f"{text}\nconst int all_LEN = {len(pictures)};\n"
            f"const unsigned char* all[{len(pictures)}] = {{\n\t{', '.join(pictures)}\n}};\n")


SOURCE = image2cpp(logo=("128x64", FRAME))
FORMS = {
    "binary": FRAME,
    "image2cpp": SOURCE,
    "plain bytes": "// 'logo', 128x64px\n" + listed(FRAME),
    "LCD Image Converter": lcd_image_converter(FRAME, 128, 64),
    "words": "unsigned int a[] = {" + listed(
        [high << 8 | low for high, low in zip(FRAME[::2], FRAME[1::2])], "0x{:04X}") + "};",
    "decimal": "const prog_char a [] PROGMEM = {" + listed(FRAME, "{}") + ",};",
    "signed": "byte[] a = {" + listed([(v ^ 128) - 128 for v in FRAME], "(byte){}") + "};",
    "binary digits": "uint8_t a[] = {" + listed(FRAME, "0b{:08b}u") + "};",
    "Arduino": "byte a[] = {" + listed(FRAME, "B{:08b}") + "};",
    "Pascal": listed(FRAME, "${:02X}"),
    "assembler": listed(FRAME, "0{:02X}h"),
    "Python": "# 0x00\nlogo = bytearray([" + listed(FRAME) + "])",
    "hex dump": FRAME.hex(" "),
    "an array a page": "char a[8][128] = {" + ", ".join(
        "{" + listed(FRAME[at:at + 128]) + "} /* 0x01, } */" for at in range(0, 1024, 128)) + "};",
    "in a sketch": '#define OLED_WIDTH 128\n#define OLED_HEIGHT 64\nint pins[] = {1, 2};\n'
                   f'void f() {{ puts("a = {{ /*"); if (a[1]) {{ g(\'"\'); }} }}\n{SOURCE}',
    "Windows": ("\ufeff" + SOURCE.replace("\n", "\r\n")).encode(),
    "UTF-16": SOURCE.encode("utf-16"),
    "Latin-1": ("// Größe\n" + SOURCE).encode("latin-1"),
    "Cyrillic": ("// " + "я" * 200 + "\n" + SOURCE).encode("cp1251"),
    "terminal colours": "// \x1B[32mlogo\x1B[0m\n" + SOURCE,
    "web page": SOURCE.replace(" ", "\u00a0"),
    "dense": "char a[]={" + ",".join(map(hex, FRAME)) + "};",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_picture(form):
    shown, said = unpack(FORMS[form], OLED)
    assert shown == PICTURE
    assert "another layout" not in said


@pytest.mark.parametrize("pattern", [b"\xFF", b"\xFF\xFE", b"3", b"U", b" ", b"A\0", b"BM", b"\n",
                                     b"UUU,"])
def test_a_dump_that_begins_like_text_is_still_a_dump(pattern):
    dump = pattern * (1024 // len(pattern))
    assert as_pages(unpack(dump, OLED)[0]) == dump


@pytest.mark.parametrize("panel, encode", [(OLED, as_pages), (GREY, as_nibbles), (LCD, as_planes),
                                           (PORTRAIT, as_rows)])
def test_the_panels_own_layout_is_shown_and_not_doubted(panel, encode):
    rows = scene(panel)
    shown, said = unpack(encode(rows), panel)
    assert shown == rows and "another layout" not in said


@pytest.mark.parametrize("panel, layout, words, encode", [
    (OLED, "rows-msb", "rows, left pixel in bit 7", lambda rows: as_rows(rows, True)),
    (OLED, "rows-lsb", "rows, left pixel in bit 0", as_rows),
    (OLED, "pages-msb", "pages, top pixel in bit 7", lambda rows: as_pages(rows, True)),
    (OLED, "columns-lsb", "columns", lambda rows: as_rows(transposed(rows))),
    (OLED, "strips-msb", "strips", lambda rows: as_pages(transposed(rows), True)),
    (PORTRAIT, "rows-msb", "rows, left pixel in bit 7", lambda rows: as_rows(rows, True)),
    (PORTRAIT, "pages-lsb", "pages, top pixel in bit 0", as_pages),
    (GREY, "rows-lsb", "in the low nibble", lambda rows: as_nibbles(rows, False)),
    (GREY, "planes-msb", "bit planes", as_planes),
    (LCD, "planes-lsb", "the lightest first", lambda rows: as_pages(rows, weights=(1, 2, 4, 8)))])
def test_another_layout_is_shown_as_the_glass_would_and_named(panel, layout, words, encode):
    rows = scene(panel)
    shown, said = unpack(encode(rows), panel)
    assert shown != rows
    assert words in said.splitlines()[-1] and f"--layout {layout} " in said
    assert unpack(encode(rows), panel, "--layout", layout)[0] == rows
    assert unpack(encode(rows), panel, "--layout", "auto")[0] == rows


def test_a_dithered_picture_is_told_from_its_scramble_too():
    image_of(scene(LCD)).resize((128, 64)).convert("1").save("dithered.png")
    rows = levels("dithered.png")
    assert "another layout" not in unpack(as_pages(rows), OLED)[1]
    assert "--layout rows-msb" in unpack(as_rows(rows, True), OLED)[1]


@pytest.mark.parametrize("side", [1, 2, 4, 8])
def test_chequers_are_not_doubted(side):
    rows = [[15 * ((x // side + y // side) % 2) for x in range(128)] for y in range(64)]
    assert "another layout" not in unpack(as_pages(rows), OLED)[1]


@pytest.mark.parametrize("case", shared_paths("corpus/s[sh]*1[13]06-*"))
def test_real_drivers_pictures_are_judged_rightly(case):
    rows, panel = levels(case / "expected.png"), read_json(case / "case.json")["panel"]
    assert "another layout" not in unpack(as_pages(rows), panel)[1]
    assert "--layout rows-msb" in unpack(as_rows(rows, True), panel)[1]


def test_bytes_that_cannot_be_the_panels_are_shown_as_what_they_are():
    rows = scene(LCD)  # Bitmap2LCD's two pixels a byte: 8000 bytes, not 8320
    shown, said = unpack(as_nibbles(rows, False), LCD)
    assert shown == rows and "low nibble" in said and "bit planes" in said
    rows = scene(GREY)
    assert unpack(lcd_image_converter(image_of(rows).tobytes(), 128, 128, 8), GREY)[0] == rows
    rows = at_top_left(scene(OLED), 128, 128)
    assert unpack(as_rows(rows, True), GREY)[0] == rows


def test_an_xbm_is_shown_as_an_xbm_and_said_to_differ_from_the_panels_layout():
    rows = noise(21, 10)
    image_of(rows).convert("1").save("in.xbm")
    shown, said = unpack(Path("in.xbm").read_bytes(), OLED)
    assert shown == at_top_left(rows)
    assert "XBM: rows, left pixel in bit 0" in said and "pages" in said


def test_a_sprite_takes_its_size_from_the_file_or_the_option():
    icon = Image.new("L", (24, 21))
    ImageDraw.Draw(icon).ellipse((1, 1, 20, 19), outline=255, width=3)
    icon.save("icon.png")
    rows = levels("icon.png")
    for content, options in [(image2cpp(icon=("24x21", as_pages(rows))), []),
                             (image2cpp(icon=("24x21", as_rows(rows, True))), []),
                             ("#define SCREEN_WIDTH 128\n#define SCREEN_HEIGHT 64\n" +
                              image2cpp(icon=("24x21", as_pages(rows))), []),
                             (as_pages(rows), ["--size", "24x21"])]:
        assert unpack(content, OLED, *options)[0] == at_top_left(rows)
    blocks = [int.from_bytes(as_rows([row], True) + b"\0", "big") for row in rows]
    assert unpack(lcd_image_converter(blocks, 24, 21, block=32), OLED)[0] == at_top_left(rows)


def test_choosing_among_arrays_and_frames():
    small, second = noise(8, 8), noise(128, 64, seed=2)
    source = image2cpp(icon=("8x8", as_pages(small)), film=("128x64", FRAME + as_pages(second)))
    shown, said = unpack(source, OLED)
    assert shown == PICTURE and "2 arrays" in said and "picture 1 of 2" in said
    assert unpack(source, OLED, "--frame", 2)[0] == second
    assert unpack(source, OLED, "--name", "icon")[0] == at_top_left(small)


def test_a_header_is_skipped_and_the_picture_inverted():
    shown, _ = unpack(b"\x80\x40" + FRAME, OLED, "--skip", 2, "--invert")
    assert shown == [[15 - level for level in row] for row in PICTURE]


@pytest.mark.parametrize("panel", [OLED, GREY, LCD, PORTRAIT])
def test_what_pack_writes_comes_back_and_tells_its_panel(panel):
    scene(panel)
    invert = ["--invert"] if panel == LCD else []  # a picture of levels has the dark pixels white
    source = vpanel("pack", "scene.png", "--panel", panel, *invert).stdout
    assert panel in vpanel("unpack", "-", "--expect", "scene.png", stdin=source).stderr
    vpanel("unpack", "-", "--invert", "--expect", "scene.png", stdin=source, status=1)


@pytest.mark.parametrize("content, options, words", [
    (b"", [], "empty"),
    (FRAME[:1000], [], "1000 bytes, but a frame of ssd1306-128x64 has 1024"),
    (FRAME[:512], [], "--panel ssd1306-128x32"),
    (b"\x40" + FRAME, [], "--skip 1"),
    (FRAME, ["--skip", "1024"], "leaves none"),
    (FRAME, ["--size", "200x8"], "larger than the glass"),
    (FRAME, ["--size", "24x24"], "do not fill 24x24"),
    (FRAME, ["--frame", "2"], "holds 1 picture"),
    (image2cpp(a=("256x64", FRAME * 2)), [], "larger than the glass"),
    (SOURCE, ["--name", "icon"], "choose among logo"),
    (SOURCE[:3000], [], "ends inside the array that begins in line 2"),
    ("char a[] = {\n1, 2, 3, 4,\n0xZZ, 6};", [], "line 3: '0xZZ' is not a number"),
    ("char a[] = {1, 2, 3, 4,\n256};", [], "line 2: '256' is too large"),
    (lcd_image_converter(FRAME, 128, 64, compressed="yes"), [], "RLE"),
    (SOURCE.replace("logo [", "\0logo ["), [], "line 2: a zero byte"),
    ("just some words\n", [], "no array"),
    (b"\x89PNG\r\n\x1A\n" + FRAME[8:], [], "vpanel pack")], ids=lambda value: str(value)[:20])
def test_bad_input_gets_one_message_and_no_file(content, options, words):
    Path("in").write_bytes(content.encode() if isinstance(content, str) else content)
    result = vpanel("unpack", "in", "--panel", OLED, "--png", "glass.png", *options, status=2)
    assert result.stderr.startswith("vpanel: in: ") and result.stderr.count("\n") == 1
    assert words in result.stderr
    assert not Path("glass.png").exists()


def test_an_endless_file_is_refused():
    assert "limit of 16 MiB" in vpanel("unpack", "/dev/zero", "--panel", OLED, status=2).stderr
