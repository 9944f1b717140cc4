/* The ways in which analyzers write a byte. "5" may be a number or a character, so the radix is
 * settled from many values before any is read. */
#ifndef VP_SPELLING_H
#define VP_SPELLING_H

#include <stdbool.h>

/* How many values could only have been of each kind. */
typedef struct {
    unsigned characters, decimals, hexadecimals;
} vp_spelling;

void vp_spelling_note(vp_spelling *spelling, const char *text);
bool vp_spelling_is_ascii(const vp_spelling *spelling);

/* 0 to 65535, or -1. */
int vp_spelled_value(const vp_spelling *spelling, const char *text);

#endif
