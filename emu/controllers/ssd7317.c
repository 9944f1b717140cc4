/* Solomon Systech SSD7317: 128 x 96, one bit a pixel, with in-cell touch (touch.c).
 * Modelled from the vendor's driver, the module specification and the scroll appendix. */
#include "controllers/solomon.h"

#include <math.h>

enum { REG_TOUCH_31 = VP_REG_OWN + 1, REG_TOUCH_34, REG_TOUCH_36, REG_TOUCH_37, REG_F4, ROWS = 96 };

#define INTERVALS "6 frames|32 frames|64 frames|128 frames|3 frames|4 frames|5 frames|2 frames"
static const int frames_per_step[] = {6, 32, 64, 128, 3, 4, 5, 2};

/* Unverified: unlike the SSD1306, this chip takes these three in page mode only. */
static bool in_page_mode(const vp_chip *chip)
{
    return chip->reg[VP_REG_MODE] == VP_PAGE_MODE;
}

static void set_column_low(vp_chip *chip, const uint8_t *values)
{
    if (in_page_mode(chip))
        vp_set_column_low(chip, values);
}

static void set_column_high(vp_chip *chip, const uint8_t *values)
{
    if (in_page_mode(chip))
        vp_set_column_high(chip, values);
}

static void set_page(vp_chip *chip, const uint8_t *values)
{
    if (in_page_mode(chip))
        vp_set_line(chip, values);
}

static vp_area scroll_area(const uint8_t *values)
{
    return (vp_area){values[1], values[3], values[4], values[5]};
}

static void set_column_scroll(vp_chip *chip, const uint8_t *values)
{
    vp_solomon_set_scroll(chip, values[0] ? -1 : 1, scroll_area(values), frames_per_step[values[2]],
                          0);
}

static void set_row_scroll(vp_chip *chip, const uint8_t *values)
{
    /* values[0] holds the argument's bit that adds column movement; the opcode gives its way. */
    int direction = !values[0] ? 0 : values[7] ? 1 : -1;
    vp_solomon_set_scroll(chip, direction, scroll_area(values), frames_per_step[values[2]],
                          values[6]);
}

static void shift_content(vp_chip *chip, const uint8_t *values)
{
    /* Unverified: without wrap the vacated column is cleared; the pointer stays. */
    vp_ram_shift(chip, scroll_area(values), values[0] ? -1 : 1, !values[2]);
}

static void switch_display(vp_chip *chip, const uint8_t *values)
{
    chip->touch.low_power = !values[0] && chip->touch.running;
}

/* Unverified: the masks of 21 and 22; that a multiplex out of range is ignored; that a locked
 * chip ignores data too; and the reset values of 20, 21, 22, 35, A6, AD, D9, DA and FD. */
/* clang-format off */
static const vp_command commands[] = {
    {0x00, 0x0F, 0, VP_TOPIC_POINTER, "Set Lower Column Address", {{"nibble", 0, 0x0F}}, set_column_low},
    {0x10, 0x17, 0, VP_TOPIC_POINTER, "Set Higher Column Address", {{"nibble", 0, 0x07}}, set_column_high},
    {0x20, 0x20, 1, VP_TOPIC_LAYOUT, "Set Memory Addressing Mode", {
        {"mode", 1, 0x03, VP_REG_MODE, "SEG-page H|COM-page H|page", .max = 2, .ignores_bad = true}}},
    {0x21, 0x21, 2, VP_TOPIC_WINDOW, "Set Column Address", {
        {"start", 1, 0x7F, VP_REG_FIRST_COLUMN}, {"end", 2, 0x7F, VP_REG_LAST_COLUMN}}, vp_set_column},
    {0x22, 0x22, 2, VP_TOPIC_WINDOW, "Set Page Address", {
        {"start", 1, 0x0F, VP_REG_FIRST_LINE, .max = 11}, {"end", 2, 0x0F, VP_REG_LAST_LINE, .max = 11}}, vp_set_line},
    {0x26, 0x27, 7, VP_TOPIC_SCROLL, "Continuous Column Scroll Setup", {
        {"towards", 0, 0x01, .labels = "higher columns|lower columns"}, {"start page", 2, 0x0F, .max = 11},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x0F, .max = 11},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}}, set_column_scroll},
    {0x29, 0x2A, 7, VP_TOPIC_SCROLL, "Continuous Row and Column Scroll Setup", {
        {"column movement", 1, 0x01, .labels = VP_OFF_ON}, {"start page", 2, 0x0F, .max = 11},
        {"step every", 3, 0x07, .labels = INTERVALS}, {"end page", 4, 0x0F, .max = 11},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}, {"rows a step", 5, 0x7F, .max = 95},
        {"towards", 0, 0x01, .labels = "lower columns|higher columns"}}, set_row_scroll},
    {0x2C, 0x2D, 7, VP_TOPIC_SHIFT, "Content Scroll", {
        {"towards", 0, 0x01, .labels = "higher columns|lower columns"}, {"start page", 2, 0x0F, .max = 11},
        {"wrap", 3, 0x01, .labels = "on|off"}, {"end page", 4, 0x0F, .max = 11},
        {"start column", 6, 0x7F}, {"end column", 7, 0x7F}}, shift_content},
    {0x31, 0x31, 1, VP_TOPIC_ANALOG, "Touch Front End 31", {{"value", 1, 0xFF, REG_TOUCH_31}}},
    {0x34, 0x34, 1, VP_TOPIC_ANALOG, "Touch Front End 34", {{"value", 1, 0xFF, REG_TOUCH_34}}},
    {0x35, 0x35, 1, VP_TOPIC_CONTROL, "Set Touch Address", {{"addresses", 1, 0x01, VP_REG_TOUCH_ADDRESS, "53 and 57|5B and 5F"}}},
    {0x36, 0x36, 1, VP_TOPIC_ANALOG, "Touch Front End 36", {{"value", 1, 0xFF, REG_TOUCH_36}}},
    {0x37, 0x37, 1, VP_TOPIC_ANALOG, "Touch Front End 37", {{"value", 1, 0xFF, REG_TOUCH_37}}},
    {0xA2, 0xA2, 1, VP_TOPIC_LAYOUT, "Set Display Start Line", {{"line", 1, 0x7F, VP_REG_START_LINE, .max = 95}}},
    {0xA3, 0xA3, 2, VP_TOPIC_SCROLL, "Set Row Scroll Area", {
        {"fixed rows", 1, 0x7F, VP_REG_FIXED_ROWS, .max = 95}, {"scrolling rows", 2, 0x7F, VP_REG_SCROLL_ROWS, .max = 96}}},
    {0xA8, 0xA8, 1, VP_TOPIC_LAYOUT, "Set Multiplex Ratio", {
        {"rows", 1, 0x7F, VP_REG_MUX, .min = 15, .max = 95, .bias = 1, .ignores_bad = true}}},
    {0xAD, 0xAD, 1, VP_TOPIC_ANALOG, "IREF Selection", {{"choice", 1, 0x10, VP_REG_IREF}}},
    {0xAE, 0xAF, 0, VP_TOPIC_POWER, "Set Display ON/OFF", {{"display", 0, 0x01, VP_REG_ON, VP_OFF_ON}}, switch_display},
    {0xB0, 0xBB, 0, VP_TOPIC_POINTER, "Set Page Start Address", {{"page", 0, 0x0F, .max = 11}}, set_page},
    {0xD3, 0xD3, 1, VP_TOPIC_LAYOUT, "Set Display Offset", {{"offset", 1, 0x7F, VP_REG_OFFSET, .max = 95}}},
    {0xDA, 0xDA, 1, VP_TOPIC_LAYOUT, "Set SEG Pins Hardware Configuration", {
        {"pins", 1, 0x10, VP_REG_PIN_SPLIT, "sequential|alternative"},
        {"left/right remap", 1, 0x20, VP_REG_PIN_SWAP, VP_OFF_ON}}},
    {0xF4, 0xF4, 1, VP_TOPIC_ANALOG, "Touch Front End F4", {{"value", 1, 0xFF, REG_F4}}},
    {0xFD, 0xFD, 1, VP_TOPIC_CONTROL, "Set Command Lock", {{"lock", 1, 0x04, VP_REG_LOCKED, VP_OFF_ON}}},
    {0},
};
/* clang-format on */

static vp_scan_step scan(const vp_chip *chip, int step)
{
    /* Unverified: the start line, and that row scrolling only adds to the row that is read. */
    int row = vp_solomon_area_row(chip, step, chip->scroll.row_position);
    return (vp_scan_step){(row + chip->reg[VP_REG_START_LINE]) % ROWS,
                          vp_solomon_com_line(chip, step)};
}

static int seg_pad(const vp_chip *chip, int seg)
{
    return vp_solomon_pad(chip, seg, chip->segs); /* Unverified for any DA but 12. */
}

static vp_timing timing(const vp_chip *chip)
{
    /* Measured at D5 C0 with 96 rows. Unverified: the way both times scale. */
    int step = chip->reg[VP_REG_OSCILLATOR] - 12;
    double scale =
        (chip->reg[VP_REG_DIVIDER] + 1) / (step >= 0 ? pow(1.17, step) : pow(0.9, -step));
    return (vp_timing){.scan = llround(7.4 * VP_MS * scale * vp_solomon_scan_steps(chip) / ROWS),
                       .blank = llround(2.4 * VP_MS * scale)};
}

static void tones(const vp_chip *chip, float *light)
{
    /* The module is rated at the vendor's contrast, 4F, so most of the light comes by then. */
    light[VP_FULL] = 1 - powf(1 - vp_solomon_brightness(chip, ROWS), 3);
}

const vp_controller vp_ssd7317 = {
    .name = "SSD7317",
    .alias = "SSD7317Z",
    .usual_panel = "ssd7317-96x128",
    .format = &vp_page_format,
    .segs = 128,
    .coms = ROWS,
    .columns = 128,
    .lines = 12,
    .column_mask = 127,
    .line_mask = 15,
    .page_mode_is_full_width = true,
    .has_touch = true,
    .has_fr = true,
    .has_serial_protocol = true,
    .first_address = 0x3C,
    .last_address = 0x3D,
    .max_spi_hz = 10000000,
    .max_three_wire_hz = 10000000,
    .min_reset = 3 * VP_US,
    .tables = {{commands, vp_solomon_commands, vp_solomon_scroll_commands}},
    .reset = "20 02 21 00 7F 22 00 0B 35 0A 81 7F A3 00 60 A8 5F D5 B0 D9 22 DA 12 DB 30 FD 12",
    .power_up = "FD 12 AE 2E D5 C0 D9 22 DB 30 81 4F AD 10 A4 A6",
    .scan_steps = vp_solomon_scan_steps,
    .scan = scan,
    .seg_pad = seg_pad,
    .timing = timing,
    .tones = tones,
};
