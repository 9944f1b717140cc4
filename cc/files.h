/* Paths, folders and text files. */
#ifndef CC_FILES_H
#define CC_FILES_H

#include "cc/lists.h"

const char *cc_base_name(const char *path);
char *cc_folder_of(const char *path);
char *cc_real_path(const char *path); /* the path itself if there is no such file */
bool cc_is_folder(const char *path);
bool cc_is_file(const char *path);
bool cc_has_extension(const char *path, const char *choices); /* "c|cpp", in any letter case */
cc_list cc_entries(const char *folder);                       /* as paths, sorted */
bool cc_read(const char *path, char **text, vp_error *error);
char *cc_contents(const char *path); /* as text; empty if it cannot be read */

/* Leaves a file alone if it has this text already. Makes the folders on its path. */
bool cc_write(const char *path, const char *text, vp_error *error);

bool cc_is_within(const char *path, const char *folder);

/* The real path of `name`, relative to `folder`. It may be spelt as on Windows: with backslashes,
 * and in any letter case. NULL if there is no such file or folder. */
const char *cc_resolve(const char *folder, const char *name);

/* The files whose names match one of `patterns`, at most `depth` folders down, nearest first. */
cc_list cc_find(const char *folder, const char *patterns, int depth);

#endif
