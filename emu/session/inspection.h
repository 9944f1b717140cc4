/* What an inspector may do with a session, beside what session.h offers. */
#ifndef VP_INSPECTION_H
#define VP_INSPECTION_H

#include "checks/runner.h"
#include "glass/compare.h"
#include "session/hooks.h"

void vp_session_observe(vp_session *session, vp_observer observer);

/* The watcher comes after the session's own, so it sees the frames that those have finished. */
void vp_session_watch(vp_session *session, vp_watcher watcher);

/* Removes the observer and its watcher. */
void vp_session_stop_observing(vp_session *session);

/* The findings as they would be if the traffic ended now. `room` may be used to hold them. */
const vp_findings *vp_session_findings(const vp_session *session, vp_findings *room);

/* The line of the program, or of the replayed text. Its line is 0 if there is none. */
vp_source_line vp_session_source_line(vp_session *session, const vp_finding_entry *entry);

void vp_session_try_fixes(const vp_session *session, const vp_finding_key *keys, int count,
                          vp_glass *glass);

/* The picture that the run expects, or NULL. `result` is empty until it has been compared. */
const vp_expected *vp_session_expected(vp_session *session, char *result, size_t size);

size_t vp_session_held_events(const vp_session *session);
bool vp_session_was_stopped(const vp_session *session);

/* The error that has ended the session, or NULL. */
const char *vp_session_failure(const vp_session *session);

#endif
