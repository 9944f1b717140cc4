/* The inside of a vp_live. */
#ifndef VP_SERVER_H
#define VP_SERVER_H

#include "live/link.h"
#include "live/listener.h"
#include "live/pace.h"
#include "live/serial.h"
#include "vpanel_live.h"

#include <errno.h>
#include <signal.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>

typedef struct {
    vp_client client; /* first, so that the link's pointer is also this one */
    int descriptor;
    uint32_t interest;
    vp_time last_heard;
    bool is_first, is_shut;
} vp_connection;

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

static inline void vp_live_poll_for(vp_live *live, int operation, int descriptor, uint32_t interest,
                                    void *owner)
{
    epoll_ctl(live->poller, operation, descriptor, &(struct epoll_event){interest, {.ptr = owner}});
}

static inline vp_connection *vp_connection_at(const vp_live *live, int index)
{
    return (vp_connection *)live->link.clients[index];
}

static inline void vp_live_ring(vp_live *live)
{
    int saved = errno;
    eventfd_write(live->bell, 1);
    errno = saved;
}

/* ---- connections.c ---- */

/* False if nobody is waiting to connect. */
bool vp_admit(vp_live *live);
void vp_receive(vp_live *live, vp_connection *c);
void vp_transmit(vp_connection *c);
void vp_shut(vp_connection *c);
void vp_tend(vp_live *live, vp_connection *c);
void vp_hang_up(vp_live *live, vp_connection *c);

/* ---- pacing.c ---- */

void vp_keep_time(vp_live *live);
void vp_serve_in_time(vp_live *live, vp_connection *c);
void vp_set_alarm(vp_live *live);

#endif
