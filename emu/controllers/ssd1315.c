/* Solomon Systech SSD1315: the SSD1306's successor, with other scroll intervals and a longer
 * diagonal scroll command. Datasheet rev 1.1 and its command appendix. */
#include "controllers/ssd1306.h"

enum { REG_VCOMH = VP_REG_OWN };

#define INTERVALS "6 frames|32 frames|64 frames|128 frames|3 frames|4 frames|5 frames|2 frames"
static const int frames_per_step[] = {6, 32, 64, 128, 3, 4, 5, 2};

static void set_column_scroll(vp_chip *chip, const uint8_t *values)
{
    vp_ssd1306_set_column_scroll(chip, values, frames_per_step[values[2]]);
}

static void set_diagonal_scroll(vp_chip *chip, const uint8_t *values)
{
    vp_ssd1306_set_diagonal_scroll(chip, values, frames_per_step[values[2]]);
}

/* clang-format off */
static const vp_command commands[] = {
    {0x26, 0x27, 6, VP_TOPIC_SCROLL, "Continuous Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "right|left"}, {"start page", 2, 0x07},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x07},
        {"start column", 5, 0x7F}, {"end column", 6, 0x7F}}, set_column_scroll},
    {0x29, 0x2A, 7, VP_TOPIC_SCROLL, "Continuous Vertical and Horizontal Scroll Setup", {
        {"direction", 0, 0x01, .labels = "left|right"}, {"start page", 2, 0x07},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x07},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}, {"rows a step", 5, 0x3F},
        {"column movement", 1, 0x01, .labels = VP_OFF_ON}}, set_diagonal_scroll},
    {0xDB, 0xDB, 1, VP_TOPIC_ANALOG, "Set VCOMH Select Level", {{"level", 1, 0x30, REG_VCOMH}}},
    {0},
};
/* clang-format on */

static vp_timing timing(const vp_chip *chip)
{
    return vp_ssd1306_timing(chip, 688.0 / 370, 99); /* Unverified for other steps than 8. */
}

const vp_controller vp_ssd1315 = {
    .name = "SSD1315",
    .usual_panel = "ssd1315-128x64",
    VP_SSD1306_FAMILY,
    .tables = {{vp_ssd1306_layout_commands, commands, vp_solomon_commands,
                vp_ssd1306_feature_commands, vp_solomon_scroll_commands}},
    .reset = "20 02 21 00 7F 22 00 07 81 7F 8D 10 A3 00 40 A8 3F AD 00 D5 80 D9 22 DA 12 DB 20",
    .power_up = "AE 2E D5 90 D9 22 DB 30 81 CF A4 A6 AD 10 8D 14",
    .timing = timing,
    .darkness = vp_ssd1306_darkness,
    .tones = vp_ssd1306_tones,
};
