#include "capture/inference/trial.h"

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
    if (usual && byte != commands->last_usual) { /* a picture's ground may be such a byte */
        commands->last_usual = byte;
        commands->usual++;
        commands->kinds |= (uint32_t)1 << (usual - usual_commands);
    }
    if (commands->count <= OPENING)
        commands->opening_kinds = commands->kinds;
}

bool vp_opens_like_a_driver(const vp_commands *commands)
{
    return __builtin_popcount(commands->opening_kinds) >= OPENING_KINDS;
}

double vp_command_likeness(const vp_commands *commands)
{
    /* A few bytes prove little, and neither do two of them over and over. */
    enum { DOUBT = 6, ENOUGH_KINDS = 4 };
    double by_chance = (double)commands->count * sizeof usual_commands / 256;
    double variety =
        VP_MIN(__builtin_popcount(commands->kinds), ENOUGH_KINDS) / (double)ENOUGH_KINDS;
    double excess = (commands->usual - by_chance - 1) / (commands->count + DOUBT);
    return variety * VP_MAX(VP_MIN(excess, 0.35), 0);
}

static bool tally(void *context, const vp_event *event, vp_error *error)
{
    enum { HOPELESS = 256, CONTROL_UNUSED = 0x3F };
    vp_trial *trial = context;
    trial->broken += event->kind == VP_EVENT_FLAW && event->flaw == VP_FLAW_LOST_BITS;
    /* A chip select, read as SDA, gives nothing but zeros. */
    if (vp_event_is_transfer(event) && (event->address || !vp_event_is_i2c(event))) {
        trial->transfers += !event->continues;
        trial->bytes += (unsigned)event->count + (vp_event_is_i2c(event) && !event->continues);
    }
    if (event->kind == VP_EVENT_I2C_WRITE && !event->continues && event->count > 1)
        trial->display_transfers +=
            event->address >> 2 == 0x3C >> 2 && !(event->bytes[0] & CONTROL_UNUSED);
    if (event->kind <= VP_EVENT_SPI)
        for (size_t i = 0; i < event->count; i++)
            vp_commands_add(event->kind == VP_EVENT_DATA ? &trial->data : &trial->commands,
                            event->bytes[i]);
    return trial->broken <= HOPELESS + 4 * trial->transfers;
}

vp_trial vp_try_cast(const vp_evidence *evidence, const vp_cast *cast, vp_wiring wiring)
{
    vp_trial trial = {0};
    vp_wires wires;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        wiring.has[role] = vp_cast_has(cast, role);
    vp_wires_start(&wires, &wiring, (vp_sink){&trial, tally}, NULL);
    vp_feed_rows(&wires, cast, evidence->rows);
    vp_wires_finish(&wires, 0);
    trial.clean_ends = (unsigned)wires.clean_ends;
    trial.odd_ends = (unsigned)wires.i2c.odd_ends;
    trial.stray_clocks = (unsigned)wires.i2c.stray_clocks;
    return trial;
}

uint32_t vp_free_channels(const vp_evidence *evidence, const vp_cast *cast)
{
    uint32_t bits = 0;
    for (int bit = 0; bit < VP_WATCHED; bit++)
        bits |= (uint32_t)(evidence->edges[bit] > 0) << bit;
    return bits & ~vp_cast_bits(cast);
}

uint32_t vp_candidates(const vp_evidence *evidence, const vp_cast *cast, int role,
                       uint32_t available)
{
    if (vp_cast_has(cast, role))
        return (uint32_t)1 << cast->bit[role];
    return evidence->ruled_out[role] ? 0 : available;
}
