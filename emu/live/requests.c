/* What each line on the socket does. */
#include "base/memory.h"
#include "live/link.h"

#include <string.h>

#define LONGEST_WAIT (3600 * VP_SECOND)

typedef struct {
    vp_link *link;
    vp_client *client;
    char *rest; /* of the line, behind its first word */
    vp_error *error;
} request;

static bool parse_moment(request *r, vp_time *time)
{
    long long value;
    bool sound = vp_parse_integer(vp_trim(r->rest), 0, INT64_MAX, &value);
    *time = VP_MIN(value, VP_TIME_LIMIT);
    return (sound || VP_FAIL(r->error, "a time in whole nanoseconds must follow")) &&
           (r->client->is_virtual || VP_FAIL(r->error, "send 'time virtual' first"));
}

static bool obey_at(request *r)
{
    vp_time time;
    if (!parse_moment(r, &time))
        return false;
    if (time > vp_now(r->link->session))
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
        return VP_FAIL(r->error, "write 'time virtual'");
    return r->link->any_virtual = r->client->is_virtual = true;
}

static bool obey_probe(request *r)
{
    uint8_t address;
    if (!vp_parse_byte(vp_trim(r->rest), &address) || address >= 0x80)
        return VP_FAIL(r->error, "a 7-bit address must follow, as in 'probe 3C'");
    vp_client_send(r->client, vp_session_probe(r->link->session, address, r->client->is_virtual)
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
    vp_module_picture(vp_session_module(r->link->session), &picture);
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
        return VP_FAIL(r->error, "two pin names must follow, as in 'gpio-alias 9 PB1'");
    return vp_host_pins_alias(&r->link->pins, written, meant) ||
           VP_FAIL(r->error, "that is past the limit of %d aliases", VP_ALIASES);
}

static bool obey_wait(request *r, const vp_event *event)
{
    vp_link *link = r->link;
    vp_event timed = *event;
    if (event->duration > LONGEST_WAIT)
        return VP_FAIL(r->error, "one wait may take an hour at most");
    vp_board_stamp(&vp_session_module(link->session)->board, &timed);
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
    if (!vp_script_parse(line, &event, r->error))
        return false;
    link->pins.origin = event.origin = link->own_program
                                           ? (vp_origin){VP_AT_TIME, vp_now(link->session)}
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
        return VP_FAIL(r->error, "the socket takes no line that names a file or belongs in a "
                                 "scenario; ask for 'picture', or use --script");
    if (link->own_program && vp_event_is_i2c(&event))
        vp_session_probe(link->session, event.address, r->client->is_virtual);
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
        return VP_FAIL(r->error, "the line is longer than the limit of 1 MiB; split it");
    if (memchr(line, '\0', length))
        return VP_FAIL(r->error, "a zero byte; the socket takes text");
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

bool vp_link_obey(vp_link *link, vp_client *client, char *line, size_t length, vp_error *error)
{
    return obey_line(&(request){link, client, .error = error}, line, length);
}
