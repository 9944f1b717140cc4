/* Turns the levels of a capture's channels into bus events. The first changes are buffered until
 * the roles of the channels are known. After that, levels go straight to the decoders. */
#ifndef VP_LEVELS_H
#define VP_LEVELS_H

#include "capture/backlog.h"
#include "capture/channels.h"

#define VP_TICK_LIMIT ((int64_t)1 << 61)

typedef struct {
    vp_reading *reading;
    vp_channels channels;
    vp_hints hints;
    vp_wiring time_base;
    vp_bus_guess guess;
    bool found, decoding;
    uint32_t unstated; /* set by the reader: channels with no level yet, which read as low */
    uint32_t muted;    /* channels that are known not to belong to a bus */
    vp_backlog backlog;
    vp_rows rows;
    size_t row_room;
    int64_t samples_seen;
    int64_t first_tick, last_tick;
    vp_wires wires;
} vp_levels;

/* How a file counts time. */
typedef struct {
    double tick_seconds;
    bool ticks_are_samples;
    double sample_rate; /* where ticks are finer than samples and the file says; else 0 */
} vp_time_base;

/* Calls `read`, which must declare the channels, call vp_levels_start and deliver the levels. */
bool vp_read_levels(vp_reading *reading, bool (*read)(vp_levels *levels));

static inline vp_channel *vp_levels_declare(vp_levels *levels, const char *name, int number)
{
    return vp_channels_add(&levels->channels, levels->reading, NULL, name, number);
}

/* Call this after declaring the last channel. */
bool vp_levels_start(vp_levels *levels, vp_time_base base);

/* For files that hold every sample; with a rate of 0, uses --sample-rate or 1 MHz. */
bool vp_levels_start_sampled(vp_levels *levels, double sample_rate);

/* Little-endian samples, in which each channel's number is its bit. */
bool vp_levels_samples(vp_levels *levels, const uint8_t *samples, size_t count, int unit);

bool vp_levels_make_room(vp_levels *levels);

/* Ticks must not decrease, and must lie between -VP_TICK_LIMIT and VP_TICK_LIMIT. */
static inline bool vp_levels_row(vp_levels *levels, int64_t tick, uint32_t bits)
{
    vp_rows *rows = &levels->rows;
    rows->ticks[rows->count] = levels->last_tick = tick;
    rows->bits[rows->count++] = bits;
    return rows->count < levels->row_room || vp_levels_make_room(levels);
}

/* Sets the level that an unstated channel has had since the start. */
void vp_levels_set_initial(vp_levels *levels, uint32_t mask, bool was_high);

#endif
