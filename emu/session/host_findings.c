#include "session/host_findings.h"

#include "session/session.h"
#include "session/state.h"

/* The same message is a repeat. */
static int key_of(const char *message)
{
    unsigned hash = 0;
    for (; *message; message++)
        hash = hash * 31 + (uint8_t)*message;
    return (int)(hash >> 8);
}

void vp_session_add_finding(vp_session *session, const char *id, vp_severity severity, vp_time time,
                            vp_origin origin, const char *message, const char *fix)
{
    int kind = vp_finding_kind_of(id);
    if (kind < 0) {
        vp_session_say(session, "%s [%s]%s%s", message, id, *fix ? "; fix: " : "", fix);
        return;
    }
    vp_finding *finding =
        vp_add_finding(&session->findings, (vp_finding_key){(vp_finding_kind)kind, key_of(message)},
                       severity, (vp_location){time, origin});
    vp_set_message(finding, "%s", message);
    vp_set_fix(finding, "%s", fix);
}
