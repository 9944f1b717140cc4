/* The far end of bit-banged I2C buses. Unlike the decoder for captures, it answers, so it has to
 * recognise a bus by its first address, before the host reads the ACK. */
#ifndef VP_SOFT_I2C_H
#define VP_SOFT_I2C_H

#include "live/host_pins.h"

enum { VP_SOFT_BUSES = 4, VP_UNHEARD_KEPT = 32 };

typedef struct {
    void *context;
    bool (*is_known)(void *context, uint8_t address); /* worth taking two pins for a bus */
    bool (*probe)(void *context, uint8_t address);
    uint8_t (*take)(void *context, int bus, vp_event event); /* returns the byte of a read */
} vp_i2c_targets;

typedef struct {
    int scl, sda;
    enum { VP_SLAVE_IDLE, VP_SLAVE_ADDRESS, VP_SLAVE_WRITTEN, VP_SLAVE_READ } state;
    uint8_t byte, address;
    int bits;
    bool acknowledges, any_byte, pulls_sda;
    uint8_t unheard[VP_UNHEARD_KEPT]; /* a write to nobody is passed on whole, for the findings */
    size_t unheard_count;
} vp_soft_bus;

typedef struct {
    vp_i2c_targets targets;
    vp_soft_bus buses[VP_SOFT_BUSES];
    int count;
    vp_pin_set pins; /* of those buses */
    /* For each pin as SDA: the pins that were high at its START, and the bits that each clocked. */
    vp_pin_set clocks[VP_HOST_PINS];
    uint16_t addresses[VP_HOST_PINS][VP_HOST_PINS];
} vp_soft_i2c;

/* NULL if there is no room. */
vp_soft_bus *vp_soft_i2c_add(vp_soft_i2c *i2c, int scl, int sda);

/* `pin` has changed. The first is for a pin of a known bus, and the second for any other. */
void vp_soft_i2c_follow(vp_soft_i2c *i2c, int pin, vp_pin_set levels);
void vp_soft_i2c_search(vp_soft_i2c *i2c, int pin, vp_pin_set levels, int pin_count);

#endif
