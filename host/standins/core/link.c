/* The protocol towards vpanel (docs/socket.md). The program keeps its own clock, and synchronises
 * with vpanel only when an input may have changed. */
#include "core_internal.h"

#include <stdlib.h>
#include <string.h>

/* The longest time from traffic to the next synchronisation. To synchronise at each pause of a
 * bit-banged bus would take most of the run time. */
static vps_time sync_period = 4 * VPS_MS;

static vps_time panel_time, horizon, unsynced_since = VPS_FOREVER;
vps_time vps_link_free_until;
static uint64_t lines;
static const vps_link_listener *listener;

void vps_link_expect_quick_answers(void)
{
    sync_period = 200 * VPS_US;
}

static void put_verb(const char *verb)
{
    vps_put("\n");
    vps_put(verb);
    lines++;
}

void vps_begin_line(const char *verb)
{
    if (vps_now() > panel_time) {
        panel_time = vps_now();
        put_verb("at");
        vps_put_number(panel_time);
    }
    unsynced_since = VPS_MIN(unsynced_since, vps_now());
    vps_link_free_until = VPS_MIN(horizon, unsynced_since + sync_period);
    put_verb(verb);
}

uint64_t vps_lines_begun(void)
{
    return lines;
}

void vps_line_lasts_until(vps_time end)
{
    panel_time = VPS_MAX(panel_time, end);
}

size_t vps_parse_bytes(const char *text, uint8_t *bytes, size_t most)
{
    size_t count = 0;
    for (char *end; count < most; text = end) {
        unsigned long byte = strtoul(text, &end, 16);
        if (end == text)
            break;
        bytes[count++] = (uint8_t)byte;
    }
    return count;
}

/* What follows `word` and a space, or NULL. */
static char *after(const char *word, char *line)
{
    size_t length = strlen(word);
    return strncmp(line, word, length) == 0 && line[length] == ' ' ? line + length + 1 : NULL;
}

/* Ends the first word, and returns the rest. */
static char *split(char *text)
{
    text += strcspn(text, " ");
    if (*text)
        *text++ = '\0';
    return text;
}

char *vps_answer(void)
{
    vps_put("\n");
    for (;;) {
        char *line = vps_next_line(), *rest;
        if (!line || strcmp(line, "end") == 0)
            vps_quit(0);
        if ((rest = after("gpio", line))) {
            char level = *split(rest);
            listener->gpio(rest, level == '0' ? VPS_LOW : level == '1' ? VPS_HIGH : VPS_FLOATING);
        } else if ((rest = after("serial", line))) {
            listener->serial((uint8_t *)line, vps_parse_bytes(rest, (uint8_t *)line, SIZE_MAX));
        } else if ((rest = after("wire", line))) {
            const char *name = split(rest);
            listener->wire(rest, name);
        } else if ((rest = after("error", line))) {
            vps_fail("the panel refused a line: %s", rest);
        } else {
            return line;
        }
    }
}

static vps_time synchronise(vps_time target)
{
    put_verb("idle");
    vps_put_number(target);
    char *line = vps_answer(), *rest = after("now", line);
    if (!rest)
        vps_fail("the panel answered '%s' to 'idle'; rebuild the program with this vpanel", line);
    panel_time = strtoll(rest, &rest, 10);
    horizon = strtoll(rest, NULL, 10);
    unsynced_since = VPS_FOREVER;
    vps_link_free_until = VPS_MIN(horizon, VPS_FOREVER);
    return panel_time;
}

vps_time vps_link_advance(vps_time target)
{
    /* Do not ask during a transfer: the answer would show the state after its end. */
    if (target < panel_time || (target < horizon && target < unsynced_since + sync_period))
        return target;
    vps_time reached = synchronise(target);
    return VPS_MIN(reached, target);
}

void vps_link_refresh(void)
{
    if (unsynced_since != VPS_FOREVER)
        while (synchronise(vps_now()) < vps_now())
            continue;
}

static bool acknowledges[128];

void vps_forget_acks(void)
{
    memset(acknowledges, 0, sizeof acknowledges);
}

void vps_begin_i2c_line(const char *verb, uint8_t address)
{
    vps_begin_line(verb);
    vps_put_bytes(&(uint8_t){address & 0x7F}, 1);
}

bool vps_probe(uint8_t address)
{
    bool *known = &acknowledges[address & 0x7F];
    if (!*known) {
        vps_begin_i2c_line("probe", address);
        *known = strcmp(vps_answer(), "ack") == 0;
    }
    return *known;
}

void vps_link_open(const vps_link_listener *inputs)
{
    listener = inputs;
    vps_put("time virtual");
}

void vps_link_read_wiring(void)
{
    put_verb("wires");
    vps_answer();
    synchronise(0);
}
