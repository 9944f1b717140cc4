/* CSV and similar tables: any separator, optional quotes, and an optional title. */
#ifndef VP_TABLE_H
#define VP_TABLE_H

#include "capture/context.h"

enum { VP_COLUMN_LIMIT = 1024, VP_TITLE_LIMIT = 200 };

typedef struct {
    vp_reading *reading;
    char separator;
    int count; /* of the cells, without empty ones at the end; 0 at the end of the input */
    char *cells[VP_COLUMN_LIMIT];
    bool overflows;
    int columns, time_column; /* once they are set, a time split at its decimal comma is joined */
    char *found;              /* holds the cells of the row that vp_table_seek found */
    /* May be NULL. Gets each line that is not blank above that row. */
    void (*title)(void *context, const char *line);
    void *context;
} vp_table;

typedef bool vp_row_test(const vp_table *table);

/* Reads up to the first row that passes the test with some separator; `count` is 0 if none does.
 * Call vp_table_close afterwards. */
bool vp_table_seek(vp_table *table, vp_row_test *test);
void vp_table_close(vp_table *table);

/* For recognising a format: whether the start of a file has such a row. */
bool vp_table_in(const char *head, size_t size, vp_row_test *test);

/* The next row that is neither blank nor a comment. */
bool vp_table_next(vp_table *table);

/* Splits a line in place. A cell of only spaces stays " ". */
void vp_table_split(vp_table *table, char *line);

/* Part of splitting: DSView wrote "1,2e-08" unquoted where the decimal mark is a comma. */
void vp_table_join_time(vp_table *table);

/* "" for a column that the row lacks, or that is -1. */
const char *vp_table_cell(const vp_table *table, int column);

static inline bool vp_cell_is_blank(const char *cell)
{
    return !cell[0] || (cell[0] == ' ' && !cell[1]);
}

/* A heading in lower case and without spaces and punctuation: "Time [s]" is "times". */
vp_label vp_heading_key(const char *cell);

/* The first cell whose key is one of "one|two", or -1. */
int vp_table_column(const vp_table *table, const char *keys);

#endif
