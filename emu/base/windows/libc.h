/* What vpanel uses of POSIX and glibc, where the C library of Windows lacks it or means something
 * else by it. The compiler reads this before each source file. Paths are in UTF-8, because
 * cmake/package/windows.manifest makes that the program's code page. */
#ifndef VP_WINDOWS_LIBC_H
#define VP_WINDOWS_LIBC_H

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#undef PATH_MAX
#define PATH_MAX 4096 /* in bytes of UTF-8 */
#define O_CLOEXEC O_NOINHERIT
#define lstat stat
#define timegm _mkgmtime
#define mkdir(path, mode) mkdir(path)
#define setenv(name, value, overwrite) _putenv_s(name, value)
#define unsetenv(name) _putenv_s(name, "")
#define fcntl(descriptor, command, flags) ((void)0) /* children inherit only the standard files */

#define fopen vp_windows_fopen     /* knows the modes "x" and "e" */
#define tmpfile vp_windows_tmpfile /* Windows' own writes to the root of the drive */
#define rename vp_windows_rename   /* replaces a file */
#define isatty vp_windows_isatty   /* is false for NUL */

FILE *fopen(const char *path, const char *mode);
FILE *tmpfile(void);
int rename(const char *from, const char *to);
int isatty(int descriptor);

FILE *fmemopen(void *bytes, size_t size, const char *mode); /* only for reading */
ssize_t pread(int descriptor, void *bytes, size_t count, off_t offset);
char *realpath(const char *path, char *resolved); /* its folders end in '/' */

char *strsep(char **rest, const char *separators);
char *strchrnul(const char *text, int wanted);
char *strcasestr(const char *text, const char *part);
char *strndup(const char *text, size_t most);
void *memmem(const void *bytes, size_t size, const void *part, size_t part_size);
const char *strsignal(int number);

#endif
