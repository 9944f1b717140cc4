"""Help, listings, panel files, and what bad input gets."""
import json
from pathlib import Path

import pytest

from harness import ROOT, levels, lit, vpanel
from streams import bring_up, data, init, over_i2c, replay, save, scene, swap

OLED = "ssd1306-128x64"


def test_help_names_every_command_and_each_has_its_own():
    text = vpanel("--help").stdout
    for command in "replay decode serve run avr cc pack unpack panels explain".split():
        assert f"\n  {command} " in text
        assert f"vpanel {command}" in vpanel(command, "--help").stdout
    assert vpanel("--version").stdout.startswith("vpanel 0.")
    assert "Usage" in vpanel(status=2).stderr


def test_panels_lists_every_panel_file():
    names = [line.split()[0] for line in vpanel("panels").stdout.splitlines()]
    assert names == sorted(path.stem for path in (ROOT / "panels").glob("*.json"))
    assert len(names) == 36


def test_a_file_alone_is_replayed():
    Path("a.bus").write_text(bring_up(OLED))
    vpanel("a.bus", "--panel", OLED, "--expect", save(scene(OLED)))


LISTED = ("i2c 3C 00 A8\ni2c 3C 00 1F 20 00 21 10 1F 22 02 03\n" + "i2c 3C 40 FF\n" * 32
          + "i2c 68 01\n")


def test_the_listing_reads_like_the_datasheet():
    lines = vpanel("decode", "-", "--panel", OLED, stdin=LISTED).stdout.splitlines()
    assert len(lines) == 6
    assert "line 1" in lines[0] and "A8 1F" in lines[0]
    assert lines[0].endswith("Set Multiplex Ratio: rows 32")
    assert lines[4].endswith("32 bytes to pages 2-3, columns 16-31")
    assert "@68" in lines[5] and "not for this panel" in lines[5]


def test_the_json_listing_has_a_line_for_each_entry():
    text = vpanel("decode", "-", "--panel", OLED, "--format", "json", stdin=LISTED).stdout
    entries = [json.loads(line) for line in text.splitlines()]
    assert entries[2]["fields"] == {"start": 16, "end": 31}
    assert (entries[4]["kind"], entries[4]["bytes"]) == ("data", " ".join(["FF"] * 32))
    assert [entry["time"] for entry in entries] == sorted(entry["time"] for entry in entries)


def test_the_listing_explains_touch_traffic():
    script = "i2c 53 F0 0A\nwait 1ms\ni2c-read 53 2\ni2c 53 01 00\ni2c 57 02 00 11 22\n"
    text = vpanel("decode", "-", "--panel", "ssd7317-96x128", stdin=script).stdout
    assert "the loader is ready" in text and "2 bytes to PM at offset 512" in text


def test_a_read_that_is_answered_differently_fails():
    script = over_i2c(bring_up(OLED)) + "i2c 3C 00\ni2c-read 3C 1 = {}\n"
    replay(script.format("06"), OLED)
    [wrong] = replay(script.format("46"), OLED, status=1)["expectations"]
    assert wrong["explanation"] == "the script expects 46, and the chip gives 06"


def test_control_bytes_with_co_and_a_second_display():
    script = over_i2c(init(OLED)) + "i2c 3C 40" + " 00" * 1024 + "\ni2c 3D 40 FF FF\n" \
        "i2c 3C 80 AF 80 B1 C0 01 80 B2 40 02 02\n"
    replay(script, OLED, "--look", "levels", "--png", "glass.png")
    assert lit("glass.png") == {(0, 8), (1, 17), (2, 17)}


ALT0 = {"format": 1, "name": "mine", "controller": "ssd1306", "width": 128, "height": 64,
        "x": {"pads": "seg", "first": 127, "step": -1},
        "y": {"pads": "com", "list": list(range(63, -1, -1))}}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_panel_file_has_its_own_wiring(encoding):
    Path("mine.json").write_text(json.dumps(ALT0, indent=1), encoding, newline="\r\n")
    report = replay(swap(bring_up(OLED), "DA 12", "DA 02"), "mine.json",
                    "--expect", save(scene(OLED)))
    assert report["panel"] == "mine" and report["findings"] == []
    assert replay(bring_up(OLED), "mine.json")["findings"][0]["fix"] == "send DA 02"


def test_a_panel_file_may_be_written_by_hand():
    Path("mine.json").write_text(r"""// the one on my desk
        {"Name": "a \"//\" b,]\\", "base": " ssd1306-128x64 ", /* as sold */ "height": "32",
         "y": {"first": 31, "step": -1,}, "colour": null,  # white
        }""")
    assert replay(bring_up("ssd1306-128x32"), "mine.json", "--fail-on", "warning")["panel"] == (
        'a "//" b,]\\')


def test_a_panel_file_may_build_on_another():
    Path("fed.json").write_text('{"base": "ssd1306-128x64", "supply": "external"}')
    replay(swap(bring_up(OLED), "8D 14", ""), "fed.json", "--expect", save(scene(OLED)))


@pytest.mark.parametrize("change, words", [
    ({"controller": "ST7735"}, "SSD1327"), ({"width": 0}, "'width'"), ({"height": 1.5}, "'height'"),
    ({"width": 129}, "pads 0 to 127"), ({"widht": 128}, "'widht' is not a key"),
    ({"x": {"pads": "seg", "step": 0}}, "drives another line"),
    ({"y": {"pads": "seg"}}, "same pads"),
    ({"y": {"list": [1, 2]}}, "64 to 64 entries"), ({"colour": "mauve"}, "#RRGGBB"),
    ({"format": 2}, "update vpanel"), ({"base": "none"}, "'base'"), ({"x": None}, "'x'"),
    ({"i2c_addresses": ["78"]}, '"3C" to "3D"'), ({"zones": [{"from_row": 64}]}, "'from_row'")])
def test_a_bad_panel_file_is_refused_with_the_cause(change, words):
    Path("mine.json").write_text(json.dumps({**ALT0, **change}))
    message = vpanel("replay", "-", "--panel", "mine.json", stdin="cmd AF\n", status=2).stderr
    assert message.startswith("vpanel: mine.json: ") and words in message


@pytest.mark.parametrize("arguments, words", [
    (["missing.sr"], "missing.sr: cannot open"), (["bad.bus"], "bad.bus: line 3: 'GG'"),
    (["expected.png"], "any format"), (["a.bus", "--panel", "ssd1327"], "ssd1327-96x96"),
    (["a.bus", "--panel", "broken.json"], "broken.json: line 2"),
    (["a.bus", "--look", "fancy"], "glass|levels"), (["a.bus", "--at", "5"], "such as 100ms"),
    (["a.bus", "--scale", "0"], "1 to 32"), (["a.bus", "--nope"], "--nope is not an option"),
    (["a.bus", "--map"], "--map takes"), (["a.bus", "--map", "clock"], "ROLE=NAME"),
    (["a.bus", "b.bus"], "one word too many"), ([], "needs FILE"),
    (["a.bus", "--disable", "typo"], "vpanel explain"),
    (["a.bus", "--expect", "none.png"], "--update"), (["a.bus", "--expect", "a.bus"], "not a PNG"),
    (["a.bus", "--expect", "a.bus", "--update"], "not a PNG"),
    (["a.bus", "--expect", "cut.png"], "cut short"),
    (["a.bus", "--panel", "ssd1306-128x32", "--expect", "expected.png"], "needs 128x32"),
    (["a.bus", "--expect", "expected.png", "--ignore", "0,0,128,64"], "no pixel"),
    (["a.bus", "--record", "a.bus"], "would overwrite"),
    (["a.bus", "--diff", "diff.png"], "add --expect"),
    (["a.bus", "--junit", "old.png"], "both write it"),
    (["a.bus", "--junit", "no/folder.xml"], "cannot write"),
    (["a.bus", "--script", "bad.bus"], "bad.bus: line 3"), (["long.bus"], "100 years"),
    (["gpio.bus"], "line 1: only a scenario"), (["spi.bus"], "no D/C")])
def test_bad_input_gets_one_message_and_loses_nothing(arguments, words):
    files = {"a.bus": bring_up(OLED), "bad.bus": "cmd AF\n\ncmd GG\n", "broken.json": "{\n:}",
             "long.bus": "wait 36000d\n" * 2, "gpio.bus": "gpio 1 0\n", "spi.bus": "spi AE AF\n",
             "old.png": "old"}
    for name, text in files.items():
        Path(name).write_text(text)
    Path("cut.png").write_bytes(Path(save(scene(OLED))).read_bytes()[:150])
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = vpanel("replay", "--panel", OLED, "--png", "old.png", "--gif", "new.gif", *arguments,
                    status=2)
    assert words in result.stderr and result.stderr.count("\n") == 1 and not result.stdout
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_script_takes_its_own_screenshots_and_expectations():
    save(scene(OLED))
    script = bring_up(OLED) + "expect expected.png\n" + data([0] * 1024) + 'screenshot "a b.png"\n'
    assert replay(script, OLED, "--look", "levels")["expectations"][0]["match"]
    assert levels("a b.png") == [[0] * 128] * 64
