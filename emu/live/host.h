/* The machine that a client emulates: its pins, its buses and its clock. Its traffic reaches the
 * session only through here. While the wiring is being inferred, the session's time stays behind,
 * so that the traffic can still be played at its true time. */
#ifndef VP_LIVE_HOST_H
#define VP_LIVE_HOST_H

#include "live/devices.h"
#include "live/inference.h"
#include "live/soft_i2c.h"

typedef struct {
    vp_session *session;
    vp_time now, longest_lag;
    vp_origin origin; /* of the line that is being handled */

    vp_host_pins pins;
    vp_pin_set levels, driven;
    uint32_t changes[VP_HOST_PINS];
    int bus;          /* of the next SPI bytes */
    bool bus_is_busy; /* at the next change of a pin */
    bool is_shifted;  /* the transfers are bit-banged, and the client has put them together */

    vp_host_traffic traffic;
    vp_inference inference;
    vp_soft_i2c i2c;
    vp_devices devices;
    uint8_t answer[VP_READ_LIMIT]; /* of a device */
} vp_live_host;

void vp_host_start(vp_live_host *host, vp_session *session);

/* Plays what is still held back, and says what was inferred or what is missing. */
void vp_host_end(vp_live_host *host);

vp_time vp_host_now(const vp_live_host *host);

/* Moves the host's clock. The session follows with the next traffic, or with the calls below. */
void vp_host_set_time(vp_live_host *host, vp_time time);

/* Brings the session up to the host's time. Without urgency it may stay behind. */
void vp_host_catch_up(vp_live_host *host, vp_urgency urgency);

void vp_host_set_pin(vp_live_host *host, const char *name, bool level);
void vp_host_set_bus(vp_live_host *host, const char *name);

/* The host has armed an interrupt for one edge of an input. A touch panel's driver does so for the
 * rising edge of FR and the falling edge of IRQ. True if the pin has got one of those roles. */
bool vp_host_arm_interrupt(vp_live_host *host, const char *name, bool is_rising);

bool vp_host_alias(vp_live_host *host, const char *written, const char *meant);
bool vp_host_probe(vp_live_host *host, uint8_t address, bool may_strap);

/* Takes any untimed event of the traffic. */
vp_answer vp_host_take(vp_live_host *host, vp_event event);

/* The pin of a role, or VP_UNSET while there is none or inference may still change it. */
int vp_host_wire(const vp_live_host *host, vp_role role);

#endif
