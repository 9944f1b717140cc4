/* Other devices on the host's buses, with the canned answers that a scenario gives them. */
#ifndef VP_DEVICES_H
#define VP_DEVICES_H

#include "live/host_pins.h"

enum { VP_DEVICE_LIMIT = 16, VP_MISO_KEPT = 4096 };

typedef struct {
    uint8_t request[VP_REQUEST_LIMIT], *answer;
    size_t request_count, count;
} vp_canned;

typedef struct {
    int select; /* the pin or the bus of an SPI device; VP_UNSET for I2C */
    uint8_t address;
    vp_canned *canned;
    size_t count, capacity;
    uint8_t request[VP_REQUEST_LIMIT]; /* the first bytes that it was last sent */
    size_t written, read;
} vp_device;

/* Empty when zeroed. */
typedef struct {
    vp_device list[VP_DEVICE_LIMIT];
    int count;
    vp_pin_set selects;
    uint8_t miso[VP_MISO_KEPT]; /* a ring */
    size_t miso_count;
} vp_devices;

/* Takes a `device` line. False past VP_DEVICE_LIMIT. */
bool vp_devices_add(vp_devices *devices, const vp_event *line, int select);
void vp_devices_rewire(vp_devices *devices, int select, int new_select);
void vp_devices_free(vp_devices *devices);

/* NULL if no device has this I2C address. */
vp_device *vp_device_at(vp_devices *devices, uint8_t address);
void vp_device_take_i2c(vp_device *device, const vp_event *event, uint8_t *answer);

/* A change of its chip select begins a new request. */
void vp_devices_select(vp_devices *devices, int select);

/* True if a device has taken the bytes. `selected` has the pins that are low, and the bus. */
bool vp_devices_take_spi(vp_devices *devices, vp_pin_set selected, const uint8_t *bytes,
                         size_t count);

/* What the devices sent during the last `count` SPI bytes, up to VP_MISO_KEPT. */
void vp_devices_miso(const vp_devices *devices, uint8_t *bytes, size_t count);

#endif
