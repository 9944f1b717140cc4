#include "live/link.h"

#include "base/memory.h"
#include "base/units.h"
#include "session/scenario.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define REAL_TIME_HORIZON (5 * VP_MS)
#define PATIENCE (60 * VP_SECOND)
#define LONGEST_WAIT (3600 * VP_SECOND)

typedef struct {
    vp_link *link;
    vp_client *client;
    char *rest; /* of the line, behind its first word */
    vp_error error;
} request;

void vp_link_start(vp_link *link, vp_session *session)
{
    link->session = session;
    link->outputs[VP_PIN_IRQ] = true;
    session->live = true;
    vp_host_pins_start(&link->pins, session);
    vp_link_hook(link);
    if (session->scenario) /* a button may be held before the host starts */
        vp_session_wait_until(session, 0);
}

void vp_link_end(vp_link *link)
{
    vp_session *session = link->session;
    char advice[700];
    vp_session_settle(session);
    session->host = (vp_host){0};
    free(link->early_serial.bytes);
    vp_census_advise(&link->pins.census, advice, sizeof advice);
    bool understood =
        session->sound_bytes ||
        (session->bare_spi_bytes && vp_panel_controller(&session->panel)->three_wire_runs);
    if (!*advice || understood)
        return;
    vp_error error;
    vp_set_error(&error, "%s: %s",
                 session->bare_spi_bytes
                     ? "no pin is wired to D/C, so commands cannot be told from pixels"
                     : "nothing reaches the panel with this wiring",
                 advice);
    if (session->bare_spi_bytes)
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

static vp_time now_of(const vp_link *link)
{
    return link->session->board.chip.now;
}

/* Firmware never returns, so a run that nothing else would end gets an end of its own. */
static vp_time patience_of(const vp_link *link)
{
    const vp_session *session = link->session;
    bool ends_anyway = !link->own_program || link->real_time ||
                       session->settings.until != VP_NEVER ||
                       (session->scenario && vp_scenario_due(session) != VP_NEVER);
    return ends_anyway ? VP_TIME_LIMIT : PATIENCE;
}

static void go_on_idling(vp_link *link, vp_client *client, vp_time time_limit)
{
    vp_session *session = link->session;
    vp_time end = VP_MIN(client->resume, time_limit);
    for (bool first = true; !session->over && !client->has_news &&
                            (first || now_of(link) < VP_MIN(end, patience_of(link)));
         first = false)
        vp_session_wait_until(
            session, VP_MIN(VP_MIN(end, patience_of(link)), vp_session_next_mark(session)));
    if (!session->over && now_of(link) >= patience_of(link)) {
        vp_session_say(session, "stopped after %s of emulated time; choose the end with --until",
                       vp_time_label(now_of(link)).text);
        session->over = session->cut_short = true;
    }
    bool is_ahead = now_of(link) > time_limit;
    if (session->over || is_ahead || (!client->has_news && now_of(link) < client->resume))
        return;
    vp_link_tell_sda(link, client);
    vp_time horizon =
        VP_MIN(vp_session_next_mark(session),
               link->real_time ? now_of(link) + REAL_TIME_HORIZON : patience_of(link));
    vp_client_send(client, "now %" PRId64 " %" PRId64 "\n", now_of(link), horizon);
    client->idling = client->has_news = false;
    client->resume = 0;
}

static bool parse_moment(request *r, vp_time *time)
{
    long long value;
    bool sound = vp_parse_integer(vp_trim(r->rest), 0, INT64_MAX, &value);
    *time = VP_MIN(value, VP_TIME_LIMIT);
    return (sound || VP_FAIL(&r->error, "a time in whole nanoseconds must follow")) &&
           (r->client->is_virtual || VP_FAIL(&r->error, "send 'time virtual' first"));
}

static bool obey_at(request *r)
{
    vp_time time;
    if (!parse_moment(r, &time))
        return false;
    if (time > now_of(r->link))
        vp_session_wait_until(r->link->session, time);
    return true;
}

static bool obey_idle(request *r)
{
    return r->client->idling = parse_moment(r, &r->client->resume);
}

static bool obey_time(request *r)
{
    if (!vp_same_word(vp_trim(r->rest), "virtual"))
        return VP_FAIL(&r->error, "write 'time virtual'");
    return r->link->any_virtual = r->client->is_virtual = true;
}

static bool obey_probe(request *r)
{
    uint8_t address;
    if (!vp_parse_byte(vp_trim(r->rest), &address) || address >= 0x80)
        return VP_FAIL(&r->error, "a 7-bit address must follow, as in 'probe 3C'");
    vp_client_send(r->client, vp_host_probe(r->link->session, address, r->client->is_virtual)
                                  ? "ack\n"
                                  : "nack\n");
    return true;
}

static bool obey_sync(request *r)
{
    vp_link_tell_sda(r->link, r->client);
    vp_client_send(r->client, "ok\n");
    return true;
}

static bool obey_picture(request *r)
{
    vp_picture picture;
    vp_session_settle(r->link->session);
    vp_session_picture(r->link->session, &picture);
    vp_client_send(r->client, "picture %d %d ", picture.width, picture.height);
    char *digits = vp_queue_reserve(&r->client->out, vp_picture_size(&picture));
    for (size_t i = 0; i < vp_picture_size(&picture); i++)
        digits[i] = "0123456789ABCDEF"[picture.level[i]];
    r->client->out.end += vp_picture_size(&picture);
    vp_client_send(r->client, "\n");
    return true;
}

static bool obey_watch(request *r)
{
    vp_link_watch(r->link, r->client);
    return true;
}

static bool obey_wires(request *r)
{
    vp_link_tell_wires(r->link, r->client);
    return true;
}

static bool obey_alias(request *r)
{
    char *rest, *written = strtok_r(r->rest, " \t\r", &rest),
                *meant = strtok_r(NULL, " \t\r", &rest);
    if (!meant)
        return VP_FAIL(&r->error, "two pin names must follow, as in 'gpio-alias 9 PB1'");
    return vp_host_pins_alias(&r->link->pins, written, meant) ||
           VP_FAIL(&r->error, "that is past the limit of %d aliases", VP_ALIASES);
}

static bool obey_wait(request *r, const vp_event *event)
{
    vp_link *link = r->link;
    vp_event timed = *event;
    if (event->duration > LONGEST_WAIT)
        return VP_FAIL(&r->error, "one wait may take an hour at most");
    vp_board_stamp(&link->session->board, &timed);
    if (link->real_time && !r->client->is_virtual) {
        r->client->resume = timed.end;
        return true;
    }
    link->skipped += timed.end - timed.time;
    vp_session_take(link->session, event);
    return true;
}

static bool obey_event(request *r, char *line)
{
    vp_link *link = r->link;
    vp_event event;
    if (!vp_script_parse(line, &event, &r->error))
        return false;
    link->pins.origin = event.origin = link->own_program
                                           ? (vp_origin){VP_AT_TIME, now_of(link)}
                                           : (vp_origin){VP_AT_LINE, (int64_t)r->client->lines};
    switch (event.kind) {
    case VP_EVENT_NOTHING: return true;
    case VP_EVENT_WAIT:
    case VP_EVENT_WAIT_FR: return obey_wait(r, &event);
    case VP_EVENT_GPIO: vp_host_pins_set(&link->pins, &event); return true;
    case VP_EVENT_SPI: vp_host_pins_spi(&link->pins, event); return true;
    default: break;
    }
    if (event.kind >= VP_EVENT_SCREENSHOT)
        return VP_FAIL(&r->error, "the socket takes no line that names a file or belongs in a "
                                  "scenario; ask for 'picture', or use --script");
    if (link->own_program && vp_event_is_i2c(&event))
        vp_host_probe(link->session, event.address, r->client->is_virtual);
    vp_answer answer = vp_session_take(link->session, &event);
    if (vp_event_is_read(&event) && answer.target == VP_TO_NOBODY)
        vp_client_send(r->client, "nack\n");
    else if (vp_event_is_read(&event))
        vp_client_send_hex(r->client, "=", answer.bytes, event.count);
    return true;
}

static bool obey_line(request *r, char *line, size_t length)
{
    static const struct {
        const char *word;
        bool (*obey)(request *r);
    } requests[] = {{"at", obey_at},       {"idle", obey_idle},   {"probe", obey_probe},
                    {"sync", obey_sync},   {"time", obey_time},   {"picture", obey_picture},
                    {"watch", obey_watch}, {"wires", obey_wires}, {"gpio-alias", obey_alias}};
    if (length > VP_LINE_LIMIT)
        return VP_FAIL(&r->error, "the line is longer than the limit of 1 MiB; split it");
    if (memchr(line, '\0', length))
        return VP_FAIL(&r->error, "a zero byte; the socket takes text");
    line += r->client->lines == 1 && vp_starts_with(line, "\xEF\xBB\xBF") ? 3 : 0;
    line += strspn(line, " \t");
    size_t word_length = strcspn(line, " \t\r#");
    for (size_t i = 0; i < VP_COUNT(requests); i++) {
        if (strlen(requests[i].word) != word_length || !vp_starts_with(line, requests[i].word))
            continue;
        r->rest = line + word_length;
        r->rest[strcspn(r->rest, "#")] = '\0';
        return requests[i].obey(r);
    }
    return obey_event(r, line);
}

bool vp_client_is_paused(const vp_link *link, const vp_client *client)
{
    return !link->session->over && !client->dropped &&
           (client->idling || client->resume > now_of(link) ||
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
    request r = {.link = link, .client = client};
    while (!link->session->over && !client->dropped) {
        if (client->idling)
            go_on_idling(link, client, time_limit);
        size_t length;
        char *line = link->session->over || vp_client_is_paused(link, client)
                         ? NULL
                         : next_line(client, &length);
        if (!line)
            return;
        link->any_line = true;
        if (obey_line(&r, line, length))
            continue;
        vp_session_say(link->session, "dropped a client at its line %" PRIu64 ": %s", client->lines,
                       r.error.message);
        vp_client_send(client, "error line %" PRIu64 ": %s\n", client->lines, r.error.message);
        link->bad_input = client->dropped = true;
        client->watches = client->has_wires = false;
    }
    client->in.start = client->in.end;
    client->searched = 0;
}
