/* What one build has: its flags, and the files that were found for it. */
#ifndef CC_BUILD_H
#define CC_BUILD_H

#include "cc/platform.h"

#define CC_CXX_EXTENSIONS "cpp|cc|cxx"

typedef struct {
    cc_platform platform;
    const char *output;
    const char *folder;            /* for objects and generated files */
    cc_list compile, c, cxx, link; /* the user's flags */
    bool keeps_folder, no_link, verbose, print_only;

    cc_list sketches, sources, objects;
    cc_list includes;  /* the user's, and then those that were found */
    cc_list libraries; /* Arduino libraries that are built if something includes them */
} cc_build;

#endif
