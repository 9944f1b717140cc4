/* Digilent WaveForms exports, below '#' lines. An acquisition has a column for each signal, and
 * the columns of decoded buses are left out. Raw data has one number with all the pins in it. */
#include "capture/level_table.h"
#include "capture/reader.h"

static void adjust(vp_level_layout *layout, const vp_table *first_row)
{
    layout->has_buses = true;
    layout->packed = layout->names.count == 2 && layout->time_column >= 0;
}

static bool read_levels(vp_levels *levels)
{
    return vp_read_level_table(levels, adjust);
}

static bool recognises(const char *head, size_t size)
{
    return vp_find_text(head, "Digilent WaveForms") && vp_has_level_rows(head, size);
}

const vp_reader vp_waveforms_csv_reader = {
    .name = "WaveForms CSV", .recognises = recognises, .is_text = true, .read_levels = read_levels};
