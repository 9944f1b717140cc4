#include "panel.h"

#include "base/memory.h"

#include <sys/socket.h>
#include <unistd.h>

vpanel_client panel;
bool panel_has_spi_neighbours;

static vp_time bus_free_time;
static bool needs_sync, has_transferred;

void panel_connect(void (*notice)(void *context, const char *text))
{
    panel.ended = !vpanel_connect(&panel, NULL);
    panel.buffered = true;
    panel.notice = notice;
    vpanel_ask(&panel, "wires");
}

void panel_disconnect(void)
{
    if (panel.socket >= 0)
        close(panel.socket);
    panel.socket = -1;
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
    needs_sync = has_transferred = true;
}

void panel_begin_transfer(bus which, double hertz, double pulses)
{
    static double last_sent[2];
    if (last_sent[which] != hertz)
        vpanel_send(&panel, "clock %s %.0fHz", which == BUS_SPI ? "spi" : "i2c", hertz);
    last_sent[which] = hertz;
    occupy_bus((vp_time)(pulses * VP_SECOND / hertz));
}

void panel_pause(vp_time duration)
{
    vpanel_send(&panel, "wait %lldns", (long long)duration);
    occupy_bus(duration);
}

void panel_require_sync(void)
{
    needs_sync = true;
}

vp_time panel_end_call(void)
{
    if (needs_sync)
        vpanel_ask(&panel, "sync");
    else
        vpanel_flush(&panel);
    bool waits = has_transferred && !panel.ended && bus_free_time > clock_now(CLOCK_MONOTONIC);
    needs_sync = has_transferred = false;
    return waits ? bus_free_time : 0;
}

void panel_send_text(const char *text, size_t size)
{
    if (vpanel_flush(&panel))
        send(panel.socket, text, size, MSG_NOSIGNAL);
}
