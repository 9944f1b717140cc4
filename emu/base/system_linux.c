#include "base/system.h"

#include "base/text.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char *vp_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool vp_is_absolute_path(const char *path)
{
    return *path == '/';
}

void vp_canonical_path(const char *path, char canonical[PATH_MAX])
{
    char existing[PATH_MAX];
    snprintf(existing, sizeof existing, "%s%s", *path == '/' ? "/." : "./", path);
    size_t length = strlen(existing);
    *canonical = '\0';
    for (char *slash; !realpath(existing, canonical) && (slash = strrchr(existing, '/'));)
        *slash = '\0';
    for (size_t at = strlen(existing) + 1; at < length; at += strlen(existing + at) + 1)
        if (existing[at] && strcmp(existing + at, ".") != 0)
            vp_append(canonical, PATH_MAX, "/%s", existing + at);
}

bool vp_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool vp_program_path(char path[PATH_MAX])
{
    return realpath("/proc/self/exe", path) != NULL;
}

bool vp_wait_for_input(int descriptor, int milliseconds)
{
    return poll(&(struct pollfd){descriptor, POLLIN}, 1, milliseconds) > 0;
}
