#include "capture/tracks.h"

#include "base/memory.h"

#include <stdlib.h>

typedef struct {
    vp_track *tracks[VP_WATCHED];
    int64_t next[VP_WATCHED]; /* the tick of each, side by side */
    uint32_t moving;          /* the tracks that have not ended */
} merger;

static bool step(vp_track *track, const vp_track_format *format)
{
    int64_t before = track->tick;
    format->advance(track);
    if (track->tick < before || track->tick > VP_TICK_LIMIT)
        return vp_stream_damaged(&track->stream, "a time is out of order or out of range");
    return !track->stream.failed;
}

static int64_t earliest(const merger *m)
{
    int64_t tick = VP_NEVER;
    for (uint32_t left = m->moving; left; left &= left - 1)
        tick = VP_MIN(tick, m->next[__builtin_ctz(left)]);
    return tick;
}

static bool merge(merger *m, vp_levels *levels, const vp_track_format *format, uint32_t bits)
{
    if (!vp_levels_row(levels, earliest(m), bits))
        return false;
    while (m->moving) {
        int64_t tick = earliest(m);
        uint32_t before = bits;
        for (uint32_t left = m->moving; left; left &= left - 1) {
            int bit = __builtin_ctz(left);
            vp_track *track = m->tracks[bit];
            if (m->next[bit] != tick)
                continue;
            bits = (bits & ~((uint32_t)1 << bit)) | (uint32_t)track->level << bit;
            if (track->ended)
                m->moving &= ~((uint32_t)1 << bit);
            else if (!step(track, format))
                return false;
            m->next[bit] = track->tick;
        }
        if ((bits != before || !m->moving) && !vp_levels_row(levels, tick, bits))
            return false;
    }
    return true;
}

bool vp_merge_tracks(vp_levels *levels, const vp_track_format *format, void *context)
{
    const vp_channels *channels = &levels->channels;
    merger m = {0};
    uint32_t bits = 0;
    bool ok = true;
    for (int bit = 0; ok && bit < channels->watched_count; bit++) {
        vp_track *track = m.tracks[bit] = vp_alloc(format->size);
        format->open(track, vp_watched_channel(channels, bit), context);
        if (track->tick < -VP_TICK_LIMIT || track->tick > VP_TICK_LIMIT)
            vp_stream_damaged(&track->stream, "the first time is out of range");
        ok = !track->stream.failed;
        m.next[bit] = track->tick;
        m.moving |= (uint32_t)1 << bit;
        bits |= (uint32_t)track->level << bit;
    }
    ok = ok && merge(&m, levels, format, bits);
    for (int bit = 0; bit < VP_WATCHED && m.tracks[bit]; bit++) {
        if (format->close)
            format->close(m.tracks[bit]);
        vp_stream_close(&m.tracks[bit]->stream);
        free(m.tracks[bit]);
    }
    return ok;
}
