"""`vpanel firmware` with STM32 images: buses, mistakes, the family, and bad files."""
import re
import struct
from pathlib import Path

import pytest
from harness import BUILD, lit, read_json, vpanel
from live import GLASS, OLED, RECORD, STRIPES, assert_recording_replays
from stm32 import FAMILIES, build, convert

pytestmark = pytest.mark.skipif(not (BUILD / "lib/vpanel/vpanel-cortex-m").exists(),
                                reason="this build lacks Unicorn")

I2C, SPI, SPI_DMA = (f"int main(void) {{ {call}; }}" for call in
                     ("draw_over_i2c()", "draw_over_spi(0)", "draw_over_spi(1)"))


def run(image, *options, **more):
    return vpanel("firmware", image, *OLED, "--until", "2s", *GLASS, "--report", "report.json",
                  *options, **more)


def findings():
    def with_consequences(found):
        return [each for one in found
                for each in (one, *with_consequences(one.get("consequences", [])))]
    return with_consequences(read_json("report.json")["findings"])


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_is_told_from_a_binary_and_draws_over_i2c_and_spi_with_dma(family):
    source = """void on_irq(void) {}
        int main(void) { draw_over_i2c(); print(i2c_write(0x20, 0, setup, 1)); }"""
    said = run(convert(build(family, source), "binary", "image.bin"))
    assert f"as an STM32{family}" in said.stderr and said.stdout == "0 "
    assert lit("glass.png") == STRIPES
    run(build(family, SPI_DMA), "--mcu", f"stm32{family}")
    assert lit("glass.png") == STRIPES and findings() == []


def test_every_run_is_the_same_in_every_format_and_behind_a_bootloader():
    image = build("F1", SPI, "-Wl,--defsym=START=0x08005000")
    text = Path(convert(image, "ihex", "image.hex")).read_text()
    Path("saved.hex").write_bytes(("\n" + text.lower()).encode("utf-16"))
    recordings = set()
    for name in (image, "image.hex", "saved.hex", convert(image, "binary", "image.bin")):
        run(name, *RECORD)
        recordings.add(Path("traffic.bus").read_text())
        assert lit("glass.png") == STRIPES
    assert len(recordings) == 1
    assert_recording_replays()


def test_a_bit_banged_i2c_bus_with_bit_banding_gets_its_acknowledge():
    said = run(build("F1", """
        #define BIT(address, bit) R(0x42000000 + ((address) - 0x40000000) * 32 + (bit) * 4)
        #define LINE(pin) BIT(GPIOB + 0x0C, pin)
        static volatile uint32_t nacks;
        static void send(int byte) {
            for (int bit = 8; bit >= 0; bit--) {
                LINE(SDA) = (byte << 1 | 1) >> bit; LINE(SCL) = 1;
                if (!bit && BIT(GPIOB + 8, SDA))
                    R(0x22000000 + ((uint32_t)&nacks - 0x20000000) * 32 + 12) = 1;
                LINE(SCL) = 0; } }
        static void transfer(int address, int control, const uint8_t *bytes, int count) {
            LINE(SDA) = 0; LINE(SCL) = 0; send(address << 1); send(control);
            while (count--) send(*bytes++);
            LINE(SDA) = 0; LINE(SCL) = 1; LINE(SDA) = 1; print(nacks); }
        int main(void) {
            set_mode(GPIOB, SCL, OPEN_DRAIN); set_mode(GPIOB, SDA, OPEN_DRAIN);
            LINE(SCL) = 1; LINE(SDA) = 1; make_stripes();
            transfer(0x3C, 0, setup, sizeof setup); transfer(0x3C, 0x40, stripes, 1024);
            transfer(0x20, 0, 0, 0); }"""))
    assert said.stdout == "0 0 8 " and lit("glass.png") == STRIPES


LATE_CLOCK = "int main(void) { spi_start(); R(APB2ENR) |= 1 << 12; spi_write(0, setup, 1, 0); }"
IN_CCM = "int main(void) { spi_start(); spi_write(1, (uint8_t *)0x10000000, 9, 1); }"


@pytest.mark.parametrize("family, source, mistake, finding, words", [
    ("F1", I2C, {"I2C_CLOCK": 0}, "peripheral-setup", "I2C1 .* clock is off"),
    ("L4", I2C, {"I2C_CLOCK": 0}, "peripheral-setup", "I2C1 .* clock is off"),
    ("F4", LATE_CLOCK, {"SPI_CLOCK": 0}, "peripheral-setup", "SPI1 .* settings were lost"),
    ("F4", I2C, {"I2C_FUNCTION": 5}, "peripheral-setup", r"I2C1 .* SCL.* PB8 \(AF4\)"),
    ("G0", SPI, {"SPI_FUNCTION": "OUTPUT"}, "peripheral-setup", r"SPI1 .* SCK.* PA5 \(AF0\)"),
    ("F1", SPI, {"SPI_CONTROL": 0x25C}, "peripheral-setup", "SPI1 has a mode fault"),
    ("F0", SPI, {"DATA_TYPE": "uint32_t"}, "peripheral-setup", "SPI1 sends a zero after each"),
    ("F1", SPI, {"BUSY_FLAG": 0}, "bus-busy", "while SPI1 is still sending"),
    ("F1", SPI_DMA, {"DMA_MISTAKE": 1 << 7}, "dma-setup", "DMA1 channel 3 .* SPI1.* MINC"),
    ("F1", SPI_DMA, {"DMA_MISTAKE": 1 << 4}, "dma-setup", "DMA1 channel 3 .* SPI1.* DIR"),
    ("F1", SPI_DMA, {"SPI_CHANNEL": 0x4002001C}, "dma-setup", "channel 2 .* use DMA1 channel 3"),
    ("F4", SPI_DMA, {"SPI_REQUEST": 0}, "dma-setup", "DMA2 stream 3 with request 3"),
    ("G4", SPI_DMA, {"DMA_ENABLE": 1}, "dma-setup", "select request 11 in the DMAMUX"),
    ("F3", SPI_DMA, {"DMA_ENABLE": 0}, "peripheral-setup", "DMA1 .* clock is off"),
    ("F4", IN_CCM, {}, "dma-setup", "cannot reach its buffer at 0x10000000")])
def test_a_mistake_spoils_the_picture_and_is_named(family, source, mistake, finding, words):
    run(build(family, source, **mistake), "--mcu", f"stm32{family}", "--map", "dc=PA1,cs=PA4")
    assert lit("glass.png") != STRIPES
    named = [each for each in findings() if each["id"] == finding
             and re.search(words, f"{each['message']} {each['fix']}")]
    assert named and named[0]["severity"] == "error", findings()


def test_the_f1_keeps_its_debug_pins_until_they_are_freed():
    said = run(build("F1", """int main(void) {
        set_mode(GPIOB, 3, OUTPUT); set_pin(GPIOB, 3, 1); set_pin(GPIOB, 3, 0);
        print(get_pin(GPIOB, 3)); R(APB2ENR) |= 1; R(0x40010004) = 2 << 24;
        print(get_pin(GPIOB, 3)); }"""))
    assert said.stdout == "1 0 " and "PB3 belongs to the debug port" in said.stderr


def test_the_spis_own_chip_select_can_be_mapped():
    run(build("F4", """int main(void) {
        spi_start(); R(SPI1 + 4) = 4; R(SPI1) = 0x5C; set_mode(GPIOA, CS, 5); make_stripes();
        spi_write(0, setup, sizeof setup, 0); spi_write(1, stripes, 1024, 0); }"""),
        "--map", "dc=PA1,cs=PA4")
    assert lit("glass.png") == STRIPES


TABLE = """static const uint8_t table[] = {
    0x8D, 0x14,
    0x20, 0x00,
    0xA8, 0x1F,
    0xA1, 0xC8, 0xAF};
int main(void) { make_stripes(); i2c_start(); i2c_write(0x3C, 0, table, sizeof table);
    i2c_write(0x3C, 0x40, stripes, 1024); }"""
CALLS = """static void command(uint8_t byte) { spi_write(0, &byte, 1, 0); }
int main(void) { make_stripes(); spi_start(); command(0x8D); command(0x14); command(0x20);
    command(0x00); command(0xA1); command(0xC8); command(0xAF);
    command(0xA8); command(0x1F);
    spi_write(1, stripes, 1024, 1); }"""


@pytest.mark.parametrize("source, level", [(TABLE, "-O0"), (TABLE, "-O2"), (CALLS, "-O0"),
                                           (CALLS, "-Os")],
                         ids=["table", "table2", "calls", "calls2"])
def test_a_wrong_init_value_is_reported_at_its_line(source, level):
    assert "main.c:4:" in run(build("F4", source, level), "--mcu", "stm32f4").stderr
    assert findings()[0]["source"]["line"] == 4


def test_a_touch_panels_fr_and_irq_need_no_map():
    Path("steps").write_text("wait 500ms\n")
    said = vpanel("firmware", build("F1", """
        static volatile int frames;
        void on_irq(void) { R(0x40010414) = 1; if (++frames == 20) put('F'); }
        int main(void) {
            R(APB2ENR) |= 9; R(0x40010008) = 1; R(0x40010400) = R(0x40010408) = 1; ENABLE_IRQ(6);
            R(0x40010400) |= 1 << 12; R(0x4001040C) = 1 << 12;
            static const uint8_t init[] = {0xFD, 0x12, 0xAE, 0xD5, 0xC0, 0x20, 1, 0xA1, 0xC8, 0xAF};
            spi_start(); spi_write(0, init, sizeof init, 0); }"""),
                  "--panel", "ssd7317-96x128", "--map", "dc=PA1", "--script", "steps")
    assert said.stdout == "F" and "fr=PB0,irq=PA12" in said.stderr


@pytest.mark.parametrize("family", ["F4", "G0"])
def test_a_button_and_serial_text_interrupt_the_firmware(family):
    Path("steps").write_text('wait 10ms\ngpio PB3 0\nwait 1ms\ngpio PB3 z\nwait 1ms\ngpio PA3 0\n'
                             'serial "abc"\nwait 10ms\ngpio pb3 0\nwait 10ms\n')
    said = vpanel("firmware", build(family, """
        #define EXTI (OLD ? 0x40013C00 : 0x40021800)
        void on_irq(void) {
            if (running_irq() == (OLD ? 38 : 28)) put(R(USART2 + (OLD ? 4 : 0x24)) - 32);
            else R(EXTI + (OLD ? 0x14 : 0x10)) = 8, put('0' + get_pin(GPIOB, 3)); }
        int main(void) {
            put('>'); R(USART2 + (OLD ? 0x0C : 0)) |= 0x24; ENABLE_IRQ(OLD ? 38 : 28);
            R(PORTENR) |= 3; R(GPIOB) &= ~0xC0;
            if (OLD) R(APB2ENR) |= 1 << 14, R(0x40013808) = 0x1000; else R(EXTI + 0x60) = 1 << 24;
            R(EXTI + (OLD ? 0x0C : 4)) = R(EXTI + (OLD ? 0 : 0x80)) = 8; ENABLE_IRQ(OLD ? 9 : 6);
            for (;;) __asm("wfi"); }"""),
                  "--mcu", f"stm32{family}", "--script", "steps")
    assert said.stdout == ">0ABC0"


@pytest.mark.parametrize("family, read", [
    ("F1", """R(I2C1) |= 0x500; AWAIT(R(I2C1 + 0x14) & 1); R(I2C1 + 0x10) = 0xED;
        AWAIT(R(I2C1 + 0x14) & 2); (void)R(I2C1 + 0x18); AWAIT(R(I2C1 + 0x14) & 4);
        R(I2C1) = 0x201; print(R(I2C1 + 0x10)); print(R(I2C1 + 0x10));"""),
    ("L0", """R(I2C1 + 4) = 0x020224EC;
        for (int i = 0; i < 2; i++) { AWAIT(R(I2C1 + 0x18) & 4); print(R(I2C1 + 0x24)); }""")],
    ids=["first", "second"])
def test_both_versions_of_i2c_read(family, read):
    Path("steps").write_text("device i2c 76 D0 = 60 07\nwait 100ms\n")
    image = build(family, f"int main(void) {{ i2c_start(); i2c_write(0x76, 0xD0, 0, 0); {read} }}")
    assert vpanel("firmware", image, "--script", "steps").stdout == "96 7 "


@pytest.mark.parametrize("wait, until", [
    ("AWAIT(R(0x40018034) & 1);", "60s"), ("AWAIT(R(0x40018034) & 1);", "1s"),
    ("for (int i = 0; i < 99999 && !(R(0x40018034) & 1); i++); __asm(\"cpsid i\");", "60s")])
def test_a_wait_on_an_unmodelled_register_is_vpanels_gap(wait, until):
    image = build("F1", f"void start_card(void) {{ {wait} }}\n"
                        "int main(void) { draw_over_i2c(); start_card(); }")
    last = run(image, "--until", until, status=2).stderr.splitlines()[-1]
    assert re.search(r"start_card \(main.c:1\).* SDIO register at offset 0x34 .*vpanel's gap", last)


def test_unmodelled_registers_keep_their_value_and_an_error_handler_is_named():
    said = run(build("F1", """void Error_Handler(void) { __asm("cpsid i"); for (;;); }
        int main(void) { R(0x40006410) = 77; print(R(0x40006410));
            Error_Handler(); }""", "-O0"))
    assert said.stdout == "77 " and "does not simulate: CAN" in said.stderr
    assert "loop in Error_Handler (main.c:1), called from main (main.c:3)" in said.stderr


def test_the_symbols_tell_the_family():
    image = build("L4", "int main(void) {}", main="system_stm32l4xx.c")
    assert "as an STM32L4, as its symbols say" in run(image).stderr
    assert "built for the STM32L4" in run(image, "--mcu", "stm32f103c8", status=2).stderr
    assert "has no pin 'PZ1'" in run(image, "--map", "dc=PZ1", status=2).stderr
    image = build("L4", "int main(void) {}", main="system_stm32h7xx.c")
    assert "does not simulate the 'stm32h7'" in run(image, status=2).stderr


@pytest.mark.parametrize("family", ["F1", "F4", "G0", "L4"])
def test_random_register_accesses_do_not_break_the_runner(family):
    image = build(family, """static uint32_t seed;
        static uint32_t next(void) { seed = seed * 1664525 + 1013904223; return seed >> 16; }
        int main(void) {
            static const uint32_t blocks[] = {I2C1, SPI1, TIM2, USART2, GPIOA, SPI_CHANNEL & ~0x3FF,
                APB1ENR & ~0x3FF, 0x40010000, 0x40010400, 0x40012400, 0x40002800, 0x40023000,
                0x50040000, 0xE000E000, 0xE000E100, 0xE0001000};
            __asm volatile("cpsid i"); seed = SEED;
            for (int i = 0; i < 20000; i++) {
                if (i % 100 == 0) R(APB1ENR) = R(APB2ENR) = R(DMAENR) = R(PORTENR) = ~0U;
                uint32_t address = blocks[next() % 16] + next() % (next() & 1 ? 12 : 40) * 4;
                uint32_t value = next() & 3 ? next() << 16 | next()
                                            : blocks[next() % 4] + next() % 48;
                if (address == (APB1ENR & ~0x3FF) + (IS_F1 ? 4 : 8)) continue; /* CFGR */
                if (next() & 3) R(address) = value >> next() % 2 * 20; else (void)R(address); }
            R(0x30000000) = 0; }""", SEED=1)
    said = vpanel("firmware", image, "--mcu", f"stm32{family}", "--map", "dc=PA1", *OLED, status=3)
    assert "wrote to 0x30000000" in said.stderr


def test_a_bad_image_gets_one_message_with_its_name():
    elf = Path(build("F1", I2C)).read_bytes()
    binary = Path(convert("image.elf", "binary", "image.bin")).read_bytes()
    lines = Path(convert("image.elf", "ihex", "image.hex")).read_bytes().splitlines(True)
    for content, options, complaint in [
            (elf[:5000], (), "cut short"), (elf[:-100], (), "cut short"),
            (binary[:100], (), "cut short"), (b"".join(lines[:9]), (), "before its end record"),
            (elf, ("--mcu", "atmega328p"), "not for an AVR; leave out --mcu"),
            (elf[:18] + b"\xF3" + elf[19:], (), "not for an AVR or an STM32"),
            (elf, ("--mcu", "stm32f767zi"), "does not simulate"),
            (binary + bytes(65536), ("--mcu", "stm32f103c8"), "has 65536"),
            (binary + bytes(2 << 20), (), "do not fit"),
            (b"\0\0\1\x20" + binary[4:], ("--mcu", "stm32f030f4"), "has no RAM"),
            (b":020000041000EA\n:020000041001E9\n" + b"".join(lines[1:]), (), "do not fit"),
            (lines[0] + b"".join(lines[30:]), (), "vector table"),
            (struct.pack("<3I", 0x20001000, 9, 0xE7FE) + bytes(20), (), "uses no peripheral")]:
        Path("bad").write_bytes(content)
        said = vpanel("firmware", "bad", *options, status=2).stderr
        assert complaint in said and "bad" in said and said.count("\n") == 1, complaint
