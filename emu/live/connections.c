#include "live/connections.h"

#include "base/memory.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

enum { READ_SIZE = 64 << 10 }; /* the most bytes that are read from a client in one step */

void vp_disconnect(vp_live *live, vp_connection *c)
{
    if (c->is_first && (live->flags & VP_LIVE_ONCE))
        live->concluded = true;
    vp_poller_watch(live->poller, c->descriptor, c->interest, 0, c);
    close(c->descriptor);
    vp_link_leave(&live->link, &c->client);
    free(c);
}

bool vp_accept(vp_live *live)
{
    int descriptor = accept4(live->listener.descriptor, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC),
        yes = 1;
    bool is_full = descriptor < 0 ? errno == EMFILE : live->link.client_count == VP_CLIENT_LIMIT;
    if (is_full && live->link.client_count) { /* close the client that was silent longest */
        vp_connection *quietest = vp_connection_at(live, 0);
        for (int i = 1; i < live->link.client_count; i++)
            quietest = vp_connection_at(live, i)->last_input < quietest->last_input
                           ? vp_connection_at(live, i)
                           : quietest;
        vp_disconnect(live, quietest);
    }
    if (descriptor < 0)
        return false;
    vp_connection *c = vp_alloc(sizeof *c);
    *c = (vp_connection){.descriptor = descriptor,
                         .interest = VP_READABLE,
                         .last_input = vp_wall_time(),
                         .is_first = !live->clients_seen++};
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    vp_poller_watch(live->poller, descriptor, 0, c->interest, c);
    vp_link_join(&live->link, &c->client);
    return true;
}

void vp_receive(vp_live *live, vp_connection *c)
{
    vp_client *client = &c->client;
    if (client->input_ended || vp_client_is_paused(&live->link, client))
        return;
    ssize_t count = recv(c->descriptor, vp_queue_reserve(&client->in, READ_SIZE), READ_SIZE, 0);
    client->in.end += (size_t)VP_MAX(count, 0);
    client->input_ended = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
    c->last_input = vp_wall_time();
}

void vp_transmit(vp_connection *c)
{
    vp_queue *out = &c->client.out;
    ssize_t count = vp_queue_size(out) ? send(c->descriptor, out->bytes + out->start,
                                              vp_queue_size(out), MSG_NOSIGNAL)
                                       : 0;
    if (count < 0 && errno != EAGAIN && errno != EINTR) { /* it is gone; its input is still used */
        out->start = out->end;
        c->client.watches = false;
    }
    out->start += (size_t)VP_MAX(count, 0);
}

void vp_shut_down(vp_connection *c)
{
    if (!c->is_shut)
        shutdown(c->descriptor, SHUT_WR);
    c->is_shut = true;
}

/* Sends what is queued, and listens for what the client may do next. */
void vp_update_connection(vp_live *live, vp_connection *c)
{
    vp_client *client = &c->client;
    bool was_paused = vp_client_is_paused(&live->link, client);
    vp_transmit(c);
    bool paused = vp_client_is_paused(&live->link, client),
         has_output = vp_queue_size(&client->out);
    if (was_paused && !paused)
        vp_poller_wake(live->poller);
    if (client->dropped) { /* closing with unread input could lose the error message */
        vp_shut_down(c);
        live->concluded |= c->is_first && (live->flags & VP_LIVE_ONCE);
    }
    if (client->input_ended && !vp_queue_size(&client->in) && (!has_output || c->is_shut) &&
        (!paused || client->idling)) {
        vp_disconnect(live, c);
        return;
    }
    unsigned interest = (paused || client->input_ended ? 0 : VP_READABLE) |
                        (has_output && !c->is_shut ? VP_WRITABLE : 0);
    vp_poller_watch(live->poller, c->descriptor, c->interest, interest, c);
    c->interest = interest;
}
