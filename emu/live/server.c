/* The event loop. It sleeps unless something is due. */
#include "base/memory.h"
#include "live/connections.h"
#include "live/pacing.h"

#include <stdlib.h>
#include <string.h>

#define DRAIN_TIME VP_SECOND

vp_live *vp_live_new(vp_session *session, const char *name, unsigned flags, vp_error *error)
{
    if (!vp_start(session, error))
        return NULL;
    vp_live *live = vp_alloc(sizeof *live);
    live->flags = flags;
    live->listener.descriptor = live->serial.descriptor = live->serial.far_end = -1;
    live->link.real_time = flags & VP_LIVE_REAL_TIME;
    live->link.own_program = flags & VP_LIVE_OWN_PROGRAM;
    vp_session_name_source(session, name);
    vp_link_start(&live->link, session);
    vp_pace_sync(&live->pace, 0);
    live->poller = vp_poller_new();
    if (!live->poller) {
        vp_set_error(error, "cannot wait for traffic: %s", strerror(errno));
        vp_live_close(live);
        return NULL;
    }
    return live;
}

static void stop_listening(vp_live *live)
{
    if (live->listener.descriptor >= 0)
        vp_poller_watch(live->poller, live->listener.descriptor, VP_READABLE, 0, NULL);
    vp_listener_close(&live->listener);
}

bool vp_live_listen(vp_live *live, const char *address, vp_error *error)
{
    stop_listening(live);
    if (!vp_listener_open(&live->listener, address, error))
        return false;
    if (live->listener.is_exposed)
        vp_session_say(live->link.session,
                       "warning: %s is beyond loopback: anyone who can reach it can draw on the "
                       "panel and read it",
                       live->listener.address);
    vp_poller_watch(live->poller, live->listener.descriptor, 0, VP_READABLE, &live->listener);
    return true;
}

bool vp_live_open_serial(vp_live *live, vp_error *error)
{
    if (!vp_serial_open(&live->serial, error))
        return false;
    vp_poller_watch(live->poller, live->serial.descriptor, 0, VP_READABLE, &live->serial);
    return true;
}

const char *vp_live_address(const vp_live *live)
{
    return live->listener.address;
}

const char *vp_live_serial_path(const vp_live *live)
{
    return live->serial.path;
}

int vp_live_descriptor(const vp_live *live)
{
    return vp_poller_descriptor(live->poller);
}

void vp_live_interrupt(vp_live *live)
{
    live->interrupted = true;
    vp_poller_wake(live->poller);
}

void vp_live_conclude(vp_live *live)
{
    live->concluded = true;
    vp_poller_wake(live->poller);
}

void vp_live_drive_pin(vp_live *live, const char *name, int level)
{
    vp_link_drive(&live->link, name, level);
    vp_poller_wake(live->poller);
}

static void follow_serial(vp_live *live)
{
    if (vp_serial_read(&live->serial)) {
        live->last_serial_input = vp_wall_time();
        if (!live->powered)
            vp_pace_sync(&live->pace, 0);
        live->powered = true;
    } else if (live->serial.count &&
               vp_wall_time() >= live->last_serial_input + VP_SERIAL_SILENCE) {
        vp_serial_end_message(&live->serial, live->link.session);
    }
}

static void run_once(vp_live *live, int milliseconds)
{
    void *ready[VP_POLLER_BATCH];
    bool has_new_client = false;
    int count = vp_poller_wait(live->poller, milliseconds, ready);
    vp_keep_time(live);
    for (int i = 0; i < count; i++) {
        if (ready[i] == &live->listener)
            has_new_client = true;
        else if (ready[i] != &live->serial)
            vp_receive(live, ready[i]);
    }
    for (int i = 0; i < live->link.client_count; i++)
        vp_serve_in_time(live, vp_connection_at(live, i));
    follow_serial(live);
    for (int i = live->link.client_count - 1; i >= 0; i--)
        vp_update_connection(live, vp_connection_at(live, i));
    if (has_new_client)
        vp_accept(live);
    vp_set_alarm(live);
}

bool vp_live_step(vp_live *live, int milliseconds)
{
    vp_session *session = live->link.session;
    if (!live->interrupted && !live->concluded && !vp_session_is_over(session))
        run_once(live, milliseconds);
    return !live->interrupted && !live->concluded && !vp_session_is_over(session);
}

/* Takes what was already sent. A program that vpanel started also gets time to flush. */
static void drain(vp_live *live)
{
    vp_session *session = live->link.session;
    vp_time deadline = vp_wall_time() + (live->link.own_program ? DRAIN_TIME : DRAIN_TIME / 5);
    live->link.real_time = false;
    for (int waiting = 0;
         waiting < VP_CLIENT_LIMIT && live->listener.descriptor >= 0 && vp_accept(live);)
        waiting++;
    stop_listening(live);
    for (int i = 0; i < live->link.client_count; i++) {
        vp_connection *c = vp_connection_at(live, i);
        c->client.resume = c->client.idling ? c->client.resume : 0;
        if (vp_session_is_over(session) && c->client.is_virtual)
            vp_client_send(&c->client, "end\n");
        vp_transmit(c);
        vp_shut_down(c);
    }
    vp_poller_wake(live->poller);
    while (live->link.client_count && vp_wall_time() < deadline &&
           (!vp_session_is_over(session) || live->link.any_virtual)) {
        vp_time before = vp_wall_time();
        run_once(live, 20);
        if (!live->link.own_program && vp_wall_time() - before >= 20 * VP_MS)
            break;
    }
    vp_serial_read(&live->serial);
    vp_serial_end_message(&live->serial, session);
}

vp_live_outcome vp_live_close(vp_live *live)
{
    vp_session *session = live->link.session;
    /* Ignore further traffic: a program that is told to stop often clears the glass. */
    if (live->interrupted && live->link.own_program)
        vp_link_stop(&live->link);
    if (live->poller)
        drain(live);
    if (live->interrupted)
        vp_link_stop(&live->link);
    vp_live_outcome outcome = {live->clients_seen, live->link.any_virtual,
                               vp_session_is_over(session), live->link.bad_input};
    while (live->link.client_count)
        vp_disconnect(live, vp_connection_at(live, 0));
    vp_link_end(&live->link);
    vp_serial_close(&live->serial);
    if (live->poller)
        vp_poller_free(live->poller);
    free(live);
    return outcome;
}
