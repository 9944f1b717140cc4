"""A host's pins, wired by --map or by inference: D/C, CS, and bit-banged buses."""
import pytest

from harness import read_json
from host_lines import (OLED, START, bits, hardware_spi, i2c_bits, parallel, pins, run,
                        software_i2c, software_spi, transfers)
from streams import save, scene

ROUTES = [(hardware_spi, "dc=PB1,cs=PB2,res=PB0"), (software_i2c, "scl=PC5,sda=PC4"),
          (software_spi, "clk=PB5,mosi=PB3,dc=PB1,cs=PB2"),
          (lambda: software_spi(9), "clk=PB5,mosi=PB3,cs=PB2")]


@pytest.mark.parametrize("route, wiring", ROUTES, ids=[wiring for _, wiring in ROUTES])
def test_the_inferred_wiring_gives_the_picture_and_can_be_given(route, wiring):
    said = run(route(), "--expect", save(scene(OLED))).stderr
    assert said == f"vpanel: inferred from the pins: --map {wiring}\n"
    result = run(route(), "--map", wiring.lower(), "--expect", save(scene(OLED)))
    assert result.stderr == "" and read_json("report.json")["frames"] == 1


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


@pytest.mark.parametrize("strobe, idle, role", [("W", 1, "wr"), ("E", 0, "e")])
def test_a_parallel_bus_is_inferred(strobe, idle, role):
    lines = [pins(**{strobe: idle}), *parallel(strobe, idle)]
    said = run(lines, "--expect", save(scene(OLED))).stderr
    assert f"--map dc=DC,{role}={strobe},{DATA_PINS}\n" in said


def test_bytes_for_another_chip_select_are_not_taken():
    run([*hardware_spi(), pins(PB1=0), "spi AE\n"], "--map", ROUTES[0][1],
        "--expect", save(scene(OLED)))


def sda_levels(lines, *options):
    """SDA as the host would read it at each sync."""
    level, seen = 1, []
    for line in run(["wires\n", *lines], *options).stdout.splitlines():
        if line == "ok":
            seen.append(level)
        elif line.startswith("gpio"):
            level = int(line != "gpio PC4 0")
    return seen[1:]


@pytest.mark.parametrize("options", [[], ["--map", "scl=PC5,sda=PC4"]], ids=["inferred", "given"])
@pytest.mark.parametrize("address, level", [(0x3C, 0), (0x3E, 1)])
def test_a_bit_banged_address_is_acknowledged_or_not(address, level, options):
    lines = [START, i2c_bits(bits(address << 1)), i2c_bits([1], "sync\n")]
    assert sda_levels(lines, *options) == [level]


def test_a_bit_banged_read_gives_the_status():
    """Bit 6 while the display is off, and 3 in the low nibble on a small module."""
    lines = [START, i2c_bits(bits(0x79) + [1]), i2c_bits([1] * 8, "sync\n")]
    assert sda_levels(lines) == bits(0x43)
