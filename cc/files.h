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

#endif
