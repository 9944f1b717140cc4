/* Lists the integers that a source file passes to calls and keeps in tables. */
#ifndef VP_VALUES_H
#define VP_VALUES_H

#include "code/constants.h"

typedef struct {
    int64_t number;
    int line;
    bool in_table; /* else it is an argument of a call */
    /* The table or the call. `group` opens its brackets, so it tells one from the next. `owner` is
     * the name of the function or the table, or NULL. Rows of a table count as that table. */
    const vp_token *group, *owner;
} vp_listed_value;

typedef struct {
    vp_listed_value *items; /* the caller frees them */
    size_t count, capacity;
} vp_value_list;

/* In the order of the text. `code` is from vp_constants_read. A choice that cannot be settled,
 * `a ? 2 : 18`, gives both values. */
vp_value_list vp_list_values(const vp_constants *constants, vp_phrase code);

#endif
