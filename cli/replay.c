/* The commands that read a file. */
#include "cli.h"
#include "signals.h"

#include <string.h>

#define FILE_OPTIONS "|The module|Captures|Pictures and recordings|Judging|"

static int play(cli_job *job, bool may_draw)
{
    vp_error error;
    cli_catch_termination(job->session);
    if (!strcmp(job->operands[0], "-"))
        cli_catch_ctrl_c();
    return vp_replay(job->session, job->operands[0], &error) ? cli_finish(job, may_draw)
                                                             : cli_refuse(job, "%s", error.message);
}

int cli_replay(int count, char **words)
{
    static const cli_command command = {
        "replay",
        "FILE",
        "Plays a capture or a bus script onto the glass. The format is detected from the content, "
        "and "
        "- is\n"
        "standard input. With no window and no file to write, the glass is drawn in the terminal.",
        NULL,
        FILE_OPTIONS,
        1,
        1,
        .has_window = true};
    cli_job job;
    cli_window *window;
    int status = cli_parse(&command, count, words, &job);
    if (status != CLI_GO_ON)
        return status;
    status = cli_window_open(&job, &window);
    if (status == CLI_GO_ON)
        status = play(&job, !window);
    if (window)
        cli_window_replay(window, job.operands[0]);
    cli_window_close(window);
    vp_close(job.session);
    return status;
}

int cli_decode(int count, char **words)
{
    const char *format = "text", *no_window = NULL;
    const cli_option own[] = {
        {"format", "text|bus|json", "a listing (default), a bus script, or JSON lines", &format},
        {"no-window", NULL, "accepted, and has no effect", &no_window},
        {0}};
    const cli_command command = {"decode",
                                 "FILE",
                                 "Lists the traffic of a capture or a bus script, with each "
                                 "command's meaning and where the data lands.",
                                 own,
                                 FILE_OPTIONS,
                                 1,
                                 1};
    cli_job job;
    vp_error error;
    int status = cli_parse(&command, count, words, &job);
    if (status != CLI_GO_ON)
        return status;
    status = vp_set(job.session, "format", format, &error) ? play(&job, false)
                                                           : cli_refuse(&job, "%s", error.message);
    vp_close(job.session);
    return status;
}
