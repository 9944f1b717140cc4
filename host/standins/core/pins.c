/* The level of each pin, from what the program and the outside drive. */
#include "core_internal.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    bool driven, high;
} driver;

static struct {
    driver own, outside;
    bool pulled_down;
    bool is_panel_output; /* the panel drives it, so traffic may change it */
    char name[VPS_NAME_SIZE], alias[VPS_NAME_SIZE];
} pins[VPS_PINS];

static int select_pin = -1, clock_pin = -1;

static bool exists(int pin)
{
    return pin >= 0 && pin < VPS_PINS;
}

static const char *name_of(int pin)
{
    if (!*pins[pin].name)
        vps_platform.name_pin(pin, pins[pin].name);
    return pins[pin].name;
}

/* 24, D24, GP24 and GPIO24 are one pin. */
static const char *bare(const char *name)
{
    static const char *const prefixes[] = {"GPIO", "GP", "D"};
    for (size_t i = 0; i < VPS_COUNT(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (strncasecmp(name, prefixes[i], length) == 0 && isdigit((unsigned char)name[length]))
            return name + length;
    }
    return name;
}

static int find_pin(const char *name)
{
    for (int pin = 0; pin < VPS_PINS; pin++)
        if (strcasecmp(bare(name_of(pin)), bare(name)) == 0 ||
            strcasecmp(pins[pin].alias, name) == 0)
            return pin;
    vps_warn("this platform has no pin '%s'; its pins have names such as %s", name, name_of(5));
    return -1;
}

void vps_pin_alias(const char *name, int pin)
{
    strncpy(pins[pin].alias, name, VPS_NAME_SIZE - 1);
    vps_begin_line("gpio-alias ");
    vps_put(name);
    vps_put(" ");
    vps_put(name_of(pin));
}

void vps_pin_wired(const char *role, const char *name)
{
    int pin = strcasecmp(name, "none") == 0 ? -1 : find_pin(name);
    bool signal = strcmp(role, "fr") == 0 || strcmp(role, "irq") == 0;
    if (!exists(pin))
        return;
    if (strcmp(role, "cs") == 0)
        select_pin = pin;
    if (strcmp(role, "clk") == 0 || strcmp(role, "scl") == 0)
        clock_pin = pin;
    if (signal)
        vps_link_expect_quick_answers();
    pins[pin].is_panel_output = signal || strcmp(role, "sda") == 0;
}

int vps_select_pin(void)
{
    return select_pin;
}

int vps_clock_pin(void)
{
    return clock_pin;
}

static bool level_of(int pin)
{
    if (!exists(pin))
        return false;
    driver own = pins[pin].own, outside = pins[pin].outside;
    if (own.driven || outside.driven)
        return (own.high || !own.driven) && (outside.high || !outside.driven);
    return !pins[pin].pulled_down;
}

static void notify_platform(int pin, bool before)
{
    if (level_of(pin) != before && vps_platform.pin_changed)
        vps_platform.pin_changed(pin, !before);
}

static bool change(int pin, driver *side, vps_drive drive)
{
    if (drive == (side->driven ? (vps_drive)side->high : VPS_FLOATING))
        return false;
    bool before = level_of(pin);
    *side = (driver){drive != VPS_FLOATING, drive == VPS_HIGH};
    notify_platform(pin, before);
    return true;
}

void vps_pin_from_outside(const char *name, vps_drive drive)
{
    int pin = find_pin(name);
    if (exists(pin) && change(pin, &pins[pin].outside, drive))
        vps_note_input();
}

/* Only the rising edges of the busiest pin name their caller. That pin is the clock of a bit-banged
 * bus, and to look at every edge would be slow. */
static void note_caller(int pin)
{
    enum { MOST_RISES = 256 };
    static int rises[VPS_PINS], busiest;
    if (++rises[pin] > rises[busiest])
        busiest = pin;
    if (rises[pin] == MOST_RISES)
        for (int i = 0; i < VPS_PINS; i++)
            rises[i] /= 2;
    if (pin == busiest)
        vps_send_from(vps_call_site());
}

void vps_pin_drive(int pin, vps_drive drive)
{
    static const char *const levels[] = {" 0", " 1", " z"};
    if (!exists(pin) || !change(pin, &pins[pin].own, drive))
        return;
    if (drive != VPS_LOW)
        note_caller(pin);
    vps_begin_line("gpio ");
    vps_put(name_of(pin));
    vps_put(levels[drive]);
    vps_forget_acks();
    vps_note_output();
}

void vps_pin_pull_down(int pin, bool down)
{
    if (!exists(pin))
        return;
    bool before = level_of(pin);
    pins[pin].pulled_down = down;
    notify_platform(pin, before);
}

bool vps_pin_sample(int pin)
{
    if (exists(pin) && pins[pin].is_panel_output)
        vps_link_refresh();
    return level_of(pin);
}
