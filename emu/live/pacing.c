#include "live/pacing.h"

#include "base/memory.h"
#include "live/requests.h"
#include "session/flow.h"

/* For a program that never reaches the panel, --until counts from this long after its start. */
#define START_UP (3 * VP_SECOND)

static bool time_is_virtual(const vp_live *live)
{
    bool any = live->link.own_program && live->link.any_virtual;
    for (int i = 0; i < live->link.client_count; i++)
        any |= live->link.clients[i]->is_virtual;
    return any;
}

static vp_time unpowered_deadline(const vp_live *live)
{
    vp_time until = vp_session_settings(live->link.session)->until;
    return until == VP_NEVER ? until : until + (live->link.own_program ? START_UP : 0);
}

void vp_keep_time(vp_live *live)
{
    vp_session *session = live->link.session;
    vp_time now = vp_host_now(&live->link.host), wall = vp_pace_now(&live->pace);
    if (!live->powered) {
        if (wall >= unpowered_deadline(live))
            vp_session_wait_until(session, vp_session_settings(session)->until);
    } else if (time_is_virtual(live)) {
        bool idling = false;
        for (int i = 0; i < live->link.client_count; i++)
            idling |= live->link.clients[i]->idling;
        if (!live->link.real_time || (!idling && wall > now + 5 * VP_PACE_SLACK))
            vp_pace_sync(&live->pace, now);
    } else if (wall > now) {
        vp_host_set_time(&live->link.host, wall);
        vp_host_catch_up(&live->link.host, VP_NO_HURRY);
    }
}

void vp_serve_in_time(vp_live *live, vp_connection *c)
{
    vp_link *link = &live->link;
    vp_time now = vp_host_now(&link->host);
    /* If a client sends faster than the bus, move the clock too, or FR would stall afterwards. */
    if (!live->powered && vp_queue_size(&c->client.in))
        vp_pace_sync(&live->pace, now);
    else if (vp_queue_size(&c->client.in) && !time_is_virtual(live) &&
             now > vp_pace_now(&live->pace) + VP_PACE_SLACK)
        vp_pace_sync(&live->pace, now - VP_PACE_SLACK);
    vp_link_serve(link, &c->client,
                  link->real_time && !live->concluded ? vp_pace_now(&live->pace) : VP_NEVER);
    live->powered |= link->any_line;
    live->pace.origin -= link->skipped;
    link->skipped = 0;
}

static vp_time next_due(const vp_live *live)
{
    const vp_link *link = &live->link;
    if (!live->powered)
        return unpowered_deadline(live);
    vp_time now = vp_host_now(&link->host), mark = vp_session_next_mark(link->session);
    vp_time due = time_is_virtual(live) ? VP_NEVER : mark;
    if (!time_is_virtual(live) && vp_inference_holds(&link->host.inference))
        due = VP_MIN(due, vp_now(link->session) + link->host.longest_lag + 1);
    for (int i = 0; i < link->client_count; i++) {
        const vp_client *client = link->clients[i];
        if (client->idling)
            due = VP_MIN(due, client->has_input ? now : VP_MAX(now, VP_MIN(client->resume, mark)));
        else if (client->resume > now)
            due = VP_MIN(due, client->resume);
    }
    return due;
}

void vp_set_alarm(vp_live *live)
{
    vp_time due = next_due(live),
            alarm = due == VP_NEVER ? VP_NEVER : VP_MAX(due + live->pace.origin, 1);
    if (live->serial.count)
        alarm = VP_MIN(alarm, live->last_serial_input + VP_SERIAL_SILENCE);
    vp_poller_set_alarm(live->poller, alarm);
}
