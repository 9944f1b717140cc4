"""Pasted source code: what is read from it, what is left in doubt, and the test card."""
import re

import pytest

from harness import ROOT, levels, lit, read_json, vpanel
from paste_files import HEX, INIT, SPELLINGS, calls, each, groups


def commands(text):
    """The command bytes that reach the chip, without control bytes."""
    sent = b""
    for line in vpanel("decode", "-", "--format", "bus", stdin=text).stdout.splitlines():
        verb, _, rest = line.split("#")[0].partition(" ")
        if verb in ("cmd", "i2c", "i2c-more"):
            sent += bytes.fromhex(rest)[{"cmd": 0, "i2c": 2, "i2c-more": 1}[verb]:]
    return sent


def replay(folder, text, panel="ssd1306-128x32", *options, status=0):
    result = vpanel("replay", "-", "--panel", panel, "--look", "levels", "--png",
                    folder / "out.png", "--report", folder / "out.json", *options, stdin=text,
                    status=status)
    return result.stderr, [(f["id"], f["severity"], f["where"])
                           for f in read_json(folder / "out.json")["findings"]
                           if f["severity"] != "note"]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_each_spelling_sends_the_init(spelling):
    assert commands(SPELLINGS[spelling]) == INIT


def test_a_finding_points_at_the_row_of_a_table_that_a_loop_sends(tmp_path):
    text = "T = [\n" + groups(lambda g: each("0x{:02X},", g)).replace("0x02", "0x12") + \
        "]\nfor c in T:\n    write_cmd(c)\n"
    assert replay(tmp_path, text)[1] == [("com-pins-mismatch", "error", "line 11")]
    assert len({y for _, y in lit(tmp_path / "out.png")}) == 16, "half of the rows show the card"


@pytest.mark.parametrize("right, doubtful, words", [
    ("cmd(2);", "if (tall) cmd(2); else cmd(0x12);", "condition in line 16"),
    ("cmd(2);", "#ifdef SHORT\ncmd(2);\n#else\ncmd(0x12);\n#endif", "condition in line 16"),
    ("cmd(2);", "#if H == 32\ncmd(2);\n#elif H == 64\ncmd(18);\n#else\n#error\n#endif", "line 16"),
    ("cmd(2);", "#ifdef SHORT\ncmd(2);\n#endif", "condition in line 16"),
    ("cmd(31);", "cmd(ROWS - 1);", "'ROWS' in line 5"),
    ("cmd(141);", "cmd(PUMP);", "'PUMP' in line 9"),
    ("cmd(141);\ncmd(20);", "oled_set_pump(1);", "oled_set_pump (line 9)"),
])
def test_no_error_depends_on_what_cannot_be_worked_out(right, doubtful, words, tmp_path):
    said, findings = replay(tmp_path, calls("cmd({});").replace(right, doubtful))
    assert words in said
    assert findings == []


def test_a_doubt_leaves_other_errors_standing(tmp_path):
    text = calls("cmd({});").replace("cmd(31)", "cmd(ROWS - 1)").replace("cmd(20)", "cmd(16)")
    assert replay(tmp_path, text)[1] == [("charge-pump-off", "error", "line 9")]


def test_a_missing_control_byte_is_found(tmp_path):
    text = calls("Wire.beginTransmission(0x3C); Wire.write({}); Wire.endTransmission();")
    assert "i2c-control-byte" in [finding[0] for finding in replay(tmp_path, text)[1]]


def test_names_without_definitions_are_refused():
    text = "".join(f"oled_command(OLED_SETTING_{n});\n" for n in range(9))
    assert "'OLED_SETTING_0'" in vpanel("replay", "-", stdin=text, status=2).stderr


def test_the_card_is_the_same_in_each_addressing_mode(tmp_path):
    pictures = []
    for mode in range(3):
        said, findings = replay(tmp_path, f"t = [{HEX}]".replace("0x20, 0x00", f"0x20, {mode}"))
        assert "vpanel's own test card" in said and findings == []
        pictures.append(lit(tmp_path / "out.png"))
    assert pictures[0] == pictures[1] == pictures[2]
    assert (2, 2) in pictures[0] and (125, 2) not in pictures[0]


@pytest.mark.parametrize("panel", sorted(path.stem for path in ROOT.glob("panels/*.json")))
def test_the_card_has_its_border_on_every_panel(panel, tmp_path):
    script = vpanel("pack", ROOT / "docs/window.png", "--panel", panel, "--format", "bus").stdout
    runs = [(verb, bytes.fromhex(data)) for verb, data in
            re.findall(r"(?m)^(cmd|data) ([0-9A-F ]+)", script)]
    first_pixels = next(at for at, (_, data) in enumerate(runs) if len(data) > 15)
    text = "".join(f"write_{verb}({byte});\n" for verb, data in runs[:first_pixels] + runs[-1:]
                   for byte in data)
    assert replay(tmp_path, text, panel)[1] == []
    rows = levels(tmp_path / "out.png")
    assert all(rows[0] + rows[-1] + [row[0] for row in rows] + [row[-1] for row in rows])
    assert rows[1][1] and not rows[1][-2]


@pytest.mark.parametrize("text", [
    "void f() { f(); f(); cmd(0xAE); }", "for (int i = 0; i >= 0;) for (int j = 0; j < 9;) cmd(1);",
    "(" * 9000, "if (a) " * 2000 + ";", "x = " + "[1] + " * 2000, "f(" * 8000 + ";"],
    ids=range(6))
def test_any_code_is_read_to_an_end(text):
    assert vpanel("replay", "-", stdin=text, status=None, timeout=60).returncode in (0, 2)


def test_the_paste_in_the_readme_gets_its_fix():
    panel, text = re.search(r"(?s)replay - --panel (\S+) <<'END'\n(.*?)END",
                            (ROOT / "README.md").read_text()).groups()
    result = vpanel("replay", "-", "--panel", panel, stdin=text)
    assert re.search(r":2: error: .*every other row.*\n  fix: send DA 02",
                     result.stdout + result.stderr)


@pytest.mark.parametrize("text", ["t = [0xFD, 0x12, 0xAE, 0xB3, 0x91, 0xA2, 0, 0xA6, 0xAF]",
                                  "cmd(0xFD, 0x12); cmd(0xAE); cmd(0xB3, 0x91); cmd(0xAF);"])
def test_a_list_of_commands_gives_its_arguments_the_level_that_the_chip_needs(text):
    script = vpanel("decode", "-", "--format", "bus", "--panel", "ssd1322-256x64", stdin=text)
    assert re.findall(r"(?m)^data (..)", script.stdout)[:2] == ["12", "91"]
