/* The bus, its roles and its format are found whatever the channels are called. VPANEL_SEEDS=1000
 * tries more captures: inference is a guess, and then a few of them come out wrong. */
#include "base/memory.h"
#include "support/unit.h"
#include "support/waveform.h"

#include <stdlib.h>
#include <string.h>

enum { SEEDS = 60 };

typedef enum { USUAL_NAMES, NO_NAMES, WRONG_NAMES } naming;

static waveform wave;
static wave_result result;

static void forget_names(void)
{
    memset(wave.names, 0, sizeof wave.names);
}

/* The probes are on the wrong pins: each name moves to the next named channel. */
static void rotate_names(void)
{
    const char *carried = NULL, **first = NULL;
    for (const char **name = wave.names; name < wave.names + WAVE_CHANNELS; name++) {
        if (!*name)
            continue;
        const char *own = *name;
        *name = carried;
        carried = own;
        first = first ? first : name;
    }
    if (first)
        *first = carried;
}

static void make_capture(uint64_t seed, wave_bus bus, naming names)
{
    seed *= 0x9E3779B97F4A7C15u; /* so that neighbouring seeds differ from the first draw */
    wave_style style = random_style(&seed, bus);
    wave_start(&wave, seed, style);
    bool begins_late = bus <= BUS_SPI && !random_below(&seed, 4);
    if (!begins_late)
        wave_send_setup(&wave);
    wave_send_pages(&wave, 6 + (int)random_below(&seed, 4));
    for (unsigned strangers = random_below(&seed, 4); strangers; strangers--)
        wave_add_stranger(&wave);
    if (names == NO_NAMES)
        forget_names();
    if (names == WRONG_NAMES)
        rotate_names();
}

static uint64_t misread(wave_bus bus, naming names)
{
    const char *more = getenv("VPANEL_SEEDS");
    uint64_t seeds = more ? strtoull(more, NULL, 10) : SEEDS, wrong = 0;
    for (uint64_t seed = 1; seed <= seeds; seed++) {
        make_capture(seed * 1000 + bus * 10 + names, bus, names);
        bool read = wave_decode(&wave, seed % 2 ? AS_SAMPLES : AS_CHANGES, NULL, NULL, &result);
        if (!read || !same_traffic(&wave.sent, &result.got)) {
            char truth[256] = "";
            for (int role = 0; role < VP_ROLE_COUNT; role++)
                if (wave.channel[role] != VP_UNSET)
                    vp_append(truth, sizeof truth, " %s=%d", vp_role_label(role).text,
                              wave.channel[role]);
            print_message("bus %d, seed %d, mode %d,%s: %s%s\n", bus, (int)seed, wave.style.mode,
                          truth, result.remarks, result.error.message);
            wrong++;
        }
        wave_free(&wave);
    }
    return wrong;
}

static void check_seeds(wave_bus first, wave_bus last, naming names)
{
    uint64_t wrong = 0;
    for (wave_bus bus = first; bus <= last; bus++)
        wrong += misread(bus, names);
    assert_int_equal(wrong, 0);
}

static void usual_names_are_enough(void **state)
{
    check_seeds(BUS_I2C, BUS_6800, USUAL_NAMES);
}

static void i2c_is_found_without_names(void **state)
{
    check_seeds(BUS_I2C, BUS_I2C, NO_NAMES);
}

static void spi_is_found_without_names(void **state)
{
    check_seeds(BUS_SPI, BUS_SPI, NO_NAMES);
}

static void three_wire_spi_is_found_without_names(void **state)
{
    check_seeds(BUS_SPI_3WIRE, BUS_SPI_3WIRE, NO_NAMES);
}

static void the_parallel_buses_are_found_without_names(void **state)
{
    check_seeds(BUS_8080, BUS_6800, NO_NAMES);
}

static void the_signals_overrule_wrong_names(void **state)
{
    check_seeds(BUS_I2C, BUS_6800, WRONG_NAMES);
}

/* What follows " --NAME " in the remarks, up to the next option or the end of its line. */
static char *option_said(const char *name)
{
    const char *at = strstr(result.remarks, name);
    at = at ? at + strlen(name) : "";
    at += *at == '\'';
    return strndup(at, strcspn(at, "' \n"));
}

static void the_printed_options_say_the_same(void **state)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        make_capture(seed, seed % 5, NO_NAMES);
        assert_true(wave_decode(&wave, AS_SAMPLES, NULL, NULL, &result));
        uint64_t inferred = result.checksum;
        char *map = option_said(" --map "), *spi = option_said(" --spi ");
        assert_true(wave_decode(&wave, AS_SAMPLES, map, spi, &result));
        if (strstr(result.remarks, "inferred"))
            fail_msg("--map %s --spi %s: %s", map, spi, result.remarks);
        assert_int_equal(result.checksum, inferred);
        free(map);
        free(spi);
        wave_free(&wave);
    }
}

static const wave_style plain_spi = {.bus = BUS_SPI, .half_period = 2};

static void send_and_expect_all(void)
{
    wave_send_setup(&wave);
    wave_send_pages(&wave, 8);
    forget_names();
    assert_true(wave_decode(&wave, AS_SAMPLES, NULL, NULL, &result));
    assert_true(same_traffic(&wave.sent, &result.got));
    wave_free(&wave);
}

static void an_oscillator_does_not_hide_traffic_that_comes_much_later(void **state)
{
    wave_start(&wave, 1, plain_spi);
    wave.channel[VP_ROLE_MISO] = wave_free_channel(&wave);
    for (int edge = 0; edge < 1500000; edge++) {
        wave_set(&wave, VP_ROLE_MISO, edge & 1);
        wave_wait(&wave, 1);
    }
    send_and_expect_all();
}

static void nor_does_a_busy_channel_that_pauses_and_no_early_byte_is_lost(void **state)
{
    wave_start(&wave, 2, plain_spi);
    wave.channel[VP_ROLE_MISO] = wave_free_channel(&wave);
    wave_send(&wave, false, (uint8_t[]){0xAE}, 1);
    for (int edge = 0; edge < 1200000; edge++) {
        wave_set(&wave, VP_ROLE_MISO, edge & 1);
        wave_wait(&wave, edge % 1000 ? 1 : 100);
    }
    send_and_expect_all();
}

static void a_pin_that_marks_frames_is_no_chip_select(void **state)
{
    wave_start(&wave, 3, (wave_style){.bus = BUS_SPI, .half_period = 2, .cs = CS_NONE});
    wave.channel[VP_ROLE_MISO] = wave_free_channel(&wave);
    for (int frame = 0; frame < 10; frame++) {
        wave_set(&wave, VP_ROLE_MISO, frame & 1);
        wave_wait(&wave, 50);
        wave_send_pages(&wave, 4);
    }
    send_and_expect_all();
}

static void a_long_grey_table_and_one_change_of_dc_are_enough(void **state)
{
    for (wave_bus bus = BUS_SPI; bus <= BUS_8080; bus += BUS_8080 - BUS_SPI) {
        uint8_t table[128], picture[500];
        for (size_t i = 0; i < sizeof table; i++) /* as an ST7528 takes it */
            table[i] = (uint8_t)(i % 2 ? i / 8 * 4 : 0x80 + i / 2);
        for (size_t i = 0; i < sizeof picture; i++)
            picture[i] = (uint8_t)(i * 7);
        wave_start(&wave, 5, (wave_style){.bus = bus, .half_period = 2});
        wave_send_setup(&wave);
        wave_send(&wave, false, table, sizeof table);
        wave_send(&wave, true, picture, sizeof picture);
        forget_names();
        assert_true(wave_decode(&wave, AS_SAMPLES, NULL, NULL, &result));
        assert_true(same_traffic(&wave.sent, &result.got));
        wave_free(&wave);
    }
}

static void spi_on_pins_that_a_module_calls_scl_and_sda(void **state)
{
    wave_start(&wave, 4, plain_spi);
    wave.names[wave.channel[VP_ROLE_CLK]] = "SCL";
    wave.names[wave.channel[VP_ROLE_MOSI]] = "SDA";
    wave_send_setup(&wave);
    wave_send_pages(&wave, 2);
    assert_true(wave_decode(&wave, AS_SAMPLES, NULL, NULL, &result));
    assert_true(same_traffic(&wave.sent, &result.got));
    assert_non_null(strstr(result.remarks, "channel names: --map clk=SCL,mosi=SDA,dc=D/C,cs=CS"));
    wave_free(&wave);
}

static void strangers_alone_are_no_bus(void **state)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        wave_start(&wave, seed, plain_spi);
        wave_wait(&wave, 30000);
        for (int i = 0; i < 4; i++)
            wave_add_stranger(&wave);
        forget_names();
        if (wave_decode(&wave, AS_SAMPLES, NULL, NULL, &result))
            fail_msg("seed %d: %s", (int)seed, result.remarks);
        assert_non_null(strstr(result.error.message, "--map"));
        wave_free(&wave);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(usual_names_are_enough),
        cmocka_unit_test(i2c_is_found_without_names),
        cmocka_unit_test(spi_is_found_without_names),
        cmocka_unit_test(three_wire_spi_is_found_without_names),
        cmocka_unit_test(the_parallel_buses_are_found_without_names),
        cmocka_unit_test(the_signals_overrule_wrong_names),
        cmocka_unit_test(the_printed_options_say_the_same),
        cmocka_unit_test(an_oscillator_does_not_hide_traffic_that_comes_much_later),
        cmocka_unit_test(nor_does_a_busy_channel_that_pauses_and_no_early_byte_is_lost),
        cmocka_unit_test(a_pin_that_marks_frames_is_no_chip_select),
        cmocka_unit_test(a_long_grey_table_and_one_change_of_dc_are_enough),
        cmocka_unit_test(spi_on_pins_that_a_module_calls_scl_and_sda),
        cmocka_unit_test(strangers_alone_are_no_bus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
