"""Every format gives the traffic that went into it, however its text was saved."""
import csv
import io
import json
import re
import subprocess
from pathlib import Path

import pytest
from capture_files import (LEVEL_FORMATS, RATE, Trace, archive, as_bytes, i2c_trace, lines,
                           saleae_binary, saleae_session, sigrok_metadata, spi_trace, timed_csv,
                           traffic, vcd)
from decoded_files import I2C_FORMATS, SPI_FORMATS, i2c_export
from harness import VPANEL, environment, vpanel
from traffic import decode, decoded, refusal, saved, sent_over, stream, transfers

RUNS = traffic()
SHORT_RUNS = traffic(pages=2, width=24)
TRACES = {"i2c": i2c_trace(RUNS), "spi": spi_trace(RUNS)}


@pytest.mark.parametrize("bus", TRACES)
@pytest.mark.parametrize("name", LEVEL_FORMATS)
def test_levels(name, bus):
    assert decoded(LEVEL_FORMATS[name](TRACES[bus])) == sent_over(bus, RUNS)


@pytest.mark.parametrize("name", sorted(set(LEVEL_FORMATS) - {"logic1-samples.csv"}))
def test_levels_keep_their_pace(name):
    trace = TRACES["spi"]
    listing = vpanel("decode", saved(LEVEL_FORMATS[name](trace)), "--format", "json").stdout
    times = [json.loads(line)["time"] for line in listing.splitlines()]
    samples = (19 + 3 + 128 + 3) * 32 + 4 * 21  # before the second page's data
    assert times[-1] - times[0] == pytest.approx(samples / RATE, abs=32 / RATE)


@pytest.mark.parametrize("version", [0, 1])
def test_saleae_binary_export_is_read_from_its_folder(version):
    Path("export").mkdir()
    for name, content in saleae_binary(TRACES["spi"], version).items():
        saved(content, f"export/{name}")
    saved(b"<SALEAE>", "export/analog_0.bin")
    assert stream(transfers(decode("export").stdout)) == sent_over("spi", RUNS)
    assert "name the folder" in decode("export/digital_0.bin", status=2).stderr


def test_the_analyzers_of_a_saleae_session_name_its_channels():
    settings = [{"title": title, "setting": {"value": bit}}
                for bit, title in enumerate(["SCL", "SDA"])]
    session = saleae_session(Trace(["one", "two"], TRACES["i2c"].samples), 2,
                             [{"settings": settings}])
    assert "from the channel names: --map scl=one,sda=two" in decode(saved(session)).stderr


@pytest.mark.parametrize("name", ["sigrok.sr", "kingst.kvdat", "sigrok.vcd", "logic2.csv"])
def test_from_a_pipe(name):
    result = subprocess.run([VPANEL, "decode", "-", "--format", "bus"], capture_output=True,
                            input=as_bytes(LEVEL_FORMATS[name](TRACES["i2c"])), env=environment())
    assert stream(transfers(result.stdout.decode())) == sent_over("i2c", RUNS)


def test_a_session_of_many_pieces():
    once = bytes(TRACES["spi"].numbers()) + b"\x08" * 50_000
    session = archive({"metadata": sigrok_metadata(TRACES["spi"].names),
                       "logic-1-1": once * 40, "logic-1-2": once * 20})
    result = decode(saved(session))
    assert stream(transfers(result.stdout)) == sent_over("spi", RUNS * 60)
    damaged = session[:len(session) // 2] + bytes(9) + session[len(session) // 2 + 9:]
    assert "damaged in member logic-1-1" in decode(saved(damaged), status=2).stderr


def test_pins_that_are_bits_of_a_vector():
    trace = TRACES["spi"]
    numbers = trace.numbers()
    file = lines(["$timescale 500 ns $end $var wire 8 # PORTB [7:0] $end $enddefinitions $end"],
                 (f"#{at} b{numbers[at] << 2:b} #" for at, _ in trace.changes()))
    assert decoded(file) == sent_over("spi", RUNS)
    assert "clk=PORTB[2],mosi=PORTB[3],dc=PORTB[4],cs=PORTB[5]" in decode("capture").stderr


def test_a_pin_that_wokwi_first_mentions_after_thousands_of_changes():
    runs = traffic(pages=0) * 20 + RUNS
    assert decoded(vcd(spi_trace(runs), "wokwi")) == sent_over("spi", runs)


def simulation(names, samples):
    """Beside a design's own clock and its reset, which is active high."""
    ids = "abcdefghij"
    head = [f"$var wire 1 {id} {name} $end" for id, name in zip(ids, ["clk", "rst"] + names)]
    return lines(head, ["$enddefinitions $end"], (
        f"#{250 * at} " + " ".join(f"{level}{id}" for id, level in
                                   zip(ids, (at % 2, int(at < 5), *samples[at // 2])))
        for at in range(2 * len(samples))))


@pytest.mark.parametrize("names", [["oled_clk", "oled_data", "oled_dc", "oled_cs"], list("pqrs")])
def test_the_clock_and_the_reset_of_a_simulated_design_are_not_the_displays(names):
    file = simulation(names, spi_trace(SHORT_RUNS).samples)
    assert decoded(file) == sent_over("spi", SHORT_RUNS)
    assert "=rst" not in decode("capture").stderr


def test_a_named_spi_bus_beside_an_i2c_display_is_left_alone():
    memory = spi_trace([(False, bytes([0x03, 0xAE, 0x10, 0x55]))] * 20).samples
    samples = [i2c + memory[at % len(memory)][:2] + memory[at % len(memory)][3:]
               for at, i2c in enumerate(TRACES["i2c"].samples)]
    file = timed_csv(Trace(["SCL", "SDA", "SCK", "MOSI", "CS"], samples))
    assert decoded(file) == sent_over("i2c", RUNS)


def test_leaving_x_is_no_edge():
    trace = spi_trace(RUNS)
    file = timed_csv(Trace(trace.names,
                           [("X", 0, 0, 0), (1, 0, 0, 0), (0, 0, 0, 0)] + trace.samples[10:]))
    assert decoded(file) == sent_over("spi", RUNS)


def test_a_name_stays_text_in_the_printed_option():
    names = ["it's $(clock)", "data, %s"]
    file = timed_csv(Trace([f'"{name}"' for name in names], TRACES["i2c"].samples))
    option = re.search(r"--map (.*)", decode(saved(file)).stderr).group(1)
    assert option == "'scl=it'\\''s $(clock),sda=#1'"
    assert decoded(file, "--map", "scl=it's $(clock),sda=#1") == sent_over("i2c", RUNS)


@pytest.mark.parametrize("name", I2C_FORMATS)
def test_decoded_i2c(name):
    assert decoded(I2C_FORMATS[name](RUNS)) == sent_over("i2c", RUNS)


@pytest.mark.parametrize("dc", ["miso", "ninth"])
@pytest.mark.parametrize("name", SPI_FORMATS)
def test_decoded_spi(name, dc):
    assert decoded(SPI_FORMATS[name](RUNS, dc)) == sent_over("spi", RUNS)


@pytest.mark.parametrize("name", SPI_FORMATS)
def test_decoded_spi_without_dc_says_how_to_export(name):
    assert re.search("no D/C.*raw levels.*as its MISO", refusal(SPI_FORMATS[name](RUNS, None)))


def test_a_scan_of_7_bit_addresses_is_not_taken_for_8_bit_ones():
    heading, *rows = i2c_export(SHORT_RUNS).splitlines()
    scan = [f"-0.002,,0x{address:02X},,Write,NAK" for address in range(0x77, 0x7C)]
    found = decoded(lines([heading], scan, rows))
    assert found == [("i2c", f"{address:02X}") for address in range(0x77, 0x7C)] + \
        sent_over("i2c", SHORT_RUNS)


def test_a_hash_sign_in_the_first_column_is_a_byte_and_no_comment():
    runs = [(True, b"a#b;c")]
    table = respelled(I2C_FORMATS["table-ascii.csv"](runs), row=lambda cells: cells[::-1])
    assert decoded(table) == sent_over("i2c", runs)


def test_bytes_before_the_first_address_are_not_dropped_silently():
    text = I2C_FORMATS["sigrok.txt"](SHORT_RUNS).split("\n", 4)[4]
    assert decoded(text) == sent_over("i2c", SHORT_RUNS[1:])
    assert "skipped 20 I2C bytes with no address, the first in line 1," in decode("capture").stderr


def test_whole_numbers_as_a_spreadsheet_spells_them():
    for spell in ("{:.1f}".format, "{:.2E}".format):
        assert decoded(i2c_export(SHORT_RUNS, spell=spell)) == sent_over("i2c", SHORT_RUNS)
        trace = i2c_trace(SHORT_RUNS)
        trace = Trace(trace.names, [tuple(map(spell, levels)) for levels in trace.samples])
        file = timed_csv(trace, "Time [ns]", lambda time: f'"{time * 1e9:,.2f}"')
        assert decoded(file) == sent_over("i2c", SHORT_RUNS)


def respelled(text, cell=lambda text: text, row=lambda cells: cells, **dialect):
    """As a spreadsheet would save it again."""
    separator = "\t" if "\t" in text else ","
    rows = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))
    width = max(map(len, rows))
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(
        row([cell(text) for text in cells] + [""] * (width - len(cells))) for cells in rows)
    return out.getvalue()


def number_as(spell):
    return lambda text: spell(text) if re.fullmatch(r"-?\d+(\.\d+|(\.\d+)?e-\d+)", text) else text


ANY_TEXT = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "no last line end": str.rstrip,
    "title": lambda text: "Data from the bench, 2 boards; first try\n\n" + text,
    "no-break spaces": lambda text: re.sub(r" (?=\+ |ACK|write)", "\xa0", text),
    "upper case": str.upper,
    "lower case": str.lower,
}
TABLES = {
    "tabs": lambda text: respelled(text, delimiter="\t"),
    "all quoted": lambda text: respelled(text, quoting=csv.QUOTE_ALL),
    "semicolons": lambda text: respelled(text, number_as(lambda n: n.replace(".", ",")),
                                         delimiter=";"),
    "quoted decimal commas": lambda text: respelled(text, number_as(lambda n: n.replace(".", ","))),
    "exponents": lambda text: respelled(text, number_as(lambda n: f"{float(n):.6E}")),
    "rounded until rows tie": lambda text: respelled(text, number_as(lambda n: f"{float(n):.5f}")),
    "trailing separators": lambda text: respelled(text, row=lambda cells: cells + ["", ""]),
}
TEXTS = {
    **{f"levels {name}": ("spi", LEVEL_FORMATS[name](spi_trace(SHORT_RUNS)))
       for name in ("sigrok.vcd", "logic1.csv", "dsview.csv", "sigrok.csv", "waveforms.csv")},
    **{f"i2c {name}": ("i2c", I2C_FORMATS[name](SHORT_RUNS))
       for name in ("table.csv", "export-8-bit.csv", "search.csv", "pulseview.txt", "dsview.csv")},
    "spi search.csv": ("spi", SPI_FORMATS["search.csv"](SHORT_RUNS)),
    "script": ("spi", lines(f"{'data' if is_data else 'cmd'} {', '.join(map(hex, run))}"
                            for is_data, run in SHORT_RUNS)),
}


@pytest.mark.parametrize("name", TEXTS)
def test_text_however_it_was_saved(name):
    bus, text = TEXTS[name]
    changes = {**ANY_TEXT, **(TABLES if name.endswith(".csv") else {})}
    if name == "script":
        del changes["title"]  # a script takes it as a comment
    for way, change in changes.items():
        assert decoded(change(text)) == sent_over(bus, SHORT_RUNS), way
