/* DSView's decoder export: a number, a time, and a column for each row of annotations. */
#include "capture/annotation.h"
#include "capture/reader.h"

#include <string.h>

typedef struct {
    int i2c, mosi, miso;
    bool has_whole_transfers;
} columns;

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

/* Each column is a separate list, so only one of them matches the time column. */
static bool read_row(vp_decoded *decoded, void *state)
{
    const columns *at = state;
    const vp_table *table = &decoded->table;
    if (at->i2c >= 0)
        return vp_annotate_i2c(decoded, vp_table_cell(table, at->i2c));
    return vp_annotate_spi(decoded, vp_table_cell(table, at->mosi),
                           vp_table_cell(table, at->miso)) &&
           (!at->has_whole_transfers || vp_decoded_end(decoded));
}

static bool read_rows(vp_decoded *decoded, void *state)
{
    const vp_table *table = &decoded->table;
    if (!vp_decoded_heading(decoded, is_heading))
        return false;
    bool whole = column_titled(table, "mosidata") < 0;
    columns at = {column_titled(table, "addressdata"),
                  column_titled(table, whole ? "mositransfer" : "mosidata"),
                  column_titled(table, whole ? "misotransfer" : "misodata"), whole};
    return vp_decoded_rows(decoded, read_row, &at);
}

const vp_reader vp_dsview_annotations_reader = {.name = "DSView decoder export",
                                                .is_heading = is_heading,
                                                .is_text = true,
                                                .read_decoded = read_rows};
