#include "panel.h"

#include "base/memory.h"
#include "lines.h"

#include <string.h>

vpanel_client panel;

static vp_time bus_free_time;
static bool must_see, has_transferred;

static void take_notice(void *context, const char *text)
{
    char first[16], second[32];
    if (sscanf(text, "gpio %31s %15s", second, first) == 2)
        line_driven_from_outside(second, first[0]);
    else if (sscanf(text, "wire %15s %31s", first, second) == 2)
        line_wire(second, first);
}

bool panel_connect(void)
{
    if (!vpanel_connect(&panel, NULL))
        return false;
    panel.buffered = true;
    panel.notice = take_notice;
    return strcmp(vpanel_ask(&panel, "wires"), "ok") == 0;
}

vp_time clock_now(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * VP_SECOND + now.tv_nsec;
}

static void occupy_bus(vp_time duration)
{
    vp_time now = clock_now(CLOCK_MONOTONIC);
    bus_free_time = VP_MAX(bus_free_time, now) + duration;
    must_see = has_transferred = true;
}

void panel_begin_transfer(bus which, double hertz, double pulses)
{
    static double stated[2];
    if (stated[which] != hertz)
        vpanel_send(&panel, "clock %s %.0fHz", which == BUS_SPI ? "spi" : "i2c", hertz);
    stated[which] = hertz;
    occupy_bus((vp_time)(pulses * VP_SECOND / hertz));
}

void panel_pause(vp_time duration)
{
    vpanel_send(&panel, "wait %lldns", (long long)duration);
    occupy_bus(duration);
}

void panel_must_see(void)
{
    must_see = true;
}

vp_time panel_settle(void)
{
    if (must_see)
        vpanel_ask(&panel, "sync");
    else
        vpanel_flush(&panel);
    bool waits = has_transferred && bus_free_time > clock_now(CLOCK_MONOTONIC);
    must_see = has_transferred = false;
    return waits ? bus_free_time : 0;
}
