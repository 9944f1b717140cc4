/* What an inspector may do with a session, beside what session.h offers. */
#ifndef VP_INSPECTION_H
#define VP_INSPECTION_H

#include "checks/findings.h"
#include "session/hooks.h"

void vp_session_observe(vp_session *session, vp_observer observer);

/* The watcher comes after the session's own, so it sees the frames that those have finished. */
void vp_session_watch(vp_session *session, vp_watcher watcher);

/* Removes the observer and its watcher. */
void vp_session_stop_observing(vp_session *session);

/* The findings as they would be if the traffic ended now. `room` may be used to hold them. */
const vp_findings *vp_session_findings(const vp_session *session, vp_findings *room);

size_t vp_session_held_events(const vp_session *session);
bool vp_session_was_stopped(const vp_session *session);

/* The error that has ended the session, or NULL. */
const char *vp_session_failure(const vp_session *session);

#endif
