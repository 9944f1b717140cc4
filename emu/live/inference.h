/* Holds a host's pin changes and SPI bytes back until they show the wiring, and then plays them. */
#ifndef VP_LIVE_INFERENCE_H
#define VP_LIVE_INFERENCE_H

#include "live/framing_search.h"
#include "live/host_traffic.h"

typedef enum {
    VP_NO_HURRY,     /* play only what is clearly a display's traffic */
    VP_TIME_GOES_ON, /* the session's time must move, so play an init too */
    VP_NOW_OR_NEVER  /* play the best guess */
} vp_urgency;

typedef struct {
    vp_host_traffic *traffic;
    bool is_over;
    vp_found found;
    vp_host_log log;
    size_t played, played_bytes;
    size_t framing_tried, bit_bang_tried; /* the size of the log at the last search of each kind */
    int urgent_searches;
} vp_inference;

void vp_inference_start(vp_inference *inference, vp_host_traffic *traffic);
void vp_inference_step(vp_inference *inference, const vp_host_step *step, const uint8_t *bytes);
void vp_inference_try(vp_inference *inference, vp_urgency urgency);

/* Plays the rest under the present wiring, and holds nothing back from then on. */
void vp_inference_end(vp_inference *inference);

static inline bool vp_inference_holds(const vp_inference *inference)
{
    return inference->played < inference->log.count;
}

#endif
