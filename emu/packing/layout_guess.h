/* Guesses the layout of a picture's bytes. */
#ifndef VP_LAYOUT_GUESS_H
#define VP_LAYOUT_GUESS_H

#include "packing/layout.h"

/* The layout of the same size and shape that makes the most orderly picture of the bytes. If
 * `assumed` is the panel's own, another has to be clearly better. */
int vp_guess_layout(const vp_layout_map *assumed, const uint8_t *bytes);

#endif
