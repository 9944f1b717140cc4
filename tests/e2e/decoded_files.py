"""Writes traffic as the lists of decoded bytes that analyzers export."""
from capture_files import bits_of, i2c_transfers, lines

BYTE_TIME = 25e-6

hexadecimal = "0x{:02X}".format


def logic2_character(byte):
    named = {0: "\\0", 9: "\\t", 10: "\\n", 13: "\\r", 34: '""'}
    return '"' + named.get(byte, chr(byte) if 32 <= byte < 127 else f"\\x{byte:02X}") + '"'


def logic1_character(byte):
    named = {9: "\\t", 10: "\\n", 13: "\\r", 32: "' '", 44: "COMMA"}
    return named.get(byte, chr(byte) if 32 < byte < 127 else f"'{byte}'")


def i2c_frames(runs):
    """(time, number of the transfer, "start", "address", "data" or "stop", byte)."""
    time = -0.001
    for number, transfer in enumerate(i2c_transfers(runs)):
        for kind, byte in [("start", 0), ("address", 0x3C), *(("data", b) for b in transfer),
                           ("stop", 0)]:
            yield time, number, kind, byte
            time += BYTE_TIME if kind in ("address", "data") else BYTE_TIME / 9


def spi_words(runs, dc="miso"):
    """(time, number of the run, MOSI, MISO), with D/C as MISO, as the ninth bit, or nowhere."""
    time = 0.5
    for number, (is_data, run) in enumerate(runs):
        for byte in run:
            time += BYTE_TIME
            yield (time, number, byte | (is_data and dc == "ninth") << 8,
                   0xFF * (is_data and dc == "miso"))


def i2c_table(runs, spell=hexadecimal):
    rows = []
    for time, _, kind, byte in i2c_frames(runs):
        fields = {"address": f"true,{spell(byte)},false,", "data": f"true,,,{spell(byte)}"}
        rows += [f'"OLED","{kind}",{time:.9g},0.00002,{fields.get(kind, ",,,")}']
        rows += [f'"Async Serial","data",{time:.9g},6.3e-07,,,,{spell(65)}'] * (byte == 7)
    return lines(['name,type,start_time,duration,"ack","address","read","data"'], rows)


def spi_table(runs, dc="miso", spell=hexadecimal):
    return lines(['name,type,start_time,duration,"mosi","miso"'], (
        f'"SPI","result",{time:.9g},6.3e-07,{spell(mosi)},{spell(miso)}'
        for time, _, mosi, miso in spi_words(runs, dc)))


def i2c_export(runs, address=0x3C, spell=hexadecimal, packets=True, ack="ACK/NAK"):
    return lines([f"Time [s],Packet ID,Address,Data,Read/Write,{ack}"], (
        f"{time:.9f},{number * packets},{spell(address)},{spell(byte)},Write,ACK"
        for time, number, kind, byte in i2c_frames(runs) if kind == "data"))


def kingst_transfers(runs):
    return lines(["Time[s],Packet ID,Address,Read/Write,Data"], (
        f"{number / 100},{number},0x78,Write,{' '.join(map(hexadecimal, transfer))}"
        for number, transfer in enumerate(i2c_transfers(runs))))


def spi_export(runs, dc="miso"):
    return lines(["Time [s],Packet ID,MOSI,MISO"], (
        f"{time:.9f},{number},{hexadecimal(mosi)},{hexadecimal(miso) if dc == 'miso' else ''}"
        for time, number, mosi, miso in spi_words(runs, dc)))


SEARCH_HEADING = ["Time [s], Analyzer Name, Decoded Protocol Result"]


def i2c_search(runs, spell=hexadecimal):
    setup = f"Setup Write to [{spell(0x78)}]"
    return lines(SEARCH_HEADING, (
        f"{time:.15f},I2C,{spell(byte) if kind == 'data' else setup} + ACK"
        for time, _, kind, byte in i2c_frames(runs) if kind in ("address", "data")))


def spi_search(runs, dc="miso"):
    return lines(SEARCH_HEADING, (
        f"{time:.15f},SPI,MOSI: {hexadecimal(mosi)};  MISO: {hexadecimal(miso)}"
        for time, _, mosi, miso in spi_words(runs, dc)))


def i2c_texts(runs, address=0x3C):
    """(sample, text) as sigrok's decoder annotates."""
    for time, _, kind, byte in i2c_frames(runs):
        texts = {"address": ["Write", f"Address write: {address:02X}", "ACK"],
                 "data": [f"Data write: {byte:02X}", "ACK"]}.get(kind, [kind.capitalize()])
        yield from ((round((time + 0.001) * 2e6), text) for text in texts)


def sigrok_i2c(runs, pattern="i2c-1: {1}", address=0x3C):
    return lines(pattern.format(*annotation) for annotation in i2c_texts(runs, address))


def sigrok_spi(runs, dc="miso", bits=False):
    """What -A spi=mosi-data:miso-data prints, or with `bits` what no -A does."""
    texts = []
    for _, _, mosi, miso in spi_words(runs, dc):
        words = [mosi] if dc == "ninth" else [miso, mosi]
        texts += [bit for word in words for bit in bits_of(word) if bits]
        texts += [f"{word:02X}" for word in words]
    return lines(f"spi-1: {text}" for text in texts)


def pulseview_spi(runs, dc="miso"):
    return lines(f"{round(time * 2e6)}-{round(time * 2e6) + 32} SPI: {row} data: {word:02X}"
                 for time, _, mosi, miso in spi_words(runs, dc)
                 for row, word in (("MISO", miso), ("MOSI", mosi)))


def dsview_i2c(runs):
    return lines(["Id,Time[ns],1:I²C: Address/Data"], (
        f"{number},{sample * 500:.2f},{text}"
        for number, (sample, text) in enumerate(i2c_texts(runs))))


def dsview_spi(runs, dc="miso"):
    return lines(["Id,Time[ns],1:SPI: MISO data,1:SPI: MOSI data"], (
        f"{number},{time * 1e9:.2f},{miso:02X},{mosi:02X}"
        for number, (time, _, mosi, miso) in enumerate(spi_words(runs, dc))))


I2C_FORMATS = {
    "table.csv": i2c_table,
    "table-decimal.csv": lambda runs: i2c_table(runs, str),
    "table-binary.csv": lambda runs: i2c_table(runs, "0b{:08b}".format),
    "table-ascii.csv": lambda runs: i2c_table(runs, logic2_character),
    "export.csv": i2c_export,
    "export-8-bit.csv": lambda runs: i2c_export(runs, 0x78),
    "export-ascii.csv": lambda runs: i2c_export(runs, 0x78, logic1_character),
    "export-mixed.csv": lambda runs: i2c_export(runs, 0x78, lambda b: f"'{b}' (0x{b:02X})"),
    "export-no-packets.csv": lambda runs: i2c_export(runs, packets=False),
    "export-kingst.csv": lambda runs: i2c_export(runs, 0x78, ack="ACK"),
    "transfers-kingst.csv": kingst_transfers,
    "search.csv": i2c_search,
    "search-ascii.csv": lambda runs: i2c_search(runs, logic1_character),
    "sigrok.txt": sigrok_i2c,
    "sigrok-unshifted.txt": lambda runs: sigrok_i2c(runs, "{0}-{0} i2c-1: {1}", 0x78),
    "pulseview.txt": lambda runs: sigrok_i2c(runs, "{0}-{0} I²C: Address/Data: {1}"),
    "dsview.csv": dsview_i2c,
}

# Each takes `dc` too.
SPI_FORMATS = {
    "table.csv": spi_table,
    "export.csv": spi_export,
    "search.csv": spi_search,
    "sigrok.txt": sigrok_spi,
    "sigrok-bits.txt": lambda runs, dc="miso": sigrok_spi(runs, dc, bits=True),
    "pulseview.txt": pulseview_spi,
    "dsview.csv": dsview_spi,
}
