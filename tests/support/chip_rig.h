/* One controller on the bench, without a board or glass: hex in, pads out. */
#ifndef TEST_CHIP_RIG_H
#define TEST_CHIP_RIG_H

#include "support/unit.h"

#include "base/memory.h"
#include "base/text.h"
#include "controllers/pads.h"
#include "controllers/ram.h"
#include "controllers/timing.h"

extern vp_chip chip;

/* In the reset state, with zeros in place of the noise so that a stray write shows. */
void power_on_strapped(const char *controller, vp_straps straps);
void power_on(const char *controller);

void command(const char *hex);
void data(const char *hex);
void data_run(uint8_t byte, size_t count);
void pass(vp_time time);
void pass_frames(int64_t frames);

/* `count` bytes of RAM from a cell on, in hex. Cells are in the order of the SEG pads. */
vp_label ram_at(int line, int cell, size_t count);
vp_label read_data(size_t count);

int row_on_com(int com);
int level_at(int com, int seg);
int driven_pads(void);
float tone_of(int level);
double frame_rate(void);

#define assert_hex(label, hex) assert_string_equal((label).text, hex)
#define assert_near(value, expected, margin) assert_float_equal((value), (expected), margin)
#define assert_pointer(at_line, at_column)                                                         \
    (assert_int_equal(chip.line, at_line), assert_int_equal(chip.column, at_column))

#endif
