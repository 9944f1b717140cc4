/* Tables with a column for each channel, and a row for each sample or each change. */
#ifndef VP_LEVEL_TABLE_H
#define VP_LEVEL_TABLE_H

#include "capture/level_rows.h"

/* Whether the start of a file has rows of levels. */
bool vp_has_level_rows(const char *head, size_t size);

/* `adjust` may be NULL. It gets the layout as the heading gives it, and the first row. */
bool vp_read_level_table(vp_levels *levels,
                         void (*adjust)(vp_level_layout *layout, const vp_table *first_row));

#endif
