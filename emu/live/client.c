#include "live/client.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

char *vp_queue_reserve(vp_queue *queue, size_t count)
{
    if (queue->start && (queue->start == queue->end || queue->end + count >= queue->capacity)) {
        memmove(queue->bytes, queue->bytes + queue->start, vp_queue_size(queue));
        queue->end -= queue->start;
        queue->start = 0;
    }
    queue->bytes = vp_grow(queue->bytes, &queue->capacity, queue->end + count + 1, 1);
    return queue->bytes + queue->end;
}

void vp_client_send(vp_client *client, const char *format, ...)
{
    enum { LONGEST = 1100 };
    va_list arguments;
    va_start(arguments, format);
    int length = client->dropped ? 0
                                 : vsnprintf(vp_queue_reserve(&client->out, LONGEST), LONGEST,
                                             format, arguments);
    va_end(arguments);
    client->out.end += (size_t)VP_MIN(length, LONGEST - 1);
    if (vp_queue_size(&client->out) > VP_BACKLOG_LIMIT) {
        client->dropped = true;
        client->watches = client->has_wires = false;
        client->out.start = client->out.end;
    }
}

void vp_client_send_hex(vp_client *client, const char *word, const uint8_t *bytes, size_t count)
{
    vp_client_send(client, "%s", word);
    for (size_t i = 0; i < count; i++)
        vp_client_send(client, " %02X", bytes[i]);
    vp_client_send(client, "\n");
}
