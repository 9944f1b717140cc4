#include "controllers/solomon.h"

#include "base/memory.h"

#include <math.h>

static void set_scrolling(vp_chip *chip, const uint8_t *values)
{
    chip->scroll.running = values[0] && chip->scroll.configured;
    chip->scroll.elapsed = 0;
    chip->scroll.row_position = 0; /* Unverified: both commands undo the vertical part. */
}

/* clang-format off */
const vp_command vp_solomon_commands[] = {
    {0x00, 0x0F, 0, VP_TOPIC_POINTER, "Set Lower Column Address", {{"nibble", 0, 0x0F}}, vp_set_column_low},
    {0x40, 0x7F, 0, VP_TOPIC_LAYOUT, "Set Display Start Line", {{"line", 0, 0x3F, VP_REG_START_LINE}}},
    {0x81, 0x81, 1, VP_TOPIC_TONE, "Set Contrast Control", {{"contrast", 1, 0xFF, VP_REG_CONTRAST}}},
    {0xA0, 0xA1, 0, VP_TOPIC_LAYOUT, "Set Segment Re-map", {{"remap", 0, 0x01, VP_REG_SEG_REMAP, VP_OFF_ON}}},
    {0xA4, 0xA5, 0, VP_TOPIC_LAYOUT, "Entire Display ON", {{"show", 0, 0x01, VP_REG_ALL_ON, "RAM|all lit"}}},
    {0xA6, 0xA7, 0, VP_TOPIC_LAYOUT, "Set Normal/Inverse Display", {{"inverse", 0, 0x01, VP_REG_INVERSE, VP_OFF_ON}}},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Set Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, VP_OFF_ON}}},
    {0xB0, 0xB7, 0, VP_TOPIC_POINTER, "Set Page Start Address", {{"page", 0, 0x07}}, vp_set_line},
    {0xC0, 0xC0, 0, VP_TOPIC_LAYOUT, "Set COM Output Scan Direction", {{"scan", 0, 0x08, VP_REG_COM_REMAP, "normal|remapped"}}},
    {0xC8, 0xC8, 0, VP_TOPIC_LAYOUT, "Set COM Output Scan Direction", {{"scan", 0, 0x08, VP_REG_COM_REMAP, "normal|remapped"}}},
    {0xD3, 0xD3, 1, VP_TOPIC_LAYOUT, "Set Display Offset", {{"offset", 1, 0x3F, VP_REG_OFFSET}}},
    {0xD5, 0xD5, 1, VP_TOPIC_ANALOG, "Set Display Clock", {
        {"divider", 1, 0x0F, VP_REG_DIVIDER, .bias = 1}, {"oscillator", 1, 0xF0, VP_REG_OSCILLATOR}}},
    {0xD9, 0xD9, 1, VP_TOPIC_ANALOG, "Set Pre-charge Period", {
        {"first phase", 1, 0x0F, VP_REG_PHASE_1, .min = 1}, {"second phase", 1, 0xF0, VP_REG_PHASE_2, .min = 1}}},
    {0xDA, 0xDA, 1, VP_TOPIC_LAYOUT, "Set COM Pins Hardware Configuration", {
        {"pins", 1, 0x10, VP_REG_PIN_SPLIT, "sequential|alternative"},
        {"left/right remap", 1, 0x20, VP_REG_PIN_SWAP, VP_OFF_ON}}},
    {0xDB, 0xDB, 1, VP_TOPIC_ANALOG, "Set VCOMH Deselect Level", {{"level", 1, 0x70, VP_REG_OWN}}},
    {0xE3, 0xE3, 0, VP_TOPIC_CONTROL, "NOP"},
    {0},
};

const vp_command vp_solomon_scroll_commands[] = {
    {0x2E, 0x2F, 0, VP_TOPIC_SCROLL, "Deactivate/Activate Scroll", {{"scroll", 0, 0x01, .labels = VP_OFF_ON}}, set_scrolling},
    {0},
};
/* clang-format on */

int vp_solomon_scan_steps(const vp_chip *chip)
{
    return chip->reg[VP_REG_MUX] + 1;
}

int vp_solomon_com_line(const vp_chip *chip, int step)
{
    int offset = chip->reg[VP_REG_OFFSET] % chip->coms;
    int line = chip->reg[VP_REG_COM_REMAP] ? chip->reg[VP_REG_MUX] - step + offset : step - offset;
    return (line + chip->coms) % chip->coms;
}

int vp_solomon_pad(const vp_chip *chip, int line, int count)
{
    int half = count / 2, pad = chip->reg[VP_REG_PIN_SPLIT] ? line / 2 + half * (line % 2) : line;
    return chip->reg[VP_REG_PIN_SWAP] ? pad ^ half : pad;
}

vp_scan_step vp_solomon_scan(const vp_chip *chip, int step)
{
    return (vp_scan_step){(step + chip->reg[VP_REG_START_LINE]) % chip->coms,
                          vp_solomon_pad(chip, vp_solomon_com_line(chip, step), chip->coms)};
}

void vp_solomon_set_display_mode(vp_chip *chip, const uint8_t *values)
{
    chip->reg[VP_REG_ALL_ON] = values[0] == 1;
    chip->reg[VP_REG_ALL_OFF] = values[0] == 2;
    chip->reg[VP_REG_INVERSE] = values[0] == 3;
}

int vp_solomon_area_row(const vp_chip *chip, int row, int shift)
{
    int top = chip->reg[VP_REG_FIXED_ROWS], rows = chip->reg[VP_REG_SCROLL_ROWS];
    return row >= top && row < top + rows ? top + (row - top + shift) % rows : row;
}

void vp_solomon_set_scroll(vp_chip *chip, int direction, vp_area area, int frames, int rows)
{
    /* Unverified: a set-up sent while scrolling simply takes effect. */
    chip->scroll.configured = true;
    chip->scroll.direction = (int8_t)direction;
    chip->scroll.area = area;
    chip->scroll.frames_per_step = (uint16_t)frames;
    chip->scroll.rows_per_step = (uint8_t)rows;
}

vp_timing vp_solomon_timing(const vp_chip *chip, double oscillator_hz, int clocks_per_row)
{
    double clocks = (chip->reg[VP_REG_DIVIDER] + 1) * clocks_per_row * vp_solomon_scan_steps(chip);
    return (vp_timing){.scan = llround(clocks / oscillator_hz * VP_SECOND)};
}

float vp_solomon_light(const vp_chip *chip, float current, int usual_rows)
{
    /* The eye sees far less range than the current has: contrast 0 is still readable. */
    float light = 0.12f + 0.88f * current;
    light *= sqrtf((float)usual_rows / (float)vp_solomon_scan_steps(chip));
    if (chip->straps.no_iref_resistor && !chip->reg[VP_REG_IREF])
        light *= 0.05f;
    return VP_MIN(light, 1.0f);
}

float vp_solomon_brightness(const vp_chip *chip, int usual_rows)
{
    return vp_solomon_light(chip, (float)chip->reg[VP_REG_CONTRAST] / 255, usual_rows);
}

void vp_solomon_one_bit_tones(const vp_chip *chip, float *light)
{
    light[VP_FULL] = vp_solomon_brightness(chip, chip->coms);
}

vp_darkness vp_solomon_darkness(const vp_chip *chip)
{
    /* Unverified: switching the converter on after the display lights the glass too. */
    return chip->reg[VP_REG_SUPPLY] || chip->straps.external_supply ? VP_SHOWING
                                                                    : VP_DARK_NO_SUPPLY;
}

uint8_t vp_solomon_status(const vp_chip *chip)
{
    return (chip->reg[VP_REG_ON] ? 0 : 0x40) | chip->straps.status_id;
}
