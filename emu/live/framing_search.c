/* Every pair of pins is tried as chip select and D/C. The pair wins whose commands look most like a
 * driver's, by the measure that captures use. An LED may happen to be low during the init, or to
 * change between two transfers, so a pin must also behave like its role. */
#include "live/framing_search.h"

#include "base/memory.h"
#include "capture/inference/candidate.h"

#include <stdlib.h>

#define TIGHT (5 * VP_MS) /* a chip select moves this close to its bytes */

enum {
    DISPLAY_OFF = 0xAE,
    SURE_FRAMINGS = 3,
    LEAST_PIXELS = 16,
    LEAST_PICTURE = 64, /* longer than a sensor's transfer */
    LONGEST_INIT = 320,
    ENOUGH_BYTES = 3000,
    ONE_FRAME = 1024
};

/* Bytes with no change of a pin between them. */
typedef struct {
    vp_pin_set levels;
    vp_pin_set moved;      /* since the transfer before */
    vp_pin_set fell, rose; /* just before it, and just after it */
    int bus;
    size_t step;
    vp_time end;
    vp_commands bytes;
    bool switches_display, is_idle; /* it has AE or AF; it is all FF, as an SD card's wake-up is */
} transfer;

typedef struct {
    transfer *list, *end;
    size_t count, capacity;
    vp_pin_set levels, moved, ever_moved, selectors;
    vp_pin_set early; /* they have cut a transfer short */
    vp_time changed[VP_HOST_PINS];
} traffic;

static void add_byte(traffic *t, const vp_host_step *step, size_t index, uint8_t byte)
{
    transfer *last = t->count ? &t->list[t->count - 1] : NULL;
    if (!last || t->moved || last->bus != step->bus) {
        transfer next = {t->levels, t->moved, .bus = step->bus, .step = index, .is_idle = true};
        next.bytes.last_usual = last ? last->bytes.last_usual : 0;
        for (vp_pin_set left = t->moved & ~t->levels; left; left &= left - 1)
            if (step->time - t->changed[__builtin_ctzll(left)] <= TIGHT)
                next.fell |= left & -left;
        t->list = vp_grow(t->list, &t->capacity, t->count + 1, sizeof next);
        *(last = &t->list[t->count++]) = next;
        t->end = last + 1;
        t->moved = 0;
    }
    vp_commands_add(&last->bytes, byte);
    last->switches_display |= (byte & ~1) == DISPLAY_OFF;
    last->is_idle &= byte == UINT8_MAX;
    last->end = step->end;
}

static void add_change(traffic *t, const vp_host_step *step)
{
    vp_pin_set pin = vp_pin_bit(step->pin);
    transfer *last = t->count ? &t->list[t->count - 1] : NULL;
    if (last && step->level && !(t->moved & pin) && step->time - last->end <= TIGHT)
        last->rose |= pin;
    t->moved |= pin;
    t->ever_moved |= pin;
    t->early |= step->bus_is_busy ? pin : 0;
    t->changed[step->pin] = step->time;
}

static void gather(traffic *t, const vp_host_log *log, const vp_host_wiring *wiring,
                   vp_pin_set aligning)
{
    int clock = wiring->pin[VP_ROLE_CLK], data = wiring->pin[VP_ROLE_MOSI], bits = 0;
    const uint8_t *bytes = log->bytes;
    vp_pin_set open = 0;
    uint8_t byte = 0;
    t->levels = log->first_levels;
    t->ever_moved = log->first_driven;
    for (size_t i = 0; i < log->count; i++) {
        vp_host_step step = log->steps[i];
        vp_pin_set pin = vp_pin_bit(step.pin), before = t->levels;
        for (size_t at = 0; at < step.count && clock == VP_UNSET; at++)
            add_byte(t, &step, i, *bytes++);
        t->levels = vp_with_level(before, step.pin, step.level);
        if (t->levels == before || step.pin == data)
            continue;
        if (step.pin != clock) {
            add_change(t, &step);
            bits = pin & aligning ? 0 : bits;
        } else if (step.level) {
            byte = (uint8_t)(byte << 1 | (t->levels >> data & 1));
            if (++bits % 8 == 0)
                add_byte(t, &step, i, byte);
        }
    }
    for (const transfer *x = t->list; x != t->end; x++) {
        open = (open & ~x->moved) | x->fell;
        t->selectors |= open & x->rose;
    }
    t->selectors |= t->count ? t->end[-1].fell & ~t->levels : 0; /* it may not be over */
    t->ever_moved &= ~vp_pin_bit(clock) & ~vp_pin_bit(data);
}

/* One choice of the bus and the pins, and what the panel would get with it. */
typedef struct {
    int bus, cs, dc;
    vp_commands commands, data;
    bool switches_display;
    unsigned turns, framings;  /* changes of D/C; low periods of chip select that have bytes */
    vp_pin_set always_high[2]; /* while it gets commands, and data */
    bool cs_is_sure;
    vp_found found;
} choice;

static bool is_selected(const choice *c, const transfer *x)
{
    return x->bus == c->bus && !(x->levels & vp_pin_bit(c->cs));
}

static void add_bytes(vp_commands *sum, const vp_commands *more)
{
    sum->count += more->count;
    sum->usual += more->usual;
    sum->kinds |= more->kinds;
}

static void tally(const traffic *t, choice *c)
{
    bool last_was_data = false;
    c->always_high[0] = c->always_high[1] = ~(vp_pin_set)0;
    for (const transfer *x = t->list; x != t->end; x++) {
        if (!is_selected(c, x))
            continue;
        bool is_data = x->levels & vp_pin_bit(c->dc);
        add_bytes(is_data ? &c->data : &c->commands, &x->bytes);
        c->switches_display |= x->switches_display && !is_data;
        c->always_high[is_data] &= x->levels;
        c->turns += is_data != last_was_data;
        last_was_data = is_data;
    }
}

/* A chip select frames transfer after transfer, or else all that it excludes is for a device with
 * another chip select. */
static bool acts_as_cs(const traffic *t, choice *c)
{
    vp_pin_set pin = vp_pin_bit(c->cs), moved = 0;
    vp_pin_set others = t->selectors & c->always_high[0] & c->always_high[1];
    unsigned in_a_row = 0, unexplained = 0;
    for (const transfer *x = t->list; x != t->end; x++) {
        moved |= x->moved;
        if (is_selected(c, x)) {
            c->framings += (moved & pin) != 0;
            in_a_row += (moved & pin) != 0;
            c->cs_is_sure |= in_a_row >= SURE_FRAMINGS;
            moved = 0;
        } else if (x->bus == c->bus && !x->is_idle && !(others & ~x->levels)) {
            in_a_row = 0;
            unexplained++;
        }
    }
    return c->cs_is_sure || ((t->selectors & pin) && !unexplained);
}

/* The bytes that it marks as data must be neither more commands nor another device's. */
static bool acts_as_dc(const traffic *t, const choice *c)
{
    bool is_cut = t->early & (vp_pin_bit(c->dc) | vp_pin_bit(c->cs));
    if (!c->commands.count ||
        (c->data.count < LEAST_PIXELS && c->turns < 2 * SURE_FRAMINGS && !is_cut))
        return false;
    if (c->data.count < 4 * c->commands.count &&
        vp_command_likeness(&c->data) > VP_DRIVER_THRESHOLD)
        return false;
    for (const transfer *x = t->list; x != t->end; x++)
        if (is_selected(c, x) && (x->levels & vp_pin_bit(c->dc)) &&
            ((x->bytes.count >= LEAST_PICTURE && !x->is_idle) ||
             !(t->selectors & c->always_high[0] & ~x->levels)))
            return true;
    return false;
}

/* Random bytes and zeros count against a choice, and a driver's commands for it. */
static int points(const choice *c)
{
    return 5 * (int)c->commands.usual - (int)c->commands.count;
}

/* A sensor's register numbers may look like commands too, but a sensor is not switched on with AF,
 * and gets no pictures. */
static vp_found judge(const choice *c)
{
    int kinds = __builtin_popcount(c->commands.kinds);
    unsigned bytes = c->commands.count + c->data.count;
    if (!c->data.count) {
        if (!c->switches_display || kinds < 4)
            return kinds >= 2 || (bytes && c->dc != VP_UNSET) ? VP_FOUND_TRAFFIC : VP_FOUND_NOTHING;
        return bytes > ENOUGH_BYTES                        ? VP_FOUND_ENOUGH
               : bytes > LONGEST_INIT || c->dc != VP_UNSET ? VP_FOUND_DISPLAY
                                                           : VP_FOUND_INIT;
    }
    bool has_pictures = c->turns >= 4 && c->data.count >= 4 * c->commands.count && points(c) > 0;
    if (!has_pictures && !(c->switches_display && kinds >= 2))
        return kinds || c->turns >= SURE_FRAMINGS ? VP_FOUND_TRAFFIC : VP_FOUND_NOTHING;
    return bytes > ENOUGH_BYTES || (c->turns >= 8 && bytes > ONE_FRAME) ? VP_FOUND_ENOUGH
                                                                        : VP_FOUND_DISPLAY;
}

static int weight(const choice *c)
{
    return points(c) + (int)VP_MIN(c->data.count, ONE_FRAME) / 8;
}

static bool is_better(const choice *a, const choice *b)
{
    const int leads[] = {(int)VP_MIN(a->found, VP_FOUND_INIT) -
                             (int)VP_MIN(b->found, VP_FOUND_INIT),
                         (a->dc != VP_UNSET) - (b->dc != VP_UNSET),
                         a->dc != b->dc || a->bus != b->bus ? weight(a) - weight(b) : 0,
                         a->cs_is_sure - b->cs_is_sure,
                         (a->cs != VP_UNSET) - (b->cs != VP_UNSET),
                         (int)a->framings - (int)b->framings,
                         (int)a->turns - (int)b->turns};
    size_t at = 0;
    while (at + 1 < VP_COUNT(leads) && !leads[at])
        at++;
    return leads[at] > 0;
}

/* The pins to try for a role. VP_UNSET, for no pin, is always the first. */
static int list_pins(vp_pin_set set, const vp_host_wiring *wiring, const vp_map *map, vp_role role,
                     int pins[VP_HOST_PINS + 1])
{
    int count = 1;
    bool is_given = *map->name[role].text;
    pins[0] = is_given ? wiring->pin[role] : VP_UNSET;
    for (; set && !is_given; set &= set - 1)
        pins[count++] = __builtin_ctzll(set);
    return count;
}

static void try_bus(const traffic *t, int bus, const vp_host_wiring *wiring, const vp_map *map,
                    choice *best)
{
    vp_pin_set low = 0, high = 0, free_pins = t->ever_moved;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        free_pins &= *map->name[role].text ? ~vp_pin_bit(wiring->pin[role]) : ~(vp_pin_set)0;
    for (const transfer *x = t->list; x != t->end; x++) {
        low |= x->bus == bus ? ~x->levels : 0;
        high |= x->bus == bus ? x->levels : 0;
    }
    int css[VP_HOST_PINS + 1], dcs[VP_HOST_PINS + 1];
    int cs_count = list_pins(free_pins & low, wiring, map, VP_ROLE_CS, css);
    int dc_count = list_pins(free_pins & low & high, wiring, map, VP_ROLE_DC, dcs);
    for (int i = 0; i < cs_count * dc_count; i++) {
        int cs = i / dc_count, dc = i % dc_count;
        choice c = {bus, css[cs], dcs[dc]};
        tally(t, &c);
        c.found = judge(&c);
        if (!c.found && (dcs[0] != VP_UNSET || css[0] != VP_UNSET)) /* the user has named a pin */
            c.found = VP_FOUND_TRAFFIC;
        if (c.found && (!cs || (c.cs != c.dc && acts_as_cs(t, &c))) && (!dc || acts_as_dc(t, &c)) &&
            is_better(&c, best))
            *best = c;
    }
}

/* Until D/C is known, the init ends where a pin rises that might be D/C. */
static size_t end_of_init(const traffic *t, const choice *c, size_t steps)
{
    const transfer *first = NULL;
    for (const transfer *x = t->list; x != t->end; x++) {
        if (first && x->bus == c->bus && (x->levels & ~first->levels & t->ever_moved))
            return x->step;
        first = first || !is_selected(c, x) ? first : x;
    }
    return steps;
}

vp_wiring_guess vp_find_framing(const vp_host_log *log, const vp_host_wiring *wiring,
                                const vp_map *map, vp_pin_set aligning)
{
    traffic t = {0};
    choice best = {VP_UNSET, VP_UNSET, VP_UNSET};
    vp_wiring_guess guess = {*wiring, .steps = log->count};
    gather(&t, log, wiring, aligning);
    bool tried[VP_HOST_PINS + 1] = {0};
    for (const transfer *x = t.list; x != t.end; x++) {
        if (!tried[x->bus + 1])
            try_bus(&t, x->bus, wiring, map, &best);
        tried[x->bus + 1] = true;
    }
    guess.found = best.found;
    if (best.found) {
        guess.wiring.bus = best.bus;
        guess.wiring.pin[VP_ROLE_CS] = best.cs;
        guess.wiring.pin[VP_ROLE_DC] = best.dc;
        guess.wiring.cs_is_unsure = !best.cs_is_sure && !*map->name[VP_ROLE_CS].text;
        guess.wiring.only_commands = best.found == VP_FOUND_INIT;
    }
    if (best.found == VP_FOUND_INIT)
        guess.steps = end_of_init(&t, &best, log->count);
    free(t.list);
    return guess;
}
