/* DSView's decoder export: a number, a time, and a column for each row of annotations. */
#include "capture/annotation.h"

#include <string.h>

static bool is_heading(const vp_table *table)
{
    return vp_table_column(table, "id") >= 0 && vp_table_column(table, "timens") >= 0;
}

/* Titles look like "1:SPI: MOSI data". */
static int column_titled(const vp_table *table, const char *part)
{
    for (int column = 0; column < table->count; column++)
        if (strstr(vp_heading_key(table->cells[column]).text, part))
            return column;
    return -1;
}

static bool read_rows(vp_decoded *decoded, void *notes)
{
    const vp_table *table = &decoded->table;
    if (!vp_decoded_heading(decoded, is_heading))
        return false;
    int i2c = column_titled(table, "addressdata");
    bool whole = column_titled(table, "mosidata") < 0;
    int mosi = column_titled(table, whole ? "mositransfer" : "mosidata"),
        miso = column_titled(table, whole ? "misotransfer" : "misodata");
    while (vp_decoded_row(decoded)) {
        if (!table->count)
            return true;
        /* Each column is a list of its own, so only one of them fits the time. */
        if (i2c >= 0 ? !vp_annotate_i2c(decoded, vp_table_cell(table, i2c))
                     : !vp_annotate_spi(decoded, vp_table_cell(table, mosi),
                                        vp_table_cell(table, miso)) ||
                           (whole && !vp_decoded_end(decoded)))
            break;
    }
    return false;
}

const vp_reader vp_dsview_annotations_reader = {.name = "DSView decoder export",
                                                .is_heading = is_heading,
                                                .is_text = true,
                                                .read_decoded = read_rows};
