"""A host's pins, wired by --map: D/C and CS, bit-banged buses, and advice when it is missing."""
from pathlib import Path

import pytest

from harness import read_json, vpanel
from streams import bring_up, save, scene

OLED = "ssd1306-64x48"


def transfers(panel=OLED):
    for line in bring_up(panel).splitlines():
        word, _, rest = line.partition(" ")
        if word != "wait":
            yield int(word == "data"), bytes.fromhex(rest)


def bits(value, count=8):
    return [value >> bit & 1 for bit in reversed(range(count))]


def pins(**levels):
    return "".join(f"gpio {name} {level}\n" for name, level in levels.items())


def hardware_spi():
    yield pins(PB2=1, PB0=0) + "wait 1ms\n" + pins(PB0=1)
    for dc, values in transfers():
        yield pins(PB1=dc, PB2=0) + f"spi {values.hex(' ')}\n" + pins(PB2=1)
    yield (pins(LED=0) + pins(LED=1)) * 2


def software_spi(word_bits=8):
    yield pins(PB2=1, PB5=0)
    for dc, values in transfers():
        yield (pins(PB1=dc) if word_bits == 8 else "") + pins(PB2=0)
        for value in values:
            for bit in bits(dc << 8 | value, word_bits):
                yield pins(PB3=bit, PB5=1) + pins(PB5=0)
        yield pins(PB2=1)


def i2c_bits(levels, ask=""):
    return "".join(pins(PC4="z" if bit else 0, PC5="z") + ask + pins(PC5=0) for bit in levels)


START, STOP = pins(PC4=0, PC5=0), pins(PC4=0, PC5="z") + pins(PC4="z")


def software_i2c():
    for dc, values in transfers():
        yield START + "".join(i2c_bits(bits(value) + [1]) for value in (0x78, dc << 6, *values))
        yield STOP


def run(lines, *options, status=0):
    Path("lines").write_text("time virtual\n" + "".join(lines))
    return vpanel("run", "--panel", OLED, "--report", "report.json", *options, "--", "sh", "-c",
                  'nc -N -U "${VPANEL_SOCKET#unix:}" < lines', status=status)


ROUTES = [(hardware_spi, "dc=PB1,cs=PB2,res=PB0"), (software_i2c, "scl=PC5,sda=PC4"),
          (software_spi, "clk=PB5,mosi=PB3,dc=PB1,cs=PB2"),
          (lambda: software_spi(9), "clk=PB5,mosi=PB3,cs=PB2")]


@pytest.mark.parametrize("route, wiring", ROUTES, ids=[wiring for _, wiring in ROUTES])
def test_the_suggested_wiring_gives_the_picture(route, wiring):
    advice = run(route(), status=None).stderr
    assert "the program toggled" in advice and f"try --map {wiring}\n" in advice
    result = run(route(), "--map", wiring.lower(), "--expect", save(scene(OLED)))
    assert result.stderr == "" and read_json("report.json")["frames"] == 1


def parallel(strobe, idle):
    for dc, values in transfers():
        for value in values:
            yield pins(DC=dc, **{f"P{bit}": value >> bit & 1 for bit in range(8)})
            yield pins(**{strobe: 1 - idle}) + pins(**{strobe: idle})


def packed_words():
    for dc, values in transfers():
        stream = "".join(f"{dc << 8 | value:09b}" for value in values) + "0" * (-len(values) % 8)
        yield "spi " + int(stream, 2).to_bytes(len(stream) // 8, "big").hex(" ") + "\n"


DATA_PINS = ",".join(f"d{bit}=P{bit}" for bit in range(8))


@pytest.mark.parametrize("lines, options", [
    (parallel("W", 1), ["--map", f"wr=W,dc=DC,{DATA_PINS}"]),
    (parallel("E", 0), ["--map", f"e=E,dc=DC,{DATA_PINS}"]),
    (packed_words(), ["--spi", "bits=9"])], ids=["8080", "6800", "9 bits in 8"])
def test_the_rarer_buses(lines, options):
    run(lines, *options, "--expect", save(scene(OLED)))


def test_bytes_for_another_chip_select_are_not_taken():
    run([*hardware_spi(), pins(PB1=0), "spi AE\n"], "--map", ROUTES[0][1],
        "--expect", save(scene(OLED)))


def sda_levels(lines):
    """SDA as the host would read it at each sync."""
    level, seen = 1, []
    for line in run(["wires\n", *lines], "--map", "scl=PC5,sda=PC4").stdout.splitlines()[3:]:
        if line == "ok":
            seen.append(level)
        else:
            level = int(line != "gpio PC4 0")
    return seen


@pytest.mark.parametrize("address, level", [(0x3C, 0), (0x3E, 1)])
def test_a_bit_banged_address_is_acknowledged_or_not(address, level):
    assert sda_levels([START, i2c_bits(bits(address << 1)), i2c_bits([1], "sync\n")]) == [level]


def test_a_bit_banged_read_gives_the_status():
    """Bit 6 while the display is off, and 3 in the low nibble on a small module."""
    lines = [START, i2c_bits(bits(0x79) + [1]), i2c_bits([1] * 8, "sync\n")]
    assert sda_levels(lines) == bits(0x43)
