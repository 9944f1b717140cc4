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
    bool was_low;
    bool is_panel_output; /* the panel drives it, so traffic may change it */
    char name[VPS_NAME_SIZE], alias[VPS_NAME_SIZE];
} pins[VPS_PINS];

enum { MOST_DEVICES = 16, MOST_JOBS = 8 };

static int select_pin = -1, clock_pin = -1;

/* The chip select or the bus of each SPI device that has canned answers. */
static struct {
    int pin;
    char name[VPS_NAME_SIZE];
} devices[MOST_DEVICES];
static int device_count;

static const vps_job *jobs[MOST_JOBS]; /* on SPI, with bytes still to send */
static int job_count;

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

static int pin_named(const char *name)
{
    for (int pin = 0; pin < VPS_PINS; pin++)
        if (strcasecmp(bare(name_of(pin)), bare(name)) == 0 ||
            strcasecmp(pins[pin].alias, name) == 0)
            return pin;
    return -1;
}

static int find_pin(const char *name)
{
    int pin = pin_named(name);
    if (pin < 0)
        vps_warn("this platform has no pin '%s'; its pins have names such as %s", name, name_of(5));
    return pin;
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
    static const char *const roles[VPS_ROLES] = {"scl", "sda", "clk", "mosi", "dc", "cs"};
    if (strcmp(role, "device") == 0) {
        if (device_count < MOST_DEVICES) {
            devices[device_count].pin = pin_named(name);
            strncpy(devices[device_count++].name, name, VPS_NAME_SIZE - 1);
        }
        return;
    }
    int pin = find_pin(name);
    if (!exists(pin))
        return;
    for (int i = 0; i < VPS_ROLES; i++)
        if (strcmp(role, roles[i]) == 0)
            vps_wired[i] = pin;
    pins[pin].is_panel_output = strcmp(role, "fr") == 0 || strcmp(role, "irq") == 0;
    if (pins[pin].is_panel_output)
        vps_link_expect_quick_answers();
}

void vps_pins_start(void)
{
    select_pin = vps_wired[VPS_CS];
    clock_pin = vps_wired[VPS_CLK] >= 0 ? vps_wired[VPS_CLK] : vps_wired[VPS_SCL];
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
    if (vps_sda_is_pulled && pin == vps_wired[VPS_SDA])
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

static bool leaves_high(int pin)
{
    return !exists(pin) || !pins[pin].own.driven || pins[pin].own.high;
}

bool vps_device_is_selected(const char *bus)
{
    for (int i = 0; i < device_count; i++)
        if (!leaves_high(devices[i].pin) || (bus && strcasecmp(bus, devices[i].name) == 0))
            return true;
    return false;
}

void vps_name_bus(const char *bus, bool begins_request)
{
    static const char *named;
    if (!bus || (bus == named && !begins_request))
        return;
    named = bus;
    vps_begin_line("spi-bus ");
    vps_put(bus);
}

void vps_note_spi_job(const vps_job *job, bool is_running)
{
    for (int i = 0; i < job_count; i++)
        if (jobs[i] == job)
            jobs[i] = jobs[--job_count];
    if (is_running && job_count < MOST_JOBS)
        jobs[job_count++] = job;
}

static void report(int pin, vps_drive drive)
{
    static const char *const levels[] = {" 0", " 1", " z"};
    if (job_count) {
        vps_send_from(vps_call_site());
        vps_name_bus(jobs[0]->rest.bus, false);
        vps_begin_line("spi-busy");
    } else if (drive != VPS_LOW) {
        note_caller(pin);
    }
    vps_begin_line("gpio ");
    vps_put(name_of(pin));
    vps_put(levels[drive]);
    vps_forget_acks();
}

static void drive_shifted(int pin, vps_drive drive)
{
    bool was_high = leaves_high(pin),
         is_i2c = pin == vps_wired[VPS_SCL] || pin == vps_wired[VPS_SDA];
    const int *pair = &vps_wired[is_i2c ? VPS_SCL : VPS_CLK];
    pins[pin].own = (driver){drive != VPS_FLOATING, drive == VPS_HIGH};
    if (was_high != (drive != VPS_LOW))
        vps_shift(pin, leaves_high(pair[0]), leaves_high(pair[1]));
}

__attribute__((noinline)) static void drive_reported(int pin, vps_drive drive)
{
    bool was_high = leaves_high(pin), is_high = drive != VPS_LOW;
    if (!exists(pin) || !change(pin, &pins[pin].own, drive))
        return;
    pins[pin].was_low |= !is_high;
    report(pin, drive);
    if (is_high != was_high)
        vps_note_reported_pin(pin, is_high, leaves_high(vps_wired[VPS_SCL]));
    vps_note_output();
}

void vps_pin_drive(int pin, vps_drive drive)
{
    if (exists(pin) && vps_is_shifted[pin])
        drive_shifted(pin, drive);
    else
        drive_reported(pin, drive);
}

void vps_pin_pull_down(int pin, bool down)
{
    if (!exists(pin))
        return;
    bool before = level_of(pin);
    pins[pin].pulled_down = down;
    notify_platform(pin, before);
}

/* Until the wiring is known, any pin that the program has pulled low and let go may be SDA. */
static bool may_be_sda(int pin)
{
    if (!pins[pin].was_low || !leaves_high(pin) || vps_is_shifted[pin] || pin == vps_wired[VPS_SCL])
        return false;
    return !pins[pin].own.driven || pin == vps_wired[VPS_SDA] ||
           (vps_wired[VPS_SDA] < 0 && vps_wired[VPS_DC] < 0);
}

bool vps_pin_sample(int pin)
{
    if (exists(pin) && (pins[pin].is_panel_output || may_be_sda(pin)))
        vps_link_refresh();
    return level_of(pin);
}
