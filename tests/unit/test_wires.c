/* Bytes to a waveform and back on every bus, and what the decoders say of a bad waveform. */
#include "base/memory.h"
#include "support/unit.h"
#include "support/waveform.h"

#include <string.h>

enum { SEEDS = 100 };

static waveform wave;
static wave_result result;

static int free_wave(void **state)
{
    wave_free(&wave);
    wave = (waveform){0};
    return 0;
}

/* With every role and the format stated, so that nothing depends on inference. */
static void decode(wave_delivery delivery)
{
    char map[400] = "";
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (wave.channel[role] != VP_UNSET)
            vp_append(map, sizeof map, "%s=#%d,", vp_role_label(role).text, wave.channel[role]);
        else
            vp_append(map, sizeof map, "%s=none,", vp_role_label(role).text);
    vp_label spi =
        vp_label_of("mode=%d,bits=%d,cs-%s", wave.style.mode,
                    wave.style.bus == BUS_SPI_3WIRE ? 9 : 8, wave.style.cs_high ? "high" : "low");
    if (!wave_decode(&wave, delivery, map, spi.text, &result))
        fail_msg("%s", result.error.message);
}

static void send_at_random(uint64_t seed, wave_bus bus)
{
    seed *= 0x9E3779B97F4A7C15u;
    wave_style style = random_style(&seed, bus);
    if (!style.data_delay && !random_below(&seed, 4))
        style.half_period = 1;
    wave_start(&wave, seed, style);
    for (int transfers = 0; transfers < 12; transfers++) {
        uint8_t bytes[200] = {0};
        size_t count = 1 + random_below(&seed, random_below(&seed, 3) ? 4 : sizeof bytes);
        for (size_t i = 0; i < count; i++)
            bytes[i] = (uint8_t)random_below(&seed, 256);
        wave_send(&wave, random_below(&seed, 2), bytes, count);
        if (bus >= BUS_8080 && !random_below(&seed, 3))
            wave_read(&wave, random_below(&seed, 2), bytes[0]);
        if (!random_below(&seed, 8))
            wave_wait(&wave, random_below(&seed, 30000));
    }
    wave_add_stranger(&wave);
}

static void check_round_trips(wave_bus bus)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        send_at_random(seed, bus);
        uint64_t whole = 0;
        for (wave_delivery delivery = AS_SAMPLES; delivery <= AS_CHANGES; delivery++) {
            decode(delivery);
            if (!same_traffic(&wave.sent, &result.got) || result.flaws[VP_FLAW_LOST_BITS] ||
                result.flaws[VP_FLAW_UNDERSAMPLED] || strstr(result.remarks, "glitch"))
                fail_msg("seed %d, delivery %d: %s", (int)seed, delivery, result.remarks);
            /* Not only the bytes: every event and its times. */
            whole = delivery == AS_SAMPLES ? result.checksum : whole;
            assert_int_equal(result.checksum, whole);
        }
        free_wave(NULL);
    }
}

static void i2c_round_trips(void **state)
{
    check_round_trips(BUS_I2C);
}

static void four_wire_spi_round_trips(void **state)
{
    check_round_trips(BUS_SPI);
}

static void three_wire_spi_round_trips(void **state)
{
    check_round_trips(BUS_SPI_3WIRE);
}

static void the_8080_bus_round_trips(void **state)
{
    check_round_trips(BUS_8080);
}

static void the_6800_bus_round_trips(void **state)
{
    check_round_trips(BUS_6800);
}

static void hold(int role, bool level, size_t samples)
{
    wave_set(&wave, role, level);
    wave_wait(&wave, samples);
}

static void pulse_clock(int times)
{
    while (times--) {
        hold(VP_ROLE_CLK, true, 4);
        hold(VP_ROLE_CLK, false, 4);
    }
}

static void start(wave_bus bus, int cs)
{
    wave_start(&wave, 7, (wave_style){.bus = bus, .half_period = 4, .cs = cs});
    wave_send_setup(&wave);
}

static void bits_that_cs_cuts_off_are_reported(void **state)
{
    start(BUS_SPI, CS_EACH_RUN);
    hold(VP_ROLE_CS, false, 4);
    size_t first_bit = wave.count;
    pulse_clock(5);
    hold(VP_ROLE_CS, true, 4);
    wave_send_pages(&wave, 1);
    decode(AS_SAMPLES);
    assert_true(same_traffic(&wave.sent, &result.got));
    assert_int_equal(result.flaws[VP_FLAW_LOST_BITS], 1);
    assert_int_equal(result.last_flaw.count, 5);
    assert_int_equal(result.last_flaw.origin.number, first_bit);
}

static void without_cs_a_stray_edge_is_shaken_off_at_a_pause(void **state)
{
    start(BUS_SPI, CS_NONE);
    pulse_clock(1);
    wave_wait(&wave, 5000);
    wave_send_pages(&wave, 1);
    decode(AS_SAMPLES);
    assert_true(same_traffic(&wave.sent, &result.got));
    assert_int_equal(result.flaws[VP_FLAW_LOST_BITS], 1);
}

static void clocks_for_another_device_are_counted(void **state)
{
    start(BUS_SPI, CS_EACH_RUN);
    pulse_clock(240);
    wave_send_pages(&wave, 1);
    decode(AS_SAMPLES);
    assert_true(same_traffic(&wave.sent, &result.got));
    assert_non_null(strstr(result.remarks, "240 clock pulses came while CS was not active"));
}

static void a_capture_that_begins_within_an_i2c_transfer_says_so(void **state)
{
    wave_start(&wave, 7, (wave_style){.bus = BUS_I2C, .half_period = 4});
    wave_send(&wave, true, (uint8_t[]){0, 0, 0, 0}, 4);
    size_t cut = 0;
    while (wave.samples[cut] >> wave.channel[VP_ROLE_SCL] & 1)
        cut++;
    wave.count -= cut;
    memmove(wave.samples, wave.samples + cut, wave.count * sizeof *wave.samples);
    wave.sent.count = 0;
    wave_send_pages(&wave, 1);
    decode(AS_SAMPLES);
    assert_true(same_traffic(&wave.sent, &result.got));
    assert_non_null(strstr(result.remarks, "55 pulses on SCL lie outside")); /* 6 bytes, and STOP */
}

static void a_dip_of_scl_does_not_hide_a_start(void **state)
{
    start(BUS_I2C, CS_NONE);
    size_t sda_falls = wave.count;
    wave_send_pages(&wave, 1);
    wave.samples[sda_falls] &= ~(1u << wave.channel[VP_ROLE_SCL]);
    for (wave_delivery delivery = AS_SAMPLES; delivery <= AS_CHANGES; delivery++) {
        decode(delivery);
        assert_true(same_traffic(&wave.sent, &result.got));
        assert_int_equal(result.flaws[VP_FLAW_HIDDEN_START], 1);
    }
}

/* Samples are decoded in words and blocks, so the spike is put at every place in one. */
static void a_spike_on_the_clock_is_reported_wherever_it_falls(void **state)
{
    wave_start(&wave, 7, (wave_style){.bus = BUS_SPI, .half_period = 7});
    wave_send_setup(&wave);
    wave_send_pages(&wave, 6);
    uint8_t long_run[100] = {0x55};
    size_t from = wave.count + 200;
    wave_send(&wave, true, long_run, sizeof long_run);
    uint32_t clock = 1u << wave.channel[VP_ROLE_CLK];
    for (size_t at = from; at < from + 1000; at++) {
        if ((wave.samples[at - 2] | wave.samples[at] | wave.samples[at + 2]) & clock)
            continue;
        wave.samples[at] |= clock;
        decode(at % 3);
        wave.samples[at] &= ~clock;
        assert_non_null(strstr(result.remarks, "1 glitch,"));
        assert_int_equal(result.flaws[VP_FLAW_LOST_BITS], 1);
    }
}

/* Keeps `kept` of every 100 samples, as a slower analyzer would. */
static void resample(size_t kept)
{
    size_t count = wave.count * kept / 100;
    for (size_t at = 0; at < count; at++)
        wave.samples[at] = wave.samples[at * 100 / kept];
    wave.count = count;
}

static void too_few_samples_are_blamed_and_enough_are_not(void **state)
{
    for (wave_bus bus = BUS_I2C; bus <= BUS_SPI; bus++) {
        for (size_t kept = 9; kept <= 22; kept += 13) { /* 1.8 and 4.4 samples a clock */
            wave_start(&wave, 7, (wave_style){.bus = bus, .half_period = 10});
            wave_send_setup(&wave);
            wave_send_pages(&wave, 8);
            resample(kept);
            decode(AS_SAMPLES);
            assert_int_equal(result.flaws[VP_FLAW_UNDERSAMPLED], kept == 9);
            assert_int_equal(same_traffic(&wave.sent, &result.got), kept != 9);
            assert_true(kept != 9 || result.last_flaw.hertz == 10e6);
            free_wave(NULL);
        }
    }
}

static void data_that_is_valid_at_the_falling_edge_is_flagged(void **state)
{
    for (int mode = 0; mode < 4; mode++) {
        wave_start(&wave, 7, (wave_style){.bus = BUS_SPI, mode, .half_period = 6, .data_delay = 1});
        wave_send_setup(&wave);
        wave_send_pages(&wave, 2);
        assert_true(wave_decode(&wave, AS_SAMPLES, NULL, NULL, &result));
        assert_true(same_traffic(&wave.sent, &result.got));
        bool falling = mode == 1 || mode == 2;
        assert_int_equal(result.flaws[VP_FLAW_SPI_MODE], falling);
        assert_int_equal(!!strstr(result.remarks, vp_label_of("--spi mode=%d", mode).text),
                         falling);
        free_wave(NULL);
    }
}

#define TEST(name) cmocka_unit_test_teardown(name, free_wave)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(i2c_round_trips),
        TEST(four_wire_spi_round_trips),
        TEST(three_wire_spi_round_trips),
        TEST(the_8080_bus_round_trips),
        TEST(the_6800_bus_round_trips),
        TEST(bits_that_cs_cuts_off_are_reported),
        TEST(without_cs_a_stray_edge_is_shaken_off_at_a_pause),
        TEST(clocks_for_another_device_are_counted),
        TEST(a_capture_that_begins_within_an_i2c_transfer_says_so),
        TEST(a_dip_of_scl_does_not_hide_a_start),
        TEST(a_spike_on_the_clock_is_reported_wherever_it_falls),
        TEST(too_few_samples_are_blamed_and_enough_are_not),
        TEST(data_that_is_valid_at_the_falling_edge_is_flagged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
