"""Writes the fuzzers' first inputs into FOLDER/RUN, one folder for each run of scripts/fuzz."""
import io
import struct
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "e2e"))

import capture_files as captures  # noqa: E402
from decoded_files import I2C_FORMATS, SPI_FORMATS  # noqa: E402
from paste_files import FORMS, SCRIPT_OF_I2CSET, SPELLINGS, transfers  # noqa: E402

RUNS = [(False, bytes.fromhex("AE A8 D3 AF")), (True, b"\x81\x5A")]
PASTE_RUNS = {"esp": "hex", "i2cset": "shell", "i2ctransfer": "shell", "source": "code",
              "rigol": "scope", "keysight": "scope", "tektronix": "scope"}
SCRIPT = """reset
clock spi 8MHz
cmd AE A8 3F 20 00 21 00 7F 22 00 07 8D 14 26 00 00 00 07 00 FF 2F AF
data 0xFF, 81 81h
wait 1.5ms # a comment
i2c 3C 80 A1 40 00 FF
i2c-more 3C 01
i2c-read 3C 1 = 03
spi E8 01 FF FF
read-status
read-data 2
pin TRES 0
wait fr
touch tap outside 2
touch slide 1 4
i2c 53 F0 00
expect "a picture.png"
"""


def members(files):
    return b"".join(b"\n=====>" + name.encode() + b"\n" + content
                    for name, content in files.items())


def unpacked(archive):
    with zipfile.ZipFile(io.BytesIO(archive)) as reader:
        return members({name: reader.read(name) for name in reader.namelist()})


def manual_lines():
    """The socket's own words, as its manual shows them."""
    text = (ROOT / "docs" / "socket.md").read_text(encoding="utf-8")
    return [words.replace("\\|", " ") + "\n" for words in text.split("`")[1::2] if words]


def images():
    """A tiny program for each kind of MCU, as a binary, as Intel HEX and as ELF with a symbol."""
    arm = struct.pack("<3I", 0x20001000, 0x8000009, 0xE7FE)
    for machine, address, code in [(83, 0, b"\x00\xC0\xFF\xCF"), (40, 0x8000000, arm)]:
        yield code
        records = [struct.pack(">BHBH", 2, 0, 4, address >> 16),
                   struct.pack(">BHB", len(code), 0, 0) + code, b"\0\0\0\1"]
        yield "".join(f":{record.hex()}{-sum(record) % 256:02x}\n" for record in records)
        yield (b"\x7FELF\1\1\1" + bytes(9)
               + struct.pack("<2H5I6H", 2, machine, 1, address, 52, 84, 0, 52, 32, 1, 40, 3, 2)
               + struct.pack("<8I", 1, 244, address, address, len(code), len(code), 5, 4)
               + bytes(40) + struct.pack("<10I", 0, 2, 0, 0, 204, 32, 2, 1, 4, 16)
               + struct.pack("<10I", 0, 3, 0, 0, 236, 8, 0, 0, 1, 0)
               + bytes(16) + struct.pack("<3I2BH", 1, address, 4, 0x12, 0, 1)
               + b"\0main\0\0\0" + code)


def seeds():
    for image in images():
        yield "image", image
    for trace in (captures.i2c_trace(RUNS), captures.spi_trace(RUNS)):
        for name, write in captures.LEVEL_FORMATS.items():
            content = write(trace)
            yield {"vcd": "vcd", "csv": "level_tables"}.get(name[-3:], "binary"), content
            if content[:2] == b"PK":
                yield "archive", unpacked(content)
        yield "level_tables", captures.timed_csv(trace, separator=";").encode("utf-16")
        for version in (0, 1):
            yield "folder", members(captures.saleae_binary(trace, version))
    for write in [*I2C_FORMATS.values(), *SPI_FORMATS.values()]:
        yield "decoded", write(RUNS)
    for number, panel in enumerate(sorted((ROOT / "panels").glob("*.json"))):
        yield "panel", panel.read_bytes()
        yield "script", bytes([number]) + SCRIPT.encode()
        yield "socket", bytes([number]) + SCRIPT.encode()
        yield "controllers", bytes([number, number, len(captures.SETUP) - 1]) + captures.SETUP + \
            b"\x21\xFF\x81\x74\x41\xA2\x53\xF0\x00\xE0\x00"
    for form, write in FORMS.items():
        family = form.split("-")[0]
        yield PASTE_RUNS.get(family, family), write(transfers(bytes(range(20))))[:16000]
    yield "shell", SCRIPT_OF_I2CSET
    for text in SPELLINGS.values():
        yield "code", text
    for line in manual_lines():
        yield "socket", "A" + line + "cmd AF\nsync\n"


def main():
    for number, (run, content) in enumerate(seeds()):
        folder = Path(sys.argv[1], run)
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"seed-{number}").write_bytes(captures.as_bytes(content))


if __name__ == "__main__":
    main()
