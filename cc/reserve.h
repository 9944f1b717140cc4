/* Sources that are compiled only if the linker asks for them. A program uses few of a large
 * library's files: U8g2 has one for each display. */
#ifndef CC_RESERVE_H
#define CC_RESERVE_H

#include "cc/lists.h"

typedef struct {
    cc_list sources;
    cc_list texts; /* pairs of a source and its contents, once read */
} cc_reserve;

/* The names in the linker's messages about undefined references. */
cc_list cc_undefined_names(const char *errors);

/* Queues the sources that define what the linker's `errors` miss, or else all that are left.
 * Returns false if none is left. */
bool cc_queue_from_reserve(cc_reserve *reserve, const char *errors, cc_list *queue);

#endif
