/* The time column of a table: decimal numbers in some unit, times of day, or ISO 8601. */
#ifndef VP_TIMESTAMPS_H
#define VP_TIMESTAMPS_H

#include "capture/table.h"

#define VP_PICOSECOND 1e-12

typedef struct {
    double unit; /* in ticks, of a plain number */
    bool started;
    int64_t first_day;
    long double zero; /* in ticks */
} vp_timestamps;

enum { VP_UNIT_UNSTATED = 0, VP_UNIT_SAMPLES = -1 };

/* The column of a heading that holds the time, or -1; `*unit` is in seconds, or a VP_UNIT_ value.
 */
int vp_time_column(const vp_table *heading, double *unit);

/* Reads a number that starts at `text` and gives what follows, or NULL. */
const char *vp_scan_decimal(const char *text, char other_mark, long double *value);

/* A whole number as a spreadsheet may write it: "60.0", "6E+01". -1 for any other text. */
long long vp_spreadsheet_integer(const char *cell);

bool vp_is_timestamp(const char *cell);

/* A number in ticks. A file's own times are kept, unless they start before 0 or are dates: then
 * they count from the first. False if it is out of range. */
bool vp_ticks_of_number(vp_timestamps *times, long double number, int64_t *tick);

/* The same for a cell, with a message. Dates and times of day need ticks of a picosecond. */
bool vp_read_timestamp(vp_timestamps *times, vp_reading *reading, const char *cell, int64_t *tick);

#endif
