/* A microcontroller's pins, wired to the panel as --map says. */
#ifndef VP_HOST_PINS_H
#define VP_HOST_PINS_H

#include "live/pin_stats.h"
#include "session/flow.h"
#include "session/session.h"

enum { VP_ALIASES = 128, VP_FLOATING = -1 };

typedef struct {
    vp_session *session;
    const vp_module *module;
    vp_pin_name wired[VP_ROLE_COUNT];
    bool level[VP_ROLE_COUNT], driven[VP_ROLE_COUNT];
    vp_pin_name aliases[VP_ALIASES][2];
    int alias_count;
    vp_pin_stats stats;
    vp_origin origin; /* of the line that is being handled */

    /* Bit-banged buses. */
    unsigned spi_word;
    int spi_bits;
    bool continues; /* in one chip-select period */
    struct {
        enum { VP_SLAVE_IDLE, VP_SLAVE_ADDRESS, VP_SLAVE_WRITTEN, VP_SLAVE_READ } state;
        uint8_t byte, address;
        int bits;
        bool acknowledges, any_byte, pulls_sda;
    } i2c;
} vp_host_pins;

void vp_host_pins_start(vp_host_pins *pins, vp_session *session);
bool vp_host_pins_alias(vp_host_pins *pins, const char *written, const char *meant);

/* Both normalise a pin's name. The second also applies the aliases. */
vp_pin_name vp_plain_pin_name(const char *name);
vp_pin_name vp_host_pin_name(const vp_host_pins *pins, const char *written);

static inline bool vp_host_has(const vp_host_pins *pins, vp_role role)
{
    return pins->wired[role].text[0];
}

/* If the program never drives chip select, the SPI peripheral is assumed to drive it. */
static inline bool vp_host_selects(const vp_host_pins *pins)
{
    return !pins->driven[VP_ROLE_CS] ||
           pins->level[VP_ROLE_CS] == (vp_session_settings(pins->session)->map.spi.cs_high == 1);
}

#endif
