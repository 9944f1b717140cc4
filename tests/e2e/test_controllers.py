"""What the models do behind a bus and a glass."""
import pytest

from harness import levels, lit, vpanel
from layouts import as_planes, glass, noise

SSD7317 = "ssd7317-96x128"
VENDOR_INIT = "cmd 20 01 A1 C8 D5 C0 35 0A\ndata" + " 00" * 1536 + "\ncmd AF\n"
START_TOUCH = """i2c 53 00 00
i2c 57 00 80 03 00
i2c 57 00 80 00 00
wait 5ms
i2c 53 43 00 00 00
"""


def test_the_four_steps_that_the_ssd7317_vendor_photographed():
    two_bytes = [*range(8), 9, 10, 15]
    script = VENDOR_INIT
    for step, pixels in [
            ("cmd 21 00 00 22 00 00\ndata FF\n", {(x, 0) for x in range(8)}),
            ("data 86\n", {(1, 0), (2, 0), (7, 0)}),
            ("cmd 21 00 00 22 00 01\ndata FF 86\n", {(x, 0) for x in two_bytes}),
            ("cmd 21 01 01 22 00 01\ndata FF 86\n", {(x, y) for x in two_bytes for y in (0, 1)})]:
        script += step
        glass(SSD7317, script)
        assert lit("glass.png") == pixels


def test_ssd7317_content_scroll_2c_moves_down_the_glass():
    glass(SSD7317, VENDOR_INIT + "data 01\ncmd 2C 00 00 00 0B 00 00 7F\n")
    assert lit("glass.png") == {(0, 1)}


def test_the_display_on_spi_and_touch_on_i2c_in_one_script():
    script = VENDOR_INIT + "i2c 53 F0 0A\ni2c-read 53 2 = F0 CA\n" + START_TOUCH + """cmd 21 05
touch slide 4 2
wait 20ms
i2c 53 F0 0A
i2c-read 53 2 = 06 10
cmd 05
i2c 53 F1 0A
data 01
i2c-read 53 6 = F6 04 02 CA 00 00
"""
    glass(SSD7317, script)
    assert lit("glass.png") == {(0, 5)}
    listing = vpanel("decode", "-", "--panel", SSD7317, stdin=script).stdout
    assert "slide up from key 4 to key 2" in listing
    vpanel("replay", "-", "--panel", SSD7317, stdin=script.replace("slide 4 2", "tap 1"), status=1)


@pytest.mark.parametrize("pause, tears", [("", False), ("wait 5ms\n", True)])
def test_an_update_tears_in_mid_scan_and_not_at_the_fr_edge(pause, tears):
    script = VENDOR_INIT + f"clock spi 8MHz\nwait fr\n{pause}data" + " FF" * 1536 + "\n"
    as_scanned = glass(SSD7317, script, "--scanned")
    assert {level for row in as_scanned for level in row} == ({0, 15} if tears else {0})
    if tears:  # new to the right of the sweep, with the seam slanting as the data fills down
        seams = [row.index(15) for row in as_scanned]
        assert seams == sorted(seams) and seams[0] < seams[-1]
    assert glass(SSD7317, script) == [[15] * 96] * 128


def test_st7528_three_wire_spi_announces_its_data():
    rows = noise(160, 8, range(16))
    data = as_planes(rows)
    script = "spi AB 2F C8 AF B0 10 00\n"
    for start in range(0, len(data), 256):
        run = data[start:start + 256]
        script += f"spi E8 {len(run) - 1:02X} {run[:3].hex(' ')}\nspi {run[3:].hex(' ')} E3\n"
    assert glass("st7528-160x100", script)[:8] == rows
    assert glass("st7528-160x100", script + "spi A7\n")[0] == [15 - level for level in rows[0]]


def test_st7528_takes_e8_and_its_argument_and_nothing_more_on_other_buses():
    shown = glass("st7528-160x100", "cmd AB 2F E8 03 AF A5\n")
    assert shown == [[15] * 160] * 100


@pytest.mark.parametrize("panel, script", [
    ("ssd1306-128x64", "i2c 3C 00\ni2c-read 3C 1 = 46\ni2c 3C 00 AF\ni2c-read 3C 1 = 06"),
    ("ssd1306-128x32", "i2c 3C 00\ni2c-read 3C 1 = 43"),
    ("sh1106-128x64", "i2c 3C 00\ni2c-read 3C 1 = 48\ni2c 3C 40 5A A5\n"
                      "i2c 3C 80 00 80 E0 C0\ni2c-read 3C 2 = 00 5A")])
def test_i2c_reads_that_drivers_tell_the_chips_apart_by(panel, script):
    vpanel("replay", "-", "--panel", panel, stdin=script)


def test_a_year_of_scrolling_ends_at_the_right_column():
    # 100 frames a second and 5 frames a step: 630 720 000 steps, a multiple of 128, and 3 more.
    script = ("cmd 8D 14 A1 C8 D5 00 A8 31 D3 0E 20 00\ndata 01" + " 00" * 1023 +
              "\ncmd AF 26 00 00 00 07 00 FF 2F\nwait 31536000s\nwait 175ms\n")
    glass("ssd1306-128x64", script)
    assert lit("glass.png") == {(3, 0)}


def test_an_lcd_is_dark_on_light():
    vpanel("replay", "-", "--panel", "st7528-160x100", "--png", "on.png",
           stdin="cmd AB 26 81 15 56 2F A5 AF")
    vpanel("replay", "-", "--panel", "st7528-160x100", "--png", "off.png", stdin="cmd AE")
    assert sum(map(sum, levels("on.png"))) < sum(map(sum, levels("off.png"))) / 2
