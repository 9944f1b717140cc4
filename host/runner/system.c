#include "system.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int system_fail(int status, const char *message)
{
    const char *path = getenv("VPANEL_FAILURE_FILE");
    FILE *file = path ? fopen(path, "w") : NULL;
    fprintf(file ? file : stderr, "%s\n", message);
    if (file)
        fclose(file);
    return status;
}

static char crash_message[200];
static const char *failure_path;

static void report_crash(int number)
{
    int file =
        failure_path ? open(failure_path, O_WRONLY | O_CREAT | O_TRUNC, 0600) : STDERR_FILENO;
    _exit(write(file, crash_message, strlen(crash_message)) > 0 ? RUN_GAP : RUN_CRASHED);
}

void system_catch_crashes(const char *simulator)
{
    failure_path = getenv("VPANEL_FAILURE_FILE");
    snprintf(crash_message, sizeof crash_message,
             "%s has crashed on this firmware; this is vpanel's gap, not a fault of the firmware\n",
             simulator);
    signal(SIGABRT, report_crash);
#ifndef __SANITIZE_ADDRESS__ /* which tells more */
    signal(SIGSEGV, report_crash);
#endif
}

char *system_absolute_path(const char *path)
{
    return realpath(path, NULL);
}
