#include "support/waveform.h"

#include "base/memory.h"
#include "support/unit.h"

#include <stdlib.h>
#include <string.h>

enum { DISPLAY_ADDRESS = 0x3C, SENSOR_ADDRESS = 0x68 };

static uint32_t pick(waveform *wave, uint32_t bound)
{
    return random_below(&wave->seed, bound);
}

wave_style random_style(uint64_t *seed, wave_bus bus)
{
    wave_style style = {.bus = bus};
    style.mode = (int)random_below(seed, 4);
    style.half_period = 2 + (int)random_below(seed, 7);
    style.jitter = random_below(seed, 3) ? 0 : 2;
    style.byte_gap = random_below(seed, 2) ? 0 : (int)random_below(seed, 60);
    style.data_delay = style.half_period >= 4 && random_below(seed, 2);
    style.cs = random_below(seed, 3);
    bool framed_spi = style.cs != CS_NONE && (bus == BUS_SPI || bus == BUS_SPI_3WIRE);
    style.cs_high = framed_spi && !random_below(seed, 6);
    style.dc_after_cs = random_below(seed, 2);
    style.dc_rests_high = !random_below(seed, 3);
    style.data_rests_high = !random_below(seed, 4);
    style.shared_bus = (bus == BUS_I2C || (framed_spi && !style.cs_high)) && !random_below(seed, 4);
    style.unanswered = !random_below(seed, 5);
    return style;
}

int wave_free_channel(waveform *wave)
{
    int channel;
    do
        channel = (int)pick(wave, WAVE_CHANNELS);
    while (wave->taken >> channel & 1);
    wave->taken |= 1u << channel;
    return channel;
}

static void connect(waveform *wave, int role, const char *name, bool level)
{
    if (wave->channel[role] == VP_UNSET)
        wave->channel[role] = wave_free_channel(wave);
    wave->names[wave->channel[role]] = name;
    wave_set(wave, role, level);
}

static void connect_parallel(waveform *wave)
{
    static const char *const names[] = {"DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7"};
    int lowest = (int)pick(wave, WAVE_CHANNELS - 7);
    bool downward = !pick(wave, 4), is_8080 = wave->style.bus == BUS_8080;
    wave->taken = 0xFFu << lowest;
    for (int bit = 0; bit < 8; bit++) {
        wave->channel[VP_ROLE_D0 + bit] = lowest + (downward ? 7 - bit : bit);
        connect(wave, VP_ROLE_D0 + bit, names[bit], false);
    }
    connect(wave, is_8080 ? VP_ROLE_WR : VP_ROLE_E, is_8080 ? "WR#" : "E", is_8080);
    connect(wave, is_8080 ? VP_ROLE_RD : VP_ROLE_RW, is_8080 ? "RD#" : "R/W", is_8080);
}

void wave_start(waveform *wave, uint64_t seed, wave_style style)
{
    *wave = (waveform){.seed = seed, .style = style};
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        wave->channel[role] = VP_UNSET;
    if (style.bus == BUS_I2C) {
        connect(wave, VP_ROLE_SCL, "SCL", true);
        connect(wave, VP_ROLE_SDA, "SDA", true);
    } else if (style.bus >= BUS_8080) {
        connect_parallel(wave);
    } else {
        connect(wave, VP_ROLE_CLK, "SCK", style.mode >= 2);
        connect(wave, VP_ROLE_MOSI, "MOSI", style.data_rests_high);
    }
    if (style.bus != BUS_I2C && style.bus != BUS_SPI_3WIRE)
        connect(wave, VP_ROLE_DC, "D/C", style.dc_rests_high);
    if (style.bus != BUS_I2C && style.cs != CS_NONE)
        connect(wave, VP_ROLE_CS, "CS", !style.cs_high);
    wave->levels |= pick(wave, 1u << WAVE_CHANNELS) & ~wave->taken; /* idle ones may be high */
    wave_wait(wave, 20 + pick(wave, 300));
}

void wave_free(waveform *wave)
{
    free(wave->samples);
}

void wave_set(waveform *wave, int role, bool level)
{
    int channel = wave->channel[role];
    uint32_t mask = channel >= 0 && channel < WAVE_CHANNELS ? 1u << channel : 0;
    wave->levels = level ? wave->levels | mask : wave->levels & ~mask;
}

void wave_wait(waveform *wave, size_t samples)
{
    wave->samples =
        vp_grow(wave->samples, &wave->capacity, wave->count + samples, sizeof *wave->samples);
    while (samples--)
        wave->samples[wave->count++] = wave->levels;
}

static void wait_half(waveform *wave, int already)
{
    wave_wait(wave,
              (size_t)(wave->style.half_period - already) + pick(wave, wave->style.jitter + 1));
}

static void step(waveform *wave, int role, bool level)
{
    wave_set(wave, role, level);
    wait_half(wave, 0);
}

/* The clock moves to `drives`, the data follows, and the clock moves back. */
static void clock_bit(waveform *wave, int clock, int data, bool drives, bool bit)
{
    wave_set(wave, clock, drives);
    wave_wait(wave, (size_t)wave->style.data_delay);
    wave_set(wave, data, bit);
    wait_half(wave, wave->style.data_delay);
    step(wave, clock, !drives);
}

static void note(waveform *wave, unsigned token)
{
    assert_true(wave->sent.count < WAVE_TOKENS);
    wave->sent.tokens[wave->sent.count++] = (uint16_t)token;
}

static void i2c_byte(waveform *wave, uint8_t byte)
{
    for (int bit = 7; bit >= 0; bit--)
        clock_bit(wave, VP_ROLE_SCL, VP_ROLE_SDA, false, byte >> bit & 1);
    clock_bit(wave, VP_ROLE_SCL, VP_ROLE_SDA, false, wave->style.unanswered);
    wave_set(wave, VP_ROLE_SCL, false);
    wave_wait(wave, (size_t)wave->style.byte_gap);
}

static void i2c_transfer(waveform *wave, int address, uint8_t first, const uint8_t *bytes,
                         size_t count)
{
    step(wave, VP_ROLE_SDA, false);
    i2c_byte(wave, (uint8_t)(address << 1));
    if (address == DISPLAY_ADDRESS)
        note(wave, ADDRESS_TOKEN | DISPLAY_ADDRESS);
    for (size_t i = 0; i <= count; i++) {
        i2c_byte(wave, i ? bytes[i - 1] : first);
        if (address == DISPLAY_ADDRESS)
            note(wave, VP_EVENT_I2C_WRITE << 8 | (i ? bytes[i - 1] : first));
    }
    bool repeated_start = address != DISPLAY_ADDRESS && pick(wave, 2);
    clock_bit(wave, VP_ROLE_SCL, VP_ROLE_SDA, false, repeated_start);
    step(wave, VP_ROLE_SDA, true);
}

static void spi_word(waveform *wave, unsigned word, int bits)
{
    int mode = wave->style.mode;
    while (bits--)
        clock_bit(wave, VP_ROLE_CLK, VP_ROLE_MOSI, mode == 1 || mode == 2, word >> bits & 1);
    wave_set(wave, VP_ROLE_CLK, mode >= 2);
    if (wave->style.byte_gap < 2)
        return;
    wave_wait(wave, (size_t)wave->style.byte_gap / 2);
    if (wave->style.data_rests_high)
        wave_set(wave, VP_ROLE_MOSI, true);
    wave_wait(wave, (size_t)wave->style.byte_gap / 2);
}

static void strobe(waveform *wave, int role, uint8_t byte)
{
    bool rests_high = role != VP_ROLE_E;
    for (int bit = 0; bit < 8; bit++)
        wave_set(wave, VP_ROLE_D0 + bit, byte >> bit & 1);
    wave_wait(wave, (size_t)wave->style.data_delay);
    step(wave, role, !rests_high);
    wave_set(wave, role, rests_high);
    wave_wait(wave, (size_t)wave->style.half_period * 2 + (size_t)wave->style.byte_gap);
}

static void select_chip(waveform *wave, bool is_data)
{
    if (!wave->style.dc_after_cs)
        step(wave, VP_ROLE_DC, is_data);
    step(wave, VP_ROLE_CS, wave->style.cs_high);
    step(wave, VP_ROLE_DC, is_data);
}

static void deselect_chip(waveform *wave)
{
    wait_half(wave, 0);
    step(wave, VP_ROLE_CS, !wave->style.cs_high);
    if (wave->style.dc_rests_high)
        step(wave, VP_ROLE_DC, true);
}

void wave_send(waveform *wave, bool is_data, const uint8_t *bytes, size_t count)
{
    const wave_style *style = &wave->style;
    uint8_t other[] = {pick(wave, 256), pick(wave, 256), pick(wave, 256), pick(wave, 256)};
    size_t others = style->shared_bus && pick(wave, 2) ? 1 + pick(wave, sizeof other) : 0;
    if (style->bus == BUS_I2C) {
        if (others)
            i2c_transfer(wave, SENSOR_ADDRESS, 0x3B, other, others);
        i2c_transfer(wave, DISPLAY_ADDRESS, is_data ? 0x40 : 0x00, bytes, count);
        wave_wait(wave, pick(wave, 100));
        return;
    }
    while (others--)
        spi_word(wave, other[others], 8);
    wait_half(wave, 0);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || style->cs == CS_EACH_BYTE)
            select_chip(wave, is_data);
        if (style->bus >= BUS_8080)
            strobe(wave, style->bus == BUS_8080 ? VP_ROLE_WR : VP_ROLE_E, bytes[i]);
        else
            spi_word(wave, (unsigned)is_data << 8 | bytes[i], style->bus == BUS_SPI ? 8 : 9);
        note(wave, (is_data ? VP_EVENT_DATA : VP_EVENT_COMMAND) << 8 | bytes[i]);
        if (i + 1 == count || style->cs == CS_EACH_BYTE)
            deselect_chip(wave);
    }
    wave_wait(wave, pick(wave, 200));
}

void wave_read(waveform *wave, bool is_data, uint8_t answer)
{
    step(wave, VP_ROLE_RW, true);
    select_chip(wave, is_data);
    strobe(wave, wave->style.bus == BUS_8080 ? VP_ROLE_RD : VP_ROLE_E, answer);
    deselect_chip(wave);
    step(wave, VP_ROLE_RW, false);
    note(wave, (is_data ? VP_EVENT_DATA_READ : VP_EVENT_STATUS_READ) << 8 | answer);
}

static void send_commands(waveform *wave, const uint8_t *bytes, size_t count)
{
    size_t together = pick(wave, 2) ? count : 1;
    for (size_t at = 0; at < count; at += together)
        wave_send(wave, false, bytes + at, together);
}

void wave_send_setup(waveform *wave)
{
    /* The flow chart of the SSD1306 application note. */
    static const uint8_t setup[] = {0xAE, 0xA8, 0x3F, 0xD3, 0x00, 0x40, 0xA1, 0xC8, 0xDA, 0x12,
                                    0x81, 0x7F, 0xA4, 0xA6, 0xD5, 0x80, 0x8D, 0x14, 0xAF};
    send_commands(wave, setup, sizeof setup);
}

void wave_send_pages(waveform *wave, int pages)
{
    unsigned ink = 1 + pick(wave, 8), ground = pick(wave, 4) ? 0x00 : 0xFF;
    for (int page = 0; page < pages; page++) {
        uint8_t row[128];
        for (size_t i = 0; i < sizeof row; i++)
            row[i] = (uint8_t)(pick(wave, 8) < ink ? pick(wave, 256) : ground);
        send_commands(wave, (uint8_t[]){0xB0 | (page & 7), 0x00, 0x10}, 3);
        wave_send(wave, true, row, 32u << pick(wave, 3));
    }
}

void wave_add_stranger(waveform *wave)
{
    enum { PWM, SERIAL_PORT, NOISE, SLOW_PIN, KINDS };
    uint32_t kind = pick(wave, KINDS), mask = 1u << wave_free_channel(wave);
    uint32_t period = 6 + pick(wave, 400), high = 1 + pick(wave, period - 1), frame = 0;
    bool level = true;
    for (size_t at = 0, until = 0; at < wave->count; at++) {
        if (at == until && kind == SERIAL_PORT) {
            frame = frame > 1 ? frame >> 1 : pick(wave, 3) ? 0x7FF : 0x600 | pick(wave, 256) << 1;
            level = frame & 1;
            until += period;
        } else if (at == until) {
            level = !level;
            until += kind == PWM     ? (level ? high : period - high)
                     : kind == NOISE ? 1 + pick(wave, period)
                                     : 1 + pick(wave, (uint32_t)wave->count / 2);
        }
        wave->samples[at] = (wave->samples[at] & ~mask) | (level ? mask : 0);
    }
}
