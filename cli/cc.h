/* What the files of `vpanel cc` share. */
#ifndef CLI_CC_H
#define CLI_CC_H

#include "base/text.h"
#include "cli.h"

#include <stdio.h>

/* ---- cc_words.c. Every string and list lives until cc_free_all. ---- */

typedef struct {
    char **items; /* ends with NULL, unless the list is empty */
    size_t count, capacity;
} cc_list;

char *cc_text(const char *format, ...) VP_PRINTF(1);
void cc_add(cc_list *list, const char *word);
void cc_add_all(cc_list *list, const cc_list *more);
void cc_add_words(cc_list *list, const char *text);
bool cc_has(const cc_list *list, const char *word);
void cc_add_new(cc_list *list, const char *word);
bool cc_matches(const cc_list *patterns, const char *name);
void cc_free_all(void);

const char *cc_base_name(const char *path);
char *cc_folder_of(const char *path);
char *cc_real_path(const char *path); /* the path itself if there is no such file */
bool cc_is_folder(const char *path);
bool cc_is_file(const char *path);
bool cc_has_extension(const char *path, const char *choices); /* "c|cpp", in any letter case */
cc_list cc_entries(const char *folder);                       /* as paths, sorted */
bool cc_read(const char *path, char **text, vp_error *error);

/* ---- cc_platform.c ---- */

typedef struct {
    const char *name, *about, *library;
    cc_list includes, boards;
    cc_list compile, c, cxx, link; /* flags */
    cc_list ignore, skip;          /* patterns of names */
    cc_list settings;              /* the pattern of a header, and what it may not include */
} cc_platform;

cc_list cc_platform_names(void);

/* `board` may be NULL. */
bool cc_platform_load(cc_platform *platform, const char *name, const char *board, vp_error *error);

/* ---- The build ---- */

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

#define CC_CXX_EXTENSIONS "cpp|cc|cxx"

/* cc_sources.c */
bool cc_add_input(cc_build *build, const char *path, vp_error *error);
bool cc_is_main_sketch(const char *path);
void cc_add_include(cc_build *build, const char *folder); /* of -I */
void cc_add_library(cc_build *build, const char *folder);
bool cc_offer_libraries(cc_build *build, const char *folder); /* false if it holds none */
const char *cc_library_headers(const char *folder);

/* cc_includes.c: finds libraries, headers that differ in letter case, and the settings. */
bool cc_follow_includes(cc_build *build, vp_error *error);

/* cc_sketch.c: writes .ino files as one C++ file. */
bool cc_join_sketch(const cc_list *paths, const char *output, vp_error *error);

/* cc_compile.c */
bool cc_compile(const cc_build *build, vp_error *error);

#endif
