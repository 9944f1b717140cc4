/* A microcontroller's pins, wired to the panel as --map says. */
#ifndef VP_HOST_PINS_H
#define VP_HOST_PINS_H

#include "bus/script.h"
#include "session/flow.h"
#include "session/session.h"

enum { VP_HOST_PINS = 48, VP_ALIASES = 128, VP_LET_GO = -1 };

typedef struct {
    char text[VP_PIN_NAME_LIMIT];
} vp_pin_name;

/* What is known of the pins that the host drives, for advice on --map. */
typedef struct {
    struct vp_pin_record {
        vp_pin_name name;
        bool level, floated;
        uint32_t changes;
        bool moved_in_traffic;
        /* By level: the rises of each other pin, and last the SPI bytes. */
        uint32_t clocks[2][VP_HOST_PINS + 1];
    } pins[VP_HOST_PINS];
    int count;
    bool traffic_began;
} vp_pin_census;

typedef struct {
    vp_session *session;
    const vp_module *module;
    vp_pin_name wired[VP_ROLE_COUNT];
    bool level[VP_ROLE_COUNT], driven[VP_ROLE_COUNT];
    vp_pin_name aliases[VP_ALIASES][2];
    int alias_count;
    vp_pin_census census;
    vp_origin origin; /* of the line being obeyed */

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

/* The host's own name for what the user wrote. */
vp_pin_name vp_host_pin_name(const vp_host_pins *pins, const char *written);

void vp_host_pins_set(vp_host_pins *pins, const vp_event *gpio);

/* Bytes from an SPI peripheral. */
void vp_host_pins_spi(vp_host_pins *pins, vp_event event);

static inline bool vp_host_has(const vp_host_pins *pins, vp_role role)
{
    return pins->wired[role].text[0];
}

/* A chip select that the program never drives is the peripheral's own. */
static inline bool vp_host_selects(const vp_host_pins *pins)
{
    return !pins->driven[VP_ROLE_CS] ||
           pins->level[VP_ROLE_CS] == (vp_session_settings(pins->session)->map.spi.cs_high == 1);
}

/* bit_bang.c: a wired pin has changed. */
void vp_bit_bang(vp_host_pins *pins, vp_role role);

/* 9-bit words that a driver has packed into the bytes of an 8-bit peripheral. */
void vp_bit_bang_bytes(vp_host_pins *pins, const uint8_t *bytes, size_t count);

/* pin_census.c */
void vp_census_change(vp_pin_census *census, const vp_event *gpio);
void vp_census_spi(vp_pin_census *census, size_t bytes);

/* "the program toggled ...; try --map ...", or nothing if it toggled no pin. */
void vp_census_advise(const vp_pin_census *census, char *text, size_t size);

#endif
