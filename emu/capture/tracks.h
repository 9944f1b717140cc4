/* Merges changes into rows, for formats that store each channel separately. */
#ifndef VP_TRACKS_H
#define VP_TRACKS_H

#include "capture/levels.h"
#include "capture/stream.h"

/* A reader's own state for a channel starts with one of these. */
typedef struct {
    vp_stream stream;
    int64_t tick; /* when the channel takes `level` */
    bool level;
    bool ended; /* `tick` is the channel's last */
} vp_track;

typedef struct {
    size_t size; /* of the reader's state for a channel */
    /* Gives the track its first tick and level. On an error, both set `stream.failed`. */
    void (*open)(vp_track *track, const vp_channel *channel, void *context);
    void (*advance)(vp_track *track);
    void (*close)(vp_track *track); /* may be NULL */
} vp_track_format;

/* After vp_levels_start: reads every watched channel to its end. */
bool vp_merge_tracks(vp_levels *levels, const vp_track_format *format, void *context);

#endif
