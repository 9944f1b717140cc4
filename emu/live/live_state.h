/* The state that the event loop, the connections and the pacing share. */
#ifndef VP_LIVE_STATE_H
#define VP_LIVE_STATE_H

#include "live/link.h"
#include "live/listener.h"
#include "live/poller.h"
#include "live/serial.h"
#include "live/wall_clock.h"
#include "vpanel_live.h"

#include <errno.h>
#include <signal.h>

typedef struct {
    vp_client client; /* must be first: a vp_client pointer is cast to this type */
    int descriptor;
    unsigned interest;
    vp_time last_input;
    bool is_first, is_shut;
} vp_connection;

struct vp_live {
    vp_link link;
    unsigned flags;
    vp_poller *poller;
    vp_listener listener;
    vp_serial serial;
    vp_time last_serial_input; /* on the wall clock */
    vp_pace pace;
    bool powered; /* time starts with the first traffic, so that virtual time starts at 0 */
    int clients_seen;
    volatile sig_atomic_t interrupted, concluded;
};

static inline vp_connection *vp_connection_at(const vp_live *live, int index)
{
    return (vp_connection *)live->link.clients[index];
}

#endif
