/* The values of a pasted program's variables and tables at one point of its text. */
#ifndef VP_VARIABLES_H
#define VP_VARIABLES_H

#include "code/constants.h"

enum { VP_VARIABLE_LIMIT = 256, VP_CELL_LIMIT = 1 << 19 };

typedef struct {
    vp_value value;
    const vp_token *at;
} vp_cell;

/* Cells of `vp_variables`. */
typedef struct {
    size_t first, count;
    bool has_rows;
    const vp_token *name; /* may be NULL */
} vp_slice;

typedef struct {
    const vp_token *name;
    vp_cell cell;
    bool is_table;
    vp_slice table;
} vp_variable;

typedef struct {
    const vp_constants *constants;
    vp_phrase code;
    vp_variable items[VP_VARIABLE_LIMIT];
    int count, depth;
    vp_cell *cells;
    size_t cell_count, cell_capacity;
    long steps_left; /* all work is counted, so that any text is read quickly */
} vp_variables;

vp_value vp_value_of(vp_variables *variables, vp_phrase phrase);

/* What an expression stands for: a table or a single value. The result has no name. */
vp_variable vp_meaning_of(vp_variables *variables, vp_phrase phrase);

/* The values of a list with commas. */
vp_slice vp_read_list(vp_variables *variables, vp_phrase list);

/* The variable of that name, which is added if there is none. `is_new` hides an earlier one. */
vp_variable *vp_variable_named(vp_variables *variables, const vp_token *name, bool is_new);

void vp_set_element(vp_variables *variables, const vp_token *name, vp_value index, vp_cell cell);

#endif
