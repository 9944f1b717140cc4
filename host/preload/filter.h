/* The seccomp filter, for programs that the preloaded library cannot reach.
 *
 * A filter sees no paths, and each call that it stops costs two context switches. So it lets pass
 * all calls from the upper part of the address space, where shared libraries are and preload.so
 * does the work. Static programs and Go make their calls from the lower part. Their devices get
 * descriptors from a fixed range, so that reads and writes on other files pass too. */
#ifndef FILTER_H
#define FILTER_H

#include "preload.h"

enum { FIRST_DEVICE_DESCRIPTOR = 896, DEVICE_DESCRIPTORS = 128 };

/* Installs it in this process. Returns the descriptor for its notifications, or -1. */
int filter_install(void);

/* Makes the filter see the program that this thread starts next, if preload.so would not be loaded
 * into it. Returns a value for personality() that undoes this, or -1 if nothing was changed. */
int filter_prepare_exec(const char *name, bool searches, char *const *environment);

#endif
