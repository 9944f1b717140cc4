/* Turns signals into the end of a run. */
#ifndef CLI_SIGNALS_H
#define CLI_SIGNALS_H

#include "supervisor.h"
#include "vpanel_live.h"

/* SIGTERM, SIGHUP and SIGQUIT terminate the session, and end a wait for input. */
void cli_catch_termination(vp_session *session);

/* Ctrl-C ends a wait for input, and what has come so far is judged. */
void cli_catch_ctrl_c(void);

/* All of these signals also end the steps of `live`, and so does the end of the program. Call it
 * with NULL before `live` is closed. */
void cli_signals_end_live(vp_live *live, const cli_supervisor *supervisor);

bool cli_had_signal(void);

/* For when the outcome is decided. */
void cli_ignore_signals(void);

#endif
