#include "live/soft_i2c.h"

enum { BYTE_BITS = 8 };

static uint8_t take(vp_soft_i2c *i2c, vp_soft_bus *bus, const uint8_t *written, size_t count)
{
    vp_event event = {written ? VP_EVENT_I2C_WRITE : VP_EVENT_I2C_READ, .bytes = written,
                      .count = count, .address = bus->address, .continues = bus->any_byte};
    bus->any_byte = true;
    return i2c->targets.take(i2c->targets.context, (int)(bus - i2c->buses), event);
}

static void start_or_stop(vp_soft_i2c *i2c, vp_soft_bus *bus, bool sda)
{
    if (bus->state == VP_SLAVE_WRITTEN && !bus->any_byte)
        take(i2c, bus, bus->unheard, bus->unheard_count);
    bus->unheard_count = 0;
    bus->state = sda ? VP_SLAVE_IDLE : VP_SLAVE_ADDRESS;
    bus->bits = 0;
    bus->any_byte = bus->pulls_sda = false;
}

static void clock_rises(vp_soft_bus *bus, bool sda)
{
    if (++bus->bits <= BYTE_BITS)
        bus->byte = (uint8_t)(bus->byte << 1 | sda);
    else if (bus->state == VP_SLAVE_READ && sda) /* the host wants no more */
        bus->state = VP_SLAVE_IDLE;
}

static void end_byte(vp_soft_i2c *i2c, vp_soft_bus *bus)
{
    if (bus->state == VP_SLAVE_ADDRESS) {
        bus->address = bus->byte >> 1;
        bus->acknowledges = i2c->targets.probe(i2c->targets.context, bus->address);
    } else if (bus->state == VP_SLAVE_WRITTEN && bus->acknowledges) {
        take(i2c, bus, &bus->byte, 1);
    } else if (bus->state == VP_SLAVE_WRITTEN && bus->unheard_count < VP_UNHEARD_KEPT) {
        bus->unheard[bus->unheard_count++] = bus->byte;
    }
    bus->pulls_sda = bus->acknowledges && bus->state != VP_SLAVE_READ;
}

static void clock_falls(vp_soft_i2c *i2c, vp_soft_bus *bus)
{
    if (bus->bits == BYTE_BITS) {
        end_byte(i2c, bus);
        return;
    }
    if (bus->bits > BYTE_BITS) {
        bus->bits = 0;
        if (bus->state == VP_SLAVE_ADDRESS)
            bus->state = bus->byte & 1 ? VP_SLAVE_READ : VP_SLAVE_WRITTEN;
        if (bus->state == VP_SLAVE_READ)
            bus->byte = take(i2c, bus, NULL, 1);
    }
    bus->pulls_sda = bus->state == VP_SLAVE_READ && !(bus->byte & 0x80);
}

void vp_soft_i2c_follow(vp_soft_i2c *i2c, int pin, vp_pin_set levels)
{
    for (vp_soft_bus *bus = i2c->buses; bus < i2c->buses + i2c->count; bus++) {
        bool scl = levels >> bus->scl & 1, sda = levels >> bus->sda & 1;
        if (pin == bus->sda && scl)
            start_or_stop(i2c, bus, sda);
        else if (pin == bus->scl && bus->state != VP_SLAVE_IDLE && scl)
            clock_rises(bus, sda);
        else if (pin == bus->scl && bus->state != VP_SLAVE_IDLE)
            clock_falls(i2c, bus);
    }
}

vp_soft_bus *vp_soft_i2c_add(vp_soft_i2c *i2c, int scl, int sda)
{
    if (i2c->count == VP_SOFT_BUSES)
        return NULL;
    i2c->pins |= vp_pin_bit(scl) | vp_pin_bit(sda);
    i2c->buses[i2c->count] = (vp_soft_bus){scl, sda};
    return &i2c->buses[i2c->count++];
}

/* An address is shifted in below a leading one, which counts its bits. */
static void search_as_clock(vp_soft_i2c *i2c, int scl, int sda, vp_pin_set levels)
{
    uint16_t *bits = &i2c->addresses[sda][scl];
    if (levels >> scl & 1) {
        *bits = (uint16_t)(*bits << 1 | (levels >> sda & 1));
    } else if (*bits >> BYTE_BITS) {
        i2c->clocks[sda] &= ~vp_pin_bit(scl);
        vp_soft_bus *bus = i2c->targets.is_known(i2c->targets.context, (uint8_t)*bits >> 1)
                               ? vp_soft_i2c_add(i2c, scl, sda)
                               : NULL;
        if (!bus)
            return;
        *bus = (vp_soft_bus){scl, sda, VP_SLAVE_ADDRESS, (uint8_t)*bits, .bits = BYTE_BITS};
        end_byte(i2c, bus);
    }
}

void vp_soft_i2c_search(vp_soft_i2c *i2c, int pin, vp_pin_set levels, int pin_count)
{
    bool falls = !(levels >> pin & 1);
    i2c->clocks[pin] = falls ? i2c->clocks[pin] | levels : i2c->clocks[pin] & ~levels;
    for (int other = 0; other < VP_HOST_PINS && falls; other++)
        if (levels >> other & 1)
            i2c->addresses[pin][other] = 1;
    for (int sda = 0; sda < pin_count; sda++)
        if ((i2c->clocks[sda] >> pin & 1) && !(i2c->pins >> sda & 1) && sda != pin)
            search_as_clock(i2c, pin, sda, levels);
}
