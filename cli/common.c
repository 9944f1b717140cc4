#include "cli.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int cli_fail(const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    for (char *at = message; *at; at++) /* a name from the user stays on its line */
        if ((unsigned char)*at < ' ')
            *at = '?';
    fflush(stdout);
    fprintf(stderr, "vpanel: %s\n", message);
    return CLI_BAD_INPUT;
}

bool cli_shipped(const char *name, char path[PATH_MAX])
{
    char folder[PATH_MAX];
    if (!realpath("/proc/self/exe", folder))
        return false;
    /* Beside the program in a build tree, and beside its folder once installed. */
    for (int up = 0; up < 2 && strrchr(folder, '/'); up++) {
        *strrchr(folder, '/') = '\0';
        if (snprintf(path, PATH_MAX, "%s/lib/vpanel", folder) < PATH_MAX && access(path, F_OK) == 0)
            return snprintf(path, PATH_MAX, "%s/lib/vpanel/%s", folder, name) < PATH_MAX &&
                   access(path, F_OK) == 0;
    }
    return false;
}

int cli_finish(cli_job *job, bool may_draw)
{
    vp_error error;
    vp_status status = vp_finish(job->session, &error);
    if (status == VP_BAD_INPUT)
        return cli_fail("%s", error.message);
    if (may_draw && !vp_has_outputs(job->session))
        vp_draw_in_terminal(job->session, stdout);
    return (int)status;
}
