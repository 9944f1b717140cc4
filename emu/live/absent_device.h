/* Notices a program that stops drawing because a device, which vpanel does not imitate, does not
 * answer. */
#ifndef VP_ABSENT_DEVICE_H
#define VP_ABSENT_DEVICE_H

#include "live/host_pins.h"
#include "session/session.h"

/* The traffic since the display's last. Empty when zeroed. */
typedef struct {
    uint64_t display_bytes;
    uint64_t addresses[2]; /* a bit for each */
    uint64_t transfers;    /* to the device that was tried last */
    bool is_spi;
    int device; /* its address, or its chip select or bus, or VP_UNSET */
    uint8_t first_byte;
    vp_time since;
    vp_origin origin;
} vp_absent_device;

void vp_absent_device_display(vp_absent_device *absent, size_t bytes);
void vp_absent_device_i2c(vp_absent_device *absent, const vp_event *unanswered);
void vp_absent_device_spi(vp_absent_device *absent, const vp_event *event, int select);

/* At the end of the run. False if there is nothing to report. */
bool vp_absent_device_report(const vp_absent_device *absent, const vp_host_pins *pins,
                             vp_session *session);

#endif
