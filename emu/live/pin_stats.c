#include "live/pin_stats.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

enum { SPI_BYTES = VP_HOST_PINS, MIN_CLOCK_CHANGES = 64, NONE = -1 };

typedef struct vp_pin_record record;

static void count_clocks(vp_pin_stats *stats, int clock, uint32_t count)
{
    for (record *pin = stats->pins; pin < stats->pins + stats->count; pin++)
        pin->clocks[pin->level][clock] += count;
}

void vp_pin_stats_add_change(vp_pin_stats *stats, const vp_event *gpio)
{
    record *pin = stats->pins;
    while (pin < stats->pins + stats->count && strcmp(pin->name.text, gpio->text) != 0)
        pin++;
    if (pin == stats->pins + VP_HOST_PINS)
        return;
    if (pin == stats->pins + stats->count) {
        stats->count++;
        pin->level = true;
        snprintf(pin->name.text, sizeof pin->name.text, "%s", gpio->text);
        vp_make_printable(pin->name.text);
    }
    pin->floated |= gpio->floating && pin->changes > 2;
    if (pin->level == gpio->level)
        return;
    pin->level = gpio->level;
    pin->changes++;
    stats->traffic_began |= pin->changes >= MIN_CLOCK_CHANGES;
    pin->moved_in_traffic |= stats->traffic_began;
    if (pin->level)
        count_clocks(stats, (int)(pin - stats->pins), 1);
}

void vp_pin_stats_add_spi(vp_pin_stats *stats, size_t bytes)
{
    stats->traffic_began = true;
    count_clocks(stats, SPI_BYTES, 8 * (uint32_t)bytes);
}

/* A few stray edges at start-up do not count. */
static bool is_clocked(const record *pin, int level, int clock)
{
    return pin->clocks[level][clock] >= 8;
}

static bool is_busy(const record *pin, int clock)
{
    return pin->changes >= MIN_CLOCK_CHANGES / 4;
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
static int pick(const vp_pin_stats *stats, bool (*fits)(const record *, int), int clock,
                bool *taken)
{
    int best = NONE;
    for (int i = 0; i < stats->count; i++)
        if (!taken[i] && fits(&stats->pins[i], clock) &&
            (best == NONE || stats->pins[i].changes > stats->pins[best].changes))
            best = i;
    if (best != NONE)
        taken[best] = true;
    return best;
}

static void suggest(const vp_pin_stats *stats, const char *role, int pin, char *map, size_t size)
{
    if (pin != NONE)
        vp_append(map, size, "%s%s=%s", *map ? "," : "", role, stats->pins[pin].name.text);
}

static void suggest_map(const vp_pin_stats *stats, char *map, size_t size)
{
    bool taken[VP_HOST_PINS] = {0}, has_spi = false;
    for (int i = 0; i < stats->count; i++)
        has_spi |=
            is_clocked(&stats->pins[i], 0, SPI_BYTES) || is_clocked(&stats->pins[i], 1, SPI_BYTES);
    int clock = has_spi ? SPI_BYTES : pick(stats, is_busy, 0, taken);
    int data = has_spi || clock == NONE ? NONE : pick(stats, is_busy, 0, taken);
    if (!has_spi && (data == NONE || stats->pins[clock].changes < MIN_CLOCK_CHANGES))
        return;
    int cs = pick(stats, is_cs, clock, taken), dc = pick(stats, is_dc, clock, taken);
    if (!has_spi) {
        bool i2c = stats->pins[data].floated || (dc == NONE && cs == NONE);
        suggest(stats, i2c ? "scl" : "clk", clock, map, size);
        suggest(stats, i2c ? "sda" : "mosi", data, map, size);
    }
    suggest(stats, "dc", dc, map, size);
    suggest(stats, "cs", cs, map, size);
    suggest(stats, "res", pick(stats, is_reset, clock, taken), map, size);
}

void vp_pin_stats_advise(const vp_pin_stats *stats, char *text, size_t size)
{
    char map[200] = "";
    text[0] = '\0';
    for (const record *pin = stats->pins; pin < stats->pins + stats->count; pin++)
        if (pin->changes)
            vp_append(text, size, "%s%s (%u time%s)", *text ? ", " : "the program toggled ",
                      pin->name.text, pin->changes, vp_plural(pin->changes));
    suggest_map(stats, map, sizeof map);
    if (*map)
        vp_append(text, size, "; try --map %s", map);
}
