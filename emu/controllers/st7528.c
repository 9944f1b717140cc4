/* Sitronix ST7528: LCD, 132 x 128 or 160 x 100, 16 grey levels in four bit planes.
 * Modelled from public drivers. Unverified: all reset values, the alias opcodes, and what happens
 * to values out of range. */
#include "base/memory.h"
#include "controllers/pointer.h"

#include <math.h>

enum {
    REG_FRAME_RATE = VP_REG_OWN,
    REG_BOOSTER_EFFICIENCY,
    REG_RATIO,
    REG_N_LINE,
    REG_BIAS,
    REG_BOOSTER,
    REG_THREE_FRAMES,
    REG_PWM,
    REG_ICON,
    REG_POWER_SAVE,
    REG_BIAS_POWER_SAVE,
    REG_PALETTE, /* 16 levels of 4 frames */
    PALETTE_SIZE = 64,
    ICON_PAGE = 16,
    ICON_PAD = 128,
    ALL_POWER = 7,
    LEAST_DUTY = 16
};

static void keep_if_a_row(vp_chip *chip, int reg, int value)
{
    if (value < chip->coms)
        chip->reg[reg] = (uint8_t)value;
}

static void set_start_line(vp_chip *chip, const uint8_t *values)
{
    keep_if_a_row(chip, VP_REG_START_LINE, values[0]);
}

static void set_first_com(vp_chip *chip, const uint8_t *values)
{
    keep_if_a_row(chip, VP_REG_OFFSET, values[0]);
}

static void set_duty(vp_chip *chip, const uint8_t *values)
{
    if (values[0] >= LEAST_DUTY && values[0] <= chip->coms)
        chip->reg[VP_REG_MUX] = values[0];
}

static void set_icon(vp_chip *chip, const uint8_t *values)
{
    if (values[0])
        chip->line = ICON_PAGE;
}

static void start_oscillator(vp_chip *chip, const uint8_t *values)
{
    chip->reg[VP_REG_OSCILLATOR] = 1;
}

static void leave_power_save(vp_chip *chip, const uint8_t *values)
{
    chip->reg[REG_POWER_SAVE] = 0;
}

static void end_n_line(vp_chip *chip, const uint8_t *values)
{
    chip->reg[REG_N_LINE] = 0;
}

static void announce_data(vp_chip *chip, const uint8_t *values)
{
    chip->data_run = values[0] + 1;
}

static void set_pulse_width(vp_chip *chip, const uint8_t *values)
{
    chip->reg[REG_PALETTE + 4 * values[0] + values[1]] = values[2];
}

static void software_reset(vp_chip *chip, const uint8_t *values)
{
    chip->column = chip->line = chip->data_run = 0;
    chip->modifying = false;
    chip->reg[VP_REG_START_LINE] = chip->reg[REG_RATIO] = 0;
    chip->reg[REG_THREE_FRAMES] = chip->reg[REG_PWM] = 0;
    chip->reg[VP_REG_CONTRAST] = 0x20;
    for (int i = 0; i < PALETTE_SIZE; i++)
        chip->reg[REG_PALETTE + i] = i / 4 % 2 ? 63 : 0;
}

#define OFF_ON "off|on"

/* clang-format off */
static const vp_command mode_set[] = {
    {0x38, 0x38, 1, VP_TOPIC_CONTROL, "Mode Set", {
        {"frame rate", 1, 0xF0, REG_FRAME_RATE,
         "77 Hz|51 Hz|55 Hz|58 Hz|63 Hz|67 Hz|68 Hz|70 Hz|73 Hz|75 Hz|80 Hz|85 Hz|91 Hz|102 Hz|113 Hz|123 Hz"},
        {"booster efficiency", 1, 0x04, REG_BOOSTER_EFFICIENCY, .bias = 1}, {"EXT", 1, 0x01, VP_REG_COMMAND_SET}}},
    {0},
};

static const vp_command standard_set[] = {
    {0x00, 0x0F, 0, VP_TOPIC_POINTER, "Set Column Address LSB", {{"nibble", 0, 0x0F}}, vp_set_column_low},
    {0x10, 0x1F, 0, VP_TOPIC_POINTER, "Set Column Address MSB", {{"nibble", 0, 0x0F, .max = 9}}, vp_set_column_high},
    {0x20, 0x27, 0, VP_TOPIC_TONE, "Select Regulator Resistor", {{"ratio", 0, 0x07, REG_RATIO, "2.3|3.0|3.7|4.4|5.1|5.8|6.5|7.2"}}},
    {0x28, 0x2F, 0, VP_TOPIC_POWER, "Power Control", {{"circuits", 0, 0x07, VP_REG_SUPPLY,
        "none|follower|regulator|regulator and follower|converter|converter and follower|converter and regulator|all"}}},
    {0x40, 0x43, 1, VP_TOPIC_LAYOUT, "Set Initial Display Line", {{"line", 1, 0x7F, VP_REG_START_LINE, .by_handler = true}}, set_start_line},
    {0x44, 0x47, 1, VP_TOPIC_LAYOUT, "Set Initial COM0", {{"first COM", 1, 0x7F, VP_REG_OFFSET, .by_handler = true}}, set_first_com},
    {0x48, 0x4B, 1, VP_TOPIC_LAYOUT, "Set Partial Display Duty", {{"rows", 1, 0xFF, VP_REG_MUX, .max = 128, .by_handler = true}}, set_duty},
    {0x4C, 0x4F, 1, VP_TOPIC_ANALOG, "Set N-line Inversion", {{"lines", 1, 0x1F, REG_N_LINE}}},
    {0x50, 0x57, 0, VP_TOPIC_TONE, "Select LCD Bias", {{"bias", 0, 0x07, REG_BIAS, "1/5|1/6|1/7|1/8|1/9|1/10|1/11|1/12"}}},
    {0x64, 0x67, 0, VP_TOPIC_ANALOG, "Select DC-DC Step-up", {{"times", 0, 0x03, REG_BOOSTER, .bias = 3}}},
    {0x81, 0x81, 1, VP_TOPIC_TONE, "Set Electronic Volume", {{"volume", 1, 0x3F, VP_REG_CONTRAST}}},
    {0x90, 0x97, 0, VP_TOPIC_TONE, "Set FRC and PWM Mode", {
        {"frames", 0, 0x04, REG_THREE_FRAMES, "4|3"}, {"steps", 0, 0x03, REG_PWM, "45|45|60|45", .max = 2}}},
    {0xA0, 0xA1, 0, VP_TOPIC_LAYOUT, "ADC Select", {{"columns", 0, 0x01, VP_REG_SEG_REMAP, "normal|reversed"}}},
    {0xA2, 0xA3, 0, VP_TOPIC_ANALOG, "ICON Control", {{"icon row", 0, 0x01, REG_ICON, OFF_ON}}, set_icon},
    {0xA4, 0xA5, 0, VP_TOPIC_LAYOUT, "Entire Display ON/OFF", {{"show", 0, 0x01, VP_REG_ALL_ON, "RAM|all dark"}}},
    {0xA6, 0xA7, 0, VP_TOPIC_LAYOUT, "Reverse Display ON/OFF", {{"reverse", 0, 0x01, VP_REG_INVERSE, OFF_ON}}},
    {0xA8, 0xA9, 0, VP_TOPIC_POWER, "Set Power Save Mode", {{"power save", 0, 0x01, REG_POWER_SAVE, OFF_ON}}},
    {0xAB, 0xAB, 0, VP_TOPIC_POWER, "Oscillator ON Start", {{0}}, start_oscillator},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, OFF_ON}}},
    {0xB0, 0xBF, 0, VP_TOPIC_POINTER, "Set Page Address", {{"page", 0, 0x0F}}, vp_set_line},
    {0xC0, 0xCF, 0, VP_TOPIC_LAYOUT, "SHL Select", {{"rows", 0, 0x08, VP_REG_COM_REMAP, "normal|reversed"}}},
    {0xE0, 0xE0, 0, VP_TOPIC_POINTER, "Set Modify-Read", {{0}}, vp_begin_modify},
    {0xE1, 0xE1, 0, VP_TOPIC_POWER, "Release Power Save Mode", {{0}}, leave_power_save},
    {0xE2, 0xE2, 0, VP_TOPIC_CONTROL, "Reset", {{0}}, software_reset},
    {0xE3, 0xE3, 0, VP_TOPIC_CONTROL, "NOP"},
    {0xE4, 0xE4, 0, VP_TOPIC_ANALOG, "Release N-line Inversion", {{0}}, end_n_line},
    {0xE8, 0xE8, 1, VP_TOPIC_CONTROL, "Set Display Data Length", {{"bytes", 1, 0xFF, .bias = 1}}, announce_data},
    {0xEE, 0xEE, 0, VP_TOPIC_POINTER, "Reset Modify-Read", {{0}}, vp_end_modify},
    {0xF3, 0xF3, 1, VP_TOPIC_ANALOG, "Bias Power Save", {{"saving", 1, 0x04, REG_BIAS_POWER_SAVE, "on|off"}}},
    {0},
};

static const vp_command extended_set[] = {
    {0x80, 0xBF, 1, VP_TOPIC_TONE, "Set Gray Scale Pulse Width", {
        {"level", 0, 0x3C}, {"frame", 0, 0x03, .bias = 1}, {"width", 1, 0x3F}}, set_pulse_width},
    {0},
};
/* clang-format on */

static void after_reset(vp_chip *chip)
{
    chip->segs = chip->straps.mode ? 160 : 132;
    chip->coms = chip->straps.mode ? 100 : 128;
    chip->columns = 4 * chip->segs;
    chip->reg[VP_REG_MUX] = (uint8_t)chip->coms;
    chip->reg[VP_REG_MODE] = VP_PAGE_MODE;
}

static int scan_steps(const vp_chip *chip)
{
    return chip->reg[VP_REG_MUX] + chip->reg[REG_ICON];
}

static vp_scan_step scan(const vp_chip *chip, int step)
{
    if (step == chip->reg[VP_REG_MUX])
        return (vp_scan_step){8 * ICON_PAGE, ICON_PAD};
    /* Unverified: both wrap at 100 in mode 1, and SHL mirrors all pads, scanned or not. */
    int line = (step + chip->reg[VP_REG_OFFSET]) % chip->coms;
    return (vp_scan_step){(step + chip->reg[VP_REG_START_LINE]) % chip->coms,
                          chip->reg[VP_REG_COM_REMAP] ? chip->coms - 1 - line : line};
}

static vp_timing timing(const vp_chip *chip)
{
    static const int hertz[] = {77, 51, 55, 58, 63, 67, 68, 70, 73, 75, 80, 85, 91, 102, 113, 123};
    return (vp_timing){.scan = VP_SECOND / hertz[chip->reg[REG_FRAME_RATE]]};
}

static vp_darkness darkness(const vp_chip *chip)
{
    /* Unverified: all of this is needed. Every known driver does it. */
    if (!chip->reg[VP_REG_OSCILLATOR])
        return VP_DARK_NO_OSCILLATOR;
    if (chip->reg[REG_POWER_SAVE])
        return VP_DARK_POWER_SAVE;
    return chip->reg[VP_REG_SUPPLY] == ALL_POWER || chip->straps.external_supply
               ? VP_SHOWING
               : VP_DARK_NO_SUPPLY;
}

/* The RMS voltage across a fully driven pixel. Known inits give 1.47 to 1.71 V. */
static float pixel_volts(const vp_chip *chip)
{
    float lcd_volts = (2.3f + 0.7f * (float)chip->reg[REG_RATIO]) * 2.1f *
                      (1 - (float)(63 - chip->reg[VP_REG_CONTRAST]) / 210);
    float bias = (float)chip->reg[REG_BIAS] + 5, rows = (float)scan_steps(chip);
    return lcd_volts / bias * sqrtf((bias * bias + rows - 1) / rows);
}

static float clamp_unit(float value)
{
    return VP_MAX(0.0f, VP_MIN(value, 1.0f));
}

static void tones(const vp_chip *chip, float *dark)
{
    /* Unverified: the picture pales below the known voltages, and the ground darkens above. */
    float volts = pixel_volts(chip);
    float full = clamp_unit((volts - 0.9f) / 0.6f), ground = clamp_unit((volts - 1.8f) / 0.7f);
    int frames = chip->reg[REG_THREE_FRAMES] ? 3 : 4, steps = chip->reg[REG_PWM] == 2 ? 60 : 45;
    for (int level = 0; level < VP_LEVELS; level++) {
        int sum = 0;
        for (int frame = 0; frame < frames; frame++) /* Unverified: a longer pulse is cut. */
            sum += VP_MIN(chip->reg[REG_PALETTE + 4 * level + frame], steps);
        dark[level] = ground + (full - ground) * (float)sum / (float)(frames * steps);
    }
}

static uint8_t status(const vp_chip *chip)
{
    return chip->reg[VP_REG_ON] ? 0x40 : 0; /* Unverified: the bit is set while on. */
}

/* Four bytes are the four bits of 8 rows of one SEG, the highest bit first. Reversing the columns
 * keeps that order. */
static const vp_ram_format plane_format = {
    .line_name = "page",
    .depth = 4,
    .column_bytes = 4,
    .column_pixels = 1,
    .line_pixels = 8,
    .level_bits = {24, 16, 8, 0},
    .remaps = {{{0}, {.reverses_columns = true, .byte_xor = 3}}},
};

#define LEVEL(a, b, c, d, width)                                                                   \
#a " " #width " " #b " " #width " " #c " " #width " " #d " " #width " "

const vp_controller vp_st7528 = {
    .name = "ST7528",
    .usual_panel = "st7528-160x100",
    .format = &plane_format,
    .segs = 160,
    .coms = VP_MAX_COMS,
    .columns = 640,
    .lines = 17,
    .column_mask = 1023,
    .line_mask = 31,
    .line_end = VP_COLUMN_LEAVES_RAM,
    .page_mode_is_full_width = true,
    .is_lcd = true,
    .three_wire_runs = true,
    .first_address = 0x3C,
    .last_address = 0x3F,
    .max_spi_hz = 20000000,
    .max_three_wire_hz = 20000000,
    .min_reset = VP_US,
    .tables = {{mode_set, standard_set}, {mode_set, extended_set}},
    .reset = "38 04 57 F3 04 E2",
    /* clang-format off */
    .power_up = "38 04 AE A2 A4 A6 AB 26 81 15 56 64 2C 66 2E 2F 92 38 05 "
        LEVEL(80, 81, 82, 83, 00) LEVEL(84, 85, 86, 87, 04) LEVEL(88, 89, 8A, 8B, 08) LEVEL(8C, 8D, 8E, 8F, 0C)
        LEVEL(90, 91, 92, 93, 10) LEVEL(94, 95, 96, 97, 14) LEVEL(98, 99, 9A, 9B, 18) LEVEL(9C, 9D, 9E, 9F, 1C)
        LEVEL(A0, A1, A2, A3, 20) LEVEL(A4, A5, A6, A7, 24) LEVEL(A8, A9, AA, AB, 28) LEVEL(AC, AD, AE, AF, 2C)
        LEVEL(B0, B1, B2, B3, 30) LEVEL(B4, B5, B6, B7, 34) LEVEL(B8, B9, BA, BB, 38) LEVEL(BC, BD, BE, BF, 3C)
        "38 04",
    /* clang-format on */
    .after_reset = after_reset,
    .scan_steps = scan_steps,
    .scan = scan,
    .timing = timing,
    .darkness = darkness,
    .tones = tones,
    .status = status,
};
