#include "bus/wires.h"

#include "base/memory.h"

/* A longer pause splits a transfer into two events, because an event's bytes count as evenly
 * spaced. */
#define PAUSE_NS 200e3

void vp_wires_start(vp_wires *wires, const vp_wiring *wiring, vp_sink sink, vp_error *error)
{
    *wires = (vp_wires){.wiring = *wiring, .sink = sink, .error = error};
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (wiring->has[role])
            wires->roles[wires->role_count++] = (uint8_t)role;
    wires->pins[VP_PIN_RES] = wires->pins[VP_PIN_TRES] = true;
}

vp_time vp_wires_time(const vp_wires *wires, int64_t tick)
{
    double time = ((double)tick - (double)wires->wiring.zero_tick) * wires->wiring.tick_ns + 0.5;
    return (vp_time)VP_MAX(0, VP_MIN(time, (double)VP_TIME_LIMIT));
}

static vp_origin origin_of(const vp_wires *wires, int64_t tick)
{
    return wires->wiring.ticks_are_samples ? (vp_origin){VP_AT_SAMPLE, tick}
                                           : (vp_origin){VP_AT_TIME, vp_wires_time(wires, tick)};
}

static void send(vp_wires *wires, const vp_event *event)
{
    if (!wires->stopped)
        wires->stopped = !wires->sink.take(wires->sink.context, event, wires->error);
}

void vp_wires_emit(vp_wires *wires, vp_event *event, int64_t first_tick, int64_t last_tick)
{
    event->time = vp_wires_time(wires, first_tick);
    event->end = vp_wires_time(wires, last_tick);
    event->origin = origin_of(wires, first_tick);
    /* Transfers on two buses may overlap in time, but events must not. */
    event->time = VP_MAX(event->time, wires->latest);
    wires->latest = event->end = VP_MAX(event->end, event->time);
    send(wires, event);
}

void vp_run_flush(vp_wires *wires, vp_run *run)
{
    if (!run->has_pending)
        return;
    vp_event *event = &run->event;
    double periods = (double)event->count * (event->ninth_bit ? 8 : 7);
    /* Adds one sample per byte, so that a clock at the chip's limit is never measured above it. */
    double ticks =
        (double)run->byte_ticks + (double)event->count * (double)wires->wiring.resolution;
    event->hertz = run->byte_ticks ? periods / ticks / wires->wiring.tick_ns * 1e9 : 0;
    event->bytes = run->bytes;
    vp_wires_emit(wires, event, run->first_tick, run->last_tick);
    event->count = 0;
    event->continues = true;
    event->nacked = run->has_pending = false;
    run->byte_ticks = 0;
}

void vp_run_end(vp_wires *wires, vp_run *run)
{
    vp_run_flush(wires, run);
    run->open = false;
}

void vp_run_begin(vp_wires *wires, vp_run *run, vp_event_kind kind, int64_t tick)
{
    if (run->open && run->event.kind == kind)
        return;
    vp_run_end(wires, run);
    run->event = (vp_event){.kind = kind};
    run->open = run->has_pending = true;
    run->first_tick = run->last_tick = tick;
}

void vp_run_make_room(vp_wires *wires, vp_run *run, int64_t first_tick)
{
    bool paused = (double)(first_tick - run->last_tick) * wires->wiring.tick_ns > PAUSE_NS &&
                  run->event.count && !vp_event_is_read(&run->event);
    if (paused || run->event.count == VP_RUN_BYTES)
        vp_run_flush(wires, run);
}

void vp_wires_flaw(vp_wires *wires, vp_event flaw, int64_t tick)
{
    flaw.kind = VP_EVENT_FLAW;
    vp_wires_emit(wires, &flaw, tick, tick);
}

void vp_wires_trace_byte(vp_wires *wires, uint8_t byte, bool is_i2c_address, int64_t first_tick,
                         int64_t last_tick)
{
    vp_trace_byte(wires->trace,
                  (vp_traced_byte){vp_wires_time(wires, first_tick),
                                   vp_wires_time(wires, last_tick), byte, is_i2c_address});
}

void vp_wires_undersampled(vp_wires *wires, int64_t end_tick)
{
    vp_time end = vp_wires_time(wires, end_tick);
    send(wires,
         &(vp_event){.kind = VP_EVENT_FLAW,
                     .time = end,
                     .end = end,
                     .origin = origin_of(wires, wires->first_broken),
                     .flaw = VP_FLAW_UNDERSAMPLED,
                     .hertz = 1e9 / (wires->wiring.tick_ns * (double)wires->wiring.resolution),
                     .count = wires->broken_words});
}

void vp_shifter_drop(vp_wires *wires, vp_shifter *shifter, int harmless)
{
    if (shifter->bits > harmless) {
        if (!wires->broken_words++)
            wires->first_broken = shifter->first_tick;
        vp_wires_flaw(wires, (vp_event){.flaw = VP_FLAW_LOST_BITS, .count = (size_t)shifter->bits},
                      shifter->first_tick);
    }
    shifter->bits = 0;
}

void vp_wires_finish(vp_wires *wires, int64_t end_tick)
{
    vp_run_end(wires, &wires->run);
    vp_run_end(wires, &wires->i2c.run);
    vp_wires_emit(wires, &(vp_event){.kind = VP_EVENT_WAIT}, end_tick, end_tick);
}
