/* The facts about files that differ between systems. Each system has a file for them. All other
 * code is written for POSIX, and windows/libc.h adds what Windows lacks of that. */
#ifndef VP_SYSTEM_H
#define VP_SYSTEM_H

#include <limits.h>
#include <stdbool.h>

/* The part of the path that follows its folders. */
const char *vp_file_name(const char *path);
bool vp_is_absolute_path(const char *path);

/* One spelling for all the paths that lead to the same place, to compare them. Its folders end in
 * '/'. The end of the path does not have to exist yet. */
void vp_canonical_path(const char *path, char canonical[PATH_MAX]);

/* Whether both paths lead to one ordinary file. */
bool vp_same_file(const char *a, const char *b);

/* The path of the running program. Its folders end in '/'. */
bool vp_program_path(char path[PATH_MAX]);

/* Waits until a read from a pipe or a terminal would not block. False if the time runs out. */
bool vp_wait_for_input(int descriptor, int milliseconds);

#endif
