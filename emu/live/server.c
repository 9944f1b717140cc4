/* The event loop: sockets, the serial line and the wall clock. It sleeps unless something is due.
 */
#include "vpanel_live.h"

#include "base/memory.h"
#include "live/link.h"
#include "live/listener.h"
#include "live/pace.h"
#include "live/serial.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/socket.h>
#include <sys/timerfd.h>
#include <unistd.h>

enum { TURN = 64 << 10, EVENTS = 16 }; /* a client's share of one step, in bytes */

#define START_UP (3 * VP_SECOND)
#define FAREWELL VP_SECOND

typedef struct {
    vp_client client; /* first, so that the link's pointer is also this one */
    int descriptor;
    uint32_t interest;
    vp_time last_heard;
    bool is_first, is_shut;
} connection;

struct vp_live {
    vp_link link;
    unsigned flags;
    int poller, timer, bell;
    vp_listener listener;
    vp_serial serial;
    vp_time serial_heard, alarm; /* on the wall clock */
    vp_pace pace;
    bool powered; /* time starts with the first traffic, so that virtual time starts at 0 */
    int clients_seen;
    volatile sig_atomic_t interrupted, concluded;
};

static void poll_for(vp_live *live, int operation, int descriptor, uint32_t interest, void *owner)
{
    epoll_ctl(live->poller, operation, descriptor, &(struct epoll_event){interest, {.ptr = owner}});
}

static connection *connection_at(const vp_live *live, int index)
{
    return (connection *)live->link.clients[index];
}

static void ring(vp_live *live)
{
    int saved = errno;
    eventfd_write(live->bell, 1);
    errno = saved;
}

vp_live *vp_live_new(vp_session *session, const char *name, unsigned flags, vp_error *error)
{
    if (!vp_start(session, error))
        return NULL;
    vp_live *live = vp_alloc(sizeof *live);
    live->flags = flags;
    live->listener.descriptor = live->serial.descriptor = live->serial.far_end = -1;
    live->link.real_time = flags & VP_LIVE_REAL_TIME;
    live->link.own_program = flags & VP_LIVE_OWN_PROGRAM;
    vp_link_start(&live->link, session);
    vp_pace_tie(&live->pace, 0);
    free(session->source);
    session->source = vp_copy_text(name);
    live->poller = epoll_create1(EPOLL_CLOEXEC);
    live->timer = timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC | TFD_NONBLOCK);
    live->bell = eventfd(1, EFD_CLOEXEC | EFD_NONBLOCK);
    if (live->poller < 0 || live->timer < 0 || live->bell < 0) {
        vp_set_error(error, "cannot wait for traffic: %s", strerror(errno));
        vp_live_close(live);
        return NULL;
    }
    poll_for(live, EPOLL_CTL_ADD, live->timer, EPOLLIN, &live->timer);
    poll_for(live, EPOLL_CTL_ADD, live->bell, EPOLLIN, &live->bell);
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
    poll_for(live, EPOLL_CTL_ADD, live->listener.descriptor, EPOLLIN, &live->listener);
    return true;
}

bool vp_live_open_serial(vp_live *live, vp_error *error)
{
    if (!vp_serial_open(&live->serial, error))
        return false;
    poll_for(live, EPOLL_CTL_ADD, live->serial.descriptor, EPOLLIN, &live->serial);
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
    ring(live);
}

void vp_live_conclude(vp_live *live)
{
    live->concluded = true;
    ring(live);
}

void vp_live_drive_pin(vp_live *live, const char *name, int level)
{
    vp_link_drive(&live->link, name, level);
    ring(live);
}

static void hang_up(vp_live *live, connection *c)
{
    if (c->is_first && (live->flags & VP_LIVE_ONCE))
        live->concluded = true;
    poll_for(live, EPOLL_CTL_DEL, c->descriptor, 0, c);
    close(c->descriptor);
    vp_link_leave(&live->link, &c->client);
    free(c);
}

static bool admit(vp_live *live)
{
    int descriptor = accept4(live->listener.descriptor, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC),
        yes = 1;
    bool is_full = descriptor < 0 ? errno == EMFILE : live->link.client_count == VP_CLIENT_LIMIT;
    if (is_full && live->link.client_count) { /* the longest silent makes room */
        connection *quietest = connection_at(live, 0);
        for (int i = 1; i < live->link.client_count; i++)
            quietest = connection_at(live, i)->last_heard < quietest->last_heard
                           ? connection_at(live, i)
                           : quietest;
        hang_up(live, quietest);
    }
    if (descriptor < 0)
        return false;
    connection *c = vp_alloc(sizeof *c);
    *c = (connection){.descriptor = descriptor,
                      .interest = EPOLLIN,
                      .last_heard = vp_wall_time(),
                      .is_first = !live->clients_seen++};
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    poll_for(live, EPOLL_CTL_ADD, descriptor, c->interest, c);
    vp_link_join(&live->link, &c->client);
    return true;
}

static void receive(vp_live *live, connection *c)
{
    vp_client *client = &c->client;
    if (client->input_ended || vp_client_is_paused(&live->link, client))
        return;
    ssize_t count = recv(c->descriptor, vp_queue_reserve(&client->in, TURN), TURN, 0);
    client->in.end += (size_t)VP_MAX(count, 0);
    client->input_ended = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
    c->last_heard = vp_wall_time();
}

static void transmit(connection *c)
{
    vp_queue *out = &c->client.out;
    ssize_t count = vp_queue_size(out) ? send(c->descriptor, out->bytes + out->start,
                                              vp_queue_size(out), MSG_NOSIGNAL)
                                       : 0;
    if (count < 0 && errno != EAGAIN && errno != EINTR) { /* it is gone, but what it sent counts */
        out->start = out->end;
        c->client.watches = false;
    }
    out->start += (size_t)VP_MAX(count, 0);
}

static void shut(connection *c)
{
    if (!c->is_shut)
        shutdown(c->descriptor, SHUT_WR);
    c->is_shut = true;
}

/* Sends what is queued, and listens for what the client may do next. */
static void tend(vp_live *live, connection *c)
{
    vp_client *client = &c->client;
    bool was_paused = vp_client_is_paused(&live->link, client);
    transmit(c);
    bool paused = vp_client_is_paused(&live->link, client), owed = vp_queue_size(&client->out);
    if (was_paused && !paused)
        ring(live);
    if (client->dropped) { /* closing with input unread could destroy the reason on its way */
        shut(c);
        live->concluded |= c->is_first && (live->flags & VP_LIVE_ONCE);
    }
    if (client->input_ended && !vp_queue_size(&client->in) && (!owed || c->is_shut) &&
        (!paused || client->idling)) {
        hang_up(live, c);
        return;
    }
    uint32_t interest =
        (paused || client->input_ended ? 0 : EPOLLIN) | (owed && !c->is_shut ? EPOLLOUT : 0);
    if (interest != c->interest)
        poll_for(live,
                 !interest     ? EPOLL_CTL_DEL
                 : c->interest ? EPOLL_CTL_MOD
                               : EPOLL_CTL_ADD,
                 c->descriptor, interest, c);
    c->interest = interest;
}

static bool time_is_virtual(const vp_live *live)
{
    bool any = live->link.own_program && live->link.any_virtual;
    for (int i = 0; i < live->link.client_count; i++)
        any |= live->link.clients[i]->is_virtual;
    return any;
}

static vp_time unpowered_deadline(const vp_live *live)
{
    vp_time until = live->link.session->settings.until;
    return until == VP_NEVER ? until : until + (live->link.own_program ? START_UP : 0);
}

static void keep_time(vp_live *live)
{
    vp_session *session = live->link.session;
    vp_time now = vp_now(session), wall = vp_pace_now(&live->pace);
    if (!live->powered) {
        if (wall >= unpowered_deadline(live))
            vp_session_wait_until(session, session->settings.until);
    } else if (time_is_virtual(live)) {
        bool idling = false;
        for (int i = 0; i < live->link.client_count; i++)
            idling |= live->link.clients[i]->idling;
        if (!live->link.real_time || (!idling && wall > now + 5 * VP_PACE_SLACK))
            vp_pace_tie(&live->pace, now);
    } else if (wall > now) {
        vp_session_wait_until(session, wall);
    }
}

static void serve(vp_live *live, connection *c)
{
    vp_link *link = &live->link;
    vp_time now = vp_now(link->session);
    /* A client that outruns the bus takes the clock along, or FR would stand still afterwards. */
    if (!live->powered && vp_queue_size(&c->client.in))
        vp_pace_tie(&live->pace, now);
    else if (vp_queue_size(&c->client.in) && !time_is_virtual(live) &&
             now > vp_pace_now(&live->pace) + VP_PACE_SLACK)
        vp_pace_tie(&live->pace, now - VP_PACE_SLACK);
    vp_link_serve(link, &c->client,
                  link->real_time && !live->concluded ? vp_pace_now(&live->pace) : VP_NEVER);
    live->powered |= link->any_line;
    live->pace.origin -= link->skipped;
    link->skipped = 0;
}

static void follow_serial(vp_live *live)
{
    if (vp_serial_read(&live->serial)) {
        live->serial_heard = vp_wall_time();
        if (!live->powered)
            vp_pace_tie(&live->pace, 0);
        live->powered = true;
    } else if (live->serial.count && vp_wall_time() >= live->serial_heard + VP_SERIAL_SILENCE) {
        vp_serial_end_message(&live->serial, live->link.session);
    }
}

static vp_time next_due(const vp_live *live)
{
    const vp_link *link = &live->link;
    if (!live->powered)
        return unpowered_deadline(live);
    vp_time now = vp_now(link->session), mark = vp_session_next_mark(link->session);
    vp_time due = time_is_virtual(live) ? VP_NEVER : mark;
    for (int i = 0; i < link->client_count; i++) {
        const vp_client *client = link->clients[i];
        if (client->idling)
            due = VP_MIN(due, client->has_news ? now : VP_MAX(now, VP_MIN(client->resume, mark)));
        else if (client->resume > now)
            due = VP_MIN(due, client->resume);
    }
    return due;
}

static void set_alarm(vp_live *live)
{
    vp_time due = next_due(live),
            alarm = due == VP_NEVER ? VP_NEVER : VP_MAX(due + live->pace.origin, 1);
    if (live->serial.count)
        alarm = VP_MIN(alarm, live->serial_heard + VP_SERIAL_SILENCE);
    struct itimerspec setting = {0};
    if (alarm != VP_NEVER)
        setting.it_value = (struct timespec){alarm / VP_SECOND, alarm % VP_SECOND};
    if (alarm != live->alarm)
        timerfd_settime(live->timer, TFD_TIMER_ABSTIME, &setting, NULL);
    live->alarm = alarm;
}

static void turn(vp_live *live, int milliseconds)
{
    struct epoll_event events[EVENTS];
    bool knocked = false;
    int count = epoll_wait(live->poller, events, EVENTS, milliseconds);
    keep_time(live);
    for (int i = 0; i < count; i++) {
        void *owner = events[i].data.ptr;
        if (owner == &live->timer)
            live->alarm = 0;
        else if (owner == &live->bell)
            eventfd_read(live->bell, &(eventfd_t){0});
        else if (owner == &live->listener)
            knocked = true;
        else if (owner != &live->serial)
            receive(live, owner);
    }
    for (int i = 0; i < live->link.client_count; i++)
        serve(live, connection_at(live, i));
    follow_serial(live);
    for (int i = live->link.client_count - 1; i >= 0; i--)
        tend(live, connection_at(live, i));
    if (knocked)
        admit(live);
    set_alarm(live);
}

bool vp_live_step(vp_live *live, int milliseconds)
{
    vp_session *session = live->link.session;
    if (!live->interrupted && !live->concluded && !session->over)
        turn(live, milliseconds);
    return !live->interrupted && !live->concluded && !session->over;
}

/* Takes what has already been sent. A program of our own also gets a moment to flush. */
static void drain(vp_live *live)
{
    vp_session *session = live->link.session;
    vp_time deadline = vp_wall_time() + (live->link.own_program ? FAREWELL : FAREWELL / 5);
    live->link.real_time = false;
    for (int waiting = 0;
         waiting < VP_CLIENT_LIMIT && live->listener.descriptor >= 0 && admit(live);)
        waiting++;
    vp_listener_close(&live->listener);
    for (int i = 0; i < live->link.client_count; i++) {
        connection *c = connection_at(live, i);
        c->client.resume = c->client.idling ? c->client.resume : 0;
        if (session->over && c->client.is_virtual)
            vp_client_send(&c->client, "end\n");
        transmit(c);
        shut(c);
    }
    ring(live);
    while (live->link.client_count && vp_wall_time() < deadline &&
           (!session->over || live->link.any_virtual)) {
        vp_time before = vp_wall_time();
        turn(live, 20);
        if (!live->link.own_program && vp_wall_time() - before >= 20 * VP_MS)
            break;
    }
    vp_serial_read(&live->serial);
    vp_serial_end_message(&live->serial, session);
}

vp_live_outcome vp_live_close(vp_live *live)
{
    vp_session *session = live->link.session;
    /* A program that is told to stop may well clear the glass on its way out. */
    if (live->interrupted && live->link.own_program)
        session->over = true;
    if (live->poller >= 0)
        drain(live);
    session->cut_short |= live->interrupted;
    vp_live_outcome outcome = {live->clients_seen, live->link.any_virtual,
                               session->over || live->interrupted, live->link.bad_input};
    while (live->link.client_count)
        hang_up(live, connection_at(live, 0));
    vp_link_end(&live->link);
    vp_serial_close(&live->serial);
    close(live->poller);
    close(live->timer);
    close(live->bell);
    free(live);
    return outcome;
}
