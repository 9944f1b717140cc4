"""The Pico stand-in. Results are those that the SDK documents."""
import pytest

from firmware import build, numbers, run, sent, traffic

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
