/* The socket protocol (docs/socket.md), apart from sockets and the wall clock. */
#ifndef VP_LINK_H
#define VP_LINK_H

#include "base/input.h"
#include "live/host_pins.h"

/* Past the first a client's lines wait until it has read; past the second it is dropped. */
enum { VP_BACKLOG = 256 << 10, VP_BACKLOG_LIMIT = 1 << 20, VP_CLIENT_LIMIT = 128 };

typedef struct {
    char *bytes;
    size_t start, end, capacity;
} vp_queue;

typedef struct {
    vp_queue in, out;
    size_t searched; /* of `in`, for the end of a line */
    uint64_t lines;
    bool input_ended, dropped;
    bool watches, has_wires, is_virtual;
    bool has_news; /* a line was pushed since the last "now" */
    bool saw_sda_pulled;
    bool idling;
    vp_time resume; /* its next line waits for this time, or with `idling` for news */
} vp_client;

typedef struct {
    vp_session *session;
    vp_host_pins pins;
    bool real_time, own_program;
    bool any_line, any_virtual, bad_input;
    vp_time skipped; /* by waits, since the caller last took notice */
    bool outputs[VP_PIN_COUNT];
    struct {
        vp_pin_name name;
        int level;
    } buttons[VP_HOST_PINS];
    int button_count;
    vp_queue early_serial; /* for a host that has not connected yet */
    vp_client *clients[VP_CLIENT_LIMIT];
    int client_count;
} vp_link;

static inline size_t vp_queue_size(const vp_queue *queue)
{
    return queue->end - queue->start;
}

/* Room for `count` more bytes and a zero; the caller adds to `end` what it uses. */
char *vp_queue_reserve(vp_queue *queue, size_t count);

void vp_link_start(vp_link *link, vp_session *session);
void vp_link_end(vp_link *link);

/* The client starts zeroed, and there has to be room for it. */
void vp_link_join(vp_link *link, vp_client *client);
void vp_link_leave(vp_link *link, vp_client *client);

/* Obeys the whole lines in its input. An "idle" may let time run as far as `time_limit`. */
void vp_link_serve(vp_link *link, vp_client *client, vp_time time_limit);

/* Whether its lines have to wait: for time, or for the client to read. */
bool vp_client_is_paused(const vp_link *link, const vp_client *client);

/* requests.c: one line, which may be changed in place. */
bool vp_link_obey(vp_link *link, vp_client *client, char *line, size_t length, vp_error *error);

/* ---- notices.c: lines towards the clients ---- */

void vp_client_send(vp_client *client, const char *format, ...) VP_PRINTF(2);
void vp_client_send_hex(vp_client *client, const char *word, const uint8_t *bytes, size_t count);
void vp_link_watch(vp_link *link, vp_client *client);
void vp_link_tell_wires(vp_link *link, vp_client *client);

/* SDA moves twice a byte, so only a client that asks is told, and only how it stands. */
void vp_link_tell_sda(vp_link *link, vp_client *client);

void vp_link_drive(vp_link *link, const char *name, int level);

/* Makes the session stop at the output changes that some client follows. */
void vp_link_hook(vp_link *link);

#endif
