/* Finds the sources and include folders in the files and folders on the command line. */
#ifndef CC_SOURCES_H
#define CC_SOURCES_H

#include "cc/build.h"

bool cc_add_input(cc_build *build, const char *path, vp_error *error);
bool cc_is_main_sketch(const char *path);
void cc_add_include(cc_build *build, const char *folder); /* from -I */
void cc_add_tree(cc_build *build, const char *folder);    /* all sources and headers below it */

/* Whether the stand-in replaces this file or folder of the project in `root`. */
bool cc_is_vendors(const cc_build *build, const char *root, const char *path);

/* Compiles the sources from index `first` on only if a header in `owner` is used. */
void cc_defer_sources(cc_build *build, size_t first, const char *owner);

bool cc_is_library(const char *folder);
void cc_add_library(cc_build *build, const char *folder);
bool cc_offer_libraries(cc_build *build, const char *folder); /* false if it holds none */
void cc_offer_folders(cc_build *build, const char *folder);   /* each folder in it is a library */
cc_list cc_library_headers(const char *folder);               /* its include folders */

#endif
