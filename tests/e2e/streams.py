"""Correct bring-ups, written from the datasheets, for tests to spoil."""
import random
import re
from pathlib import Path

from PIL import Image

from harness import read_json, vpanel

PALETTE = " ".join(f"{0x80 + i:02X} {i // 4 * 4:02X}" for i in range(64))
SOLOMON = "AE, D5 80, A8 {}, D3 00, 40, 8D 14, 20 00, A1, C8, DA {}, 81 7F, D9 22, A4, A6"

# The init, and how a frame is addressed: by a window, or by page with a first column.
PANELS = {
    "ssd1306-128x64": (SOLOMON.format("3F", "12"), "21 00 7F, 22 00 07"),
    "ssd1306-128x32": (SOLOMON.format("1F", "02"), "21 00 7F, 22 00 03"),
    "ssd1306-64x48": (SOLOMON.format("2F", "12"), "21 20 5F, 22 00 05"),
    "ssd1306-72x40": (SOLOMON.format("27", "12") + ", AD 30", "21 1C 63, 22 00 04"),
    "sh1106-128x64": ("AE, D5 50, A8 3F, D3 00, 40, AD 8B, A1, C8, DA 12, 81 7F, A4, A6", 2),
    "ssd1327-128x96": ("AE, A0 51, A1 00, A2 20, A8 5F, AB 01, 81 7F, B9, A4",
                       "15 00 3F, 75 00 5F"),
    "ssd1327-128x128": ("AE, A0 51, A1 00, A2 00, A8 7F, AB 01, 81 7F, B9, A4",
                        "15 00 3F, 75 00 7F"),
    "st7528-160x100": ("AE, 48 64, A0, C8, 44 00, 40 00, AB, 26, 81 15, 56, 64, 2F, 92, A4, A6, "
                       f"38 05, {PALETTE}, 38 04", 0),
    "ssd7317-96x128": ("FD 12, AE, D5 C0, 20 01, DA 12, 81 4F, A1, D3 00, C8, A2 00, A8 5F, A4, A6",
                       "21 00 7F, 22 00 0B"),
}


def size_of(panel):
    return tuple(map(int, re.search(r"(\d+)x(\d+)", panel).groups()))


def scene(panel, seed=0):
    """Rows of levels: a border, a ramp and random blocks, so that no symmetry hides a fault."""
    width, height = size_of(panel)
    greys = range(1, 16) if panel.startswith(("ssd1327", "st7528")) else [15]
    chance = random.Random(seed)
    rows = [[15 if x in (0, width - 1) or y in (0, height - 1) or x == 2 * y else 0
             for x in range(width)] for y in range(height)]
    for _ in range(30):
        left, top = chance.randrange(width - 7), chance.randrange(height - 5)
        level, wide, high = chance.choice(greys), chance.randrange(1, 8), chance.randrange(1, 6)
        for y in range(top, top + high):
            rows[y][left:left + wide] = [level] * wide
    return rows


def save(rows, path="expected.png"):
    pixels = bytes(17 * level for row in rows for level in row)
    Image.frombytes("L", (len(rows[0]), len(rows)), pixels).save(path)
    return path


def eight(levels, plane=0):
    return sum((level >> plane & 1) << bit for bit, level in enumerate(levels))


def lines_of(panel, rows):
    """The bytes of each page or row, as the chip's datasheet lays pixels out."""
    if panel.startswith("ssd1327"):
        return [[row[x] << 4 | row[x + 1] for x in range(0, len(row), 2)] for row in rows]
    if panel.startswith("ssd7317"):
        return [[eight(row[x:x + 8]) for x in range(0, len(row), 8)] for row in rows]
    planes = (3, 2, 1, 0) if panel.startswith("st7528") else (0,)
    return [[eight(column, plane) for column in zip(*rows[y:y + 8]) for plane in planes]
            for y in range(0, len(rows), 8)]


def data(values):
    return "data " + bytes(values).hex(" ").upper() + "\n"


def commands(text):
    return "".join(f"cmd {command}\n" for command in text.split(", "))


def init(panel):
    return commands(PANELS[panel][0])


def frame(panel, seed=0):
    addressing, lines = PANELS[panel][1], lines_of(panel, scene(panel, seed))
    if isinstance(addressing, str):
        return commands(addressing) + "".join(map(data, lines))
    return "".join(commands(f"B{page:X}, {addressing:02X}, 10") + data(line)
                   for page, line in enumerate(lines))


def bring_up(panel):
    return init(panel) + frame(panel) + "cmd AF\nwait 200ms\n"


def over_i2c(script, address="3C"):
    script = re.sub(r"(?m)^cmd ", f"i2c {address} 00 ", script)
    return re.sub(r"(?m)^data ", f"i2c {address} 40 ", script)


def spi_capture(script, fr_rises=()):
    """A VCD of 4-wire SPI at 10 MHz, from cmd, data and `wait Nus` lines. Each rise of FR, in
    microseconds, is followed by a fall 2400 later."""
    changes, now = [(0, "0c 0m 0d 1s 0f")], 1000
    for line in script.splitlines():
        word, rest = line.split(" ", 1)
        if word == "wait":
            now += 1000 * int(rest.removesuffix("us"))
            continue
        changes.append((now, f"0s {int(word == 'data')}d"))
        for bit in "".join(f"{value:08b}" for value in bytes.fromhex(rest)):
            changes += [(now + 10, f"{bit}m"), (now + 50, "1c"), (now + 100, "0c")]
            now += 100
        changes.append((now + 20, "1s"))
        now += 100
    changes += [(1000 * (rise + after), level) for rise in fr_rises
                for after, level in ((0, "1f"), (2400, "0f")) if 1000 * (rise + after) < now]
    names = {"c": "CLK", "m": "MOSI", "d": "DC", "s": "CS", "f": "FR"}
    return ("$timescale 1ns $end\n"
            + "".join(f"$var wire 1 {key} {name} $end\n" for key, name in names.items())
            + "$enddefinitions $end\n"
            + "".join(f"#{time} {levels}\n" for time, levels in sorted(changes)) + f"#{now}\n")


def i2c_capture(script, acknowledges):
    """A VCD of I2C at 250 kHz, from i2c lines. `acknowledges` is asked for each by its index."""
    levels = [(1, 1)]
    for index, line in enumerate(line for line in script.splitlines() if line.startswith("i2c")):
        address, *values = bytes.fromhex(line[4:])
        levels += [(1, 1), (1, 0), (0, 0)]
        for value in (address << 1, *values):
            for bit in (*map(int, f"{value:08b}"), int(not acknowledges(index))):
                levels += [(0, bit), (1, bit), (1, bit), (0, bit)]
        levels += [(0, 0), (1, 0), (1, 1)]
    return ("$timescale 1us $end $var wire 1 c SCL $end $var wire 1 d SDA $end\n"
            "$enddefinitions $end\n"
            + "".join(f"#{time} {scl}c {sda}d\n" for time, (scl, sda) in enumerate(levels)))


def swap(script, old, new):
    """Every line `cmd OLD` becomes `cmd NEW`, or goes if that is empty."""
    assert f"cmd {old}\n" in script
    return script.replace(f"cmd {old}\n", f"cmd {new}\n" if new else "")


def replay(script, panel, *options, status=0):
    """The report on a script, which is left in traffic.bus."""
    Path("traffic.bus").write_text(script)
    vpanel("replay", "traffic.bus", *(["--panel", panel] if panel else []),
           "--report", "report.json", *options, status=status)
    return read_json("report.json")
