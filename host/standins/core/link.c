/* The conversation with vpanel (docs/socket.md). The program keeps its own clock, and asks only
 * when something may have fallen due. */
#include "inside.h"

#include <stdlib.h>
#include <string.h>

/* How long traffic may go without a question about its effects. A question for each pause of a
 * bit-banged bus would cost more than all the rest. */
static vps_time patience = 4 * VPS_MS;

static vps_time panel_time, horizon, unasked_since = VPS_FOREVER;
static uint64_t lines;

void vps_link_expect_quick_answers(void)
{
    patience = 200 * VPS_US;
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
    unasked_since = VPS_MIN(unasked_since, vps_now());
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
            vps_pin_from_outside(rest, level == '0'   ? VPS_LOW
                                       : level == '1' ? VPS_HIGH
                                                      : VPS_LOOSE);
        } else if ((rest = after("serial", line))) {
            vps_serial_arrive((uint8_t *)line, vps_parse_bytes(rest, (uint8_t *)line, SIZE_MAX));
        } else if ((rest = after("wire", line))) {
            const char *name = split(rest);
            vps_pin_wired(rest, name);
        } else if ((rest = after("error", line))) {
            vps_fail("the panel refused a line: %s", rest);
        } else {
            return line;
        }
    }
}

static vps_time ask(vps_time target)
{
    put_verb("idle");
    vps_put_number(target);
    char *line = vps_answer(), *rest = after("now", line);
    if (!rest)
        vps_fail("the panel answered '%s' to 'idle'; rebuild the program with this vpanel", line);
    panel_time = strtoll(rest, &rest, 10);
    horizon = strtoll(rest, NULL, 10);
    unasked_since = VPS_FOREVER;
    return panel_time;
}

vps_time vps_link_advance(vps_time target)
{
    /* In the middle of a transfer, the answer would tell of its end. */
    if (target < panel_time || (target < horizon && target < unasked_since + patience))
        return target;
    vps_time reached = ask(target);
    return VPS_MIN(reached, target);
}

void vps_link_refresh(void)
{
    if (unasked_since != VPS_FOREVER)
        while (ask(vps_now()) < vps_now())
            continue;
}

static void finish(void)
{
    vps_catch_up();
    vps_begin_line("sync\n");
    vps_next_line();
}

/* Before the program's own constructors, which may already drive pins. */
__attribute__((constructor(101))) static void start(void)
{
    vps_socket_open();
    vps_serial_start();
    vps_put("time virtual");
    if (vps_platform.start)
        vps_platform.start();
    put_verb("wires");
    vps_answer();
    ask(0);
    atexit(finish);
    vps_watchdog_start();
}
