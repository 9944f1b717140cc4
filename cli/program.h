/* A child process that reaches the panel through a private socket. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "cli.h"

#include <sys/types.h>

typedef struct {
    char **words;
    bool preloads; /* it gets the virtual device files */
    char folder[80];
    pid_t pid;
    int status; /* as waitpid gives it */
} cli_program;

/* CLI_GO_ON once it runs. */
int cli_program_start(cli_program *program, vp_live *live);

/* Safe in a signal handler. */
bool cli_program_has_ended(const cli_program *program);

/* Ends it if it still runs, and gives CLI_FINE unless it failed by itself. */
int cli_program_end(cli_program *program, vp_live_outcome outcome);

#endif
