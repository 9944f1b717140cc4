/* What one build has: its flags, and the files that were found for it. */
#ifndef CC_BUILD_H
#define CC_BUILD_H

#include "cc/platform.h"

#define CC_CXX_EXTENSIONS "cpp|cc|cxx"

typedef struct {
    cc_platform platform;
    const char *output;
    const char *folder;            /* for objects and generated files */
    cc_list compile, c, cxx, link; /* the project's flags, and then the user's */
    bool keeps_folder, no_link, verbose, print_only;

    cc_list sketches, sources, objects;
    cc_list includes; /* the user's, and then those that were found */
    cc_list roots;    /* projects, which are searched for a header that is on no include path */
    cc_list assembly; /* sources that were left out */

    cc_list libraries;      /* folders of libraries that the sources may include */
    cc_list library_places; /* where libraries were looked for */
    cc_list needed;         /* names of libraries that the project asks for */
    cc_list unfound;        /* headers that the sketch or first source includes, and nothing has */
    /* deferred[i] is a source that is compiled once a header in the folder owners[i] is used. */
    cc_list deferred, owners;
} cc_build;

#endif
