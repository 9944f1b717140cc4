"""The wiring of a live source is inferred among LEDs and other devices."""
import random
from pathlib import Path

import pytest

from harness import read_json
from host_lines import OLED, START, STOP, bits, i2c_bits, pins, run, transfers
from streams import save, scene

# An ADXL345's data registers, read one by one. Each of them is a display's page command too.
SENSOR = "".join(pins(SENSOR=0) + f"spi B{n} 00\n" + pins(SENSOR=1) for n in range(2, 8))


def inferred(lines, *options):
    said = run(lines, "--expect", save(scene(OLED)), *options).stderr
    assert not [f for f in read_json("report.json")["findings"] if f["severity"] != "note"]
    return dict(role.split("=") for role in said.partition("--map ")[2].strip().split(",") if role)


def shifted(values):
    return "".join(pins(MOSI=bit) + pins(CLK=1) + pins(CLK=0)
                   for value in values for bit in bits(value))


def program(seed):
    """A driver with seeded habits, beside a blinking LED. Returns its lines and its wiring."""
    rng = random.Random(seed)
    has_cs, has_reset, is_soft, by_byte, dc_rests_high = (rng.random() < 0.6 for _ in range(5))
    is_soft &= seed % 3 == 0
    has_sensor = has_cs and not is_soft and rng.random() < 0.6
    led, blinks = rng.getrandbits(1), rng.choice([0.02, 0.2])
    lines = [pins(LED=led, DC=0, POWER=1, UNUSED=0) + pins(CLK=0, MOSI=0) * is_soft]
    lines += [pins(CS=1) * has_cs, (pins(SENSOR=1) + SENSOR) * has_sensor]
    lines += [(pins(RES=1) + pins(RES=0) + "wait 10ms\n" + pins(RES=1)) * has_reset, "wait 10ms\n"]
    for dc, values in transfers():
        if rng.random() < blinks:
            led ^= 1
            lines += [pins(LED=led), SENSOR * has_sensor]
        for piece in ([bytes([value]) for value in values] if by_byte else [values]):
            lines += [pins(DC=dc), pins(CS=0) * has_cs,
                      shifted(piece) if is_soft else f"spi {piece.hex(' ')}\n",
                      pins(CS=1) * has_cs, pins(DC=1) * dc_rests_high]
    lines += [pins(LED=level) + "wait 100ms\n" for level in (0, 1, 0, 1)]
    roles = {"dc": True, "cs": has_cs, "res": has_reset, "clk": is_soft, "mosi": is_soft}
    return lines, {role: role.upper() for role, is_there in roles.items() if is_there}


@pytest.mark.parametrize("seed", range(24))
def test_leds_and_sensors_get_no_role(seed):
    lines, wiring = program(seed)
    assert inferred(lines) == wiring


def spi_panel(before_each=""):
    return [before_each + pins(DC=dc) + f"spi {values.hex(' ')}\n" for dc, values in transfers()]


def i2c_panel():
    return [f"i2c 3C {dc << 6:02X} {values.hex(' ')}\n" for dc, values in transfers()]


def test_an_led_that_is_lit_during_each_picture_does_not_hide_dc():
    lines = [pins(LED=1, DC=0), "spi AE 8D 14 A1 C8 20 00 AF\n",
             pins(LED=0, DC=1), "spi" + " 55" * 1024 + "\n", pins(LED=1)]
    assert "--map dc=DC\n" in run(lines).stderr


def test_spi_bytes_never_reach_a_panel_on_i2c():
    assert inferred([SENSOR, *i2c_panel(), SENSOR, pins(SENSOR=0), "spi AE\n"]) == {}


def test_a_second_i2c_bus_does_not_break_into_a_transfer():
    lines = [f"i2c 3C {dc << 6:02X} {values[:2].hex(' ')}\ni2c 27 08\n"
             f"i2c-more 3C {values[2:].hex(' ')}\n" for dc, values in transfers()]
    run(lines, "--expect", save(scene(OLED)))


def test_another_peripheral_never_reaches_the_panel():
    lines = spi_panel("spi-bus SPI2\nspi A7 01\nspi-bus SPI1\n")
    assert inferred(lines) == {"dc": "DC"}


def test_a_role_that_is_given_is_kept():
    lines = [pins(CS=0) + line + pins(CS=1) for line in spi_panel()]
    assert inferred(lines, "--map", "cs=none") == {"dc": "DC", "cs": "none"}
    run(lines, "--map", "dc=LED", "--expect", save(scene(OLED)), status=1)


def test_with_dc_given_any_traffic_is_the_panels():
    run(["spi-bus SPI1\n", pins(DC=0), "spi E3\n", pins(DC=1), "spi 55\n"], "--map", "dc=DC",
        "--record", "all.bus")
    assert "data 55" in Path("all.bus").read_text()


def test_a_second_reset_takes_effect_before_a_second_init():
    pulse = pins(RES=1) + pins(RES=0) + "wait 1ms\n" + pins(RES=1)
    lines = [pulse, *spi_panel(), pins(DC=0), "spi 2E A3 00 40 23 30\n", pulse, *spi_panel()]
    assert inferred(lines, "--record", "all.bus") == {"dc": "DC", "res": "RES"}
    assert "reset" in Path("all.bus").read_text().split()


def test_held_traffic_keeps_its_times():
    lines = [pins(DC=0), "at 7000000\nspi 8D 14\nidle 50000000\n", *spi_panel()]
    run(lines, "--record", "inferred.bus")
    run(lines, "--record", "given.bus", "--map", "dc=DC,cs=none")
    assert Path("inferred.bus").read_text() == Path("given.bus").read_text()


def test_an_led_does_not_stand_in_for_a_missing_dc():
    lines = [pins(LED=0), *(f"spi {values.hex(' ')}\n" for _, values in transfers()), pins(LED=1)]
    assert "no pin moves as D/C does" in run(lines, status=2).stderr


def test_a_bit_banged_bus_with_the_wrong_address_is_found():
    lines = [START + "".join(i2c_bits(bits(value) + [1]) for value in (0xF0, 0, command)) + STOP
             for command in (0xAE, 0x8D, 0x14, 0xA1, 0xC8, 0xAF)]
    assert "--map scl=PC5,sda=PC4" in run(lines).stderr
    assert read_json("report.json")["findings"][0]["id"] == "wrong-i2c-address"


def answers(scenario, lines):
    Path("devices").write_text(scenario)
    return run(lines, "--script", "devices").stdout.splitlines()


def test_an_i2c_device_gives_its_canned_answers():
    scenario = "device i2c 76 D0 = 60\ndevice i2c 76 F7 = 11 22 33\ndevice i2c 23 = 01 F4\n"
    lines = ["probe 76\nprobe 77\n", "i2c 76 D0\ni2c-read 76 2\n", "i2c 76 F8\ni2c-read 76 1\n",
             "i2c-read-more 76 1\n", "i2c 23 10\ni2c-read 23 2\n"]
    assert answers(scenario, lines)[:6] == ["ack", "nack", "= 60 00", "= 22", "= 33", "= 01 F4"]


def test_a_scenario_changes_an_answer_in_time():
    scenario = "device i2c 48 = 19\nwait 1s\ndevice i2c 48 = 1A\n"
    lines = ["i2c-read 48 1\nat 2000000000\ni2c-read 48 1\n"]
    assert answers(scenario, lines)[:2] == ["= 19", "= 1A"]


def test_an_spi_device_answers_while_it_is_selected():
    ask = "spi 9F\nspi FF FF FF\nspi-read 4\n"
    lines = ["gpio-alias 10 PB2\nwires\n", pins(PB2=0), ask, pins(PB2=1), ask]
    assert answers("device spi 10 9F = EF 40 17\n", lines)[:4] == [
        "wire device PB2", "ok", "= 00 EF 40 17", "= 00 00 00 00"]


@pytest.mark.parametrize("line", ["device", "device spi", "device i2c 76 D0", "device i2c EC",
                                  "device i2c 76 1 2 3 4 5 6 7 8 9 = 00", "device spi PA4 = x"])
def test_a_bad_device_line_is_refused(line):
    Path("devices").write_text(line + "\n")
    assert "devices: line 1" in run([], "--script", "devices", status=2).stderr


@pytest.mark.parametrize("poll, name", [
    ("i2c 76 D0\n", "I2C address 76"),
    (pins(PA4=0) + "spi 05 FF\n" + pins(PA4=1), "chip select PA4")])
@pytest.mark.parametrize("has_drawn", [False, True])
def test_a_stuck_program_is_told_what_it_waits_for(poll, name, has_drawn):
    result = run([*i2c_panel() * has_drawn, (poll + "wait 100ms\n") * 5])
    said = result.stdout + result.stderr
    assert name in said and "[absent-device]" in said


@pytest.mark.parametrize("lines", [
    ["i2c 76 D0\nwait 1s\n", *i2c_panel()],
    [*i2c_panel(), *(f"i2c {address:02X}\nwait 10ms\n" for address in range(0x40, 0x78))]],
    ids=["it draws later", "a scan"])
def test_a_program_that_is_not_stuck_gets_no_finding(lines):
    result = run(lines)
    assert "absent-device" not in result.stdout + result.stderr


def test_a_client_reports_a_fault_of_the_host():
    lines = [*i2c_panel(), "finding warning dma-setup stream #3 is wrong | set it right\n" * 2]
    run(lines)
    [finding] = [f for f in read_json("report.json")["findings"] if f["id"] == "dma-setup"]
    assert [finding[key] for key in ("severity", "message", "fix", "count")] == [
        "warning", "stream #3 is wrong", "set it right", 2]
