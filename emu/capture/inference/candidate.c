#include "capture/inference/candidate.h"

#include "base/memory.h"

#include <string.h>

enum { OPENING = 32, OPENING_KINDS = 6 };

static const uint8_t usual_commands[] = {
    0x15, 0x21, 0x22, 0x2E, 0x2F, 0x75, 0x81, 0x8D, 0xA0, 0xA1, 0xA4, 0xA6, 0xA8, 0xAB, 0xAD, 0xAE,
    0xAF, 0xB0, 0xB1, 0xB2, 0xB3, 0xB4, 0xB5, 0xB6, 0xB7, 0xC8, 0xD3, 0xD5, 0xD9, 0xDA, 0xDB, 0xE2};

void vp_commands_add(vp_commands *commands, uint8_t byte)
{
    const uint8_t *usual = memchr(usual_commands, byte, sizeof usual_commands);
    commands->count++;
    if (usual && byte != commands->last_usual) { /* a background may repeat such a byte */
        commands->last_usual = byte;
        commands->usual++;
        commands->kinds |= (uint32_t)1 << (usual - usual_commands);
    }
    if (commands->count <= OPENING)
        commands->opening_kinds = commands->kinds;
}

bool vp_starts_like_init(const vp_commands *commands)
{
    return __builtin_popcount(commands->opening_kinds) >= OPENING_KINDS;
}

double vp_command_likeness(const vp_commands *commands)
{
    /* A few bytes are weak evidence, and so are two bytes that repeat many times. */
    enum { PRIOR_BYTES = 6, ENOUGH_KINDS = 4 };
    double by_chance = (double)commands->count * sizeof usual_commands / 256;
    double variety =
        VP_MIN(__builtin_popcount(commands->kinds), ENOUGH_KINDS) / (double)ENOUGH_KINDS;
    double excess = (commands->usual - by_chance - 1) / (commands->count + PRIOR_BYTES);
    return variety * VP_MAX(VP_MIN(excess, 0.35), 0);
}

static bool count_event(void *context, const vp_event *event, vp_error *error)
{
    enum { MOST_BROKEN = 256, CONTROL_UNUSED = 0x3F };
    vp_decode_counts *counts = context;
    counts->broken += event->kind == VP_EVENT_FLAW && event->flaw == VP_FLAW_LOST_BITS;
    /* A chip select, read as SDA, gives only zeros. */
    if (vp_event_is_transfer(event) && (event->address || !vp_event_is_i2c(event))) {
        counts->transfers += !event->continues;
        counts->bytes += (unsigned)event->count + (vp_event_is_i2c(event) && !event->continues);
    }
    if (event->kind == VP_EVENT_I2C_WRITE && !event->continues && event->count > 1)
        counts->display_transfers +=
            event->address >> 2 == 0x3C >> 2 && !(event->bytes[0] & CONTROL_UNUSED);
    if (event->kind <= VP_EVENT_SPI)
        for (size_t i = 0; i < event->count; i++)
            vp_commands_add(event->kind == VP_EVENT_DATA ? &counts->data : &counts->commands,
                            event->bytes[i]);
    return counts->broken <= MOST_BROKEN + 4 * counts->transfers;
}

vp_decode_counts vp_test_decode(const vp_search_input *input, const vp_channel_map *map,
                                vp_wiring wiring)
{
    vp_decode_counts counts = {0};
    vp_wires wires;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        wiring.has[role] = vp_has_role(map, role);
    vp_wires_start(&wires, &wiring, (vp_sink){&counts, count_event}, NULL);
    vp_feed_rows(&wires, map, input->rows);
    vp_wires_finish(&wires, 0);
    counts.clean_ends = (unsigned)wires.clean_ends;
    counts.odd_ends = (unsigned)wires.i2c.odd_ends;
    counts.stray_clocks = (unsigned)wires.i2c.stray_clocks;
    return counts;
}

uint32_t vp_free_channels(const vp_search_input *input, const vp_channel_map *map)
{
    uint32_t bits = 0;
    for (int bit = 0; bit < VP_WATCHED; bit++)
        bits |= (uint32_t)(input->edges[bit] > 0) << bit;
    return bits & ~vp_mapped_bits(map);
}

uint32_t vp_possible_channels(const vp_search_input *input, const vp_channel_map *map, int role,
                              uint32_t available)
{
    if (vp_has_role(map, role))
        return (uint32_t)1 << map->bit[role];
    return input->ruled_out[role] ? 0 : available;
}
