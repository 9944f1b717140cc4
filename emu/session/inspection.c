#include "session/inspection.h"

#include "base/memory.h"
#include "session/session.h"
#include "session/state.h"

#include <string.h>

void vp_session_observe(vp_session *session, vp_observer observer)
{
    session->observer = observer;
    session->expectations.keeps_expected = true;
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

vp_source_line vp_session_source_line(vp_session *session, const vp_finding_entry *entry)
{
    const vp_source_place *source = vp_source_of_finding(&session->sources, entry);
    vp_origin origin = entry->location.origin;
    vp_source_line line = {.line = 0};
    if (!session->run.is_live && origin.unit == VP_AT_LINE) {
        snprintf(line.file, sizeof line.file, "%s", vp_session_source(session));
        line.line = (int)origin.number;
    }
    return source ? source->line : line;
}

void vp_session_try_fixes(const vp_session *session, const vp_finding_key *keys, int count,
                          vp_glass *glass)
{
    vp_checks_try_fixes(session->checks, &session->module.board, keys, count, glass);
}

const vp_expected *vp_session_expected(vp_session *session, char *result, size_t size)
{
    vp_expectations *list = &session->expectations;
    const char *path = session->settings.text[VP_TEXT_EXPECT];
    *result = '\0';
    if (!list->expected && path && strcmp(path, "-") != 0 && !session->module.is_provisional) {
        list->expected = vp_alloc(sizeof *list->expected);
        list->shown = SIZE_MAX;
        if (!vp_expectations_read(list, path, list->expected, &(vp_error){0}))
            list->expected->picture.width = 0;
    }
    if (list->expected && list->shown < list->count)
        vp_describe_expectation(list, &list->items[list->shown], result, size);
    return list->expected && list->expected->picture.width ? list->expected : NULL;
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
