#include "live/bit_bang_search.h"

#include "base/memory.h"
#include "capture/inference/channel_roles.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_CLOCK_EDGES = 36, LEAST_DATA_EDGES = 6, SHORTEST_STEP_NS = 50, PORT_PINS = 32 };

/* The pins that become the channels of a capture. */
typedef struct {
    int pin[VP_WATCHED], channel[VP_HOST_PINS], count;
} channels;

/* The busiest pins come first. False if no two of them could be a clock and its data. */
static bool choose_channels(const vp_host_log *log, channels *chosen)
{
    size_t edges[VP_HOST_PINS] = {0};
    bool is_busy = true;
    for (size_t i = 0; i < log->count; i++)
        if (log->steps[i].pin != VP_UNSET)
            edges[log->steps[i].pin]++;
    for (int pin = 0; pin < VP_HOST_PINS; pin++)
        chosen->channel[pin] = VP_UNSET;
    for (chosen->count = 0; chosen->count < VP_WATCHED; chosen->count++) {
        int best = 0;
        for (int pin = 1; pin < VP_HOST_PINS; pin++)
            best = edges[pin] > edges[best] ? pin : best;
        if (chosen->count < 2)
            is_busy &= edges[best] >= (chosen->count ? LEAST_DATA_EDGES : LEAST_CLOCK_EDGES);
        if (!edges[best])
            break;
        edges[best] = 0;
        chosen->pin[chosen->count] = best;
        chosen->channel[best] = chosen->count;
    }
    return is_busy;
}

/* Neighbours on a port get neighbouring numbers, as the data lines of a parallel bus need. */
static int number_of(const char *name)
{
    size_t letters = strcspn(name, "0123456789");
    int port = letters && isupper((uint8_t)name[letters - 1]) ? name[letters - 1] - 'A' : 0;
    return port * PORT_PINS + (int)(strtoul(name + letters, NULL, 10) % 1000);
}

static vp_rows rows_of(const vp_host_log *log, const channels *chosen)
{
    vp_rows rows = {vp_alloc((log->count + 1) * sizeof *rows.ticks),
                    vp_alloc((log->count + 1) * sizeof *rows.bits), 1};
    uint32_t bits = 0;
    vp_pin_set driven = log->first_driven;
    for (int channel = 0; channel < chosen->count; channel++)
        bits |= (uint32_t)(log->first_levels >> chosen->pin[channel] & 1) << channel;
    rows.bits[0] = bits;
    for (const vp_host_step *step = log->steps; step < log->steps + log->count; step++) {
        int channel = step->pin == VP_UNSET ? VP_UNSET : chosen->channel[step->pin];
        if (channel == VP_UNSET)
            continue;
        bits = (bits & ~((uint32_t)1 << channel)) | (uint32_t)step->level << channel;
        rows.ticks[rows.count] = VP_MAX(step->time, rows.ticks[rows.count - 1] + SHORTEST_STEP_NS);
        rows.bits[rows.count++] = bits | (driven & vp_pin_bit(step->pin) ? 0 : VP_QUIET_ROW);
        driven |= vp_pin_bit(step->pin);
    }
    return rows;
}

static vp_hints hints_of(const channels *chosen, const vp_host_pins *pins,
                         const vp_host_wiring *wiring, const vp_map *map)
{
    vp_hints hints = {vp_empty_channel_map(), vp_empty_channel_map(), vp_empty_channel_map()};
    for (int channel = 0; channel < VP_WATCHED; channel++)
        hints.numbers[channel] =
            channel < chosen->count ? number_of(pins->plain[chosen->pin[channel]].text) : VP_UNSET;
    for (int role = 0; role < VP_ROLE_COUNT; role++) {
        if (*map->name[role].text && vp_is_wired(wiring, role))
            hints.given.bit[role] = chosen->channel[wiring->pin[role]];
        bool is_judged_elsewhere = role >= VP_ROLE_RES && role <= VP_ROLE_IRQ;
        hints.ruled_out[role] =
            !vp_has_role(&hints.given, role) && (*map->name[role].text || is_judged_elsewhere);
    }
    return hints;
}

vp_wiring_guess vp_find_bit_banged_bus(const vp_host_log *log, const vp_host_pins *pins,
                                       const vp_host_wiring *wiring, const vp_map *map)
{
    vp_wiring_guess guess = {*wiring, VP_FOUND_NOTHING, log->count};
    vp_bus_guess bus = {.wiring = {.spi = map->spi, .tick_ns = 1, .resolution = 1}};
    channels chosen;
    if (!choose_channels(log, &chosen))
        return guess;
    vp_hints hints = hints_of(&chosen, pins, wiring, map);
    vp_rows rows = rows_of(log, &chosen);
    bool is_bus = vp_assign_roles(rows, &hints, &bus);
    free(rows.ticks);
    free(rows.bits);
    if (!is_bus || bus.score <= 0)
        return guess;

    bool is_spi = vp_has_role(&bus.map, VP_ROLE_CLK);
    bool is_i2c = !is_spi && !vp_has_role(&bus.map, VP_ROLE_D0);
    for (int role = is_i2c ? 0 : VP_ROLE_CLK; role < VP_ROLE_COUNT; role++)
        if (vp_has_role(&bus.map, role))
            guess.wiring.pin[role] = chosen.pin[bus.map.bit[role]];
    guess.wiring.word_bits = bus.wiring.spi.word_bits;
    guess.found = bus.is_certain && !is_i2c ? VP_FOUND_ENOUGH : VP_FOUND_TRAFFIC;
    /* A whole capture shows what a pin is. Its beginning does not, so the framing is found anew. */
    if (is_spi && guess.wiring.word_bits == 8)
        guess = vp_find_framing(log, &guess.wiring, map,
                                vp_pin_bit(guess.wiring.pin[VP_ROLE_CS]) |
                                    vp_pin_bit(guess.wiring.pin[VP_ROLE_DC]));
    guess.wiring.ignores_spi = true;
    return guess;
}
