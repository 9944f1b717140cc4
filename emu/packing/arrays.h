/* An array of bytes in source code, as converters write it. */
#ifndef VP_ARRAYS_H
#define VP_ARRAYS_H

#include "packing/file.h"

typedef struct {
    uint8_t *bytes; /* the caller frees it */
    size_t count;
    vp_label name; /* empty for a dump or a bare list */
    int word_size; /* the bytes that each value gave */
    int arrays;    /* in the file, this one included */

    /* What the file says of the picture, or 0. It is reliable only in an XBM. */
    int width, height, depth;
    bool is_xbm;

    bool is_absent; /* after a failure: the text has no array at all */
} vp_array;

/* Reads the array of that name, or with NULL the largest. */
bool vp_array_parse(const vp_file *text, const char *name, vp_array *array, vp_error *error);

#endif
