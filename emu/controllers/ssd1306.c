/* Solomon Systech SSD1306: 128 x 64, one bit per pixel. Datasheet rev 1.5. 2C, 2D and AD follow the
 * SSD1315's datasheet, because chips sold as SSD1306 obey them. */
#include "controllers/ssd1306.h"

#include "controllers/timing.h"

enum { REG_VCOMH = VP_REG_OWN, REG_IREF_CURRENT, ROWS = 64, LAST_COLUMN = 127 };

#define INTERVALS "5 frames|64 frames|128 frames|256 frames|3 frames|4 frames|25 frames|2 frames"
static const int frames_per_step[] = {5, 64, 128, 256, 3, 4, 25, 2};

static vp_area scroll_area(const uint8_t *values)
{
    /* A start column above the end does not stop a real chip. Unverified: all columns move. */
    return values[4] <= values[5] ? (vp_area){values[1], values[3], values[4], values[5]}
                                  : (vp_area){values[1], values[3], 0, LAST_COLUMN};
}

void vp_ssd1306_set_column_scroll(vp_chip *chip, const uint8_t *values, int frames)
{
    vp_solomon_set_scroll(chip, values[0] ? -1 : 1, scroll_area(values), frames, 0);
}

void vp_ssd1306_set_diagonal_scroll(vp_chip *chip, const uint8_t *values, int frames)
{
    int direction = values[0] ? 1 : -1;
    vp_solomon_set_scroll(chip, values[7] ? direction : 0, scroll_area(values), frames, values[6]);
}

void vp_ssd1306_shift_content(vp_chip *chip, const uint8_t *values)
{
    vp_ram_shift(chip, scroll_area(values), values[0] ? -1 : 1, !values[2]);
}

static void set_column_scroll(vp_chip *chip, const uint8_t *values)
{
    /* The datasheet calls the last two arguments dummies, but real chips use them as columns. */
    vp_ssd1306_set_column_scroll(chip, values, frames_per_step[values[2]]);
}

static void set_diagonal_scroll(vp_chip *chip, const uint8_t *values)
{
    vp_area area = {values[1], values[3], 0, LAST_COLUMN};
    vp_solomon_set_scroll(chip, values[0] ? 1 : -1, area, frames_per_step[values[2]], values[4]);
}

static void start_fade(vp_chip *chip, const uint8_t *values)
{
    chip->fade_start = chip->frames;
}

/* The datasheet allows 00-1F and B0-B7 in page mode only, but real chips take them in every mode.
 * Unverified: 21 and 22 also act in page mode; mode 3 leaves the mode as it was; a multiplex below
 * 16 is used as given; 18-1F lose their top bit. */
/* clang-format off */
const vp_command vp_ssd1306_layout_commands[] = {
    {0x10, 0x1F, 0, VP_TOPIC_POINTER, "Set Higher Column Address", {{"nibble", 0, 0x0F, .max = 7}}, vp_set_column_high},
    {0x20, 0x20, 1, VP_TOPIC_LAYOUT, "Set Memory Addressing Mode", {
        {"mode", 1, 0x03, VP_REG_MODE, "horizontal|vertical|page", .max = 2, .ignores_bad = true}}},
    {0x21, 0x21, 2, VP_TOPIC_WINDOW, "Set Column Address", {
        {"start", 1, 0x7F, VP_REG_FIRST_COLUMN}, {"end", 2, 0x7F, VP_REG_LAST_COLUMN}}, vp_set_column},
    {0x22, 0x22, 2, VP_TOPIC_WINDOW, "Set Page Address", {
        {"start", 1, 0x07, VP_REG_FIRST_LINE}, {"end", 2, 0x07, VP_REG_LAST_LINE}}, vp_set_line},
    {0xA3, 0xA3, 2, VP_TOPIC_SCROLL, "Set Vertical Scroll Area", {
        {"fixed rows", 1, 0x3F, VP_REG_FIXED_ROWS}, {"scrolling rows", 2, 0x7F, VP_REG_SCROLL_ROWS, .max = 64}}},
    {0xA8, 0xA8, 1, VP_TOPIC_LAYOUT, "Set Multiplex Ratio", {{"rows", 1, 0x3F, VP_REG_MUX, .min = 15, .bias = 1}}},
    {0},
};

const vp_command vp_ssd1306_feature_commands[] = {
    {0x23, 0x23, 1, VP_TOPIC_TONE, "Set Fade Out and Blinking", {
        {"mode", 1, 0x30, VP_REG_FADE_MODE, "off|undefined|fade out|blink"},
        {"interval", 1, 0x0F, VP_REG_FADE_INTERVAL}}, start_fade},
    {0x2C, 0x2D, 6, VP_TOPIC_SHIFT, "Content Scroll", {
        {"direction", 0, 0x01, .labels = "right|left"}, {"start page", 2, 0x07},
        {"wrap", 3, 0x01, .labels = "on|off"}, {"end page", 4, 0x07},
        {"start column", 5, 0x7F}, {"end column", 6, 0x7F}}, vp_ssd1306_shift_content},
    {0x8D, 0x8D, 1, VP_TOPIC_POWER, "Charge Pump Setting", {{"pump", 1, 0x04, VP_REG_SUPPLY, VP_OFF_ON}}},
    {0xAD, 0xAD, 1, VP_TOPIC_TONE, "Internal IREF Setting", {
        {"reference", 1, 0x10, VP_REG_IREF, "external|internal"}, {"current", 1, 0x20, REG_IREF_CURRENT, "19 uA|30 uA"}}},
    {0xD6, 0xD6, 1, VP_TOPIC_LAYOUT, "Set Zoom In", {{"zoom", 1, 0x01, VP_REG_ZOOM, VP_OFF_ON}}},
    {0},
};

static const vp_command scroll_commands[] = {
    {0x26, 0x27, 6, VP_TOPIC_SCROLL, "Continuous Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "right|left"}, {"start page", 2, 0x07},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x07},
        {"start column", 5, 0x7F}, {"end column", 6, 0x7F}}, set_column_scroll},
    {0x29, 0x2A, 5, VP_TOPIC_SCROLL, "Continuous Vertical and Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "left|right"}, {"start page", 2, 0x07},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x07},
        {"rows a step", 5, 0x3F}}, set_diagonal_scroll},
    {0},
};
/* clang-format on */

vp_scan_step vp_ssd1306_scan(const vp_chip *chip, int step)
{
    /* Unverified: the start line acts inside the vertical scroll area only. */
    int shift = chip->reg[VP_REG_START_LINE] + chip->scroll.row_position;
    int row = vp_solomon_area_row(chip, step >> chip->reg[VP_REG_ZOOM], shift);
    return (vp_scan_step){row % ROWS, vp_solomon_pad(chip, vp_solomon_com_line(chip, step), ROWS)};
}

vp_timing vp_ssd1306_timing(const vp_chip *chip, double speed, int drive_clocks)
{
    /* Read from figure 10-7. */
    static const int kilohertz[] = {270, 280, 290, 298, 313, 325, 337, 351,
                                    370, 390, 409, 430, 451, 476, 504, 535};
    return vp_solomon_timing(chip, kilohertz[chip->reg[VP_REG_OSCILLATOR]] * 1e3 * speed,
                             chip->reg[VP_REG_PHASE_1] + chip->reg[VP_REG_PHASE_2] + drive_clocks);
}

static vp_timing timing(const vp_chip *chip)
{
    return vp_ssd1306_timing(chip, 1, 50);
}

vp_darkness vp_ssd1306_darkness(const vp_chip *chip)
{
    return vp_chip_fade(chip) == VP_FADE_STEPS ? VP_DARK_FADED : vp_solomon_darkness(chip);
}

void vp_ssd1306_tones(const vp_chip *chip, float *light)
{
    /* On real modules DB 00 dims every contrast, and with DB 40 a low contrast hardly dims.
     * Unverified: the amounts. */
    float current = (float)chip->reg[VP_REG_CONTRAST] / 255;
    if (chip->reg[REG_VCOMH] >= 4)
        current = 0.6f + 0.4f * current;
    float unfaded = 1 - (float)vp_chip_fade(chip) / VP_FADE_STEPS;
    light[VP_FULL] = vp_solomon_light(chip, current, ROWS) * unfaded * unfaded *
                     (chip->reg[REG_VCOMH] ? 1 : 0.6f);
}

const vp_controller vp_ssd1306 = {
    .name = "SSD1306",
    .usual_panel = "ssd1306-128x64",
    VP_SSD1306_FAMILY,
    .tables = {{vp_ssd1306_layout_commands, vp_ssd1306_feature_commands, scroll_commands,
                vp_solomon_commands, vp_solomon_scroll_commands}},
    .reset = "20 02 21 00 7F 22 00 07 81 7F 8D 10 A3 00 40 A8 3F AD 00 D5 80 D9 22 DA 12 DB 20",
    .power_up = "AE 2E D5 80 D9 F1 DB 20 81 CF A4 A6 8D 14",
    .timing = timing,
    .darkness = vp_ssd1306_darkness,
    .tones = vp_ssd1306_tones,
};
