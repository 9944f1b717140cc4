"""Faults outside the init: a repair of the data, or the bytes that wrote the wrong pixels."""
import pytest

from streams import bring_up, commands, data, init, lines_of, over_i2c, replay, save, scene

OLED, SH, GREY = "ssd1306-128x64", "sh1106-128x64", "ssd1327-128x128"
ON = "cmd AF\nwait 200ms\n"
WINDOW = commands("21 00 7F, 22 00 07")
FIRST_DATA_LINE = (init(OLED) + WINDOW).count("\n") + 1


def report_on(script, panel=OLED, rows=None):
    return replay(script, panel, "--expect", save(rows or scene(panel)), status=1)


def with_pages(pages):
    return init(OLED) + WINDOW + "".join(map(data, pages)) + ON


def pages():
    return lines_of(OLED, scene(OLED))


@pytest.mark.parametrize("extra", [[0x5A], [0x5A, 0x5B]])
def test_bytes_too_many_are_removed(extra):
    spoilt = pages()
    spoilt[3][40:40] = extra
    assert report_on(with_pages(spoilt))["compare"]["repair"] == [
        {"where": f"line {FIRST_DATA_LINE + 3}", "sent": bytes(extra).hex(" ").upper(), "send": "",
         "kind": "data", "offset": 40}]


def test_a_byte_too_few_is_added():
    spoilt = pages()
    assert spoilt[5].pop(0) == 0xFF
    [edit] = report_on(with_pages(spoilt))["compare"]["repair"]
    assert (edit["sent"], edit["send"], edit["kind"]) == ("", "FF", "data")
    assert (edit["where"], edit["offset"]) == (f"line {FIRST_DATA_LINE + 5}", 0)


def test_a_byte_too_few_is_added_to_the_last_frame_and_not_to_an_older_one():
    spoilt = pages()
    assert spoilt[5].pop(0) == 0xFF
    before = with_pages([[0x55] * 128] * 8) + WINDOW
    [edit] = report_on(before + "".join(map(data, spoilt)))["compare"]["repair"]
    assert (edit["where"], edit["send"]) == (f"line {before.count(chr(10)) + 6}", "FF")


@pytest.mark.parametrize("line, wrong, sent, send", [
    (FIRST_DATA_LINE + 2, "3C 00", "00", "40"), (FIRST_DATA_LINE + 2, "3C C0", "C0", "40"),
    (FIRST_DATA_LINE + 2, "3C", "", "40"), (FIRST_DATA_LINE - 1, "3C 40", "40", "00")])
def test_a_wrong_control_byte_is_repaired(line, wrong, sent, send):
    lines = over_i2c(with_pages(pages())).splitlines()
    lines[line - 1] = f"i2c {wrong}{lines[line - 1][len('i2c 3C 40'):]}"
    [edit] = report_on("\n".join(lines) + "\n")["compare"]["repair"]
    assert (edit["where"], edit["sent"], edit["send"]) == (f"line {line}", sent, send)


@pytest.mark.parametrize("again", ["", init(OLED)], ids=["a new frame", "a restart"])
def test_the_window_is_set_again_after_half_a_frame(again):
    before = init(OLED) + WINDOW + ON + data(sum(pages(), [])[:300]) + "wait 1s\n" + again
    repair = report_on(before + data(sum(pages(), [])) + ON)["compare"]["repair"]
    assert [(edit["where"], edit["send"]) for edit in repair] == [
        (f"line {before.count(chr(10)) + 1}", window) for window in ("21 00 7F", "22 00 07")]


def by_rows(rows):
    flat = [level > 0 for row in rows for level in row]
    return [sum(bit << 7 - at for at, bit in enumerate(flat[start:start + 8]))
            for start in range(0, len(flat), 8)]


def changed(lines, first, last, change):
    return [[change(value) for value in line] if first <= at <= last else line
            for at, line in enumerate(lines)]


MISTAKES = {
    "hold 8 pixels of a row": (0, [by_rows(scene(OLED))]),
    "repeat the data of page 2": (3, pages()[:3] + [pages()[2]] * 5),
    "reverse order": (4, changed(pages(), 4, 5, lambda value: int(f"{value:08b}"[::-1], 2))),
    "are inverted": (6, changed(pages(), 6, 6, lambda value: value ^ 0xFF)),
    "is 18 at offset 0, where the expected picture needs FF": (2, changed(pages(), 2, 2,
                                                                          lambda value: 0x18)),
}


@pytest.mark.parametrize("words", MISTAKES)
def test_wrong_data_is_named_with_its_first_byte(words):
    page, spoilt = MISTAKES[words]
    report = report_on(with_pages(spoilt))
    [finding] = report["findings"]
    assert (finding["id"], finding["where"]) == ("wrong-pixels", f"line {FIRST_DATA_LINE + page}")
    assert words in finding["message"] and report["compare"]["repair"] == []


def test_swapped_nibbles_in_a_part_of_the_picture_are_named():
    rows = changed(lines_of(GREY, scene(GREY)), 20, 59, lambda value: value >> 4 | value % 16 << 4)
    [finding] = report_on(init(GREY) + "".join(map(data, rows)) + ON, GREY)["findings"]
    assert finding["where"] == f"line {init(GREY).count(chr(10)) + 21}"
    assert "nibbles swapped" in finding["message"]


def test_an_update_that_stops_short_is_blamed_and_not_the_older_data():
    rows = [row[:20] + [15] * 30 + row[50:] if 8 <= y < 32 else row
            for y, row in enumerate(scene(SH))]
    update = "".join(f"cmd B{page} 06 11\n" + data([0xFF] * 29) for page in (1, 2, 3))
    [finding] = report_on(bring_up(SH) + update, SH, rows)["findings"]
    assert int(finding["where"].split()[1]) > bring_up(SH).count("\n")
    assert "stops short" in finding["message"]


def test_switching_the_display_off_is_no_repair_for_a_blank_picture():
    report = report_on(bring_up(OLED), rows=[[0] * 128] * 64)
    assert report["compare"]["repair"] == [] and report["findings"][0]["id"] == "wrong-pixels"
