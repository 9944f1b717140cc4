#include "system.h"

#include <stdlib.h>

int system_fail(int status, const char *message)
{
    const char *path = getenv("VPANEL_FAILURE_FILE");
    FILE *file = path ? fopen(path, "w") : NULL;
    fprintf(file ? file : stderr, "%s\n", message);
    if (file)
        fclose(file);
    return status;
}

char *system_absolute_path(const char *path)
{
    return realpath(path, NULL);
}
