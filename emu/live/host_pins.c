#include "live/host_pins.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

/* "GPIO24", "GP24", "BCM24" and "D24" are all "24". */
static vp_pin_name plain_name(const char *name)
{
    vp_pin_name plain;
    size_t letters = strcspn(name, "0123456789"), length = 0;
    if (letters && name[letters] && strchr("gGbBdD", *name) &&
        vp_word_index(vp_label_of("%.*s", (int)letters, name).text, "gpio|gp|bcm|d") >= 0)
        name += letters;
    for (; name[length] && length + 1 < sizeof plain.text; length++)
        plain.text[length] = (char)toupper((uint8_t)name[length]);
    plain.text[length] = '\0';
    return plain;
}

static int find(const vp_pin_name *names, int count, const char *name)
{
    for (int pin = 0; pin < count; pin++)
        if (strcmp(names[pin].text, name) == 0)
            return pin;
    return VP_UNSET;
}

int vp_host_pin(vp_host_pins *pins, const char *written)
{
    int pin = find(pins->written, pins->count, written);
    if (pin != VP_UNSET)
        return pin;
    vp_pin_name plain = plain_name(written);
    pin = find(pins->plain, pins->count, plain.text);
    if (pin == VP_UNSET && pins->count == VP_HOST_PINS)
        return VP_UNSET;
    if (pin == VP_UNSET)
        pins->plain[pin = pins->count++] = plain;
    snprintf(pins->written[pin].text, sizeof plain.text, "%s", written);
    return pin;
}

vp_pin_set vp_wired_pins(const vp_host_wiring *wiring)
{
    vp_pin_set set = 0;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        set |= vp_pin_bit(wiring->pin[role]);
    return set;
}

vp_host_wiring vp_wiring_of_map(vp_host_pins *pins, const vp_map *map)
{
    vp_host_wiring wiring = {.bus = VP_UNSET, .word_bits = map->spi.word_bits};
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        const char *name = map->name[role].text;
        wiring.pin[role] =
            *name && !vp_same_word(name, "none") ? vp_host_pin(pins, name) : VP_UNSET;
    }
    return wiring;
}

bool vp_host_pins_alias(vp_host_pins *pins, vp_host_wiring *wiring, const char *written,
                        const char *meant)
{
    vp_pin_name from = plain_name(written), to = plain_name(meant);
    int at = 0;
    while (at < pins->alias_count && strcmp(pins->aliases[at][0].text, from.text) != 0)
        at++;
    if (at == VP_ALIASES)
        return false;
    pins->alias_count += at == pins->alias_count;
    pins->aliases[at][0] = from;
    pins->aliases[at][1] = to;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (vp_is_wired(wiring, role) &&
            strcmp(pins->plain[wiring->pin[role]].text, from.text) == 0)
            wiring->pin[role] = vp_host_pin(pins, meant);
    return true;
}

vp_pin_name vp_host_pin_name(const vp_host_pins *pins, const char *written)
{
    vp_pin_name name = plain_name(written);
    for (int at = 0; at < pins->alias_count; at++)
        if (strcmp(pins->aliases[at][0].text, name.text) == 0)
            return pins->aliases[at][1];
    return name;
}
