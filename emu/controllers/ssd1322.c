/* Solomon Systech SSD1322: 480 x 128, 16 grey levels. Datasheet rev 1.2. Arguments arrive with D/C
 * high, and data reaches RAM only after 5C. */
#include "controllers/solomon.h"

#include <string.h>

enum {
    REG_DISPLAY_MODE = VP_REG_OWN,
    REG_DUAL_COM,
    REG_PARTIAL,
    REG_PARTIAL_FIRST,
    REG_PARTIAL_LAST,
    REG_REGULATOR,
    REG_DIVIDER_POWER,
    REG_INTERNAL_VSL,
    REG_LOW_GREYS,
    REG_GPIO,
    REG_SECOND_PRECHARGE,
    REG_PRECHARGE_VOLTAGE,
    REG_VCOMH,
    REG_MASTER_CURRENT,
    REG_ENHANCEMENT,
    REG_NEW_PULSES,                        /* of levels 1 to 15, as B8 sent them */
    REG_PULSES = REG_NEW_PULSES + VP_FULL, /* the ones in use */
    ROWS = 128,
    USUAL_ROWS = 64
};

/* A column address is two bytes, or four pixels. The nibble remap reverses those four, and the
 * column remap reverses all 480 pixels. Unverified: both act on later writes only. */
static const vp_ram_format format = {
    .line_name = "row",
    .depth = 4,
    .column_bytes = 2,
    .column_pixels = 4,
    .line_pixels = 1,
    .level_bits = {0, 1, 2, 3},
    .remaps = {{{.byte_xor = 1}, {.reverses_columns = true, .swaps_nibbles = true, .byte_xor = 1}},
               {{.swaps_nibbles = true}, {.reverses_columns = true}}},
};

static void set_display_mode(vp_chip *chip, const uint8_t *values)
{
    chip->reg[VP_REG_ALL_OFF] = values[0] == 0;
    chip->reg[VP_REG_ALL_ON] = values[0] == 1;
    chip->reg[VP_REG_INVERSE] = values[0] == 3;
}

static void begin_partial(vp_chip *chip, const uint8_t *values)
{
    chip->reg[REG_PARTIAL] = 1;
}

static void end_partial(vp_chip *chip, const uint8_t *values)
{
    chip->reg[REG_PARTIAL] = 0;
}

static void enable_table(vp_chip *chip, const uint8_t *values)
{
    memcpy(chip->reg + REG_PULSES, chip->reg + REG_NEW_PULSES, VP_FULL);
}

static void load_linear_table(vp_chip *chip, const uint8_t *values)
{
    for (int level = 1; level <= VP_FULL; level++)
        chip->reg[REG_NEW_PULSES + level - 1] = (uint8_t)(8 * (level - 1));
    enable_table(chip, values);
}

/* The text of section 10.1.9 exchanges A4 and A6; drivers agree with the command table.
 * Unverified: a multiplex below 16 keeps the old value; 5C does not move the pointer. */
/* clang-format off */
static const vp_command commands[] = {
    {0x15, 0x15, 2, VP_TOPIC_WINDOW, "Set Column Address", {
        {"start", 1, 0x7F, VP_REG_FIRST_COLUMN, .max = 119}, {"end", 2, 0x7F, VP_REG_LAST_COLUMN, .max = 119}}, vp_set_column},
    {0x75, 0x75, 2, VP_TOPIC_WINDOW, "Set Row Address", {
        {"start", 1, 0x7F, VP_REG_FIRST_LINE}, {"end", 2, 0x7F, VP_REG_LAST_LINE}}, vp_set_line},
    {0x5C, 0x5C, 0, VP_TOPIC_CONTROL, "Write RAM", .opens_ram = VP_RAM_WRITE},
    {0x5D, 0x5D, 0, VP_TOPIC_CONTROL, "Read RAM", .opens_ram = VP_RAM_READ},
    {0x00, 0x00, 0, VP_TOPIC_TONE, "Enable Gray Scale Table", {{0}}, enable_table},
    {0xA0, 0xA0, 2, VP_TOPIC_LAYOUT, "Set Re-map and Dual COM Line Mode", {
        {"increment", 1, 0x01, VP_REG_MODE, "horizontal|vertical"}, {"column remap", 1, 0x02, VP_REG_SEG_REMAP, VP_OFF_ON},
        {"nibble remap", 1, 0x04, VP_REG_NIBBLE_REMAP, VP_OFF_ON}, {"COM remap", 1, 0x10, VP_REG_COM_REMAP, VP_OFF_ON},
        {"COM split", 1, 0x20, VP_REG_PIN_SPLIT, VP_OFF_ON}, {"dual COM", 2, 0x10, REG_DUAL_COM, VP_OFF_ON}}},
    {0xA1, 0xA1, 1, VP_TOPIC_LAYOUT, "Set Display Start Line", {{"line", 1, 0x7F, VP_REG_START_LINE}}},
    {0xA2, 0xA2, 1, VP_TOPIC_LAYOUT, "Set Display Offset", {{"offset", 1, 0x7F, VP_REG_OFFSET}}},
    {0xA4, 0xA7, 0, VP_TOPIC_LAYOUT, "Set Display Mode", {
        {"mode", 0, 0x03, REG_DISPLAY_MODE, "all off|all on|normal|inverse"}}, set_display_mode},
    {0xA8, 0xA8, 2, VP_TOPIC_LAYOUT, "Enable Partial Display", {
        {"first row", 1, 0x7F, REG_PARTIAL_FIRST}, {"last row", 2, 0x7F, REG_PARTIAL_LAST}}, begin_partial},
    {0xA9, 0xA9, 0, VP_TOPIC_LAYOUT, "Exit Partial Display", {{0}}, end_partial},
    {0xAB, 0xAB, 1, VP_TOPIC_ANALOG, "Function Selection", {{"regulator", 1, 0x01, REG_REGULATOR, VP_OFF_ON}}},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Set Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, VP_OFF_ON}}},
    {0xB1, 0xB1, 1, VP_TOPIC_ANALOG, "Set Phase Length", {
        {"first phase", 1, 0x0F, VP_REG_PHASE_1, .min = 2}, {"second phase", 1, 0xF0, VP_REG_PHASE_2, .min = 3}}},
    {0xB3, 0xB3, 1, VP_TOPIC_ANALOG, "Set Front Clock Divider", {
        {"divider", 1, 0x0F, REG_DIVIDER_POWER, "1|2|4|8|16|32|64|128|256|512|1024", .max = 10},
        {"oscillator", 1, 0xF0, VP_REG_OSCILLATOR}}},
    {0xB4, 0xB4, 2, VP_TOPIC_ANALOG, "Display Enhancement A", {
        {"VSL", 1, 0x02, REG_INTERNAL_VSL, "external|internal"}, {"low greys", 2, 0xF8, REG_LOW_GREYS}}},
    {0xB5, 0xB5, 1, VP_TOPIC_ANALOG, "Set GPIO", {{"pins", 1, 0x0F, REG_GPIO}}},
    {0xB6, 0xB6, 1, VP_TOPIC_ANALOG, "Set Second Pre-charge Period", {{"clocks", 1, 0x0F, REG_SECOND_PRECHARGE}}},
    {0xB8, 0xB8, 15, VP_TOPIC_TONE, "Set Gray Scale Table", {{"pulse widths", 1, 0xFF, REG_NEW_PULSES, .max = 180, .repeat = 15}}},
    {0xB9, 0xB9, 0, VP_TOPIC_TONE, "Select Default Linear Gray Scale Table", {{0}}, load_linear_table},
    {0xBB, 0xBB, 1, VP_TOPIC_ANALOG, "Set Pre-charge Voltage", {{"level", 1, 0x1F, REG_PRECHARGE_VOLTAGE}}},
    {0xBE, 0xBE, 1, VP_TOPIC_ANALOG, "Set VCOMH", {{"level", 1, 0x07, REG_VCOMH}}},
    {0xC1, 0xC1, 1, VP_TOPIC_TONE, "Set Contrast Current", {{"contrast", 1, 0xFF, VP_REG_CONTRAST}}},
    {0xC7, 0xC7, 1, VP_TOPIC_TONE, "Master Contrast Current Control", {{"sixteenths", 1, 0x0F, REG_MASTER_CURRENT, .bias = 1}}},
    {0xCA, 0xCA, 1, VP_TOPIC_LAYOUT, "Set MUX Ratio", {
        {"rows", 1, 0x7F, VP_REG_MUX, .min = 15, .bias = 1, .ignores_bad = true}}},
    {0xD1, 0xD1, 2, VP_TOPIC_ANALOG, "Display Enhancement B", {{"mode", 1, 0x30, REG_ENHANCEMENT}}},
    {0xFD, 0xFD, 1, VP_TOPIC_CONTROL, "Set Command Lock", {{"lock", 1, 0x04, VP_REG_LOCKED, VP_OFF_ON}}},
    {0},
};
/* clang-format on */

static vp_scan_step scan(const vp_chip *chip, int step)
{
    const uint8_t *reg = chip->reg;
    /* Unverified: the partial display counts scan steps, and not RAM rows. */
    bool dark = reg[REG_PARTIAL] && (step < reg[REG_PARTIAL_FIRST] || step > reg[REG_PARTIAL_LAST]);
    int row = dark ? VP_NOT_SCANNED : (step + reg[VP_REG_START_LINE]) % ROWS;
    int pad = vp_solomon_pad(chip, vp_solomon_com_line(chip, step), ROWS);
    return reg[REG_DUAL_COM] ? (vp_scan_step){row, pad % (ROWS / 2), pad % (ROWS / 2) + ROWS / 2}
                             : (vp_scan_step){row, pad};
}

static int clocks_per_row(const vp_chip *chip)
{
    const uint8_t *reg = chip->reg;
    return 2 * reg[VP_REG_PHASE_1] + 1 + reg[VP_REG_PHASE_2] + 10 + reg[REG_PULSES + VP_FULL - 1];
}

static vp_timing timing(const vp_chip *chip)
{
    /* Unverified: each oscillator step adds 5 %. */
    double oscillator_hz = 1.94e6 * (0.75 + 0.05 * chip->reg[VP_REG_OSCILLATOR]);
    return vp_solomon_timing(chip, oscillator_hz / (1 << chip->reg[REG_DIVIDER_POWER]),
                             clocks_per_row(chip));
}

static void tones(const vp_chip *chip, float *light)
{
    /* Unverified: light follows the current, and the share of a row's time that the pulse takes. */
    const float share_at_reset = 112.0f / 138;
    float current =
        (float)(chip->reg[VP_REG_CONTRAST] * (chip->reg[REG_MASTER_CURRENT] + 1)) / (255 * 16);
    float per_clock =
        vp_solomon_light(chip, current, USUAL_ROWS) / share_at_reset / (float)clocks_per_row(chip);
    for (int level = 1; level <= VP_FULL; level++)
        light[level] = per_clock * (float)chip->reg[REG_PULSES + level - 1];
}

static vp_unmet_demand unmet_demand(const vp_chip *chip)
{
    bool waits = memcmp(chip->reg + REG_PULSES, chip->reg + REG_NEW_PULSES, VP_FULL) != 0;
    return (vp_unmet_demand){waits ? REG_NEW_PULSES : VP_REG_NONE,
                             "the grey table of B8 is never enabled, so the greys do not change",
                             "send the command 00 after the table"};
}

const vp_controller vp_ssd1322 = {
    .name = "SSD1322",
    .usual_panel = "ssd1322-256x64",
    .format = &format,
    .segs = 480,
    .coms = ROWS,
    .columns = 240,
    .lines = ROWS,
    .column_mask = 255,
    .line_mask = 127,
    .stores_byte_pairs = true,
    .argument_dc = VP_DATA,
    .max_spi_hz = 10000000,
    .max_three_wire_hz = 10000000,
    .min_reset = 3 * VP_US,
    .tables = {{commands}},
    .reset = "15 00 77 75 00 7F A0 00 01 A6 AB 01 B1 74 B3 50 B4 A2 B5 B5 0A B6 08 B9 BB 17 BE 04 "
             "C1 7F C7 0F CA 7F D1 A2 20 FD 12",
    .power_up = "FD 12 AE B3 91 CA 3F A0 14 11 AB 01 B4 A0 FD C1 FF C7 0F B9 B1 E2 BB 1F B6 08 "
                "BE 07 A6 A9",
    .scan_steps = vp_solomon_scan_steps,
    .scan = scan,
    .timing = timing,
    .tones = tones,
    .unmet_demand = unmet_demand,
};
