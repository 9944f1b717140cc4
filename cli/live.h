/* What the commands that take live traffic share. */
#ifndef CLI_LIVE_H
#define CLI_LIVE_H

#include "cli.h"
#include "program.h"

#define CLI_LIVE_OPTIONS "|The module|spi|start|Pictures and recordings|Judging|"

typedef struct {
    cli_job job;
    const char *name;
    cli_program program; /* without words for 'serve' */
    const char *listen, *serial, *once, *real_time;
    const char *keys[CLI_MOST_REPEATS + 1];
} cli_live_job;

#define CLI_REAL_TIME_OPTION(live)                                                                 \
    {                                                                                              \
        "real-time", NULL, "run at real speed even without a window", &(live).real_time            \
    }
#define CLI_KEY_OPTION(live)                                                                       \
    {                                                                                              \
        "key", "KEY=PIN", "in the window, the key pulls the host's pin low; may be repeated",      \
            (live).keys, true                                                                      \
    }

/* Runs the job to its end, closes its session and returns the exit status. */
int cli_go_live(cli_live_job *job);

#endif
