/* Solomon Systech SSD1325: 128 x 80, 16 grey levels, two pixels per byte, with drawing commands.
 * Datasheet rev 2.3. */
#include "base/memory.h"
#include "controllers/solomon.h"

enum {
    REG_DISPLAY_MODE = VP_REG_OWN,
    REG_FILL,
    REG_WRAP,
    REG_INVERT_COPY,
    REG_CURRENT_RANGE,
    REG_INTERNAL_SUPPLY,
    REG_COMPENSATION,
    REG_COMPENSATION_LEVEL,
    REG_ROW_PERIOD,
    REG_PRECHARGE_VOLTAGE,
    REG_VCOMH,
    REG_VSL,
    REG_GREY_TABLE, /* 8 bytes: level 1, then two levels in each byte */
    ROWS = 80,
    COLUMNS = 64,
    USUAL_ROWS = 64
};

static vp_area corners(const uint8_t *values)
{
    return (vp_area){values[1], values[3], values[0], values[2]};
}

/* Unverified: both remaps apply as for data; the pointer stays; drawing takes no time. */
static void draw_rectangle(vp_chip *chip, const uint8_t *values)
{
    vp_area area = corners(values);
    for (int row = area.first_line; row <= area.last_line && row < ROWS; row++)
        for (int column = area.first_column; column <= area.last_column; column++) {
            bool inside = row > area.first_line && row < area.last_line &&
                          column > area.first_column && column < area.last_column;
            if (inside && !chip->reg[REG_FILL])
                continue;
            int cell = vp_ram_cell(chip, column, row);
            chip->ram.cells[cell] = vp_ram_remap_byte(chip, values[4]);
            chip->ram.written[cell] = 0xFF;
        }
}

static vp_area copy_target(const uint8_t *values)
{
    return (vp_area){values[5], (uint8_t)VP_MAX(values[5] + values[3] - values[1], 0), values[4],
                     (uint8_t)VP_MAX(values[4] + values[2] - values[0], 0)};
}

/* Unverified: the source is read before anything is written; what lands outside RAM is lost. */
static void copy_rectangle(vp_chip *chip, const uint8_t *values)
{
    uint8_t cells[ROWS * COLUMNS], written[ROWS * COLUMNS];
    vp_area from = corners(values);
    for (int cell = 0; cell < ROWS * COLUMNS; cell++) {
        cells[cell] = chip->ram.cells[cell] ^ (chip->reg[REG_INVERT_COPY] ? 0xFF : 0);
        written[cell] = chip->ram.written[cell];
    }
    for (int row = from.first_line; row <= from.last_line && row < ROWS; row++)
        for (int column = from.first_column; column <= from.last_column; column++) {
            int to_row = values[5] + row - from.first_line;
            int to_column = values[4] + column - from.first_column;
            if (to_row >= ROWS || (to_column >= COLUMNS && !chip->reg[REG_WRAP]))
                continue;
            int source = vp_ram_cell(chip, column, row);
            int target = vp_ram_cell(chip, to_column % COLUMNS, to_row);
            chip->ram.cells[target] = cells[source];
            chip->ram.written[target] = written[source];
        }
}

/* Unverified: a step rotates RAM itself, from row 0 on, towards higher SEG numbers. */
static void set_scroll(vp_chip *chip, const uint8_t *values)
{
    static const int frames_per_step[] = {12, 64, 128, 256};
    vp_area area = {0, (uint8_t)VP_MAX(values[1] - 1, 0), 0, COLUMNS - 1};
    vp_solomon_set_scroll(chip, 2 * values[0], area, frames_per_step[values[2]], 0);
}

static void set_scrolling(vp_chip *chip, const uint8_t *values)
{
    chip->scroll.running = values[0] && chip->scroll.configured && chip->reg[REG_WRAP];
    chip->scroll.elapsed = 0;
}

/* Unverified: a multiplex out of range keeps the old value; the glass also lights without AD 02. */
/* clang-format off */
static const vp_command commands[] = {
    {0x15, 0x15, 2, VP_TOPIC_WINDOW, "Set Column Address", {
        {"start", 1, 0x3F, VP_REG_FIRST_COLUMN}, {"end", 2, 0x3F, VP_REG_LAST_COLUMN}}, vp_set_column},
    {0x75, 0x75, 2, VP_TOPIC_WINDOW, "Set Row Address", {
        {"start", 1, 0x7F, VP_REG_FIRST_LINE, .max = 79}, {"end", 2, 0x7F, VP_REG_LAST_LINE, .max = 79}}, vp_set_line},
    {0x23, 0x23, 1, VP_TOPIC_CONTROL, "Graphic Acceleration Options", {
        {"fill", 1, 0x01, REG_FILL, VP_OFF_ON}, {"wrap", 1, 0x02, REG_WRAP, VP_OFF_ON},
        {"invert copies", 1, 0x10, REG_INVERT_COPY, VP_OFF_ON}}},
    {0x24, 0x24, 5, VP_TOPIC_DRAW, "Draw Rectangle", {
        {"first column", 1, 0x3F}, {"first row", 2, 0x7F, .max = 79}, {"last column", 3, 0x3F},
        {"last row", 4, 0x7F, .max = 79}, {"pattern", 5, 0xFF, .is_pixels = true}}, draw_rectangle, .area = corners},
    {0x25, 0x25, 6, VP_TOPIC_DRAW, "Copy", {
        {"first column", 1, 0x3F}, {"first row", 2, 0x7F, .max = 79}, {"last column", 3, 0x3F},
        {"last row", 4, 0x7F, .max = 79}, {"to column", 5, 0x3F}, {"to row", 6, 0x7F, .max = 79}},
        copy_rectangle, .area = copy_target},
    {0x26, 0x26, 3, VP_TOPIC_SCROLL, "Horizontal Scroll Setup", {
        {"columns a step", 1, 0x3F}, {"rows", 2, 0x7F, .min = 2, .max = 80},
        {"step every", 3, 0x03, .labels = "12 frames|64 frames|128 frames|256 frames"}}, set_scroll},
    {0x2E, 0x2F, 0, VP_TOPIC_SCROLL, "Stop/Start Moving", {{"scroll", 0, 0x01, .labels = VP_OFF_ON}}, set_scrolling},
    {0x81, 0x81, 1, VP_TOPIC_TONE, "Set Contrast Current", {{"contrast", 1, 0x7F, VP_REG_CONTRAST}}},
    {0x84, 0x86, 0, VP_TOPIC_TONE, "Set Current Range", {{"range", 0, 0x03, REG_CURRENT_RANGE, "quarter|half|full", .max = 2}}},
    {0xA0, 0xA0, 1, VP_TOPIC_LAYOUT, "Set Re-map", {
        {"column remap", 1, 0x01, VP_REG_SEG_REMAP, VP_OFF_ON}, {"nibble remap", 1, 0x02, VP_REG_NIBBLE_REMAP, VP_OFF_ON},
        {"increment", 1, 0x04, VP_REG_MODE, "horizontal|vertical"}, {"COM remap", 1, 0x10, VP_REG_COM_REMAP, VP_OFF_ON},
        {"COM split", 1, 0x40, VP_REG_PIN_SPLIT, VP_OFF_ON}}},
    {0xA1, 0xA1, 1, VP_TOPIC_LAYOUT, "Set Display Start Line", {{"line", 1, 0x7F, VP_REG_START_LINE, .max = 79}}},
    {0xA2, 0xA2, 1, VP_TOPIC_LAYOUT, "Set Display Offset", {{"offset", 1, 0x7F, VP_REG_OFFSET, .max = 79}}},
    {0xA4, 0xA7, 0, VP_TOPIC_LAYOUT, "Set Display Mode", {
        {"mode", 0, 0x03, REG_DISPLAY_MODE, "normal|all on|all off|inverse"}}, vp_solomon_set_display_mode},
    {0xA8, 0xA8, 1, VP_TOPIC_LAYOUT, "Set Multiplex Ratio", {
        {"rows", 1, 0x7F, VP_REG_MUX, .min = 15, .max = 79, .bias = 1, .ignores_bad = true}}},
    {0xAD, 0xAD, 1, VP_TOPIC_ANALOG, "Set Master Configuration", {{"supply", 1, 0x01, REG_INTERNAL_SUPPLY, "external|reserved"}}},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Set Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, VP_OFF_ON}}},
    {0xB0, 0xB0, 1, VP_TOPIC_ANALOG, "Set Pre-charge Compensation Enable", {{"compensation", 1, 0x20, REG_COMPENSATION, VP_OFF_ON}}},
    {0xB1, 0xB1, 1, VP_TOPIC_ANALOG, "Set Phase Length", {
        {"first phase", 1, 0x0F, VP_REG_PHASE_1, .min = 1}, {"second phase", 1, 0xF0, VP_REG_PHASE_2, .min = 1}}},
    {0xB2, 0xB2, 1, VP_TOPIC_ANALOG, "Set Row Period", {{"clocks", 1, 0xFF, REG_ROW_PERIOD, .min = 2}}},
    {0xB3, 0xB3, 1, VP_TOPIC_ANALOG, "Set Display Clock", {
        {"divider", 1, 0x0F, VP_REG_DIVIDER, .bias = 1}, {"oscillator", 1, 0xF0, VP_REG_OSCILLATOR}}},
    {0xB4, 0xB4, 1, VP_TOPIC_ANALOG, "Set Pre-charge Compensation Level", {{"level", 1, 0x07, REG_COMPENSATION_LEVEL}}},
    {0xB8, 0xB8, 8, VP_TOPIC_TONE, "Set Gray Scale Table", {{"steps", 1, 0x77, REG_GREY_TABLE, .repeat = 8}}},
    {0xBC, 0xBC, 1, VP_TOPIC_ANALOG, "Set Pre-charge Voltage", {{"level", 1, 0xFF, REG_PRECHARGE_VOLTAGE}}},
    {0xBE, 0xBE, 1, VP_TOPIC_ANALOG, "Set VCOMH Voltage", {{"level", 1, 0x1F, REG_VCOMH}}},
    {0xBF, 0xBF, 1, VP_TOPIC_ANALOG, "Set Segment Low Voltage", {{"level", 1, 0x0F, REG_VSL}}},
    {0xE3, 0xE3, 0, VP_TOPIC_CONTROL, "NOP"},
    {0},
};
/* clang-format on */

static vp_scan_step scan(const vp_chip *chip, int step)
{
    /* Unverified: the COM remap mirrors over all 80 lines, however many are scanned. Only this
     * rule fits both orientations of the Pictiva glass. */
    int offset = chip->reg[VP_REG_OFFSET] % ROWS;
    int line = chip->reg[VP_REG_COM_REMAP] ? ROWS - 1 - step + offset : ROWS + step - offset;
    return (vp_scan_step){(step + chip->reg[VP_REG_START_LINE]) % ROWS,
                          vp_solomon_pad(chip, line % ROWS, ROWS)};
}

static int clocks_per_row(const vp_chip *chip)
{
    return VP_MAX(chip->reg[REG_ROW_PERIOD], 2);
}

static vp_timing timing(const vp_chip *chip)
{
    double oscillator_hz = 630e3 * (0.8 + 0.05 * chip->reg[VP_REG_OSCILLATOR]);
    return vp_solomon_timing(chip, oscillator_hz, clocks_per_row(chip));
}

static void tones(const vp_chip *chip, float *light)
{
    /* Unverified: light follows the current, and the share of a row's time that the pulse takes. */
    const float share_at_reset = 29.0f / 37;
    float current = (float)(chip->reg[VP_REG_CONTRAST] << chip->reg[REG_CURRENT_RANGE]) / (127 * 4);
    float per_clock =
        vp_solomon_light(chip, current, USUAL_ROWS) / share_at_reset / (float)clocks_per_row(chip);
    for (int level = 1, pulse = -1; level <= VP_FULL; level++) {
        int shift = level > 1 && level % 2 ? 4 : 0;
        pulse += 1 + (chip->reg[REG_GREY_TABLE + level / 2] >> shift & 7);
        light[level] = per_clock * (float)pulse;
    }
}

static vp_unmet_demand unmet_demand(const vp_chip *chip)
{
    return (vp_unmet_demand){chip->reg[REG_INTERNAL_SUPPLY] ? REG_INTERNAL_SUPPLY : VP_REG_NONE,
                             "the external supply is not selected; the model lights the glass, but "
                             "the datasheet requires it",
                             "send AD 02 before AF"};
}

const vp_controller vp_ssd1325 = {
    .name = "SSD1325",
    .usual_panel = "ssd1325-128x64",
    .format = &vp_nibble_format,
    .segs = 2 * COLUMNS,
    .coms = ROWS,
    .columns = COLUMNS,
    .lines = ROWS,
    .column_mask = 63,
    .line_mask = 127,
    .max_spi_hz = 4000000,
    .max_three_wire_hz = 4000000,
    .min_reset = 3 * VP_US,
    .tables = {{commands}},
    .reset = "15 00 3F 75 00 4F 23 01 81 40 A8 4F AD 03 B0 08 B1 53 B2 25 B3 41 "
             "B8 01 11 11 11 11 11 11 11 BC 18 BE 11 BF 0E",
    .power_up = "AE 2E B3 91 AD 02 86 81 7F B8 01 11 22 32 43 54 65 76 B2 51 B1 55 B4 03 B0 28 "
                "BE 1C BF 0E A4",
    .scan_steps = vp_solomon_scan_steps,
    .scan = scan,
    .timing = timing,
    .tones = tones,
    .status = vp_solomon_status,
    .unmet_demand = unmet_demand,
};
