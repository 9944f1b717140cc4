/* Solomon Systech SSD1309: an SSD1306 without a charge pump, fade or zoom, and with longer scroll
 * commands. Datasheet rev 1.1. */
#include "controllers/ssd1306.h"

enum { REG_VCOMH = VP_REG_OWN, REG_GPIO };

#define INTERVALS "5 frames|64 frames|128 frames|256 frames|2 frames|3 frames|4 frames|1 frame"
static const int frames_per_step[] = {5, 64, 128, 256, 2, 3, 4, 1};

static void set_column_scroll(vp_chip *chip, const uint8_t *values)
{
    vp_ssd1306_set_column_scroll(chip, values, frames_per_step[values[2]]);
}

static void set_diagonal_scroll(vp_chip *chip, const uint8_t *values)
{
    vp_ssd1306_set_diagonal_scroll(chip, values, frames_per_step[values[2]]);
}

/* Unverified: the mask of the scroll columns, and that 2C and 2D wrap or clear as on the SSD1306.
 */
/* clang-format off */
static const vp_command commands[] = {
    {0x26, 0x27, 7, VP_TOPIC_SCROLL, "Continuous Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "right|left"}, {"start page", 2, 0x07},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x07},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}}, set_column_scroll},
    {0x29, 0x2A, 7, VP_TOPIC_SCROLL, "Continuous Vertical and Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "left|right"}, {"start page", 2, 0x07},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x07},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}, {"rows a step", 5, 0x3F},
        {"column movement", 1, 0x01, .labels = VP_OFF_ON}}, set_diagonal_scroll},
    {0x2C, 0x2D, 7, VP_TOPIC_SHIFT, "Content Scroll", {
        {"direction", 0, 0x01, .labels = "right|left"}, {"start page", 2, 0x07},
        {"wrap", 3, 0x01, .labels = "on|off"}, {"end page", 4, 0x07},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}}, vp_ssd1306_shift_content},
    {0xDB, 0xDB, 1, VP_TOPIC_ANALOG, "Set VCOMH Deselect Level", {{"level", 1, 0x3C, REG_VCOMH}}},
    {0xDC, 0xDC, 1, VP_TOPIC_ANALOG, "Set GPIO", {{"pin", 1, 0x03, REG_GPIO, "floating|input|low|high"}}},
    {0xFD, 0xFD, 1, VP_TOPIC_CONTROL, "Set Command Lock", {{"lock", 1, 0x04, VP_REG_LOCKED, VP_OFF_ON}}},
    {0},
};
/* clang-format on */

static vp_timing timing(const vp_chip *chip)
{
    return vp_ssd1306_timing(chip, 450.0 / 351, 65); /* Unverified for other steps than 7. */
}

const vp_controller vp_ssd1309 = {
    .name = "SSD1309",
    .usual_panel = "ssd1309-128x64",
    VP_SSD1306_FAMILY,
    .tables = {{vp_ssd1306_layout_commands, commands, vp_solomon_commands,
                vp_solomon_scroll_commands}},
    .reset = "20 02 21 00 7F 22 00 07 81 7F A3 00 40 A8 3F D5 70 D9 22 DA 12 DB 34 DC 02 FD 12",
    .power_up = "FD 12 AE 2E D5 A0 D9 F1 DB 34 81 CF A4 A6",
    .habits = "D5 A0|D9 D3|81 6F|DB 34|FD 12|8D",
    .timing = timing,
    .tones = vp_solomon_one_bit_tones,
};
