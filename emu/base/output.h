/* Output files that appear whole or not at all. */
#ifndef VP_OUTPUT_H
#define VP_OUTPUT_H

#include "base/system.h"
#include "vpanel_types.h"

#include <stdio.h>

typedef struct {
    const char *path; /* "-" is standard output */
    FILE *file;       /* nameless until the commit, so that no way of dying leaves a stump */
} vp_output;

/* Whether a file could be written there; asked before long work. */
bool vp_output_possible(const char *path, vp_error *error);

bool vp_output_open(vp_output *output, const char *path, vp_error *error);

/* Each of these closes it; discarding one that is closed does nothing. */
bool vp_output_commit(vp_output *output, vp_error *error);
void vp_output_discard(vp_output *output);

/* Writes a file that is already complete in memory. */
bool vp_output_write(const char *path, const void *bytes, size_t size, vp_error *error);

#endif
