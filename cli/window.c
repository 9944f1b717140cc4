#include "cli.h"

int cli_window_open(cli_job *job, cli_window **window)
{
    *window = NULL;
    return job->window ? cli_fail("--window: this build has no window") : CLI_GO_ON;
}

void cli_window_replay(cli_window *window, const char *path) {}

void cli_window_live(cli_window *window, vp_live *live, const char *title, const char **keys) {}

void cli_window_close(cli_window *window) {}
