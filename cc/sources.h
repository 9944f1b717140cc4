/* Finds the sources and include folders in the files and folders on the command line. */
#ifndef CC_SOURCES_H
#define CC_SOURCES_H

#include "cc/build.h"

bool cc_add_input(cc_build *build, const char *path, vp_error *error);
bool cc_is_main_sketch(const char *path);
void cc_add_include(cc_build *build, const char *folder); /* from -I */
void cc_add_library(cc_build *build, const char *folder);
bool cc_offer_libraries(cc_build *build, const char *folder); /* false if it holds none */
const char *cc_library_headers(const char *folder);

#endif
