/* Sino Wealth SH1106: 132 x 64, page mode only. Datasheet V2.3. Often sold as an SSD1306. */
#include "controllers/solomon.h"

enum { REG_VCOM = VP_REG_OWN, REG_PUMP_VOLTAGE, ROWS = 64 };

/* Unverified: only bit 0 of AD counts; the remap acts on later writes only; the column wraps
 * from 131 to 0, and bytes written above 131 are lost. */
/* clang-format off */
static const vp_command commands[] = {
    {0x10, 0x1F, 0, VP_TOPIC_POINTER, "Set Higher Column Address", {{"nibble", 0, 0x0F, .max = 8}}, vp_set_column_high},
    {0x30, 0x33, 0, VP_TOPIC_ANALOG, "Set Pump Voltage", {{"voltage", 0, 0x03, REG_PUMP_VOLTAGE, "6.4 V|7.4 V|8.0 V|9.0 V"}}},
    {0xA8, 0xA8, 1, VP_TOPIC_LAYOUT, "Set Multiplex Ratio", {{"rows", 1, 0x3F, VP_REG_MUX, .bias = 1}}},
    {0xAD, 0xAD, 1, VP_TOPIC_POWER, "Set DC-DC OFF/ON", {{"converter", 1, 0x01, VP_REG_SUPPLY, VP_OFF_ON}}},
    {0xC0, 0xCF, 0, VP_TOPIC_LAYOUT, "Set Common Output Scan Direction", {{"scan", 0, 0x08, VP_REG_COM_REMAP, "normal|remapped"}}},
    {0xDA, 0xDA, 1, VP_TOPIC_LAYOUT, "Set Common Pads Hardware Configuration", {
        {"pins", 1, 0x10, VP_REG_PIN_SPLIT, "sequential|alternative"}}},
    {0xDB, 0xDB, 1, VP_TOPIC_ANALOG, "Set VCOM Deselect Level", {{"level", 1, 0xFF, REG_VCOM}}},
    {0xE0, 0xE0, 0, VP_TOPIC_POINTER, "Read-Modify-Write", {{0}}, vp_begin_modify},
    {0xEE, 0xEE, 0, VP_TOPIC_POINTER, "End", {{0}}, vp_end_modify},
    {0},
};
/* clang-format on */

static void after_reset(vp_chip *chip)
{
    chip->reg[VP_REG_MODE] = VP_PAGE_MODE;
}

static vp_timing timing(const vp_chip *chip)
{
    return vp_solomon_timing(chip, 360e3 * (0.75 + 0.05 * chip->reg[VP_REG_OSCILLATOR]),
                             chip->reg[VP_REG_PHASE_1] + chip->reg[VP_REG_PHASE_2] + 50);
}

static uint8_t status(const vp_chip *chip)
{
    return (vp_solomon_status(chip) & 0x40) | 0x08;
}

const vp_controller vp_sh1106 = {
    .name = "SH1106",
    .usual_panel = "sh1106-128x64",
    .format = &vp_page_format,
    .segs = 132,
    .coms = ROWS,
    .columns = 132,
    .lines = 8,
    .column_mask = 255,
    .line_mask = 7,
    .page_mode_is_full_width = true,
    .reads_status_over_i2c = true,
    .reads_ram_over_i2c = true,
    .first_address = 0x3C,
    .last_address = 0x3D,
    .max_spi_hz = 4000000,
    .max_three_wire_hz = 4000000,
    .min_reset = 5 * VP_US,
    .tables = {{commands, vp_solomon_commands}},
    .reset = "32 81 80 A8 3F AD 8B D5 50 D9 22 DA 12 DB 35",
    .power_up = "AE D5 50 D9 22 DB 35 81 CF A4 A6 32 AD 8B",
    .after_reset = after_reset,
    .scan_steps = vp_solomon_scan_steps,
    .scan = vp_solomon_scan,
    .timing = timing,
    .darkness = vp_solomon_darkness,
    .tones = vp_solomon_one_bit_tones,
    .status = status,
};
