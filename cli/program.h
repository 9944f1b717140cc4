/* A child process that reaches the panel through a private socket. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "filter.h"
#include "supervisor.h"
#include "vpanel_live.h"

typedef struct {
    char **words;
    bool preloads; /* it is the user's, and gets the virtual device files; or else it is a runner */
    bool no_pi;    /* it does not find the files of a Raspberry Pi */
    bool has_started;
    char folder[80];
    cli_filter filter;
    cli_supervisor supervisor;
} cli_program;

bool cli_program_start(cli_program *program, vp_session *session, vp_live *live, vp_error *error);

/* Closes `live`, ends the program and all its children, and tells the session how it has ended.
 * `had_signal`: a signal has ended the run, and the program may have got it too. */
void cli_program_end(cli_program *program, vp_session *session, vp_live *live, bool had_signal);

#endif
