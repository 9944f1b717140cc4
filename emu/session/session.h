/* What the sources of traffic and the command line may ask of a session, and tell it. */
#ifndef VP_SESSION_H
#define VP_SESSION_H

#include "session/module.h"
#include "session/settings.h"

const vp_settings *vp_session_settings(const vp_session *session);
const vp_module *vp_session_module(const vp_session *session);

/* Prints a remark on the diagnostics stream. */
void vp_session_say(const vp_session *session, const char *format, ...) VP_PRINTF(2);

/* Where results go: the diagnostics stream if an output uses standard output. May be NULL. */
FILE *vp_session_results(const vp_session *session);

/* Fails if this use of a file collides with another; see files.h. */
bool vp_session_use_file(vp_session *session, const char *path, vp_file_role role, vp_error *error);

/* The same for a file that the traffic comes from. */
bool vp_session_use_input(vp_session *session, const char *path, vp_error *error);

/* The name of the traffic in messages. "-" is standard input. */
void vp_session_name_source(vp_session *session, const char *name);
const char *vp_session_source(const vp_session *session);

/* Keeps a call chain, and returns its number for vp_origin. */
uint32_t vp_session_add_site(vp_session *session, const char *chain);

bool vp_session_has_started(const vp_session *session);

/* Whether it takes no more traffic. */
bool vp_session_is_over(const vp_session *session);

/* The traffic ends before its source has finished. */
void vp_session_stop(vp_session *session);

/* ---- Facts for the outcome, which vp_finish decides ---- */

/* Ends the session with an error. The first one is kept. Returns false. */
bool vp_session_fail(vp_session *session, const vp_error *error);
bool vp_session_has_failed(const vp_session *session);

/* Part of the traffic was not taken, so a verdict fails. */
void vp_session_lose_traffic(vp_session *session, const char *why);

/* The run gives a verdict even if no option asks for one. */
void vp_session_require_verdict(vp_session *session);

/* `how` is for the report, such as "signal SIGSEGV". `failure` is NULL if the program is not at
 * fault. */
void vp_session_program_ended(vp_session *session, const char *how, const char *failure);

/* Safe in a signal handler. */
void vp_session_terminate(vp_session *session, int signal_number);

#endif
