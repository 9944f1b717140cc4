"""The lines that a microcontroller sends for its pins and buses."""
from pathlib import Path

from harness import vpanel
from streams import bring_up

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


def parallel(strobe, idle):
    for dc, values in transfers():
        for value in values:
            yield pins(DC=dc, **{f"P{bit}": value >> bit & 1 for bit in range(8)})
            yield pins(**{strobe: 1 - idle}) + pins(**{strobe: idle})
