/* Finds the wires of a parallel bus. The signals do not show the order of the data lines, so this
 * assumes neighbouring channels, in rising or falling order, and picks the choice that decodes to a
 * driver's commands. RD and R/W need a name or --map. */
#include "capture/inference/search.h"

#include <math.h>

#define LEAST_CAUGHT 0.4 /* noise gives less; data lines that rest between bytes give a half */

enum { LEAST_STROBES = 16, MOST_STROBES = 4096, LEAST_KINDS = 5, DISPLAY_SCORE = 4 };

typedef struct {
    const vp_search_input *input;
    const vp_channel_map *fixed;
    vp_channel_map map;             /* the fixed roles and the strobe being tried */
    uint32_t latched[MOST_STROBES]; /* the levels just before each strobe */
    size_t count;
    uint32_t too_busy; /* channels that move too often between strobes to be on the bus */
    vp_candidate best; /* with this strobe */
} search;

/* Whether the strobe rests high, as WR does, or low, as E does. */
static bool rests_high(vp_rows rows, uint32_t strobe)
{
    int votes = 0;
    int64_t last = rows.ticks[0], width = 0;
    for (size_t i = 1; i < rows.count; i++) {
        if (!(vp_edges_at(rows, i) & strobe))
            continue;
        int64_t before = width;
        width = rows.ticks[i] - last;
        last = rows.ticks[i];
        if (width - before > before / 2)
            votes += rows.bits[i] & strobe ? -1 : 1;
    }
    return votes > 0;
}

static void latch(search *s, uint32_t strobe, bool at_rise)
{
    vp_rows rows = s->input->rows;
    unsigned changes[VP_WATCHED] = {0};
    s->count = s->too_busy = 0;
    for (size_t i = 1; i < rows.count && s->count < MOST_STROBES; i++) {
        uint32_t moved = vp_edges_at(rows, i);
        for (uint32_t left = s->count ? moved : 0; left; left &= left - 1)
            changes[__builtin_ctz(left)]++;
        if (moved & strobe & (at_rise ? rows.bits[i] : ~rows.bits[i]))
            s->latched[s->count++] = rows.bits[i - 1];
    }
    for (int bit = 0; bit < VP_WATCHED; bit++)
        s->too_busy |= (uint32_t)(changes[bit] > 2 * s->count + 2) << bit;
}

/* How a strobe fits the data lines; each is from 0 to 1. */
typedef struct {
    double caught;   /* the share of their changes that show in the latched bytes */
    double lateness; /* how much of a byte's time on the bus has passed when it is latched */
} fit;

static fit fit_of(vp_rows rows, const vp_channel_map *map, uint32_t strobe, bool at_rise)
{
    uint32_t data = 0, byte = rows.bits[0];
    for (int bit = 0; bit < 8; bit++)
        data |= (uint32_t)1 << map->bit[VP_ROLE_D0 + bit];
    double changes = 1, caught = 0, lateness = 0, count = 1;
    int64_t changed = rows.ticks[0], latched = changed;
    for (size_t i = 1; i < rows.count; i++) {
        uint32_t moved = vp_edges_at(rows, i);
        if (moved & strobe & (at_rise ? rows.bits[i] : ~rows.bits[i])) {
            if (changed >= latched && rows.ticks[i] > latched) {
                lateness += (double)(rows.ticks[i] - changed) / (double)(rows.ticks[i] - latched);
                count++;
            }
            caught += __builtin_popcount((byte ^ rows.bits[i - 1]) & data);
            byte = rows.bits[i - 1];
            latched = rows.ticks[i];
        }
        changed = moved & data ? rows.ticks[i] : changed;
        changes += __builtin_popcount(moved & data);
    }
    return (fit){caught / changes, lateness / count};
}

static void rate_candidate(search *s, const vp_channel_map *map)
{
    vp_commands commands = {0};
    unsigned runs = 0; /* a driver's commands come several at a time */
    for (size_t i = 0; i < s->count; i++) {
        if (s->latched[i] >> map->bit[VP_ROLE_DC] & 1)
            continue;
        runs += i && (s->latched[i - 1] >> map->bit[VP_ROLE_DC] & 1);
        uint8_t byte = 0;
        for (int bit = 0; bit < 8; bit++)
            byte |= (uint8_t)((s->latched[i] >> map->bit[VP_ROLE_D0 + bit] & 1) << bit);
        vp_commands_add(&commands, byte);
    }
    /* Many choices are tried, so a few matching bytes may be chance. */
    double likeness = vp_command_likeness(&commands);
    int kinds = __builtin_popcount(commands.kinds);
    const int *numbers = s->input->numbers;
    bool is_upward = numbers[map->bit[VP_ROLE_D0]] < numbers[map->bit[VP_ROLE_D0 + 1]];
    double points = 12 * __builtin_popcount(commands.opening_kinds) + 2 * kinds + commands.usual -
                    (commands.count - commands.usual) / 3.0 - runs / 2.0 +
                    5 * log2((double)s->count + 1) + (is_upward ? 10 : 0);
    double score = DISPLAY_SCORE + 0.1 * log(1 + fmax(points, 0));
    if (kinds >= LEAST_KINDS && commands.count < s->count &&
        (likeness > 1.5 * VP_DRIVER_THRESHOLD ||
         (vp_starts_like_init(&commands) && 2 * runs < commands.count)) &&
        score > s->best.score)
        s->best = (vp_candidate){*map, .score = score, .bytes = (unsigned)s->count, true, true};
}

static int channel_numbered(const search *s, int number, uint32_t taken)
{
    for (int bit = 0; bit < VP_WATCHED; bit++)
        if (s->input->numbers[bit] == number && s->input->edges[bit] && !(taken >> bit & 1))
            return bit;
    return VP_UNSET;
}

static void try_data_lines(search *s, int lowest, int direction)
{
    vp_channel_map map = s->map;
    uint32_t taken = vp_mapped_bits(&map) | s->too_busy;
    for (int i = 0; i < 8; i++) {
        int *bit = &map.bit[VP_ROLE_D0 + i], number = s->input->numbers[lowest] + i * direction;
        if (*bit == VP_UNSET &&
            (number < 0 || (*bit = channel_numbered(s, number, taken)) == VP_UNSET))
            return;
    }
    uint32_t left = vp_possible_channels(s->input, s->fixed, VP_ROLE_DC,
                                         vp_free_channels(s->input, &map) & ~s->too_busy);
    for (; left; left &= left - 1) {
        map.bit[VP_ROLE_DC] = __builtin_ctz(left);
        rate_candidate(s, &map);
    }
}

/* CS is low at every strobe, and the busiest such channel. */
static void find_cs(search *s, vp_channel_map *map)
{
    bool is_8080 = vp_has_role(map, VP_ROLE_WR);
    latch(s, (uint32_t)1 << map->bit[is_8080 ? VP_ROLE_WR : VP_ROLE_E], is_8080);
    uint32_t left =
        vp_possible_channels(s->input, map, VP_ROLE_CS, vp_free_channels(s->input, map));
    for (size_t i = 1; i < s->count; i++) /* the first may be power coming up */
        left &= ~s->latched[i];
    for (int *cs = &map->bit[VP_ROLE_CS]; left; left &= left - 1)
        if (*cs == VP_UNSET || s->input->edges[__builtin_ctz(left)] > s->input->edges[*cs])
            *cs = __builtin_ctz(left);
}

vp_candidate vp_find_parallel(const vp_search_input *input, const vp_channel_map *map)
{
    search s = {input, map};
    vp_candidate best = {*map};
    int fixed_role = vp_has_role(map, VP_ROLE_WR)  ? VP_ROLE_WR
                     : vp_has_role(map, VP_ROLE_E) ? VP_ROLE_E
                                                   : VP_UNSET;
    uint32_t strobes = vp_possible_channels(
        input, map, fixed_role == VP_UNSET ? VP_ROLE_WR : fixed_role, vp_free_channels(input, map));
    for (int bit = 0; bit < VP_WATCHED; bit++) {
        if (!(strobes >> bit & 1) || input->edges[bit] < 2 * LEAST_STROBES)
            continue;
        uint32_t strobe = (uint32_t)1 << bit;
        int role = fixed_role != VP_UNSET            ? fixed_role
                   : rests_high(input->rows, strobe) ? VP_ROLE_WR
                                                     : VP_ROLE_E;
        s.best = (vp_candidate){0};
        s.map = *map;
        s.map.bit[role] = bit;
        latch(&s, strobe, role == VP_ROLE_WR);
        for (int lowest = 0; lowest < VP_WATCHED && input->numbers[lowest] >= 0; lowest++) {
            try_data_lines(&s, lowest, 1);
            try_data_lines(&s, lowest, -1);
        }
        if (!s.best.is_bus)
            continue;
        /* CS may look like the strobe, but it misses bytes or latches them later. */
        fit f = fit_of(input->rows, &s.best.map, strobe, role == VP_ROLE_WR);
        s.best.score += f.caught - 1 - 0.3 * f.lateness;
        if (s.best.score > best.score && (f.caught > LEAST_CAUGHT || fixed_role != VP_UNSET))
            best = s.best;
    }
    if (best.is_bus)
        find_cs(&s, &best.map);
    return best;
}
