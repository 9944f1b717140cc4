#include "live/requests.h"

#include "base/memory.h"
#include "base/units.h"
#include "bus/script.h"
#include "live/plain_lines.h"
#include "session/flow.h"
#include "session/host_findings.h"

#include <inttypes.h>
#include <string.h>

#define REAL_TIME_HORIZON (5 * VP_MS)
#define DEFAULT_TIME_LIMIT (60 * VP_SECOND)
#define LONGEST_WAIT (3600 * VP_SECOND)

enum { SITE_IDS = 1 << 16 };

typedef struct {
    vp_link *link;
    vp_client *client;
    char *rest; /* the line after its first word */
    vp_error *error;
} request;

static bool parse_time(request *r, vp_time *time)
{
    long long value;
    bool valid = vp_parse_integer(vp_trim(r->rest), 0, INT64_MAX, &value);
    *time = VP_MIN(value, VP_TIME_LIMIT);
    return (valid || VP_FAIL(r->error, "a time in whole nanoseconds must follow")) &&
           (r->client->is_virtual || VP_FAIL(r->error, "send 'time virtual' first"));
}

static bool handle_at(request *r)
{
    vp_time time;
    if (!parse_time(r, &time))
        return false;
    vp_host_set_time(&r->link->host, time);
    return true;
}

static bool handle_idle(request *r)
{
    return r->client->idling = parse_time(r, &r->client->resume);
}

static bool handle_time(request *r)
{
    if (!vp_same_word(vp_trim(r->rest), "virtual"))
        return VP_FAIL(r->error, "write 'time virtual'");
    return r->link->any_virtual = r->client->is_virtual = true;
}

static bool handle_probe(request *r)
{
    uint8_t address;
    if (!vp_parse_byte(vp_trim(r->rest), &address) || address >= 0x80)
        return VP_FAIL(r->error, "a 7-bit address must follow, as in 'probe 3C'");
    vp_client_send(r->client, vp_host_probe(&r->link->host, address, r->client->is_virtual)
                                  ? "ack\n"
                                  : "nack\n");
    return true;
}

static bool handle_sync(request *r)
{
    vp_host_catch_up(&r->link->host, VP_NO_HURRY);
    vp_link_send_news(r->link, r->client);
    vp_client_send(r->client, "ok\n");
    return true;
}

static bool handle_picture(request *r)
{
    vp_picture picture;
    vp_host_catch_up(&r->link->host, VP_NOW_OR_NEVER);
    vp_session_settle(r->link->session);
    vp_module_picture(vp_session_module(r->link->session), &picture);
    vp_client_send(r->client, "picture %d %d ", picture.width, picture.height);
    char *digits = vp_queue_reserve(&r->client->out, vp_picture_size(&picture));
    for (size_t i = 0; i < vp_picture_size(&picture); i++)
        digits[i] = "0123456789ABCDEF"[picture.level[i]];
    r->client->out.end += vp_picture_size(&picture);
    vp_client_send(r->client, "\n");
    return true;
}

static bool handle_watch(request *r)
{
    vp_host_catch_up(&r->link->host, VP_TIME_GOES_ON);
    vp_link_watch(r->link, r->client);
    return true;
}

static bool handle_wires(request *r)
{
    vp_link_send_wires(r->link, r->client);
    return true;
}

static bool handle_interrupt(request *r)
{
    char *rest, *name = strtok_r(r->rest, " \t\r", &rest), *word = strtok_r(NULL, " \t\r", &rest);
    int edge = word ? vp_word_index(word, "falling|rising") : -1;
    if (edge < 0)
        return VP_FAIL(r->error,
                       "a pin and an edge must follow, as in 'gpio-interrupt PB0 rising'");
    vp_link_arm_interrupt(r->link, r->client, name, edge);
    return true;
}

static bool handle_alias(request *r)
{
    char *rest, *written = strtok_r(r->rest, " \t\r", &rest),
                *meant = strtok_r(NULL, " \t\r", &rest);
    if (!meant)
        return VP_FAIL(r->error, "two pin names must follow, as in 'gpio-alias 9 PB1'");
    return vp_host_alias(&r->link->host, written, meant) ||
           VP_FAIL(r->error, "that is past the limit of %d aliases", VP_ALIASES);
}

static bool handle_spi_bus(request *r)
{
    const char *name = vp_trim(r->rest);
    if (!*name || strlen(name) >= VP_PIN_NAME_LIMIT || strpbrk(name, " \t"))
        return VP_FAIL(r->error, "a short name must follow, as in 'spi-bus SPI2'");
    vp_host_set_bus(&r->link->host, name);
    return true;
}

static bool handle_spi_busy(request *r)
{
    return r->link->host.bus_is_busy = true;
}

static bool handle_shifted(request *r)
{
    int word = vp_word_index(vp_trim(r->rest), "off|on");
    r->link->host.is_shifted = word == 1;
    return word >= 0 || VP_FAIL(r->error, "write 'shifted on' or 'shifted off'");
}

static bool handle_spi_read(request *r)
{
    uint8_t bytes[VP_MISO_KEPT];
    long long count;
    if (!vp_parse_integer(vp_trim(r->rest), 0, VP_MISO_KEPT, &count))
        return VP_FAIL(r->error, "a count from 0 to %d must follow", VP_MISO_KEPT);
    vp_devices_miso(&r->link->host.devices, bytes, (size_t)count);
    vp_client_send_hex(r->client, "=", bytes, (size_t)count);
    return true;
}

static bool parse_site_id(request *r, char *word, long long *id)
{
    if (!r->client->sites)
        r->client->sites = vp_alloc(SITE_IDS * sizeof *r->client->sites);
    return vp_parse_integer(vp_trim(word), 0, SITE_IDS - 1, id) ||
           VP_FAIL(r->error, "a number from 0 to %d must follow", SITE_IDS - 1);
}

static bool handle_site(request *r)
{
    long long id;
    char *chain = vp_trim(r->rest);
    if (!parse_site_id(r, strsep(&chain, "\t"), &id))
        return false;
    if (id)
        r->client->sites[id] = chain ? vp_session_add_site(r->link->session, chain) : 0;
    return true;
}

static bool handle_from(request *r)
{
    long long id;
    if (!parse_site_id(r, r->rest, &id))
        return false;
    r->client->site = r->client->sites[id];
    return true;
}

static vp_origin origin_of(const request *r)
{
    return r->link->own_program
               ? (vp_origin){VP_AT_TIME, vp_host_now(&r->link->host), r->client->site}
               : (vp_origin){VP_AT_LINE, (int64_t)r->client->lines, r->client->site};
}

static bool handle_finding(request *r)
{
    char *text = vp_trim(r->rest), *id = strsep(&text, " ");
    int severity = vp_word_index(id, VP_SEVERITY_NAMES);
    if (severity >= 0)
        id = strsep(&text, " ");
    if (!text)
        return VP_FAIL(r->error, "write 'finding ID MESSAGE | FIX'");
    vp_make_printable(id);
    vp_make_printable(text);
    char *bar = strstr(text, " | ");
    if (bar)
        *bar++ = '\0';
    vp_session_add_finding(r->link->session, id, severity < 0 ? VP_ERROR : (vp_severity)severity,
                           vp_host_now(&r->link->host), origin_of(r), vp_trim(text),
                           bar ? vp_trim(bar + 1) : "");
    return true;
}

static bool handle_wait(request *r, const vp_event *event)
{
    vp_link *link = r->link;
    vp_event timed = *event;
    if (event->duration > LONGEST_WAIT)
        return VP_FAIL(r->error, "one wait may take an hour at most");
    if (event->kind == VP_EVENT_WAIT_FR) {
        vp_host_catch_up(&link->host, VP_TIME_GOES_ON);
        vp_board_stamp(&vp_session_module(link->session)->board, &timed);
    } else {
        timed.time = vp_host_now(&link->host);
        timed.end = timed.time + event->duration;
    }
    if (link->real_time && !r->client->is_virtual) {
        r->client->resume = timed.end;
        return true;
    }
    link->skipped += timed.end - timed.time;
    if (event->kind == VP_EVENT_WAIT && vp_inference_holds(&link->host.inference))
        vp_host_set_time(&link->host, timed.end);
    else
        vp_host_take(&link->host, *event);
    return true;
}

static bool handle_event(request *r, vp_event event)
{
    vp_link *link = r->link;
    link->host.origin = event.origin = origin_of(r);
    switch (event.kind) {
    case VP_EVENT_NOTHING: return true;
    case VP_EVENT_WAIT:
    case VP_EVENT_WAIT_FR: return handle_wait(r, &event);
    case VP_EVENT_GPIO: vp_host_set_pin(&link->host, event.text, event.level); return true;
    default: break;
    }
    if (event.kind >= VP_EVENT_SCREENSHOT)
        return VP_FAIL(r->error, "the socket takes no line that names a file or belongs in a "
                                 "scenario; ask for 'picture', or use --script");
    if (link->own_program && vp_event_is_i2c(&event))
        vp_host_probe(&link->host, event.address, r->client->is_virtual);
    vp_answer answer = vp_host_take(&link->host, event);
    if (vp_event_is_read(&event) && answer.target == VP_TO_NOBODY)
        vp_client_send(r->client, "nack\n");
    else if (vp_event_is_read(&event))
        vp_client_send_hex(r->client, "=", answer.bytes, event.count);
    return true;
}

static bool handle_line(request *r, char *line, size_t length)
{
    static const struct {
        const char *word;
        bool (*handle)(request *r);
    } requests[] = {{"at", handle_at},
                    {"idle", handle_idle},
                    {"probe", handle_probe},
                    {"sync", handle_sync},
                    {"time", handle_time},
                    {"picture", handle_picture},
                    {"watch", handle_watch},
                    {"wires", handle_wires},
                    {"gpio-alias", handle_alias},
                    {"from", handle_from},
                    {"site", handle_site},
                    {"finding", handle_finding},
                    {"spi-bus", handle_spi_bus},
                    {"spi-read", handle_spi_read},
                    {"gpio-interrupt", handle_interrupt},
                    {"spi-busy", handle_spi_busy},
                    {"shifted", handle_shifted}};
    vp_event event;
    int64_t number;
    if (r->client->is_virtual && vp_parse_plain_number(line, length, "at ", &number)) {
        vp_host_set_time(&r->link->host, VP_MIN(number, VP_TIME_LIMIT));
        return true;
    }
    if (r->client->sites && vp_parse_plain_number(line, length, "from ", &number) &&
        number < SITE_IDS) {
        r->client->site = r->client->sites[number];
        return true;
    }
    if (vp_parse_plain_event(line, length, &event))
        return handle_event(r, event);
    if (length > VP_LINE_LIMIT)
        return VP_FAIL(r->error, "the line is longer than the limit of 1 MiB; split it");
    if (memchr(line, '\0', length))
        return VP_FAIL(r->error, "a zero byte; the socket takes text");
    line += r->client->lines == 1 && vp_starts_with(line, "\xEF\xBB\xBF") ? 3 : 0;
    line += strspn(line, " \t");
    size_t word_length = strcspn(line, " \t\r#");
    for (size_t i = 0; i < VP_COUNT(requests); i++) {
        if ((*line | 0x20) != *requests[i].word || strlen(requests[i].word) != word_length ||
            !vp_starts_with(line, requests[i].word))
            continue;
        r->rest = line + word_length;
        if (requests[i].handle != handle_site &&
            requests[i].handle != handle_finding) /* free text */
            r->rest[strcspn(r->rest, "#")] = '\0';
        return requests[i].handle(r);
    }
    return vp_script_parse(line, &event, r->error) && handle_event(r, event);
}

/* Firmware never returns, so a run with no other end stops at a default time limit. */
static vp_time default_end(const vp_link *link)
{
    bool ends_anyway =
        !link->own_program || link->real_time || vp_session_has_planned_end(link->session);
    return ends_anyway ? VP_TIME_LIMIT : DEFAULT_TIME_LIMIT;
}

static void wait_until(vp_link *link, vp_time time)
{
    vp_host_set_time(&link->host, time);
    if (!vp_inference_holds(&link->host.inference) || time >= vp_session_next_mark(link->session))
        vp_session_wait_until(link->session, time);
}

static void continue_idle(vp_link *link, vp_client *client, vp_time time_limit)
{
    vp_session *session = link->session;
    vp_time end = VP_MIN(client->resume, time_limit);
    vp_host_catch_up(&link->host, VP_NO_HURRY);
    for (bool first = true; !vp_session_is_over(session) && !client->has_input &&
                            (first || vp_host_now(&link->host) < VP_MIN(end, default_end(link)));
         first = false)
        wait_until(link, VP_MIN(VP_MIN(end, default_end(link)), vp_session_next_mark(session)));
    if (!vp_session_is_over(session) && vp_host_now(&link->host) >= default_end(link)) {
        vp_session_say(session, "stopped after %s of emulated time; choose the end with --until",
                       vp_time_label(vp_host_now(&link->host)).text);
        vp_link_stop(link);
    }
    bool is_ahead = vp_host_now(&link->host) > time_limit;
    if (vp_session_is_over(session) || is_ahead ||
        (!client->has_input && vp_host_now(&link->host) < client->resume))
        return;
    vp_link_send_news(link, client);
    vp_time horizon =
        VP_MIN(vp_session_next_mark(session),
               link->real_time ? vp_host_now(&link->host) + REAL_TIME_HORIZON : default_end(link));
    vp_client_send(client, "now %" PRId64 " %" PRId64 "\n", vp_host_now(&link->host), horizon);
    client->idling = client->has_input = false;
    client->resume = 0;
}

/* A line that is too long is returned before it is complete, so that it is refused at once. */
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
            continue_idle(link, client, time_limit);
        size_t length;
        char *line = vp_session_is_over(link->session) || vp_client_is_paused(link, client)
                         ? NULL
                         : next_line(client, &length);
        if (!line) {
            /* On virtual time, nothing may depend on how the lines fall into reads. */
            if (!client->is_virtual || !vp_inference_holds(&link->host.inference))
                vp_host_catch_up(&link->host, VP_NO_HURRY);
            return;
        }
        link->any_line = true;
        if (handle_line(&(request){link, client, .error = &error}, line, length))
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
