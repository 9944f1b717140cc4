"""A mismatch explained, and repaired."""
import random

import pytest

from harness import levels, read_json, shared_paths, vpanel
from streams import PANELS, bring_up, data, init, replay, save, scene, swap

OLED, GREY = "ssd1306-128x64", "ssd1327-128x128"


def compare(script, panel, rows=None, *options):
    expected = save(rows or scene(panel))
    return replay(script, panel, "--expect", expected, *options, status=None)["compare"]


def roll(items, by):
    return items[by:] + items[:by]


def patched(rows):
    return [row[:10] + [15 - level for level in row[10:14]] + row[14:] if 5 <= y < 8 else row
            for y, row in enumerate(rows)]


# What the expected picture is, given the actual one; and the words for the way back.
WAYS = [
    (lambda rows: [row[2:] + [0, 0] for row in rows], "moved 2 columns right"),
    (lambda rows: [[0] * 128] * 3 + rows[:-3], "moved 3 rows up"),
    (lambda rows: [roll(row, -5) for row in roll(rows, 7)],
     "moved 5 columns left and 7 rows down, with wrap"),
    (lambda rows: [row[::-1] for row in rows], "mirrored left to right"),
    (lambda rows: rows[::-1], "mirrored top to bottom"),
    (lambda rows: [row[::-1] for row in rows[::-1]], "turned by 180 degrees"),
    (lambda rows: [list(row) for row in zip(*rows)][::-1], "turned by 90 degrees clockwise"),
    (lambda rows: [[15 - level for level in row] for row in rows], "inverted"),
    (lambda rows: [[15 - level for level in row[::-1]] for row in rows],
     "mirrored left to right, and inverted"),
    (lambda rows: [[row[x ^ 1] for x in range(128)] for row in rows], "pixel pairs swapped"),
    (lambda rows: [rows[y ^ 7] for y in range(128)], "bits reversed in each byte of 8 rows"),
    (lambda rows: rows[0::2] + rows[1::2], "rows interleaved from the two halves"),
    (lambda rows: [rows[y // 2] if y % 2 == 0 else rows[3] for y in range(128)],
     "rows squashed to the even ones"),
    (patched, "the region x 10-13, y 5-7 differs"),
]


@pytest.mark.parametrize("undo, words", WAYS, ids=[words for _, words in WAYS])
def test_the_way_in_which_a_picture_differs_is_named(undo, words):
    result = compare(bring_up(GREY), GREY, undo(scene(GREY)))
    assert not result["match"] and result["explanation"] == words


def test_noise_is_told_from_a_wrong_picture():
    script = init(OLED) + data([0] * 1000) + "cmd AF\n"
    result = compare(script, OLED, [[0] * 128] * 64)
    assert result["explanation"] == "192 pixels show noise from unwritten RAM"


def test_traffic_for_another_panel_is_recognised():
    script = swap(bring_up("sh1106-128x64"), "AD 8B", "8D 14")
    assert "--panel sh1106-128x64" in compare(script, OLED)["explanation"]


@pytest.mark.parametrize("options, match", [
    ([], False), (["--ignore", "10,5,4,3"], True), (["--ignore", "10,5,4,2"], False),
    (["--region", "0,8,128,56", "--region", "0,0,10,8"], True), (["--region", "0,0,11,6"], False),
    (["--tolerance", "12"], True), (["--tolerance", "11"], False), (["--tolerance", "0.2%"], True)])
def test_regions_and_tolerance(options, match):
    assert compare(bring_up(OLED), OLED, patched(scene(OLED)), *options)["match"] == match


def test_level_tolerance():
    rows = [[max(level - 2, 0) for level in row] for row in scene(GREY)]
    assert compare(bring_up(GREY), GREY, rows, "--level-tolerance", "2")["match"]
    assert not compare(bring_up(GREY), GREY, rows, "--level-tolerance", "1")["match"]


def apply(script, repair):
    """Makes the edits in the text, as a user would."""
    lines = script.splitlines()
    for edit in repair:
        at = int(edit["where"].split()[1]) - 1
        if edit["sent"]:
            assert edit["sent"] in lines[at]
            lines[at] = lines[at].replace(edit["sent"], edit["send"])
        elif edit["side"] == "before":
            lines[at] = f"cmd {edit['send']}\n{lines[at]}"
        else:
            lines[at] += f"\ncmd {edit['send']}"
    return "\n".join(lines) + "\n"


def spoilings(panel, chance):
    """For each setting of the init, the command and a wrong one; an empty one leaves it out."""
    def number(opcode, right, low, high):
        wrong = chance.choice([value for value in range(low, high) if value != right])
        return f"{opcode} {right:02X}", f"{opcode} {wrong:02X}"

    if panel.startswith("ssd1327"):
        return [("A0 51", f"A0 {0x51 ^ chance.choice([1, 2, 4, 0x10, 0x40, 0x13]):02X}"),
                number("A1", 0, 0, 128), number("A2", 0x20, 0, 128), number("A8", 0x5F, 15, 128),
                ("A4", chance.choice(["A5", "A6", "A7"])), ("AB 01", "AB 00"), ("AF", ""),
                number("15 00", 0x3F, 1, 64), number("75 00", 0x5F, 1, 0x5F)]
    common = [("C8", "C0"), ("A6", "A7"), ("A4", "A5"), ("AF", chance.choice(["", "AE"]))]
    if panel.startswith("st7528"):
        return common + [("A0", "A1"), number("48", 100, 16, 100), number("44", 0, 0, 100),
                         number("40", 0, 0, 100), ("AB", ""), ("2F", "2E")]
    common += [("A1", chance.choice(["A0", ""])), ("DA 12", "DA 02"), number("D3", 0, 0, 64)]
    if panel.startswith("ssd7317"):
        return common + [number("A2", 0, 0, 96), number("A8", 0x5F, 15, 96), ("20 01", "20 00"),
                         number("22 00", 11, 0, 11)]
    common += [("40", f"{chance.randrange(0x41, 0x80):02X}"), number("A8", 0x3F, 15, 64)]
    if panel.startswith("sh1106"):
        return common + [("AD 8B", "AD 8A"), ("02", "00")]
    return common + [("8D 14", ""), ("20 00", chance.choice(["20 01", "20 02", ""])),
                     number("21 00", 0x7F, 1, 128), number("22 00", 7, 0, 7)]


CONTROLLERS = [OLED, "sh1106-128x64", "ssd1327-128x96", "st7528-160x100", "ssd7317-96x128"]


def check_repair(panel, spoilt):
    script = bring_up(panel)
    for right, wrong in spoilt:
        script = swap(script, right, wrong)
    result = compare(script, panel)
    assert not result["match"] and result["repair"], spoilt
    assert len({(edit["sent"], edit["send"]) for edit in result["repair"]}) <= len(spoilt)
    replay(apply(script, result["repair"]), panel, "--look", "levels", "--png", "repaired.png")
    assert levels("repaired.png") == scene(panel), (spoilt, result["repair"])


@pytest.mark.parametrize("panel", CONTROLLERS)
def test_any_one_spoilt_setting_is_repaired(panel):
    for spoilt in spoilings(panel, random.Random(panel)):
        check_repair(panel, [spoilt])


@pytest.mark.parametrize("panel", CONTROLLERS)
def test_two_spoilt_settings_are_repaired(panel):
    chance = random.Random(f"two {panel}")
    for _ in range(4):
        check_repair(panel, chance.sample(spoilings(panel, chance), 2))


def test_a_repair_gives_the_whole_commands():
    script = swap(bring_up(OLED), "DA 12", "DA 02")
    line = script.splitlines().index("cmd DA 02") + 1
    assert compare(script, OLED)["repair"] == [
        {"where": f"line {line}", "sent": "DA 02", "send": "DA 12"}]
    [edit] = compare(swap(bring_up(OLED), "8D 14", ""), OLED)["repair"]
    assert (edit["sent"], edit["send"]) == ("", "8D 14")


def test_no_repair_is_claimed_for_another_picture():
    assert compare(bring_up(OLED), OLED, scene(OLED, 1))["repair"] == []


@pytest.mark.parametrize("panel", PANELS)
def test_a_right_picture_needs_none(panel):
    assert compare(bring_up(panel), panel) == {
        "match": True, "pixels": 0, "explanation": "", "repair": []}


@pytest.mark.parametrize("folder", shared_paths("corpus/*-*"))
def test_a_real_driver_that_ends_all_lit_is_repaired(folder):
    panel = read_json(folder / "case.json")["panel"]
    text = (folder / "traffic.bus").read_text()
    vpanel("replay", "-", "--panel", panel, "--expect", folder / "expected.png",
           "--report", "report.json", stdin=text + "\ncmd A5\n", status=1)
    [edit] = read_json("report.json")["compare"]["repair"]
    assert edit["sent"] == "A5" and edit["where"] == f"line {text.count(chr(10)) + 2}"
