/* The parts of the SSD1306 that its successors share. */
#ifndef VP_SSD1306_H
#define VP_SSD1306_H

#include "controllers/solomon.h"

/* Addressing modes, windows, the scroll area and the multiplex ratio. */
extern const vp_command vp_ssd1306_layout_commands[];

/* Fade, zoom, content scroll, the charge pump and the current reference. */
extern const vp_command vp_ssd1306_feature_commands[];

/* Scroll set-ups. Their fields are: direction, start page, interval, end page, start column and end
 * column. A diagonal scroll then has "rows a step" and "column movement". */
void vp_ssd1306_set_column_scroll(vp_chip *chip, const uint8_t *values, int frames);
void vp_ssd1306_set_diagonal_scroll(vp_chip *chip, const uint8_t *values, int frames);
void vp_ssd1306_shift_content(vp_chip *chip, const uint8_t *values);

vp_scan_step vp_ssd1306_scan(const vp_chip *chip, int step);

/* `speed` is the chip's oscillator frequency relative to the SSD1306's at the same setting. */
vp_timing vp_ssd1306_timing(const vp_chip *chip, double speed, int drive_clocks);

vp_darkness vp_ssd1306_darkness(const vp_chip *chip);
void vp_ssd1306_tones(const vp_chip *chip, float *light);

/* The members of vp_controller that are the same for all of them. */
#define VP_SSD1306_FAMILY                                                                          \
    .format = &vp_page_format, .segs = 128, .coms = 64, .columns = 128, .lines = 8,                \
    .column_mask = 127, .line_mask = 7, .reads_status_over_i2c = true, .first_address = 0x3C,      \
    .last_address = 0x3D, .max_spi_hz = 10000000, .max_three_wire_hz = 10000000,                   \
    .min_reset = 3 * VP_US, .scan_steps = vp_solomon_scan_steps, .scan = vp_ssd1306_scan,          \
    .status = vp_solomon_status

#endif
