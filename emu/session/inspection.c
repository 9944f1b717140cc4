#include "session/inspection.h"

#include "session/session.h"
#include "session/state.h"

void vp_session_observe(vp_session *session, vp_observer observer)
{
    session->observer = observer;
}

void vp_session_watch(vp_session *session, vp_watcher watcher)
{
    vp_module_watch(&session->module, watcher);
}

void vp_session_stop_observing(vp_session *session)
{
    vp_watchers *watchers = &session->module.watchers;
    for (int i = 0; i < watchers->count; i++)
        if (watchers->list[i].context == session->observer.context)
            watchers->list[i] = (vp_watcher){0};
    session->observer = (vp_observer){0};
}

const vp_findings *vp_session_findings(const vp_session *session, vp_findings *room)
{
    if (!session->checks || session->finished)
        return &session->findings;
    vp_checks_preview(session->checks, &session->module.board, room);
    return room;
}

size_t vp_session_held_events(const vp_session *session)
{
    return session->held.count;
}

bool vp_session_was_stopped(const vp_session *session)
{
    return session->cut_short;
}

const char *vp_session_failure(const vp_session *session)
{
    return vp_session_has_failed(session) ? session->run.failure.message : NULL;
}
