/* What the Solomon chips, and the Sino Wealth chips that imitate them, have in common. */
#ifndef VP_SOLOMON_H
#define VP_SOLOMON_H

#include "controllers/pointer.h"

#define VP_OFF_ON "off|on"

/* The commands that most one-bit chips share. A chip's own table goes first. */
extern const vp_command vp_solomon_commands[];

/* 2E and 2F. */
extern const vp_command vp_solomon_scroll_commands[];

int vp_solomon_scan_steps(const vp_chip *chip);

/* The COM line of a scan step. Reversal mirrors within the scanned rows; then the offset is added.
 */
int vp_solomon_com_line(const vp_chip *chip, int step);

/* With the split on, even lines go to one half of `count` pads and odd lines to the other. */
int vp_solomon_pad(const vp_chip *chip, int line, int count);

/* The plain scan: start line, then the two functions above. */
vp_scan_step vp_solomon_scan(const vp_chip *chip, int step);

/* A4 to A7 as one mode: normal, all on, all off, inverse. */
void vp_solomon_set_display_mode(vp_chip *chip, const uint8_t *values);

/* Rotates a row by `shift` inside the vertical scroll area, and leaves the others alone. */
int vp_solomon_area_row(const vp_chip *chip, int row, int shift);

void vp_solomon_set_scroll(vp_chip *chip, int direction, vp_area area, int frames, int rows);

vp_timing vp_solomon_timing(const vp_chip *chip, double oscillator_hz, int clocks_per_row);

/* The light of a fully lit pixel at a segment current from 0 to 1. `usual_rows` is the scan that
 * the glass is rated for. */
float vp_solomon_light(const vp_chip *chip, float current, int usual_rows);

/* The same, with the current from an 8-bit contrast register. */
float vp_solomon_brightness(const vp_chip *chip, int usual_rows);
void vp_solomon_one_bit_tones(const vp_chip *chip, float *light);

/* Dark unless the chip's own converter runs or the module brings a supply. */
vp_darkness vp_solomon_darkness(const vp_chip *chip);
uint8_t vp_solomon_status(const vp_chip *chip);

#endif
