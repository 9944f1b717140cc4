/* The channels that a file declares, and the choice of which ones to watch. */
#ifndef VP_CHANNELS_H
#define VP_CHANNELS_H

#include "capture/context.h"
#include "capture/inference/channel_roles.h"

enum { VP_CHANNEL_LIMIT = 65536 };

typedef struct {
    char *path;       /* with its scopes, where the format has them */
    const char *name; /* the end of the path */
    int number;       /* as the analyzer counts it; for packed samples, the bit */
    int role;         /* as the file states it, or VP_UNSET */
    int bit;          /* in a row, or VP_UNSET if it is not watched */
} vp_channel;

typedef struct {
    vp_channel *items;
    size_t count, capacity;
    int watched[VP_WATCHED]; /* the index of the channel for each bit of a row */
    int watched_count;
} vp_channels;

/* NULL past the limit. `scope` may be NULL. */
vp_channel *vp_channels_add(vp_channels *channels, const vp_reading *reading, const char *scope,
                            const char *name, int number);

/* Applies --map and the usual names, and gives the channels their bits. */
bool vp_channels_choose(vp_channels *channels, const vp_reading *reading, vp_hints *hints);

static inline const vp_channel *vp_watched_channel(const vp_channels *channels, int bit)
{
    return &channels->items[channels->watched[bit]];
}

/* The shortest text by which --map finds this channel. */
vp_label vp_channels_map_name(const vp_channels *channels, const vp_channel *channel);

/* "SCL, SDA, D2", for messages. */
void vp_channels_list(const vp_channels *channels, char *text, size_t size);

void vp_channels_free(vp_channels *channels);

#endif
