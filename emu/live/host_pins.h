/* The names of a host's pins and SPI buses, and which of them lead to the panel. */
#ifndef VP_HOST_PINS_H
#define VP_HOST_PINS_H

#include "bus/event.h"
#include "bus/roles.h"

enum { VP_HOST_PINS = 64, VP_ALIASES = 128, VP_FLOATING = -1 };

/* A bit for each pin. */
typedef uint64_t vp_pin_set;

typedef struct {
    char text[VP_PIN_NAME_LIMIT];
} vp_pin_name;

/* A bus has a name and a number like a pin, and never changes its level. */
typedef struct {
    vp_pin_name plain[VP_HOST_PINS], written[VP_HOST_PINS];
    int count;
    vp_pin_name aliases[VP_ALIASES][2];
    int alias_count;
} vp_host_pins;

/* Pins and buses are VP_UNSET where there is none. */
typedef struct {
    int pin[VP_ROLE_COUNT];
    int bus;            /* only its SPI bytes reach the panel; if unset, those of any bus do */
    bool ignores_spi;   /* no SPI peripheral leads to the panel */
    bool cs_is_unsure;  /* the pin has framed only a few transfers, so it may be an LED */
    bool only_commands; /* D/C has not moved yet, and the bytes so far are an init */
    int word_bits;      /* of bit-banged SPI, or VP_UNSET */
} vp_host_wiring;

/* A pin changes, or an SPI peripheral sends bytes. */
typedef struct {
    vp_time time, end;
    vp_origin origin;
    int pin; /* VP_UNSET for bytes */
    bool level;
    int bus;
    double hertz;
    size_t count;
    bool bus_is_busy; /* the pin changes while `bus` has bytes left to send */
} vp_host_step;

static inline vp_pin_set vp_pin_bit(int pin)
{
    return pin == VP_UNSET ? 0 : (vp_pin_set)1 << pin;
}

static inline vp_pin_set vp_with_level(vp_pin_set levels, int pin, bool level)
{
    return level ? levels | vp_pin_bit(pin) : levels & ~vp_pin_bit(pin);
}

static inline bool vp_is_wired(const vp_host_wiring *wiring, vp_role role)
{
    return wiring->pin[role] != VP_UNSET;
}

vp_pin_set vp_wired_pins(const vp_host_wiring *wiring);

/* The number of a pin, which is added if it is new. VP_UNSET past the limit of VP_HOST_PINS. */
int vp_host_pin(vp_host_pins *pins, const char *written);

/* The wiring that --map gives. */
vp_host_wiring vp_wiring_of_map(vp_host_pins *pins, const vp_map *map);

/* Also moves the roles of the alias to the pin that is meant. False past VP_ALIASES. */
bool vp_host_pins_alias(vp_host_pins *pins, vp_host_wiring *wiring, const char *written,
                        const char *meant);

/* Normalises a pin's name, and applies the aliases. */
vp_pin_name vp_host_pin_name(const vp_host_pins *pins, const char *written);

#endif
