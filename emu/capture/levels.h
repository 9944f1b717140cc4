/* Where every reader of levels delivers them. The first changes are held back until the roles of
 * the channels are known; from then on everything streams through the decoders. */
#ifndef VP_LEVELS_H
#define VP_LEVELS_H

#include "capture/backlog.h"
#include "capture/channels.h"

#define VP_TICK_LIMIT ((int64_t)1 << 61)

struct vp_levels {
    vp_reading *reading;
    vp_channels channels;
    vp_hints hints;
    vp_wiring time_base;
    vp_casting casting;
    bool found, decoding;
    uint32_t unstated; /* the reader's to set: channels that read as low until it knows better */
    uint32_t muted;    /* channels that are known to be no part of a bus */
    vp_backlog backlog;
    vp_rows rows;
    size_t row_room;
    int64_t samples_seen;
    int64_t first_tick, last_tick;
    vp_wires wires;
};

/* How a file counts time. */
typedef struct {
    double tick_seconds;
    bool ticks_are_samples;
    double sample_rate; /* where ticks are finer than samples and the file says; else 0 */
} vp_time_base;

/* Opens a vp_levels, lets `read` declare the channels and deliver, and ends it. */
bool vp_read_levels(vp_reading *reading, bool (*read)(vp_levels *levels));

static inline vp_channel *vp_levels_declare(vp_levels *levels, const char *name, int number)
{
    return vp_channels_add(&levels->channels, levels->reading, NULL, name, number);
}

/* After the last channel. */
bool vp_levels_start(vp_levels *levels, vp_time_base base);

/* For files that hold every sample; a rate of 0 takes --sample-rate, or says what it assumes. */
bool vp_levels_start_sampled(vp_levels *levels, double sample_rate);

/* Little-endian samples, in which each channel's number is its bit. */
bool vp_levels_samples(vp_levels *levels, const uint8_t *samples, size_t count, int unit);

bool vp_levels_make_room(vp_levels *levels);

/* Ticks never fall, and stay within VP_TICK_LIMIT either way. */
static inline bool vp_levels_row(vp_levels *levels, int64_t tick, uint32_t bits)
{
    vp_rows *rows = &levels->rows;
    rows->ticks[rows->count] = levels->last_tick = tick;
    rows->bits[rows->count++] = bits;
    return rows->count < levels->row_room || vp_levels_make_room(levels);
}

/* Says what the level of an unstated channel has been up to now. */
void vp_levels_state_first(vp_levels *levels, uint32_t mask, bool was_high);

/* Once the roles are known. */
static inline const vp_channel *vp_levels_channel(const vp_levels *levels, int role)
{
    return &levels->channels.items[levels->channels.watched[levels->casting.cast.bit[role]]];
}

#endif
