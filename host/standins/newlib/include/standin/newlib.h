/* Functions that the board's C library has, and the PC's lacks. A program may have its own of any
 * type, so only C++ gets declarations; old C code calls them without one. */
#ifndef VPS_NEWLIB_H
#define VPS_NEWLIB_H

#include <stddef.h>
#include <sys/cdefs.h>

#ifndef MAXFLOAT
#define MAXFLOAT 3.40282347e+38F
#endif

#ifdef __cplusplus
extern "C" {
/* NOLINTBEGIN(readability-redundant-declaration): only some cores declare these too */
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
size_t strlcpy(char *target, const char *text, size_t room) __THROW;
size_t strlcat(char *target, const char *text, size_t room) __THROW;
/* NOLINTEND(readability-redundant-declaration) */
}
#endif

#endif
