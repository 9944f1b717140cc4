#include "panel.h"

#include "base/memory.h"
#include "mcu.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The longest time between two check-ins with vpanel: in general, after traffic, and after traffic
 * that may change FR or IRQ. A check-in costs about as much as simulating half a millisecond. */
#define CHECK_IN_LIMIT (100 * VP_MS)
#define AFTER_TRAFFIC (20 * VP_MS)
#define AFTER_TRAFFIC_WITH_INPUTS VP_MS

/* vpanel times a line's bytes back to back, so a line ends once the gaps add up to this. */
#define LAG_LIMIT (200 * VP_US)

enum { RUN_LIMIT = 4096 };

vpanel_client panel;
bool panel_is_due;

static avr_t *mcu;
static bool has_new_traffic, has_inputs;
static cycles check_in_cycle;

/* The bytes that will go out as one line. */
static struct {
    char start[16]; /* empty when there are none */
    bool is_spi;
    cycles began, nominal_end;
    uint8_t bytes[RUN_LIMIT];
    size_t count;
} run;

static struct {
    uint8_t address;
    bool is_write;
    bool has_begun; /* a line of this transfer has been sent or started */
    cycles start, pulse;
} i2c;

static vp_time time_of(cycles count)
{
    cycles hertz = mcu->frequency;
    return (vp_time)(count / hertz * VP_SECOND + count % hertz * VP_SECOND / hertz);
}

static cycles cycles_in(vp_time time)
{
    cycles hertz = mcu->frequency;
    return (cycles)(time / VP_SECOND) * hertz +
           ((cycles)(time % VP_SECOND) * hertz + VP_SECOND - 1) / VP_SECOND;
}

static cycles mark_due(avr_t *avr, cycles when, void *unused)
{
    panel_is_due = true;
    return 0;
}

static void check_in_by(cycles cycle)
{
    check_in_cycle = cycle;
    avr_cycle_timer_register(mcu, cycle > mcu->cycle ? cycle - mcu->cycle : 1, mark_due, NULL);
}

static void note_traffic(void)
{
    if (has_new_traffic)
        return;
    has_new_traffic = true;
    vp_time delay = has_inputs ? AFTER_TRAFFIC_WITH_INPUTS : AFTER_TRAFFIC;
    check_in_by(VP_MIN(check_in_cycle, mcu->cycle + cycles_in(delay)));
}

/* Without printf: a bit-banged bus sends one of these every few instructions. */
static void send_time(cycles cycle)
{
    char line[32], *at = line + sizeof line;
    *--at = '\0';
    vp_time time = time_of(cycle);
    do
        *--at = (char)('0' + time % 10);
    while (time /= 10);
    at -= 3;
    at[0] = 'a', at[1] = 't', at[2] = ' ';
    vpanel_send_bytes(&panel, at, NULL, 0);
}

static void end_run(void)
{
    if (!run.start[0])
        return;
    send_time(run.began);
    vpanel_send_bytes(&panel, run.start, run.bytes, run.count);
    run.start[0] = '\0';
    run.count = 0;
}

static void set_clock(bool is_spi, cycles pulse)
{
    static cycles last_sent[2];
    if (last_sent[is_spi] == pulse)
        return;
    end_run();
    last_sent[is_spi] = pulse;
    vpanel_send(&panel, "clock %s %lluHz", is_spi ? "spi" : "i2c",
                (unsigned long long)((mcu->frequency + pulse - 1) / pulse));
}

static void begin_run(bool is_spi, cycles start)
{
    end_run();
    run.is_spi = is_spi;
    run.began = run.nominal_end = start;
    if (is_spi) {
        memcpy(run.start, "spi", sizeof "spi");
    } else {
        snprintf(run.start, sizeof run.start, "i2c%s %02X", i2c.has_begun ? "-more" : "",
                 i2c.address);
        run.began = i2c.has_begun ? start : i2c.start;
        i2c.has_begun = true;
    }
    note_traffic();
}

static void add_byte(bool is_spi, cycles start, cycles duration, uint8_t byte)
{
    static cycles lag_limit;
    if (!lag_limit)
        lag_limit = cycles_in(LAG_LIMIT);
    if (!run.start[0] || run.is_spi != is_spi || run.count == RUN_LIMIT ||
        start > run.nominal_end + lag_limit)
        begin_run(is_spi, start);
    run.bytes[run.count++] = byte;
    run.nominal_end += duration;
}

void panel_expect_inputs(void)
{
    has_inputs = true;
}

void panel_pin(const char *name, char level)
{
    char line[] = {'g', 'p', 'i', 'o', ' ', name[0], name[1], name[2], ' ', level, '\0'};
    end_run();
    send_time(mcu->cycle);
    vpanel_send_bytes(&panel, line, NULL, 0);
    note_traffic();
}

void panel_spi_byte(cycles start, cycles pulse, uint8_t byte)
{
    set_clock(true, pulse);
    add_byte(true, start, 8 * pulse, byte);
}

bool panel_i2c_begin(cycles start, cycles pulse, uint8_t address_byte)
{
    end_run();
    set_clock(false, pulse);
    i2c.address = address_byte >> 1;
    i2c.start = start;
    i2c.pulse = pulse;
    i2c.is_write = !(address_byte & 1);
    i2c.has_begun = false;
    send_time(start);
    return vpanel_i2c_probe(&panel, i2c.address);
}

void panel_i2c_write(cycles start, uint8_t byte)
{
    add_byte(false, start, 9 * i2c.pulse, byte);
}

uint8_t panel_i2c_read(cycles start)
{
    char request[32];
    uint8_t byte = 0xFF;
    snprintf(request, sizeof request, "i2c-read%s %02X 1", i2c.has_begun ? "-more" : "",
             i2c.address);
    end_run();
    send_time(i2c.has_begun ? start : i2c.start);
    i2c.has_begun = true;
    vpanel_bytes_of(vpanel_ask(&panel, request), &byte, 1);
    note_traffic();
    return byte;
}

void panel_i2c_end(void)
{
    if (i2c.is_write && !i2c.has_begun)
        begin_run(false, i2c.start); /* an address and nothing else */
    i2c.is_write = false;
    end_run();
}

void panel_sync(void)
{
    end_run();
    vpanel_ask(&panel, "sync");
}

bool panel_check_in(void)
{
    char request[32];
    vp_time now = time_of(mcu->cycle), reached, horizon;
    snprintf(request, sizeof request, "idle %lld", (long long)now);
    end_run();
    do {
        const char *answer = vpanel_ask(&panel, request);
        char *rest;
        if (strncmp(answer, "now ", 4) != 0)
            return false;
        reached = strtoll(answer + 4, &rest, 10);
        horizon = strtoll(rest, NULL, 10);
    } while (reached < now);
    panel_is_due = has_new_traffic = false;
    check_in_by(cycles_in(VP_MIN(horizon, now + CHECK_IN_LIMIT)));
    return !panel.error[0];
}

static void after_reset(avr_io_t *hook)
{
    panel_is_due = true;
}

bool panel_connect(avr_t *avr)
{
    static avr_io_t hook;
    if (!vpanel_connect(&panel, NULL))
        return false;
    mcu = avr;
    mcu_on_reset(avr, &hook, after_reset);
    panel.buffered = true;
    vpanel_send(&panel, "time virtual");
    return !panel.error[0];
}
