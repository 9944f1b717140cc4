"""Virtual time, loops that wait, the serial port and the tools that work on a native program."""
import os
import re
import shutil
import subprocess
import tty
from pathlib import Path

import pytest

from firmware import build, numbers, printed, run, traffic
from harness import VPANEL, environment

TICKER = """
volatile unsigned ticks;
void HAL_SYSTICK_Callback(void) { if (++ticks % 1000 == 0) printf("%u\\n", ticks); }
"""
COMPILERS = ["gcc", pytest.param("clang", marks=pytest.mark.skipif(
    not shutil.which("clang"), reason="clang is absent"))]


@pytest.mark.parametrize("compiler", COMPILERS)
@pytest.mark.parametrize("level", ["-O0", "-Og", "-O2"])
def test_an_empty_loop_serves_interrupts_and_ends(compiler, level):
    build("stm32", TICKER + "int main(void) { while (1) {} }", level, CC=compiler)
    assert numbers(run("--until", "3500ms")) == [1000, 2000, 3000]


@pytest.mark.parametrize("loop", [
    "while (ticks < 5000) {}", "while (HAL_GetTick() < 5000) {}", "while (!never) {}",
    "for (;;) __WFI();", "for (;;) __NOP();", "for (volatile unsigned n = 0;; n++) {}",
    "for (;;) HAL_GPIO_WritePin(GPIOA, GPIO_PIN_1, GPIO_PIN_SET);",
    "for (;;) { __disable_irq(); __NOP(); __enable_irq(); }"])
def test_no_kind_of_loop_starves_interrupts_or_outlasts_until(loop):
    build("stm32", TICKER + "void *volatile never; int main(void) { %s return 1; }" % loop)
    assert numbers(run("--until", "1100ms")) == [1000]


def test_a_loop_in_code_without_hooks_still_sees_its_flag():
    Path("bare.c").write_text("extern volatile unsigned ticks; void spin(void)"
                              "{ while (ticks < 150) {} }")
    subprocess.run(["cc", "-c", "bare.c"], check=True)
    build("stm32", TICKER + 'void spin(void); int main(void) { spin(); puts("through"); }',
          "bare.o")
    assert printed(run("--until", "900ms")) == ["through"]


def test_an_error_handler_is_reported_even_inside_a_handler():
    build("stm32", "void HAL_SYSTICK_Callback(void) { if (uwTick == 5) { __disable_irq(); "
                   "while (1) {} } } int main(void) { while (1) {} }")
    assert "empty loop with interrupts off" in run("--until", "1s").stderr


def test_a_program_that_spins_gives_the_same_run_every_time():
    build("pico", """
        volatile bool flag;
        bool ring(repeating_timer_t *timer) { return flag = true; }
        int main(void) {
            repeating_timer_t timer;
            i2c_init(i2c0, 400000);
            gpio_set_function(4, GPIO_FUNC_I2C); gpio_set_function(5, GPIO_FUNC_I2C);
            add_repeating_timer_us(-7300, ring, NULL, &timer);
            for (uint8_t round = 0;; round++) {
                unsigned turns = 0;
                while (!flag)
                    turns++;
                flag = false;
                printf("%u %u\\n", turns, time_us_32());
                i2c_write_blocking(i2c0, 0x3C, (uint8_t[]){0x40, round}, 2, false);
            }
        }""")
    runs = {(run("--until", "300ms").stdout, Path("traffic.bus").read_text()) for _ in range(4)}
    assert len(runs) == 1
    assert len(traffic("i2c")) == 300000 // 7300


def test_waiting_is_skipped_and_work_is_not():
    """A loop on a flag turns far less often than the processor could, yet leaves it promptly; a
    loop that counts takes a few cycles a turn."""
    build("pico", """
        volatile bool flag;
        int64_t ring(alarm_id_t id, void *data) { flag = true; return 0; }
        int main(void) {
            unsigned turns = 0;
            add_alarm_in_ms(10000, ring, NULL, true);
            while (!flag)
                turns++;
            uint32_t woke = time_us_32();
            for (volatile int i = 0; i < 1000000; i++) {}
            printf("%u %u %u\\n", turns, woke, time_us_32() - woke);
        }""")
    turns, woke, counting = numbers(run())
    assert turns < 10 * 125e6 / 500
    assert 10_000_000 <= woke < 10_000_050
    assert 1e6 * 3 / 125 < counting < 1e6 * 15 / 125


def test_masked_interrupts_wait():
    build("stm32", TICKER + """int main(void) {
        __disable_irq();
        while (HAL_GetTick() < 20) {}
        printf("%u\\n", ticks);
        __enable_irq();
        printf("%u\\n", ticks); }""")
    held, released = numbers(run())
    assert held == 0 and released > 0


def test_a_program_may_use_the_c_library_names_for_its_own():
    build("stm32", """
        I2C_HandleTypeDef bus; int sleep, poll, time;
        void read(void) { abort(); } void write(void) { abort(); } void send(void) { abort(); }
        int main(void) { return HAL_I2C_Master_Transmit(&bus, 0x78, (uint8_t[]){0, 0xAF}, 2, 9); }
        """, "-w")
    run()
    assert traffic("i2c") == ["i2c 3C 00 AF"]


ECHO = """int main(void) {
    char line[40];
    stdio_init_all();
    while (fgets(line, sizeof line, stdin) && *line != 'q')
        printf("<%.*s>\\n", (int)__builtin_strlen(line) - 1, line); }"""


def test_serial_input_comes_from_a_scenario_or_standard_input():
    build("pico", ECHO)
    assert printed(run(script='wait 1ms\nserial "one\\ntwo\\n"\nwait 5ms\n')) == ["<one>", "<two>"]
    Path("typed").write_text("three\nq\n")
    with open("typed") as typed:
        result = subprocess.run([VPANEL, "run", "--png", "glass.png", "--panel", "ssd1306-128x64",
                                 "--", "./program"], stdin=typed, capture_output=True, text=True,
                                env=environment(), timeout=60)
    assert printed(result) == ["<three>"]


def test_the_serial_port_as_a_pseudo_terminal():
    build("pico", ECHO)
    with subprocess.Popen([VPANEL, "run", "--no-window", "--until", "30s", "--", "./program"],
                          stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, text=True,
                          env=environment(VPANEL_SERIAL="pty")) as process:
        path = re.search(r"/dev/pts/\d+", process.stderr.readline()).group()
        with open(os.open(path, os.O_RDWR | os.O_NOCTTY), "r+b", buffering=0) as terminal:
            tty.setraw(terminal)
            terminal.write(b"four\n")
            assert terminal.readline() == b"<four>\n"
            terminal.write(b"q\n")
            assert process.wait(timeout=60) == 0


@pytest.mark.parametrize("place, advice", [
    ("", "vpanel run -- ./program"), ("1234", "unix:PATH"), ("unix:absent", "cannot reach")])
def test_a_program_started_by_itself_says_how_to_start_it(place, advice):
    build("pico", "int main(void) {}")
    result = subprocess.run(["./program"], capture_output=True, text=True,
                            env=environment(VPANEL_SOCKET=place))
    assert result.returncode == 2 and advice in result.stderr


def test_a_pin_of_another_platform_is_pointed_out():
    build("stm32", "int main(void) {}")
    assert "no pin '9'; its pins have names such as PA5" in run("--map", "dc=9").stderr


def test_sanitizers_stop_a_stray_write_and_only_report_a_long_transfer():
    build("stm32", """
        I2C_HandleTypeDef bus; uint8_t table[40] = {0x40};
        int main(int count, char **words) {
            HAL_I2C_Master_Transmit(&bus, 0x78, table, 44, 100);
            table[38 + count] = 1;
            while (1) {} }""", "-fsanitize=address,undefined")
    assert "44 bytes reads past its buffer, which holds 40" in run("--until", "1s").stderr
    assert "global-buffer-overflow" in run(arguments=["more"], status=3).stderr


def test_a_nested_count_takes_as_long_as_a_flat_one():
    build("stm32", """int main(void) {
        for (int inner = 10; inner <= 100000; inner *= 10) {
            uint32_t start = HAL_GetTick();
            for (volatile int i = 0; i < 1000000 / inner; i++)
                for (volatile int k = 0; k < inner; k++) {}
            printf("%u\\n", HAL_GetTick() - start);
        } }""")
    *nested, flat = numbers(run())
    assert nested == pytest.approx([flat] * 4, rel=0.25)


def test_a_finding_names_the_line_of_the_wrong_value():
    build("pico", """
        void command(uint8_t byte) { i2c_write_blocking(i2c0, 0x3C, (uint8_t[]){0, byte}, 2, 0); }
        int main(void) {
            static uint8_t frame[1025] = {0x40, 1, 2, 3};
            i2c_init(i2c0, 400000);
            gpio_set_function(4, GPIO_FUNC_I2C); gpio_set_function(5, GPIO_FUNC_I2C);
            command(0x20); command(0x00);
            command(0x8D); command(0x10);
            i2c_write_blocking(i2c0, 0x3C, frame, sizeof frame, false);
            command(0xAF); sleep_ms(300); }""")
    line = Path("main.c").read_text().split("command(0x8D)")[0].count("\n") + 1
    assert re.search(rf"main\.c:{line}: error: .*8D 10", run().stderr)
