/* Reads the rows of a table of levels, once its layout is known. */
#ifndef VP_LEVEL_ROWS_H
#define VP_LEVEL_ROWS_H

#include "capture/levels.h"
#include "capture/timestamps.h"

/* What the title and the heading say about the table. */
typedef struct {
    vp_table names; /* a cell for each column; an empty name leaves the column out */
    int time_column;
    double time_unit;   /* as vp_time_column gives it */
    double sample_rate; /* 0 if the file does not say */
    bool packed;        /* the one column of values has all the channels as bits of a number */
    bool has_buses;     /* a column may hold values that are not levels */
    char *title;        /* all the lines above the heading */
} vp_level_layout;

/* How the cells of a row become bits. */
typedef struct {
    vp_levels *levels;
    vp_table table;
    const vp_level_layout *layout;
    vp_timestamps times;
    int columns[VP_WATCHED]; /* of each bit of a row; where channels are packed, of them all */
    int radix;               /* of a packed number without a prefix */
} vp_level_rows;

/* 0 or 1, VP_LEVEL_UNDEFINED for an X, or VP_NOT_A_LEVEL. */
enum { VP_LEVEL_UNDEFINED = 2, VP_NOT_A_LEVEL };
int vp_level_of_cell(const char *cell);

/* Delivers the table's present row and all that follow. */
bool vp_read_level_rows(vp_level_rows *rows);

#endif
