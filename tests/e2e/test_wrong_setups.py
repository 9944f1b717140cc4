"""A wrong init gives the picture that real glass gives. The monochrome cases are as users of real
modules reported them; the SSD1327's follow from its datasheet's scan."""
import pytest

from layouts import as_nibbles, as_pages, glass, noise, transposed

PICTURE = noise(128, 64)
DARK = [0] * 128


def draw(panel, init, rows, column=0, seed=1):
    """Page by page, which both the SSD1306 and the SH1106 understand."""
    script = f"cmd 8D 14 {init} AF\n"
    for page in range(len(rows) // 8):
        script += f"cmd B{page} 1{column // 16} 0{column % 16:X}\n"
        script += f"data {as_pages(rows[8 * page:8 * page + 8]).hex(' ')}\n"
    return glass(panel, script, "--seed", seed)


def is_noise(one_run, another_run):
    return all(one != other for one, other in zip(one_run, another_run, strict=True))


@pytest.mark.parametrize("panel, init, column, column_turned", [
    ("ssd1306-128x64", "A8 3F DA 12", 0, 0), ("ssd1306-128x64-yb", "A8 3F DA 12", 0, 0),
    ("ssd1306-128x32", "A8 1F DA 02", 0, 0), ("ssd1306-96x16", "A8 0F DA 02", 0, 32),
    ("ssd1306-72x40", "A8 27 DA 12", 28, 28), ("ssd1306-64x48", "A8 2F DA 12", 32, 32),
    ("ssd1306-64x32", "A8 1F DA 12", 32, 32), ("sh1106-128x64", "A8 3F DA 12", 2, 2)])
def test_the_right_init_is_upright_and_the_reset_directions_turn_it(panel, init, column,
                                                                    column_turned):
    rows = noise(*map(int, panel.split("-")[1].split("x")))
    assert draw(panel, f"{init} A1 C8", rows, column) == rows
    assert draw(panel, init, rows, column_turned) == [row[::-1] for row in rows[::-1]]


def test_a_128x32_init_on_128x64_glass_lights_every_other_row():
    shown = draw("ssd1306-128x64", "A8 1F DA 02 A1 C8", PICTURE[:32])
    assert shown[1::2] == PICTURE[:32]
    assert shown[0::2] == [DARK] * 32


def test_a_128x64_init_on_128x32_glass_shows_the_even_rows():
    shown = draw("ssd1306-128x32", "A8 3F DA 12 A0 C0", PICTURE)
    assert [row[::-1] for row in shown[::-1]] == PICTURE[0::2]


def test_48_rows_on_64x32_glass_are_16_too_high_above_speckle():
    rows = noise(64, 32)
    shown, again = (draw("ssd1306-64x32", "A8 2F A1 C8", rows, 32, seed) for seed in (1, 2))
    assert shown[:16] == rows[16:]
    assert is_noise(shown[16:], again[16:])


def test_64_rows_on_72x40_glass_show_the_last_40_unless_the_start_line_hides_it():
    rows = noise(72, 64)
    assert draw("ssd1306-72x40", "A8 3F A1 C8", rows, 28) == rows[24:]
    assert draw("ssd1306-72x40", "A8 3F A1 C8 68", rows, 28) == rows[:40]


def test_a_centred_picture_on_96x16_glass_is_too_far_right_and_cut_off():
    rows = noise(96, 16)
    shown = draw("ssd1306-96x16", "A8 0F DA 02 A1 C8", rows, 16)
    assert [row[16:] for row in shown] == [row[:80] for row in rows]


def test_ssd1306_pages_on_an_sh1106_are_2_too_far_left_beside_speckle():
    shown, again = (transposed(draw("sh1106-128x64", "A1 C8", PICTURE, 0, seed)) for seed in (1, 2))
    assert shown[:126] == transposed(PICTURE)[2:]
    assert is_noise(shown[126:], again[126:])


def test_ssd1306_windows_on_an_sh1106_change_one_strip():
    init = "cmd 8D 14 20 00 A1 C8 AF 21 00 7F 22 00 07\n"
    before = glass("sh1106-128x64", init)
    after = glass("sh1106-128x64", f"{init}data {as_pages(PICTURE).hex(' ')}\n")
    changed = [y for y in range(64) if before[y] != after[y]]
    assert changed == list(range(1, 9))  # the stray 7F has set start line 63


GREYS = noise(128, 96, range(16))
UNLIT = None


def pairs_swapped(row):
    return [row[x ^ 1] for x in range(len(row))]


@pytest.mark.parametrize("a0, a2, a8, row_at, across", [
    ("51", "20", "5F", lambda y: y, list),
    ("00", "00", "7F", lambda y: (127, 63)[y % 2] - y // 2, lambda row: pairs_swapped(row[::-1])),
    ("42", "00", "7F", lambda y: 127 - y, lambda row: row[::-1]),
    ("11", "20", "5F", lambda y: UNLIT if y >= 64 and y % 2 else (0, 64)[y % 2] + y // 2, list),
    ("51", "00", "5F", lambda y: UNLIT if y < 32 else y - 32, list),
    ("51", "20", "7F", lambda y: y + 32, list),
    ("53", "20", "5F", lambda y: y, pairs_swapped),
    ("51", "00", "7F", lambda y: y, list)])
def test_ssd1327_settings_on_the_128x96_module(a0, a2, a8, row_at, across):
    script = (f"cmd A0 {a0} A2 {a2} A8 {a8} 15 00 3F 75 00 5F AF\n"
              f"data {as_nibbles(GREYS).hex(' ')}\n")
    shown, again = (glass("ssd1327-128x96", script, "--seed", seed) for seed in (1, 2))
    for y in range(96):
        if row_at(y) is UNLIT:
            assert shown[y] == DARK
        elif row_at(y) >= 96:  # never written, so it is noise
            assert shown[y] != again[y]
        else:
            assert shown[y] == across(GREYS[row_at(y)])
