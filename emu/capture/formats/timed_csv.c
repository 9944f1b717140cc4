/* Levels as Saleae Logic 2 and 1.x, KingstVIS and DSView export them, and as most other programs
 * do: a heading of names, a column of times, and a row for each change or each sample. */
#include "capture/level_table.h"
#include "capture/reader.h"

static bool read_levels(vp_levels *levels)
{
    return vp_read_level_table(levels, NULL);
}

const vp_reader vp_timed_csv_reader = {.name = "CSV of levels (Saleae, Kingst, DSView)",
                                       .recognises = vp_has_level_rows,
                                       .is_text = true,
                                       .read_levels = read_levels};
