#ifndef VP_WINDOWS_FNMATCH_H
#define VP_WINDOWS_FNMATCH_H

enum { FNM_PATHNAME = 1 };

/* Knows "*" and sets such as "[0-9]", and ignores letter case. */
int fnmatch(const char *pattern, const char *name, int flags);

#endif
