"""The files that people saved from real analyzers, against the bytes listed beside them."""
import re
import shutil
import subprocess

import pytest
from harness import SHARED, needs_shared, read_json, shared_paths, vpanel
from traffic import decode, hex_words, stream, transfers

pytestmark = needs_shared
CAPTURES = SHARED / "captures"


def found_in(path, *options):
    return transfers(decode(path, *options).stdout)


def spi_bytes(path, *options):
    return [word for _, words in found_in(path, *options) for word in words]


@pytest.mark.parametrize("script", shared_paths("captures/display/*.bus"))
def test_every_byte_of_a_display_capture(script):
    capture, = (path for path in script.parent.glob(f"{script.stem}.*")
                if path.suffix not in (".bus", ".png"))
    assert found_in(capture) == transfers(script.read_text())


@pytest.mark.parametrize("listed", shared_paths("captures/i2c/*.sigrok.txt"))
def test_i2c_captures_and_their_annotations(listed):
    expected = []
    for kind, direction, byte in re.findall(r"(Address|Data) (\w+): (\w\w)", listed.read_text()):
        if kind == "Address":
            expected.append(("i2c" if direction == "write" else "i2c-read", []))
        expected[-1][1].append(byte)
    for path in (str(listed).replace(".sigrok.txt", ".sr"), listed):
        assert found_in(path) == expected


@pytest.mark.parametrize("listed", shared_paths("captures/spi/*.sigrok.txt"))
def test_spi_captures_need_no_option_but_the_bit_order(listed):
    options = ["--spi", "lsb-first"] * ("lsbfirst" in listed.name)
    found = stream(found_in(str(listed).replace(".sigrok.txt", ".sr"), *options))
    assert [int(word, 16) | (verb == "data") << 8 for verb, word in found] == \
        [int(line.split()[1], 16) for line in listed.read_text().splitlines()]


def test_logic_2_session_and_its_table():
    sent = spi_bytes(CAPTURES / "formats/logic2-spi.sal")
    assert sent == sent[:43] * 92 and sent[:12] == hex_words(b"Hello Saleae")
    assert spi_bytes(CAPTURES / "formats/logic2-spi-table.csv", "--map", "dc=none") == sent[:43] * 3


def test_logic_1_levels():
    assert spi_bytes(CAPTURES / "formats/logic1-spi.csv") == hex_words(bytes(range(256)))


def test_dsview_session_with_two_buses():
    found = found_in(CAPTURES / "formats/dsview-demo.dsl")
    i2c = [transfer for transfer in found if transfer[0].startswith("i2c")]
    assert len(i2c) == 12 and i2c[0] == ("i2c", ["62", "04"]) and len(found) > 12


def test_wokwi_and_chronovu():
    assert spi_bytes(CAPTURES / "formats/wokwi-spi.vcd") == ["48"] * 17
    # The READ command of a flash memory, its address, and 16 bytes.
    read = spi_bytes(CAPTURES / "formats/chronovu-spi.vcd")
    assert read[:4] == ["03", "00", "00", "00"] and len(read) == 20


def test_a_session_and_its_exports_agree():
    """The capture has no bus, but any two channels can be read as one."""
    for channel in "01":
        shutil.copy(CAPTURES / f"formats/logic2-cap1-digital_{channel}.bin", ".")
    session, *exports = (
        spi_bytes(path, "--map", "clk=0,mosi=1", "--spi", "mode=0,bits=8") for path in
        [*(CAPTURES / f"formats/logic2-cap1{end}" for end in (".sal", ".csv", "-iso.csv")), "."])
    assert len(session) == (925 + 1) // 2 // 8 and exports == [session] * 3


@pytest.mark.parametrize("name, rate", [("ssd1306-spi-undersampled.csv", "20 MHz"),
                                        ("st7565-spi-undersampled.sal", "4 MHz"),
                                        ("ssd1306-i2c.sr", None), ("ssd1306-spi.sr", None)])
def test_undersampling_is_found_where_it_is(name, rate):
    vpanel("replay", CAPTURES / "display" / name, "--report", "report.json")
    found = [finding["message"] for finding in read_json("report.json")["findings"]
             if finding["id"] == "undersampled"]
    assert [rate in message for message in found] == [True] * bool(rate)


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="sigrok-cli is not installed")
@pytest.mark.parametrize("options", [
    "-O vcd", "-O csv", "-O csv:time=true", "-O csv:time=true:dedup=true:label=channel",
    "-O csv:header=false:label=off", "-O csv:header=false:time=true", "-O csv:trigger=true:value=;",
    "-P i2c:scl=D0:sda=D1",
    "-P i2c:scl=D0:sda=D1:address_format=unshifted --protocol-decoder-samplenum"])
def test_what_sigrok_cli_writes(options):
    capture = CAPTURES / "display/ssd1306-i2c-scroll-setup.sr"
    with open("export", "wb") as export:
        subprocess.run(["sigrok-cli", "-i", capture, *options.split()], stdout=export, check=True)
    assert found_in("export") == transfers(capture.with_suffix(".bus").read_text())
