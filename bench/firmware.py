"""STM32 images against real time and against bare Unicorn, and the cost of call chains."""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import BUILD, ROOT, VPANEL, Command, heading, run_once, show

TOOLS = ROOT / "tests/e2e"
AT_72_MHZ = """static volatile uint32_t ticks;
    void on_systick(void) { ticks++; }
    static void use_pll(void) { R(0x40021000) |= 0x1010000; R(0x40021004) = 0x1D0402; }
    static void start(void) { use_pll(); SYSTICK_LOAD = 71999; SYSTICK_CTRL = 7; }
    static void delay(uint32_t length) { uint32_t from = ticks; AWAIT(ticks - from >= length); }"""
REDRAWS = {
    "I2C, then waits 100 ms": "draw_over_i2c(); R(I2C1 + 0x1C) = 0x801E; for (;;) { make_stripes();"
                              "i2c_write(0x3C, 0x40, stripes, 1024); delay(100); }",
    "SPI, then waits 20 ms": "draw_over_spi(0); for (;;) { make_stripes();"
                             "spi_write(1, stripes, 1024, 0); delay(20); }",
    "SPI, and never waits": "draw_over_spi(0); for (;;) { make_stripes();"
                            "spi_write(1, stripes, 1024, 0); }",
    "nothing, and only computes": "for (;;) make_stripes(), stripes[ticks % 9]++;"}
COMPUTATIONS = {
    "a sieve, in RAM": """for (int round = 0; round < 3000; round++) {
        for (int i = 0; i < 1024; i++) ((volatile uint8_t *)stripes)[i] = 1;
        for (int i = 2; i < 1024; i++) for (int j = 2 * i; stripes[i] && j < 1024; j += i)
            stripes[j] = 0; }""",
    "drawing discs": """for (int round = 0; round < 1500; round++)
        for (int y = 0; y < 64; y++) for (int x = 0; x < 128; x++)
            if ((x - 64) * (x - 64) + (y - 32) * (y - 32) < round)
                ((volatile uint8_t *)stripes)[y / 8 * 128 + x] ^= 1 << y % 8;""",
    "a CRC, in registers": """uint32_t crc = 1; for (int i = 0; i < 12000000; i++) {
        crc ^= stripes[i % 1024];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xEDB88320 & -(crc & 1)); }
        stripes[0] = crc;"""}


def build(body: str, level: str) -> None:
    """Leaves image.elf, and image.bin, which has no symbols and so sends no call chains."""
    code = ("import stm32, sys; stm32.convert(stm32.build('F1', *sys.argv[1:], SPI_CONTROL=0x354),"
            "'binary', 'image.bin')")
    subprocess.run([sys.executable, "-Bc", code, f"{AT_72_MHZ} int main(void) {{ {body} }}", level],
                   check=True, env={**os.environ, "PYTHONPATH": str(TOOLS)})


def command(image: str, *options: str) -> Command:
    return [VPANEL, "firmware", image, "--no-window", "--panel", "ssd1306-128x64", *options]


def least_costs(*commands: Command) -> list[float]:
    """CPU seconds. The commands take turns, and other work can only add to a run."""
    rounds = [[run_once(each).cpu_seconds for each in commands] for _ in range(5)]
    return [min(costs) for costs in zip(*rounds)]


def measure_stm32() -> None:
    heading("An STM32F1 at 72 MHz, built with -O0, against real time: it redraws over...")
    for name, body in REDRAWS.items():
        waits = "then waits" in name
        seconds = 10 if waits else 1
        build("start();" + body, "-O0")
        with_chains, without = least_costs(*(
            command(image, "--mcu", "stm32f1", "--until", f"{seconds}s")
            for image in ("image.elf", "image.bin")))
        show(name, f"{seconds / with_chains:.1f} x; chains cost {with_chains / without - 1:.0%}",
             f"{20 if waits else 1} x; 10%")
    heading("Plain computation, built with -O2, against bare Unicorn")
    for name, body in COMPUTATIONS.items():
        # Bare Unicorn stops at WFI. Under vpanel, the rest of the time is skipped.
        build("use_pll();" + body + '__asm volatile("wfi" ::: "memory");', "-O2")
        ours, bare = least_costs(command("image.bin", "--mcu", "stm32f1", "--until", "30s"),
                                 [BUILD / "bench/firmware", "image.bin"])
        show(name, f"{ours / bare:.2f} x the CPU time", "1.5 x")


def measure_avr() -> None:
    heading("What call chains cost an AVR that does nothing but send")
    for bus in ("TWI", "SPI", "PINS"):
        Path(f"{bus}.ino").write_text(f'#define BUS ON_{bus}\n#include "{ROOT}/bench/live.ino"')
        subprocess.run(["make", "-sf", str(ROOT / "examples/avr/Makefile"), f"{bus}.elf",
                        f"{bus}.hex"], check=True)
        with_chains, without = least_costs(command(f"{bus}.elf"), command(f"{bus}.hex"))
        show("bit-banged SPI" if bus == "PINS" else f"hardware {bus}",
             f"{with_chains / without - 1:.0%}", "10%")


for runner, measure in [("vpanel-cortex-m", measure_stm32), ("vpanel-avr", measure_avr)]:
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        if (BUILD / "lib/vpanel" / runner).exists():
            measure()
