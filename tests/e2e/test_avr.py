"""`vpanel avr` with firmware from Debian's gcc-avr and arduino-core-avr."""
import re
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, ROOT, lit, vpanel
from live import GLASS, OLED, RECORD, STRIPES, TOUCH_PANEL, assert_recording_replays, recorded

pytestmark = pytest.mark.skipif(not (BUILD / "lib/vpanel/vpanel-avr").exists(),
                                reason="this build lacks simavr")

FIRMWARE = Path(__file__).parent / "firmware"
HEADERS = "".join(f"#include <{name}.h>\n" for name in [
    "avr/eeprom", "avr/interrupt", "avr/io", "avr/sleep", "avr/wdt"])
PUT = "static void put(char c) { UCSR0B = 8; while (!(UCSR0A & 32)); UDR0 = c; }\n"


@pytest.fixture(scope="module")
def sketch(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sketches")
    for source in FIRMWARE.iterdir():
        (folder / source.name).symlink_to(source)

    def build(name):
        subprocess.run(["make", "-s", "-f", ROOT / "examples/avr/Makefile", name], cwd=folder,
                       check=True)
        return folder / name
    return build


def bare(source, mcu="atmega328p"):
    subprocess.run(["avr-gcc", f"-mmcu={mcu}", "-Os", "-xc", "-o", "bare.elf", "-"], check=True,
                   input=HEADERS + source, text=True)
    return "bare.elf"


def gauge(level):
    return ({(x, y) for x in range(level) for y in range(24, 40)}
            | {(x, y) for x in range(0, 128, 16) for y in range(42, 45)})


@pytest.mark.parametrize("name", ["gauge.elf", "gauge.hex"])
def test_the_example_draws_over_twi_and_the_recording_replays(sketch, name):
    said = vpanel("avr", sketch(name), "--until", "300ms", *GLASS, *RECORD).stdout
    assert said.startswith("level 32\n") and lit("glass.png") == gauge(32)
    assert_recording_replays()


def test_serial_text_and_a_button_reach_the_firmware_at_the_same_time_in_every_run(sketch):
    Path("steps.txt").write_text('wait 200ms\nserial "' + "x" * 200 + '3"\nwait 200ms\n'
                                 "gpio D2 0\nwait 10ms\ngpio 2 z\nwait 200ms\n")
    recordings = set()
    for _ in range(2):
        said = vpanel("avr", sketch("gauge.elf"), *OLED, "--script", "steps.txt", *GLASS, *RECORD)
        assert re.findall(r"level (\d+)", said.stdout) == ["32", "42", "46"]
        recordings.add(Path("traffic.bus").read_text())
    assert lit("glass.png") == gauge(46) and len(recordings) == 1


@pytest.mark.parametrize("name, wiring", [
    ("spi.elf", "dc=PB1,cs=PB2,res=PB0"), ("spi.elf", "dc=9,cs=D10,res=8"),
    ("soft_spi.elf", "clk=13,mosi=11,dc=9,cs=10"), ("soft_i2c.elf", "sda=A4,scl=A5")])
def test_the_other_buses(sketch, name, wiring):
    said = vpanel("avr", sketch(name), *OLED, "--map", wiring, "--until", "1s", *GLASS).stdout
    assert lit("glass.png") == STRIPES
    assert name != "soft_i2c.elf" or said.startswith("3C acks, 20 does not")


def test_twi_has_the_datasheets_answers_and_timing(sketch):
    said = vpanel("avr", sketch("twi.elf"), *OLED, "--until", "200ms", *RECORD).stdout
    figures = dict(re.findall(r"(\w+) (\w+)", said))
    assert (figures["found"], figures["missing"], figures["unanswered"]) == ("3C", "2", "0")
    # 31 bytes of 9 pulses, and the driver's interrupt handler between them.
    assert 2790 <= int(figures["at100kHz"]) <= 2790 + 400
    assert 697 <= int(figures["at400kHz"]) <= 697 + 400
    assert "i2c 3C" in recorded("i2c")  # the scan
    assert recorded("i2c")[-2:] == ["i2c 3C 00 81", "i2c 3C 00 7F"]  # with a repeated START


def test_fr_interrupts_and_a_touch_report_reach_the_firmware(sketch):
    Path("steps.txt").write_text("wait 700ms\ntouch tap 2\nwait 500ms\n")
    frames, *reports = vpanel("avr", sketch("touch.elf"), *TOUCH_PANEL, "--map", "irq=2,fr=3",
                              "--script", "steps.txt").stdout.splitlines()
    assert 49 <= int(frames) <= 53  # half a second at the vendor's 102 Hz
    assert reports == ["6 10 ", "F6 1 2 0 0 0 "]


def test_a_touch_unit_that_was_inferred_too_late_is_our_gap_and_no_pass(sketch):
    said = vpanel("avr", sketch("touch.elf"), "--until", "1s", "--fail-on", "error",
                  status=2).stderr
    assert "gap is vpanel's own" in said and "absent-device" not in said


def test_spi_takes_its_true_cycles_and_drops_a_colliding_byte():
    firmware = bare("""int main(void) {
        DDRB = 0x2E; SPCR = 1 << SPE | 1 << MSTR; SPSR = 1 << SPI2X;
        SPDR = 0xA4; __builtin_avr_delay_cycles(17);
        SPDR = 0xA6; __builtin_avr_delay_cycles(8);
        SPDR = 0xA7; while (!(SPSR & 1 << SPIF));
        if (SPSR & 1 << WCOL) { SPCR |= 1 << DORD; SPDR = 0xC7; while (!(SPSR & 1 << SPIF)); } }""")
    vpanel("avr", firmware, *OLED, "--map", "dc=PB1", *RECORD)
    assert " ".join(line[4:] for line in recorded("cmd")) == "A4 A6 E3"


SEND = "SPCR = 1 << SPE | 1 << MSTR; SPDR = 0xAF; __builtin_avr_delay_cycles(99);"


@pytest.mark.parametrize("mcu, statements, complaint", [
    ("atmega328p", "DDRB = 0x0E;" + SEND, "SCK pin PB5 is an input"),
    ("atmega2560", "DDRB = 0x2B;" + SEND, "MOSI pin PB2 is an input"),
    ("atmega328p", "DDRB = 0x2E; PRR = 1 << PRSPI;" + SEND, "clear PRSPI"),
    ("atmega328p", "PRR = 1 << PRTWI; TWCR = 0xA4;", "clear PRTWI")])
def test_a_peripheral_that_is_not_set_up_sends_nothing(mcu, statements, complaint):
    firmware = bare(f"int main(void) {{ {statements} }}", mcu)
    assert complaint in vpanel("firmware", firmware, *OLED, "--map", "dc=PB0", *RECORD).stderr
    assert recorded("cmd", "data", "i2c") == []


def test_usb_starts_as_without_a_cable():
    said = vpanel("firmware", bare("""int main(void) {
        UHWCON = 1; USBCON = 0xA0; PLLCSR = 0x12; while (!(PLLCSR & 1)); USBCON = 0x90; UDCON = 0;
        for (char i = 0; i < 7; i++) { UENUM = i; UECONX = 1; UECFG1X = 0x32; UEDATX = UEBCLX; }
        UCSR1B = 8; UDR1 = 'U'; }""", "atmega32u4"))
    assert said.stdout == "U" and "USB is not simulated" in said.stderr


@pytest.mark.parametrize("init", [
    "static const char table[] = {0x8D, 0x14,\n0xA8, 0x1F,\n0xAF};\n"
    "void init(void) { for (char i = 0; i < sizeof table; i++) command(table[i]); }",
    "void init(void) { command(0x8D); command(0x14);\ncommand(0xA8); command(0x1F);\n"
    "command(0xAF); }"], ids=["table", "calls"])
def test_a_wrong_init_value_is_reported_at_its_line(init):
    Path("main.c").write_text("""#include <avr/io.h>
        __attribute__((noinline)) void send(char byte) { SPDR = byte; while (!(SPSR & 0x80)); }
        __attribute__((noinline)) void command(char byte) { PORTB = 0; send(byte); }
        """ + init + """
        int main(void) { DDRB = 0x2E; SPCR = 0x50; init(); PORTB = 2;
            for (int i = 0; i < 1024; i++) send(i); }""")
    subprocess.run("avr-gcc -mmcu=atmega328p -Os -gdwarf-2 -o main.elf main.c".split(), check=True)
    assert "main.c:5:" in vpanel("firmware", "main.elf", *OLED, "--map", "dc=PB1").stderr


def test_a_binary_runs(sketch):
    subprocess.run(["avr-objcopy", "-O", "binary", sketch("gauge.elf"), "gauge.bin"], check=True)
    assert vpanel("firmware", "gauge.bin", "--until", "50ms", *GLASS).stdout.startswith("level 32")


def test_the_mcu_comes_from_the_elf_and_so_does_the_eeprom():
    firmware = bare(PUT + "char EEMEM e = 'E'; int main(void) { put(eeprom_read_byte(&e)); }",
                    "atmega2560")
    assert vpanel("avr", firmware).stdout == "E"
    said = vpanel("avr", firmware, "--mcu", "atmega328p", status=2).stderr
    assert "built for the atmega2560" in said
    assert "atmega32u4" in vpanel("avr", firmware, "--mcu", "z80", status=2).stderr


def test_a_pin_that_the_chip_lacks_is_refused(sketch):
    said = vpanel("avr", sketch("spi.elf"), "--map", "dc=PA1", status=2).stderr
    assert "atmega328 has no pin" in said and "PA1" in said


def test_sleep_is_for_good_unless_the_watchdog_bites():
    firmware = bare(PUT + """int main(void) {
        char bitten = MCUSR & 1 << WDRF;
        MCUSR = 0; wdt_disable(); put(bitten ? 'B' : 'A');
        if (!bitten) wdt_enable(WDTO_15MS);
        sleep_enable(); sleep_cpu(); put('C'); }""")
    said = vpanel("avr", firmware)
    assert said.stdout == "AB" and "stopped after" not in said.stderr


@pytest.mark.parametrize("statement, cause", [
    ("*(volatile char *)0xF000 = 1", "wrote outside the RAM"),
    ("((void (*)(void))0x7000)()", "jumped past the end")])
def test_a_crash_is_status_3(statement, cause):
    assert cause in vpanel("avr", bare(f"int main(void) {{ {statement}; }}"), status=3).stderr


def test_a_hex_file_runs_however_it_was_saved(sketch):
    text = sketch("gauge.hex").read_text()
    for saved in [text.lower().encode("utf-16"), b"\xEF\xBB\xBF\n" + text.encode() + b"\x1A"]:
        Path("saved").write_bytes(saved)
        assert vpanel("avr", "saved", "--until", "50ms", *GLASS).stdout.startswith("level 32")


def test_bad_firmware_gets_one_message_with_its_name(sketch):
    elf, lines = sketch("gauge.elf").read_bytes(), sketch("gauge.hex").read_bytes().splitlines(True)
    for content, complaint in [
            (b"", "no AVR code"), (b"void setup() {}\n", "neither ELF nor Intel HEX"),
            (elf[:300], "cut short"), (elf[:20], "cut short"),
            (Path("/bin/true").read_bytes(), "not for an AVR"),
            (b"".join(lines[:9]), "before its end record"), (lines[0][:20], "damaged"),
            (lines[0] + b":0100000001FF\n", "line 2: the checksum"),
            (b":020000040001F9\n:0100000001FE\n:00000001FF\n", "name its MCU with --mcu")]:
        Path("bad.bin").write_bytes(content)
        said = vpanel("avr", "bad.bin", status=2).stderr
        assert complaint in said and "bad.bin" in said and said.count("\n") == 1
    assert "absent.elf" in vpanel("avr", "absent.elf", status=2).stderr
