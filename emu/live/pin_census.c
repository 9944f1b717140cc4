/* Suggests a --map from how each pin stands while the bus is clocked. */
#include "live/host_pins.h"

#include <string.h>

enum { SPI_BYTES = VP_HOST_PINS, LEAST_CLOCK_CHANGES = 64, NONE = -1 };

typedef struct vp_pin_record record;

static void count_clocks(vp_pin_census *census, int clock, uint32_t count)
{
    for (record *pin = census->pins; pin < census->pins + census->count; pin++)
        pin->clocks[pin->level][clock] += count;
}

void vp_census_change(vp_pin_census *census, const vp_event *gpio)
{
    record *pin = census->pins;
    while (pin < census->pins + census->count && strcmp(pin->name.text, gpio->text) != 0)
        pin++;
    if (pin == census->pins + VP_HOST_PINS)
        return;
    if (pin == census->pins + census->count) {
        census->count++;
        pin->level = true;
        snprintf(pin->name.text, sizeof pin->name.text, "%s", gpio->text);
        vp_make_printable(pin->name.text);
    }
    pin->floated |= gpio->floating && pin->changes > 2;
    if (pin->level == gpio->level)
        return;
    pin->level = gpio->level;
    pin->changes++;
    census->traffic_began |= pin->changes >= LEAST_CLOCK_CHANGES;
    pin->moved_in_traffic |= census->traffic_began;
    if (pin->level)
        count_clocks(census, (int)(pin - census->pins), 1);
}

void vp_census_spi(vp_pin_census *census, size_t bytes)
{
    census->traffic_began = true;
    count_clocks(census, SPI_BYTES, 8 * (uint32_t)bytes);
}

/* A stray edge at start-up is no traffic. */
static bool is_clocked(const record *pin, int level, int clock)
{
    return pin->clocks[level][clock] >= 8;
}

static bool is_any(const record *pin, int clock)
{
    return pin->changes >= LEAST_CLOCK_CHANGES / 4;
}

static bool is_dc(const record *pin, int clock)
{
    return is_clocked(pin, 0, clock) && is_clocked(pin, 1, clock);
}

static bool is_cs(const record *pin, int clock)
{
    return is_clocked(pin, 0, clock) && !is_clocked(pin, 1, clock) && pin->changes > 2;
}

static bool is_reset(const record *pin, int clock)
{
    return pin->level && pin->changes >= 2 && !pin->moved_in_traffic;
}

/* The busiest pin that fits and has no role yet. */
static int pick(const vp_pin_census *census, bool (*fits)(const record *, int), int clock,
                bool *taken)
{
    int best = NONE;
    for (int i = 0; i < census->count; i++)
        if (!taken[i] && fits(&census->pins[i], clock) &&
            (best == NONE || census->pins[i].changes > census->pins[best].changes))
            best = i;
    if (best != NONE)
        taken[best] = true;
    return best;
}

static void suggest(const vp_pin_census *census, const char *role, int pin, char *map, size_t size)
{
    if (pin != NONE)
        vp_append(map, size, "%s%s=%s", *map ? "," : "", role, census->pins[pin].name.text);
}

static void suggest_map(const vp_pin_census *census, char *map, size_t size)
{
    bool taken[VP_HOST_PINS] = {0}, has_spi = false;
    for (int i = 0; i < census->count; i++)
        has_spi |= is_clocked(&census->pins[i], 0, SPI_BYTES) ||
                   is_clocked(&census->pins[i], 1, SPI_BYTES);
    int clock = has_spi ? SPI_BYTES : pick(census, is_any, 0, taken);
    int data = has_spi || clock == NONE ? NONE : pick(census, is_any, 0, taken);
    if (!has_spi && (data == NONE || census->pins[clock].changes < LEAST_CLOCK_CHANGES))
        return;
    int cs = pick(census, is_cs, clock, taken), dc = pick(census, is_dc, clock, taken);
    if (!has_spi) {
        bool i2c = census->pins[data].floated || (dc == NONE && cs == NONE);
        suggest(census, i2c ? "scl" : "clk", clock, map, size);
        suggest(census, i2c ? "sda" : "mosi", data, map, size);
    }
    suggest(census, "dc", dc, map, size);
    suggest(census, "cs", cs, map, size);
    suggest(census, "res", pick(census, is_reset, clock, taken), map, size);
}

void vp_census_advise(const vp_pin_census *census, char *text, size_t size)
{
    char map[200] = "";
    text[0] = '\0';
    for (const record *pin = census->pins; pin < census->pins + census->count; pin++)
        if (pin->changes)
            vp_append(text, size, "%s%s (%u time%s)", *text ? ", " : "the program toggled ",
                      pin->name.text, pin->changes, vp_plural(pin->changes));
    suggest_map(census, map, sizeof map);
    if (*map)
        vp_append(text, size, "; try --map %s", map);
}
