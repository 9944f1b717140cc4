/* Times and frequencies as people write them. */
#ifndef VP_UNITS_H
#define VP_UNITS_H

#include "base/text.h"

/* A decimal number with a point or a comma, whatever the locale. Returns what follows, or NULL. */
const char *vp_scan_number(const char *text, double *value);

/* "100ms", "1.5 s". A bare number is refused unless it is 0. */
bool vp_parse_time(const char *text, vp_time *time, vp_error *error);

/* "400kHz", "12.5 MHz", "8000000". */
bool vp_parse_hertz(const char *text, double *hertz);

/* Rounded for reading: "1.32 ms". */
vp_label vp_time_label(vp_time time);
vp_label vp_hertz_label(double hertz);

/* Exact, in the largest unit that divides it: "1320us". */
vp_label vp_exact_time_label(vp_time time);

#endif
