/* Turns a host's pin changes and SPI bytes into bus events, under one wiring. */
#ifndef VP_HOST_TRAFFIC_H
#define VP_HOST_TRAFFIC_H

#include "live/absent_device.h"
#include "live/reset_search.h"

typedef struct {
    vp_session *session;
    const vp_host_pins *pins;
    vp_host_wiring wiring;
    vp_pin_set levels, driven;
    vp_pin_set always_high; /* during the panel's SPI transfers */
    int last_to_fall;

    /* Bit-banged SPI. */
    unsigned word;
    int bits;
    bool continues; /* in one chip-select period */

    uint64_t bytes_without_dc;
    vp_reset_search reset;
    vp_absent_device absent;
} vp_host_traffic;

void vp_host_traffic_start(vp_host_traffic *traffic, vp_session *session, const vp_host_pins *pins,
                           vp_host_wiring wiring);
void vp_host_traffic_step(vp_host_traffic *traffic, const vp_host_step *step, const uint8_t *bytes);

/* Every timed transfer takes this way to the session. */
vp_answer vp_host_traffic_transfer(vp_host_traffic *traffic, const vp_event *event);

#endif
