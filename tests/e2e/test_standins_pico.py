"""The Pico stand-in. Results are those that the SDK documents."""
from pathlib import Path

import pytest

from firmware import build, numbers, run, sent, traffic
from harness import vpanel

SHOW = '#define SHOW(value) printf("%d\\n", (int)(value))\n'


def test_i2c_counts_errors_and_bursts():
    build("pico", SHOW + """int main(void) {
        uint8_t bytes[100] = {0x40, 1, 2};
        SHOW(i2c_write_blocking(i2c1, 0x3C, bytes, 1, false));
        SHOW(i2c_init(i2c_default, 100000));
        gpio_set_function(4, GPIO_FUNC_I2C); gpio_set_function(5, GPIO_FUNC_I2C);
        SHOW(i2c_write_blocking(i2c0, 0x3C, bytes, 3, true));
        SHOW(i2c_write_blocking(i2c0, 0x20, bytes, 3, false));
        SHOW(i2c_read_blocking(i2c0, 0x20, bytes, 1, false));
        SHOW(i2c_write_timeout_us(i2c0, 0x3C, bytes, 100, false, 200));
        i2c_write_burst_blocking(i2c0, 0x3C, bytes, 1);
        i2c_write_blocking(i2c0, 0x3C, bytes + 2, 1, false); }""")
    result = run()
    assert numbers(result) == [-1, 100000, 3, -1, -1, -2] and "before i2c_init" in result.stderr
    assert traffic("i2c")[0] == "i2c 3C 40 01 02"
    assert " ".join(traffic("i2c", "i2c-more")).replace(" i2c-more 3C", "").endswith("3C 40 02")


def test_spi_rates_and_its_own_chip_select():
    build("pico", SHOW + """int main(void) {
        SHOW(spi_init(spi0, 100000000)); SHOW(spi_set_baudrate(spi0, 10000000));
        gpio_set_function(18, GPIO_FUNC_SPI); gpio_set_function(19, GPIO_FUNC_SPI);
        gpio_init_mask(9 << 17); gpio_put(17, 1); gpio_set_dir_out_masked(9 << 17);
        spi_write_blocking(spi0, (uint8_t[]){0xA5}, 1);
        gpio_set_function(17, GPIO_FUNC_SPI);
        spi_set_format(spi0, 16, SPI_CPOL_1, SPI_CPHA_1, SPI_MSB_FIRST);
        spi_write16_blocking(spi0, (uint16_t[]){0x8142}, 1); }""")
    assert numbers(run("--map", "dc=20,cs=GP17")) == [125000000 // 2, 125000000 // 14]
    assert sent("cmd").hex() == "8142"


def test_pulls_edges_and_alarms():
    build("pico", SHOW + """
        void edge(uint pin, uint32_t events) { SHOW(pin * 100 + events); }
        int64_t ring(alarm_id_t id, void *again) {
            SHOW(to_ms_since_boot(get_absolute_time()));
            busy_wait_ms(2);
            return time_us_32() < 25000 ? *(int *)again : 0; }
        int main(void) {
            gpio_init(2); SHOW(gpio_get(2)); gpio_pull_up(2); SHOW(gpio_get(2));
            gpio_set_irq_enabled_with_callback(2, GPIO_IRQ_EDGE_FALL, true, edge);
            cancel_alarm(add_alarm_in_ms(1, ring, NULL, true));
            add_alarm_in_ms(10, ring, &(int){10000}, true);
            sleep_ms(50);
            SHOW(getchar_timeout_us(1000)); }""")
    script = "wait 5ms\ngpio GP2 0\nwait 1ms\ngpio GP2 1\nwait 1s\n"
    assert numbers(run(script=script)) == [0, 1, 204, 10, 22, 34, -2]


@pytest.mark.parametrize("ending", ['panic("no %s", "luck");', "assert(0);", "return 1;"])
def test_a_failure_fails_the_run(ending):
    build("pico", f"int main(void) {{ {ending} }}")
    run(status=3)


def test_a_new_system_clock_leaves_spi_on_48_mhz():
    build("pico", SHOW + """int main(void) {
        SHOW(spi_init(spi0, 62500000));
        SHOW(set_sys_clock_khz(131313, false)); SHOW(set_sys_clock_khz(250000, true));
        SHOW(spi_get_baudrate(spi0)); SHOW(spi_set_baudrate(spi0, 10000000));
        clock_configure(clk_peri, 0, 0, 250 * MHZ, 250 * MHZ);
        SHOW(spi_get_baudrate(spi0)); }""")
    assert numbers(run()) == [62500000, 0, 1, 24000000, 8000000, 250000000 // 6]


def test_a_bus_reaches_only_its_own_pins():
    build("pico", """int main(void) {
        i2c_init(i2c1, 400000);
        gpio_set_function(4, GPIO_FUNC_I2C); gpio_set_function(5, GPIO_FUNC_I2C);
        i2c_write_blocking(i2c1, 0x3C, (uint8_t[]){0, 0xAF}, 2, false); }""")
    assert "i2c1 is not connected to its pins" in run().stderr and not traffic("i2c")


def test_a_project_with_a_pio_program_builds_and_says_that_pio_is_left_out():
    Path("CMakeLists.txt").write_text("pico_sdk_init()\nadd_executable(leds main.c)\n")
    Path("leds.pio").write_text(".program leds\n.define public T1 2 ; cycles\n  out x, 1\n"
                                "% c-sdk {\n#define LEDS 5\n%}\n% python {\nx = 1\n%}\n")
    Path("main.c").write_text('#include "leds.pio.h"\nint main(void) {'
                              "uint offset = pio_add_program(pio0, &leds_program);"
                              "leds_program_get_default_config(offset);"
                              "return leds_T1 + LEDS - 7; }")
    vpanel("cc", "-o", "program", ".")
    assert "PIO is not modelled" in run().stderr
