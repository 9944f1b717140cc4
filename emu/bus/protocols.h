/* The parts of the level decoder. Code outside this folder needs only decoder.h. */
#ifndef VP_PROTOCOLS_H
#define VP_PROTOCOLS_H

#include "bus/wires.h"

/* Each decodes only the positions in `mask`. */
void vp_i2c_decode(vp_wires *wires, const vp_level_word *word, uint64_t mask);
void vp_spi_decode(vp_wires *wires, const vp_level_word *word, uint64_t mask);
void vp_parallel_decode(vp_wires *wires, const vp_level_word *word, uint64_t mask);

void vp_spi_take_word(vp_wires *wires, unsigned value, bool dc, int64_t first_tick,
                      int64_t last_tick);

/* The general path, for any word. */
void vp_decode_word(vp_wires *wires, vp_level_word *word);

/* The fast path, for words in which only the clock and the data line change, while CS is active or
 * after an I2C address. It needs a processor with BMI2. */
bool vp_has_fast_path(void);
void vp_decode_fast(vp_wires *wires, const vp_block *block, int from, int to);

#endif
