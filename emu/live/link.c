#include "live/link.h"

#include "base/memory.h"
#include "base/units.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define REAL_TIME_HORIZON (5 * VP_MS)
#define PATIENCE (60 * VP_SECOND)

void vp_link_start(vp_link *link, vp_session *session)
{
    link->session = session;
    link->outputs[VP_PIN_IRQ] = true;
    vp_host_pins_start(&link->pins, session);
    vp_link_hook(link);
}

void vp_link_end(vp_link *link)
{
    vp_session *session = link->session;
    char advice[700];
    vp_session_settle(session);
    vp_session_set_host(session, (vp_host){0});
    free(link->early_serial.bytes);
    vp_census_advise(&link->pins.census, advice, sizeof advice);
    const vp_module *module = vp_session_module(session);
    if (!*advice || vp_module_understood_traffic(module))
        return;
    vp_error error;
    vp_set_error(&error, "%s: %s",
                 module->bytes_without_dc
                     ? "no pin is wired to D/C, so commands cannot be told from pixels"
                     : "nothing reaches the panel with this wiring",
                 advice);
    if (module->bytes_without_dc)
        vp_session_fail(session, &error);
    else
        vp_session_say(session, "%s", error.message);
}

void vp_link_join(vp_link *link, vp_client *client)
{
    link->clients[link->client_count++] = client;
}

void vp_link_leave(vp_link *link, vp_client *client)
{
    for (int i = 0; i < link->client_count; i++)
        if (link->clients[i] == client)
            link->clients[i] = link->clients[--link->client_count];
    free(client->in.bytes);
    free(client->out.bytes);
    vp_link_hook(link);
}

/* Firmware never returns, so a run that nothing else would end gets an end of its own. */
static vp_time patience_of(const vp_link *link)
{
    bool ends_anyway =
        !link->own_program || link->real_time || vp_session_has_planned_end(link->session);
    return ends_anyway ? VP_TIME_LIMIT : PATIENCE;
}

static void go_on_idling(vp_link *link, vp_client *client, vp_time time_limit)
{
    vp_session *session = link->session;
    vp_time end = VP_MIN(client->resume, time_limit);
    for (bool first = true; !vp_session_is_over(session) && !client->has_news &&
                            (first || vp_now(link->session) < VP_MIN(end, patience_of(link)));
         first = false)
        vp_session_wait_until(
            session, VP_MIN(VP_MIN(end, patience_of(link)), vp_session_next_mark(session)));
    if (!vp_session_is_over(session) && vp_now(link->session) >= patience_of(link)) {
        vp_session_say(session, "stopped after %s of emulated time; choose the end with --until",
                       vp_time_label(vp_now(link->session)).text);
        vp_session_stop(session);
    }
    bool is_ahead = vp_now(link->session) > time_limit;
    if (vp_session_is_over(session) || is_ahead ||
        (!client->has_news && vp_now(link->session) < client->resume))
        return;
    vp_link_tell_sda(link, client);
    vp_time horizon =
        VP_MIN(vp_session_next_mark(session),
               link->real_time ? vp_now(link->session) + REAL_TIME_HORIZON : patience_of(link));
    vp_client_send(client, "now %" PRId64 " %" PRId64 "\n", vp_now(link->session), horizon);
    client->idling = client->has_news = false;
    client->resume = 0;
}

bool vp_client_is_paused(const vp_link *link, const vp_client *client)
{
    return !vp_session_is_over(link->session) && !client->dropped &&
           (client->idling || client->resume > vp_now(link->session) ||
            vp_queue_size(&client->out) > VP_BACKLOG);
}

/* A line that is too long is returned as far as it has come, to be refused at once. */
static char *next_line(vp_client *client, size_t *length)
{
    vp_queue *in = &client->in;
    size_t size = vp_queue_size(in);
    char *line = size ? in->bytes + in->start : NULL;
    char *end = line ? memchr(line + client->searched, '\n', size - client->searched) : NULL;
    client->searched = size;
    if (!line || (!end && !client->input_ended && size <= VP_LINE_LIMIT))
        return NULL;
    *length = end ? (size_t)(end - line) : size;
    line[*length] = '\0';
    in->start += *length + (end != NULL);
    client->searched = 0;
    client->lines++;
    return line;
}

void vp_link_serve(vp_link *link, vp_client *client, vp_time time_limit)
{
    vp_error error;
    while (!vp_session_is_over(link->session) && !client->dropped) {
        if (client->idling)
            go_on_idling(link, client, time_limit);
        size_t length;
        char *line = vp_session_is_over(link->session) || vp_client_is_paused(link, client)
                         ? NULL
                         : next_line(client, &length);
        if (!line)
            return;
        link->any_line = true;
        if (vp_link_obey(link, client, line, length, &error))
            continue;
        vp_session_say(link->session, "dropped a client at its line %" PRIu64 ": %s", client->lines,
                       error.message);
        vp_client_send(client, "error line %" PRIu64 ": %s\n", client->lines, error.message);
        vp_session_lose_traffic(link->session, "a client was dropped for a bad line");
        link->bad_input = client->dropped = true;
        client->watches = client->has_wires = false;
    }
    client->in.start = client->in.end;
    client->searched = 0;
}
