/* A platform, as its platform.txt describes it (docs/standins.md). */
#ifndef CC_PLATFORM_H
#define CC_PLATFORM_H

#include "cc/lists.h"

typedef struct {
    const char *name, *about, *library, *board;
    const char *home; /* the folder of all stand-ins */
    cc_list parts;    /* its own folder, and those that it uses */
    cc_list includes, boards;
    cc_list bundled;               /* include folders that are searched after the project's */
    cc_list compile, c, cxx, link; /* flags */
    cc_list ignore, skip;          /* patterns of names */
    cc_list settings;              /* the pattern of a header, and what it may not include */
} cc_platform;

/* `lib` is the path of lib/vpanel/ with its last slash, or NULL. `board` may be NULL. */
cc_list cc_platform_names(const char *lib);
bool cc_platform_load(cc_platform *platform, const char *lib, const char *name, const char *board,
                      vp_error *error);

#endif
