/* Sino Wealth SH1107: 128 x 128, one bit per pixel. Datasheet V2.1. Its RAM is turned by a quarter
 * against the SH1106's: a column is one COM line, and the pages run along the SEG pads. */
#include "controllers/solomon.h"

enum { REG_VERTICAL = VP_REG_OWN, REG_CONVERTER, REG_CONVERTER_RATE, REG_VCOM, SIDE = 128 };

/* Unverified: the remap acts on later writes only. */
static const vp_ram_format format = {
    .line_name = "page",
    .depth = 1,
    .column_bytes = 1,
    .column_pixels = 1,
    .line_pixels = 8,
    .columns_on_com = true,
    .remaps = {{{0}, {.reverses_lines = true, .reverses_bits = true}}},
};

static void set_mode(vp_chip *chip, const uint8_t *values)
{
    chip->reg[VP_REG_MODE] = values[0] ? VP_VERTICAL : VP_PAGE_MODE;
}

/* Unverified: AD never darkens the glass, because working drivers switch the converter off too. The
 * offset works as on the SSD1306, which fits all known drivers. */
/* clang-format off */
static const vp_command commands[] = {
    {0x00, 0x0F, 0, VP_TOPIC_POINTER, "Set Lower Column Address", {{"nibble", 0, 0x0F}}, vp_set_column_low},
    {0x10, 0x17, 0, VP_TOPIC_POINTER, "Set Higher Column Address", {{"nibble", 0, 0x07}}, vp_set_column_high},
    {0xB0, 0xBF, 0, VP_TOPIC_POINTER, "Set Page Address", {{"page", 0, 0x0F}}, vp_set_line},
    {0x20, 0x21, 0, VP_TOPIC_LAYOUT, "Set Memory Addressing Mode", {{"mode", 0, 0x01, REG_VERTICAL, "page|vertical"}}, set_mode},
    {0x81, 0x81, 1, VP_TOPIC_TONE, "Set Contrast Control", {{"contrast", 1, 0xFF, VP_REG_CONTRAST}}},
    {0xA0, 0xA1, 0, VP_TOPIC_LAYOUT, "Set Segment Re-map", {{"remap", 0, 0x01, VP_REG_SEG_REMAP, VP_OFF_ON}}},
    {0xA4, 0xA5, 0, VP_TOPIC_LAYOUT, "Set Entire Display OFF/ON", {{"show", 0, 0x01, VP_REG_ALL_ON, "RAM|all lit"}}},
    {0xA6, 0xA7, 0, VP_TOPIC_LAYOUT, "Set Normal/Reverse Display", {{"inverse", 0, 0x01, VP_REG_INVERSE, VP_OFF_ON}}},
    {0xA8, 0xA8, 1, VP_TOPIC_LAYOUT, "Set Multiplex Ratio", {{"lines", 1, 0x7F, VP_REG_MUX, .bias = 1}}},
    {0xAD, 0xAD, 1, VP_TOPIC_ANALOG, "Set DC-DC Setting", {
        {"converter", 1, 0x01, REG_CONVERTER, VP_OFF_ON}, {"frequency", 1, 0x0E, REG_CONVERTER_RATE}}},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Set Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, VP_OFF_ON}}},
    {0xC0, 0xCF, 0, VP_TOPIC_LAYOUT, "Set Common Output Scan Direction", {{"scan", 0, 0x08, VP_REG_COM_REMAP, "normal|remapped"}}},
    {0xD3, 0xD3, 1, VP_TOPIC_LAYOUT, "Set Display Offset", {{"offset", 1, 0x7F, VP_REG_OFFSET}}},
    {0xD5, 0xD5, 1, VP_TOPIC_ANALOG, "Set Display Clock", {
        {"divider", 1, 0x0F, VP_REG_DIVIDER, .bias = 1}, {"oscillator", 1, 0xF0, VP_REG_OSCILLATOR}}},
    {0xD9, 0xD9, 1, VP_TOPIC_ANALOG, "Set Dis-charge/Pre-charge Period", {
        {"pre-charge", 1, 0x0F, VP_REG_PHASE_1}, {"discharge", 1, 0xF0, VP_REG_PHASE_2, .min = 1}}},
    {0xDB, 0xDB, 1, VP_TOPIC_ANALOG, "Set VCOM Deselect Level", {{"level", 1, 0xFF, REG_VCOM}}},
    {0xDC, 0xDC, 1, VP_TOPIC_LAYOUT, "Set Display Start Line", {{"line", 1, 0x7F, VP_REG_START_LINE}}},
    {0xE0, 0xE0, 0, VP_TOPIC_POINTER, "Read-Modify-Write", {{0}}, vp_begin_modify},
    {0xE3, 0xE3, 0, VP_TOPIC_CONTROL, "NOP"},
    {0xEE, 0xEE, 0, VP_TOPIC_POINTER, "End", {{0}}, vp_end_modify},
    {0},
};
/* clang-format on */

static void after_reset(vp_chip *chip)
{
    chip->reg[VP_REG_LAST_LINE] = SIDE / 8 - 1;
}

static vp_timing timing(const vp_chip *chip)
{
    return vp_solomon_timing(chip, 720e3 * (0.75 + 0.05 * chip->reg[VP_REG_OSCILLATOR]),
                             chip->reg[VP_REG_PHASE_1] + chip->reg[VP_REG_PHASE_2] + 50);
}

static uint8_t status(const vp_chip *chip)
{
    return chip->reg[VP_REG_ON] ? 0x07 : 0x47;
}

const vp_controller vp_sh1107 = {
    .name = "SH1107",
    .usual_panel = "sh1107-128x128",
    .format = &format,
    .segs = SIDE,
    .coms = SIDE,
    .columns = SIDE,
    .lines = SIDE / 8,
    .column_mask = 127,
    .line_mask = 15,
    .page_mode_is_full_width = true,
    .vertical_mode_keeps_column = true,
    .reads_status_over_i2c = true,
    .reads_ram_over_i2c = true,
    .first_address = 0x3C,
    .last_address = 0x3D,
    .max_spi_hz = 4000000,
    .max_three_wire_hz = 4000000,
    .min_reset = 10 * VP_US,
    .tables = {{commands}},
    .reset = "20 81 80 A8 7F AD 81 D5 50 D9 22 DB 35",
    .power_up = "AE D5 50 D9 22 DB 35 81 CF A4 A6 20 AD 81",
    .habits = "DA",
    .after_reset = after_reset,
    .scan_steps = vp_solomon_scan_steps,
    .scan = vp_solomon_scan,
    .timing = timing,
    .tones = vp_solomon_one_bit_tones,
    .status = status,
};
