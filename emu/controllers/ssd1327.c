/* Solomon Systech SSD1327: 128 x 128, 16 grey levels, two pixels a byte. Datasheet rev 1.8. */
#include "controllers/solomon.h"

enum {
    REG_DISPLAY_MODE = VP_REG_OWN,
    REG_REGULATOR,
    REG_SECOND_PRECHARGE,
    REG_PRECHARGE_VOLTAGE,
    REG_VCOMH,
    REG_SECOND_PRECHARGE_ON,
    REG_EXTERNAL_VSL,
    REG_PULSE_1, /* the pulse widths of levels 1 to 15 */
    REG_PULSE_15 = REG_PULSE_1 + 14,
    GPIO_HIGH = 3,
    ROWS = 128
};

static void set_scroll(vp_chip *chip, const uint8_t *values)
{
    static const int frames_per_step[] = {6, 32, 64, 256, 3, 4, 5, 2};
    vp_area area = {values[1], values[3], values[4], values[5]};
    vp_solomon_set_scroll(chip, values[0] ? -1 : 1, area, frames_per_step[values[2]], 0);
}

static void set_regulator(vp_chip *chip, const uint8_t *values)
{
    /* Unverified: no built-in module feeds the logic supply from outside. */
    chip->reg[VP_REG_RAM_ASLEEP] = !values[0];
}

static void load_linear_table(vp_chip *chip, const uint8_t *values)
{
    for (int level = 1; level <= VP_FULL; level++)
        chip->reg[REG_PULSE_1 + level - 1] = (uint8_t)(2 * (level - 1));
}

/* Unverified: a multiplex below 16 keeps the old value; a grey table that breaks the datasheet's
 * rules is used as given; A0 does not move the pointer. */
/* clang-format off */
static const vp_command commands[] = {
    {0x15, 0x15, 2, VP_TOPIC_WINDOW, "Set Column Address", {
        {"start", 1, 0x3F, VP_REG_FIRST_COLUMN}, {"end", 2, 0x3F, VP_REG_LAST_COLUMN}}, vp_set_column},
    {0x75, 0x75, 2, VP_TOPIC_WINDOW, "Set Row Address", {
        {"start", 1, 0x7F, VP_REG_FIRST_LINE}, {"end", 2, 0x7F, VP_REG_LAST_LINE}}, vp_set_line},
    {0x26, 0x27, 7, VP_TOPIC_SCROLL, "Continuous Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "right|left"}, {"start row", 2, 0x7F},
        {"step every", 3, 0x07, .labels = "6 frames|32 frames|64 frames|256 frames|3 frames|4 frames|5 frames|2 frames"},
        {"end row", 4, 0x7F}, {"start column", 5, 0x3F}, {"end column", 6, 0x3F}}, set_scroll},
    {0x81, 0x81, 1, VP_TOPIC_TONE, "Set Contrast Control", {{"contrast", 1, 0xFF, VP_REG_CONTRAST}}},
    {0x84, 0x86, 0, VP_TOPIC_CONTROL, "NOP"},
    {0xA0, 0xA0, 1, VP_TOPIC_LAYOUT, "Set Re-map", {
        {"column remap", 1, 0x01, VP_REG_SEG_REMAP, VP_OFF_ON}, {"nibble remap", 1, 0x02, VP_REG_NIBBLE_REMAP, VP_OFF_ON},
        {"increment", 1, 0x04, VP_REG_MODE, "horizontal|vertical"}, {"COM remap", 1, 0x10, VP_REG_COM_REMAP, VP_OFF_ON},
        {"COM split", 1, 0x40, VP_REG_PIN_SPLIT, VP_OFF_ON}}},
    {0xA1, 0xA1, 1, VP_TOPIC_LAYOUT, "Set Display Start Line", {{"line", 1, 0x7F, VP_REG_START_LINE}}},
    {0xA2, 0xA2, 1, VP_TOPIC_LAYOUT, "Set Display Offset", {{"offset", 1, 0x7F, VP_REG_OFFSET}}},
    {0xA4, 0xA7, 0, VP_TOPIC_LAYOUT, "Set Display Mode", {
        {"mode", 0, 0x03, REG_DISPLAY_MODE, "normal|all on|all off|inverse"}}, vp_solomon_set_display_mode},
    {0xA8, 0xA8, 1, VP_TOPIC_LAYOUT, "Set MUX Ratio", {
        {"rows", 1, 0x7F, VP_REG_MUX, .min = 15, .bias = 1, .ignores_bad = true}}},
    {0xAB, 0xAB, 1, VP_TOPIC_POWER, "Function Selection A", {{"regulator", 1, 0x01, REG_REGULATOR, VP_OFF_ON}}, set_regulator},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Set Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, VP_OFF_ON}}},
    {0xB1, 0xB1, 1, VP_TOPIC_ANALOG, "Set Phase Length", {
        {"first phase", 1, 0x0F, VP_REG_PHASE_1, .min = 1}, {"second phase", 1, 0xF0, VP_REG_PHASE_2, .min = 1}}},
    {0xB2, 0xB2, 0, VP_TOPIC_CONTROL, "NOP"},
    {0xB3, 0xB3, 1, VP_TOPIC_ANALOG, "Set Front Clock Divider", {
        {"divider", 1, 0x0F, VP_REG_DIVIDER, .bias = 1}, {"oscillator", 1, 0xF0, VP_REG_OSCILLATOR}}},
    {0xB5, 0xB5, 1, VP_TOPIC_POWER, "Set GPIO", {{"pin", 1, 0x03, VP_REG_SUPPLY, "floating|input|low|high"}}},
    {0xB6, 0xB6, 1, VP_TOPIC_ANALOG, "Set Second Pre-charge Period", {{"clocks", 1, 0x0F, REG_SECOND_PRECHARGE}}},
    {0xB8, 0xB8, 15, VP_TOPIC_TONE, "Set Gray Scale Table", {{"pulse widths", 1, 0x3F, REG_PULSE_1, .repeat = 15}}},
    {0xB9, 0xB9, 0, VP_TOPIC_TONE, "Select Default Linear Gray Scale Table", {{0}}, load_linear_table},
    {0xBB, 0xBB, 0, VP_TOPIC_CONTROL, "NOP"},
    {0xBC, 0xBC, 1, VP_TOPIC_ANALOG, "Set Pre-charge Voltage", {{"level", 1, 0x0F, REG_PRECHARGE_VOLTAGE}}},
    {0xBE, 0xBE, 1, VP_TOPIC_ANALOG, "Set VCOMH", {{"level", 1, 0x07, REG_VCOMH}}},
    {0xD5, 0xD5, 1, VP_TOPIC_ANALOG, "Function Selection B", {
        {"second pre-charge", 1, 0x02, REG_SECOND_PRECHARGE_ON, VP_OFF_ON}, {"VSL", 1, 0x01, REG_EXTERNAL_VSL, "internal|external"}}},
    {0xFD, 0xFD, 1, VP_TOPIC_CONTROL, "Set Command Lock", {{"lock", 1, 0x04, VP_REG_LOCKED, VP_OFF_ON}}},
    {0},
};
/* clang-format on */

static int clocks_per_row(const vp_chip *chip)
{
    return chip->reg[VP_REG_PHASE_1] + chip->reg[VP_REG_PHASE_2] + 2 + chip->reg[REG_PULSE_15];
}

static vp_timing timing(const vp_chip *chip)
{
    /* Unverified: each oscillator step adds 5 %. */
    double oscillator_hz = 595e3 * (1 + 0.05 * chip->reg[VP_REG_OSCILLATOR]);
    return vp_solomon_timing(chip, oscillator_hz, clocks_per_row(chip));
}

static vp_darkness darkness(const vp_chip *chip)
{
    return chip->straps.supply_by_gpio && chip->reg[VP_REG_SUPPLY] != GPIO_HIGH ? VP_DARK_NO_SUPPLY
                                                                                : VP_SHOWING;
}

static void tones(const vp_chip *chip, float *light)
{
    /* Unverified: light follows the share of a row's time that the pulse takes. */
    const float share_at_reset = 28.0f / 41;
    float per_clock =
        vp_solomon_brightness(chip, ROWS) / share_at_reset / (float)clocks_per_row(chip);
    for (int level = 1; level <= VP_FULL; level++)
        light[level] = per_clock * (float)chip->reg[REG_PULSE_1 + level - 1];
}

const vp_controller vp_ssd1327 = {
    .name = "SSD1327",
    .usual_panel = "ssd1327-128x128",
    .format = &vp_nibble_format,
    .segs = 128,
    .coms = ROWS,
    .columns = 64,
    .lines = ROWS,
    .column_mask = 63,
    .line_mask = 127,
    .first_address = 0x3C,
    .last_address = 0x3D,
    .max_spi_hz = 6250000,
    .max_three_wire_hz = 10000000,
    .min_reset = 2 * VP_US,
    .tables = {{commands, vp_solomon_scroll_commands}},
    .reset = "15 00 3F 75 00 7F 81 7F A8 7F AB 01 B1 74 B5 02 B6 04 B9 BC 05 BE 05 D5 60 FD 12",
    .power_up = "FD 12 AE 2E AB 01 81 BF B1 51 B3 00 B9 BC 08 BE 07 B6 04 D5 62 A4",
    .scan_steps = vp_solomon_scan_steps,
    .scan = vp_solomon_scan,
    .timing = timing,
    .darkness = darkness,
    .tones = tones,
};
