/* Sitronix ST7565 and ST7567, and UltraChip UC1701: LCD, 132 x 64 and an icon row, one bit per
 * pixel. Datasheets: ST7567S V1.4, UC1701x A1.0, and five pages of ST7565S V0.6c. The number of
 * scanned rows is strapped on the module, so there is no multiplex command. */
#include "base/memory.h"
#include "controllers/pointer.h"

#include <math.h>

enum {
    REG_RATIO = VP_REG_OWN,
    REG_BIAS,
    REG_BOOSTER,
    REG_INDICATOR,
    REG_TEMPERATURE_CURVE,
    REG_COLUMN_WRAP,
    REG_PAGE_WRAP,
    ROWS = 64,
    COLUMNS = 132,
    ALL_POWER = 7
};

/* The reset pin restores everything, but this command leaves power, bias and A0-A7 as they are. */
static void software_reset(vp_chip *chip, const uint8_t *values)
{
    chip->column = chip->line = 0;
    chip->modifying = false;
    chip->reg[VP_REG_START_LINE] = chip->reg[VP_REG_COM_REMAP] = 0;
    chip->reg[REG_RATIO] = 4;
    chip->reg[VP_REG_CONTRAST] = 0x20;
}

static void set_wrapping(vp_chip *chip, const uint8_t *values)
{
    chip->line_end = values[1] ? VP_COLUMN_WRAPS : VP_COLUMN_STAYS;
    chip->reg[VP_REG_MODE] = values[1] && values[2] ? VP_HORIZONTAL : VP_PAGE_MODE;
}

#define OFF_ON "off|on"

/* Unverified: data for pages 9 to 15 is lost; EE without E0 does nothing. */
/* clang-format off */
static const vp_command commands[] = {
    {0x00, 0x0F, 0, VP_TOPIC_POINTER, "Set Column Address LSB", {{"nibble", 0, 0x0F}}, vp_set_column_low},
    {0x10, 0x1F, 0, VP_TOPIC_POINTER, "Set Column Address MSB", {{"nibble", 0, 0x0F, .max = 8}}, vp_set_column_high},
    {0xB0, 0xBF, 0, VP_TOPIC_POINTER, "Set Page Address", {{"page", 0, 0x0F, .max = 8}}, vp_set_line},
    {0x20, 0x27, 0, VP_TOPIC_TONE, "Set Regulation Ratio", {{"step", 0, 0x07, REG_RATIO}}},
    {0x28, 0x2F, 0, VP_TOPIC_POWER, "Power Control", {{"circuits", 0, 0x07, VP_REG_SUPPLY,
        "none|follower|regulator|regulator and follower|booster|booster and follower|booster and regulator|all"}}},
    {0x40, 0x7F, 0, VP_TOPIC_LAYOUT, "Set Start Line", {{"line", 0, 0x3F, VP_REG_START_LINE}}},
    {0x81, 0x81, 1, VP_TOPIC_TONE, "Set Electronic Volume", {{"volume", 1, 0x3F, VP_REG_CONTRAST}}},
    {0xA0, 0xA1, 0, VP_TOPIC_LAYOUT, "Set SEG Direction", {{"columns", 0, 0x01, VP_REG_SEG_REMAP, "normal|reversed"}}},
    {0xA2, 0xA3, 0, VP_TOPIC_TONE, "Select LCD Bias", {{"bias", 0, 0x01, REG_BIAS, "1/9|1/7"}}},
    {0xA4, 0xA5, 0, VP_TOPIC_LAYOUT, "All Pixels ON", {{"show", 0, 0x01, VP_REG_ALL_ON, "RAM|all dark"}}},
    {0xA6, 0xA7, 0, VP_TOPIC_LAYOUT, "Inverse Display", {{"inverse", 0, 0x01, VP_REG_INVERSE, OFF_ON}}},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, OFF_ON}}},
    {0xC0, 0xCF, 0, VP_TOPIC_LAYOUT, "Set COM Direction", {{"rows", 0, 0x08, VP_REG_COM_REMAP, "normal|reversed"}}},
    {0xE0, 0xE0, 0, VP_TOPIC_POINTER, "Read-Modify-Write", {{0}}, vp_begin_modify},
    {0xE2, 0xE2, 0, VP_TOPIC_CONTROL, "Reset", {{0}}, software_reset},
    {0xE3, 0xE3, 0, VP_TOPIC_CONTROL, "NOP"},
    {0xEE, 0xEE, 0, VP_TOPIC_POINTER, "End", {{0}}, vp_end_modify},
    {0xF8, 0xF8, 1, VP_TOPIC_ANALOG, "Set Booster", {{"step", 1, 0x03, REG_BOOSTER}}},
    {0},
};

/* No built-in panel has an indicator, and the UC1701 only accepts these commands. */
static const vp_command indicator_commands[] = {
    {0xAC, 0xAC, 0, VP_TOPIC_ANALOG, "Static Indicator OFF"},
    {0xAD, 0xAD, 1, VP_TOPIC_ANALOG, "Static Indicator ON", {{"mode", 1, 0x03, REG_INDICATOR, "off|slow blink|fast blink|on"}}},
    {0},
};

static const vp_command st7567_commands[] = {
    {0xFC, 0xFC, 0, VP_TOPIC_CONTROL, "SPI Read Status"},
    {0xFD, 0xFD, 0, VP_TOPIC_CONTROL, "SPI Read RAM"},
    {0},
};

static const vp_command uc1701_commands[] = {
    {0xFA, 0xFA, 1, VP_TOPIC_CONTROL, "Set Advanced Program Control 0", {
        {"temperature curve", 1, 0x80, REG_TEMPERATURE_CURVE}, {"column wrap", 1, 0x02, REG_COLUMN_WRAP, OFF_ON},
        {"page wrap", 1, 0x01, REG_PAGE_WRAP, OFF_ON}}, set_wrapping},
    {0xFB, 0xFF, 1, VP_TOPIC_CONTROL, "Factory Setting", {{"value", 1, 0xFF}}},
    {0},
};
/* clang-format on */

static void after_reset(vp_chip *chip)
{
    chip->coms = ROWS;
    chip->reg[VP_REG_MODE] = VP_PAGE_MODE;
    chip->reg[VP_REG_LAST_COLUMN] = COLUMNS - 1;
    chip->reg[VP_REG_LAST_LINE] = ROWS / 8 - 1;
}

static int scan_steps(const vp_chip *chip)
{
    return chip->straps.scan_rows ? chip->straps.scan_rows : ROWS;
}

static vp_scan_step scan(const vp_chip *chip, int step)
{
    return (vp_scan_step){(step + chip->reg[VP_REG_START_LINE]) % ROWS,
                          chip->reg[VP_REG_COM_REMAP] ? scan_steps(chip) - 1 - step : step};
}

static vp_timing timing(const vp_chip *chip)
{
    return (vp_timing){.scan = VP_SECOND / 75}; /* Unverified. */
}

static vp_darkness darkness(const vp_chip *chip)
{
    /* Unverified: all three circuits are needed. Every known driver switches them on. */
    return chip->reg[VP_REG_SUPPLY] == ALL_POWER || chip->straps.external_supply
               ? VP_SHOWING
               : VP_DARK_NO_SUPPLY;
}

/* Working drivers use 6.4 to 10.4 V for 64 rows. The right value depends on the glass, and a module
 * may set it with resistors, so the picture never disappears completely. Unverified: the curve. */
static void set_tones(const vp_chip *chip, float full_volume_volts, float *dark)
{
    float volts = full_volume_volts * (float)(99 + chip->reg[VP_REG_CONTRAST]) / 162 *
                  powf((float)ROWS / (float)scan_steps(chip), 0.25f);
    dark[0] = VP_MAX(0.0f, VP_MIN((volts - 10.7f) / 1.05f, 0.8f));
    dark[VP_FULL] = VP_MAX(0.2f, VP_MIN(0.2f + (volts - 5.95f) / 0.8f, 1.0f));
}

static void sitronix_tones(const vp_chip *chip, float *dark)
{
    set_tones(chip, (3.0f + 0.5f * (float)chip->reg[REG_RATIO]) * 2.1f, dark);
}

static void uc1701_tones(const vp_chip *chip, float *dark)
{
    set_tones(chip, (3.77f + 0.625f * (float)chip->reg[REG_RATIO]) * 1.68f, dark);
}

static uint8_t status(const vp_chip *chip)
{
    /* Unverified: bit 6 is set for the normal column order, and bit 5 while the display is off. */
    return (chip->reg[VP_REG_SEG_REMAP] ? 0 : 0x40) | (chip->reg[VP_REG_ON] ? 0 : 0x20);
}

#define FAMILY                                                                                     \
    .is_lcd = true, .format = &vp_page_format, .segs = COLUMNS, .coms = ROWS + 1,                  \
    .columns = COLUMNS, .lines = 9, .column_mask = 255, .line_mask = 15,                           \
    .page_mode_is_full_width = true, .min_reset = VP_US, .after_reset = after_reset,               \
    .scan_steps = scan_steps, .scan = scan, .timing = timing, .darkness = darkness,                \
    .status = status, .habits = "E2|2F|A2|A3"

const vp_controller vp_st7565 = {
    .name = "ST7565",
    .usual_panel = "st7565-128x64",
    FAMILY,
    .line_end = VP_COLUMN_STAYS,
    .max_spi_hz = 20000000,
    .max_three_wire_hz = 20000000,
    .tables = {{commands, indicator_commands}},
    .reset = "E2",
    .power_up = "E2 AE A2 A4 A6 F8 00 23 81 28 2F",
    .tones = sitronix_tones,
};

const vp_controller vp_st7567 = {
    .name = "ST7567",
    .alias = "ST7567S",
    .usual_panel = "st7567-128x64",
    FAMILY,
    .first_address = 0x3C,
    .last_address = 0x3F,
    .max_spi_hz = 20000000,
    .max_three_wire_hz = 20000000,
    .tables = {{commands, st7567_commands}},
    .reset = "E2",
    .power_up = "E2 AE A2 A4 A6 F8 00 23 81 28 2F",
    .tones = sitronix_tones,
};

const vp_controller vp_uc1701 = {
    .name = "UC1701",
    .alias = "UC1701X",
    .usual_panel = "uc1701-128x64",
    FAMILY,
    .line_end = VP_COLUMN_STAYS,
    .max_spi_hz = 33000000,
    .max_three_wire_hz = 33000000,
    .tables = {{commands, indicator_commands, uc1701_commands}},
    .reset = "E2 FA 90",
    .power_up = "E2 AE A2 A4 A6 FA 90 23 81 28 2F",
    .tones = uc1701_tones,
};
