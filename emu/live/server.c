/* The event loop. It sleeps unless something is due. */
#include "base/memory.h"
#include "live/connections.h"
#include "live/pacing.h"

#include <stdlib.h>
#include <string.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { EVENTS = 16 };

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
    live->poller = epoll_create1(EPOLL_CLOEXEC);
    live->timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    live->wake_event = eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK);
    if (live->poller < 0 || live->timer < 0 || live->wake_event < 0) {
        vp_set_error(error, "cannot wait for traffic: %s", strerror(errno));
        vp_live_close(live);
        return NULL;
    }
    vp_live_poll_for(live, EPOLL_CTL_ADD, live->timer, EPOLLIN, &live->timer);
    vp_live_poll_for(live, EPOLL_CTL_ADD, live->wake_event, EPOLLIN, &live->wake_event);
    return live;
}

bool vp_live_listen(vp_live *live, const char *address, vp_error *error)
{
    vp_listener_close(&live->listener);
    if (!vp_listener_open(&live->listener, address, error))
        return false;
    if (live->listener.is_exposed)
        vp_session_say(live->link.session,
                       "warning: %s is beyond loopback: anyone who can reach it can draw on the "
                       "panel and read it",
                       live->listener.address);
    vp_live_poll_for(live, EPOLL_CTL_ADD, live->listener.descriptor, EPOLLIN, &live->listener);
    return true;
}

bool vp_live_open_serial(vp_live *live, vp_error *error)
{
    if (!vp_serial_open(&live->serial, error))
        return false;
    vp_live_poll_for(live, EPOLL_CTL_ADD, live->serial.descriptor, EPOLLIN, &live->serial);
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
    return live->poller;
}

void vp_live_interrupt(vp_live *live)
{
    live->interrupted = true;
    vp_live_wake(live);
}

void vp_live_conclude(vp_live *live)
{
    live->concluded = true;
    vp_live_wake(live);
}

void vp_live_drive_pin(vp_live *live, const char *name, int level)
{
    vp_link_drive(&live->link, name, level);
    vp_live_wake(live);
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
    struct epoll_event events[EVENTS];
    bool has_new_client = false;
    int count = epoll_wait(live->poller, events, EVENTS, milliseconds);
    vp_keep_time(live);
    for (int i = 0; i < count; i++) {
        void *owner = events[i].data.ptr;
        if (owner == &live->timer)
            live->alarm = 0;
        else if (owner == &live->wake_event)
            eventfd_read(live->wake_event, &(eventfd_t){0});
        else if (owner == &live->listener)
            has_new_client = true;
        else if (owner != &live->serial)
            vp_receive(live, owner);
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
    vp_listener_close(&live->listener);
    for (int i = 0; i < live->link.client_count; i++) {
        vp_connection *c = vp_connection_at(live, i);
        c->client.resume = c->client.idling ? c->client.resume : 0;
        if (vp_session_is_over(session) && c->client.is_virtual)
            vp_client_send(&c->client, "end\n");
        vp_transmit(c);
        vp_shut_down(c);
    }
    vp_live_wake(live);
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
    if (live->poller >= 0)
        drain(live);
    if (live->interrupted)
        vp_link_stop(&live->link);
    vp_live_outcome outcome = {live->clients_seen, live->link.any_virtual,
                               vp_session_is_over(session), live->link.bad_input};
    while (live->link.client_count)
        vp_disconnect(live, vp_connection_at(live, 0));
    vp_link_end(&live->link);
    vp_serial_close(&live->serial);
    close(live->poller);
    close(live->timer);
    close(live->wake_event);
    free(live);
    return outcome;
}
