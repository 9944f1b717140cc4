#include "cli.h"

#include "base/system.h"
#include "session/session.h"
#include "signals.h"
#include "system.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char message[2048];

const char *cli_last_failure(void)
{
    return message;
}

int cli_fail(const char *format, ...)
{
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

static bool exists(const char *folder, const char *name, const char *suffix, char path[PATH_MAX])
{
    return snprintf(path, PATH_MAX, "%s/lib/vpanel/%s%s", folder, name, suffix) < PATH_MAX &&
           access(path, F_OK) == 0;
}

bool cli_shipped(const char *name, char path[PATH_MAX])
{
    char folder[PATH_MAX];
    if (!vp_program_path(folder))
        return false;
    /* Beside the program in a build tree, and beside its folder once installed. */
    for (int up = 0; up < 2 && strrchr(folder, '/'); up++) {
        *strrchr(folder, '/') = '\0';
        if (snprintf(path, PATH_MAX, "%s/lib/vpanel", folder) < PATH_MAX && access(path, F_OK) == 0)
            return exists(folder, name, "", path) || exists(folder, name, cli_program_suffix, path);
    }
    return false;
}

int cli_finish(cli_job *job, bool may_draw)
{
    vp_status status = vp_finish(job->session, &(vp_error){0});
    const vp_outcome *outcome = vp_get_outcome(job->session);
    cli_ignore_signals();
    if (may_draw && status != VP_BAD_INPUT && status < VP_TERMINATED &&
        !vp_has_outputs(job->session) && (!job->is_live || vp_frame_count(job->session)))
        vp_draw_in_terminal(job->session, stdout);
    /* Scripts rely on a quiet pass. */
    if (status != VP_FINE || (outcome->is_verdict && isatty(STDERR_FILENO)))
        cli_fail("%s", outcome->summary);
    return (int)status;
}

int cli_refuse(cli_job *job, const char *format, ...)
{
    vp_error error;
    va_list arguments;
    va_start(arguments, format);
    vp_set_error_from_list(&error, format, arguments);
    va_end(arguments);
    vp_session_fail(job->session, &error);
    return cli_finish(job, false);
}
