/* Generated set-up code has thousands of names for peripherals that a display does not need. Those
 * that the compiler misses are declared here so that they do nothing, and the build goes on. */
#ifndef CC_INERT_H
#define CC_INERT_H

#include "cc/build.h"

/* Empty when zeroed. */
typedef struct {
    cc_list names;      /* "NAME" or "TYPE::member" */
    cc_list unlinked;   /* functions that only the linker has missed */
    const char *source; /* the file that defines those, or NULL */
} cc_inert;

void cc_inert_start(const cc_build *build);

/* False if the messages name nothing new that may be inert. */
bool cc_inert_add(cc_inert *inert, const cc_build *build, const char *messages);

void cc_inert_report(const cc_inert *inert);

#endif
