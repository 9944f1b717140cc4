/* Parses bytes as analyzers write them. "5" may be a number or a character, so the radix is
 * detected from many values before any of them is parsed. */
#ifndef VP_RADIX_H
#define VP_RADIX_H

#include <stdbool.h>

/* How many values could only have been of each kind. */
typedef struct {
    unsigned characters, decimals, hexadecimals;
} vp_radix_counts;

void vp_radix_count(vp_radix_counts *radix, const char *text);
bool vp_radix_is_ascii(const vp_radix_counts *radix);

/* 0 to 65535, or -1. */
int vp_radix_parse(const vp_radix_counts *radix, const char *text);

#endif
