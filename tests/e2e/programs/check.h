/* For programs that try the kernel's interfaces under `vpanel run`. */
#ifndef CHECK_H
#define CHECK_H

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static inline void check(int holds, const char *text, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: not so: %s (%s)\n", line, text, strerror(errno));
    exit(1);
}

#define CHECK(condition) check(condition, #condition, __LINE__)
#define FAILS(call, cause) CHECK((call) == -1 && errno == (cause))

static void *volatile const nowhere = (void *)8;

#endif
