/* One client of the socket: its state, and the bytes that are queued in each direction. */
#ifndef VP_CLIENT_H
#define VP_CLIENT_H

#include "base/text.h"

/* With more unread output than VP_BACKLOG, a client is paused; past the limit, it is dropped. */
enum { VP_BACKLOG = 256 << 10, VP_BACKLOG_LIMIT = 1 << 20, VP_CLIENT_LIMIT = 128 };

typedef struct {
    char *bytes;
    size_t start, end, capacity;
} vp_queue;

typedef struct {
    vp_queue in, out;
    size_t searched; /* how much of `in` is known to have no line end */
    uint64_t lines;
    bool input_ended, dropped;
    bool watches, has_wires, is_virtual;
    bool has_input;                    /* a line was pushed since the last "now" */
    unsigned sda_pulled;               /* as it was last told, a bit for each bit-banged bus */
    uint64_t told_roles, told_devices; /* a bit for each role, and for each pin */
    bool idling;
    vp_time resume;  /* its next line waits until then; if `idling`, an input ends the wait */
    uint32_t *sites; /* the session's number for each of the client's, or NULL before the first */
    uint32_t site;   /* of its next traffic */
} vp_client;

static inline size_t vp_queue_size(const vp_queue *queue)
{
    return queue->end - queue->start;
}

/* Makes room for `count` more bytes and a zero. The caller then advances `end`. */
char *vp_queue_reserve(vp_queue *queue, size_t count);

void vp_client_send(vp_client *client, const char *format, ...) VP_PRINTF(2);
void vp_client_send_hex(vp_client *client, const char *word, const uint8_t *bytes, size_t count);

#endif
