/* What a client sends, in pieces, with no socket under it. The first byte picks the panel and the
 * size of the pieces. */
#include "support.h"

#include "base/memory.h"
#include "live/requests.h"

#include <string.h>

static void serve(vp_link *link, vp_client *client)
{
    enum { MOST_PAUSES = 64 };
    for (int pauses = 0; pauses < MOST_PAUSES; pauses++) {
        vp_link_serve(link, client, vp_now(link->session) + 20 * VP_MS);
        bool paused = vp_client_is_paused(link, client);
        client->out.start = client->out.end;
        if (!paused)
            break;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (!size)
        return 0;
    vp_link *link = vp_alloc(sizeof *link);
    vp_client client = {0};
    vp_session *session = fuzz_session(data[0]);
    vp_link_start(link, session);
    vp_link_join(link, &client);
    for (size_t at = 1, piece = 1 + data[0]; at < size && !client.dropped; at += piece) {
        piece = VP_MIN(piece, size - at);
        memcpy(vp_queue_reserve(&client.in, piece), data + at, piece);
        client.in.end += piece;
        client.input_ended = at + piece == size;
        serve(link, &client);
    }
    vp_link_leave(link, &client);
    vp_link_end(link);
    fuzz_finish(session);
    free(link);
    return 0;
}
