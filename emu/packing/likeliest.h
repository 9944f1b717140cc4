/* Telling a picture from the same bytes in a wrong layout. */
#ifndef VP_LIKELIEST_H
#define VP_LIKELIEST_H

#include "packing/layout.h"

/* The layout of the same size and shape that makes the most orderly picture of the bytes. If
 * `assumed` is the panel's own, another has to be clearly better. */
int vp_likeliest_layout(const vp_layout_map *assumed, const uint8_t *bytes);

#endif
