/* The traffic that puts one full frame on a panel, taken from its chip's command table. */
#ifndef VP_FRAME_H
#define VP_FRAME_H

#include "glass/setup.h"

/* Takes one whole command, or one run of data. */
typedef struct {
    void *context;
    void (*take)(void *context, const vp_call *call, const uint8_t *data, size_t count);
} vp_frame_sink;

static inline size_t vp_frame_size(const vp_setup *setup)
{
    return (size_t)setup->window.width * (size_t)setup->window.height;
}

/* The init, the frame, and "display on". */
void vp_frame_send(const vp_setup *setup, const uint8_t *frame, vp_frame_sink sink);

#endif
