#include "capture/inference/channel_roles.h"

#include "capture/inference/search.h"

#define CLEARLY_BETTER 0.5 /* the margin that the signals need to overrule the names */
#define GOOD_SCORE 2.6     /* of a bus that is clearly a display's */

enum { ENOUGH_BYTES = 256, LAST_DATA_LINE = VP_ROLE_D0 + 7 };

static bool has_i2c(const vp_channel_map *map)
{
    return vp_has_role(map, VP_ROLE_SCL) && vp_has_role(map, VP_ROLE_SDA);
}

static bool has_spi(const vp_channel_map *map)
{
    return vp_has_role(map, VP_ROLE_CLK) && vp_has_role(map, VP_ROLE_MOSI);
}

static bool has_parallel(const vp_channel_map *map)
{
    bool all = vp_has_role(map, VP_ROLE_WR) || vp_has_role(map, VP_ROLE_E);
    for (int role = VP_ROLE_D0; role <= LAST_DATA_LINE; role++)
        all = all && vp_has_role(map, role);
    return all && vp_has_role(map, VP_ROLE_DC);
}

static void clear_roles(vp_channel_map *map, int first, int last)
{
    for (int role = first; role <= last; role++)
        map->bit[role] = VP_UNSET;
}

/* Adds the roles of `more` whose channels are still free. */
static void merge(vp_channel_map *map, const vp_channel_map *more, const vp_hints *hints)
{
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (!vp_has_role(map, role) && vp_has_role(more, role) && !hints->ruled_out[role] &&
            !(vp_mapped_bits(map) >> more->bit[role] & 1))
            map->bit[role] = more->bit[role];
}

static void move_role(vp_channel_map *map, int from, int to)
{
    if (!vp_has_role(map, to) && vp_has_role(map, from)) {
        map->bit[to] = map->bit[from];
        map->bit[from] = VP_UNSET;
    }
}

/* Modules print SCL and SDA on SPI pins, and SCK and SDA on I2C pins, so the signals decide. */
static void sort_serial_names(const vp_search_input *input, const vp_channel_map *given,
                              vp_channel_map *map)
{
    if (has_spi(given) || (has_i2c(given) && !vp_has_role(given, VP_ROLE_DC)) ||
        (has_spi(map) && has_i2c(map)))
        return;
    vp_channel_map as_i2c = *map, as_spi = *map;
    move_role(&as_i2c, VP_ROLE_CLK, VP_ROLE_SCL);
    move_role(&as_i2c, VP_ROLE_MOSI, VP_ROLE_SDA);
    move_role(&as_spi, VP_ROLE_SCL, VP_ROLE_CLK);
    move_role(&as_spi, VP_ROLE_SDA, VP_ROLE_MOSI);
    if (!has_i2c(&as_i2c))
        return;
    vp_candidate i2c = vp_find_i2c(input, &as_i2c);
    if (i2c.is_bus && (i2c.is_display || !has_spi(map)))
        *map = as_i2c;
    else if (!has_i2c(map) || vp_find_spi(input, &as_spi).is_bus)
        *map = as_spi;
}

static vp_candidate find_display(const vp_search_input *input, const vp_channel_map *map,
                                 bool wants_spi)
{
    vp_candidate spi = vp_find_spi(input, map);
    bool framed = vp_has_role(&spi.map, VP_ROLE_CS) || vp_has_role(&spi.map, VP_ROLE_DC);
    if (wants_spi || (spi.score >= GOOD_SCORE && framed))
        return spi;
    vp_candidate parallel = vp_find_parallel(input, map);
    clear_roles(&parallel.map, VP_ROLE_CLK, VP_ROLE_MOSI);
    return parallel.is_bus ? parallel : spi;
}

/* Finds the missing roles. An SPI or parallel display may also have an I2C bus. */
static vp_candidate find_missing_roles(const vp_search_input *input, const vp_channel_map *given,
                                       vp_channel_map map)
{
    sort_serial_names(input, given, &map);
    bool wants_spi = vp_has_role(given, VP_ROLE_CLK) || vp_has_role(given, VP_ROLE_MOSI);
    vp_candidate i2c = {map};
    if (has_i2c(&map) || !has_spi(given))
        i2c = vp_find_i2c(input, &map);
    if (!wants_spi && (i2c.is_display || has_i2c(given)) && !has_spi(&map))
        return i2c;
    vp_candidate best = find_display(input, &i2c.map, wants_spi);
    if (i2c.is_display && !best.is_display && !wants_spi) { /* that SPI bus is another device's */
        clear_roles(&i2c.map, VP_ROLE_CLK, VP_ROLE_CS);
        return i2c;
    }
    /* Two wires of another bus may look like I2C. */
    if (!best.is_display && i2c.is_bus && !i2c.is_display && !has_i2c(&map)) {
        vp_candidate whole = find_display(input, &map, wants_spi);
        if (whole.score >= GOOD_SCORE)
            return whole;
    }
    best.score += i2c.score;
    best.bytes = best.is_display ? best.bytes : i2c.bytes;
    best.is_bus |= i2c.is_bus;
    best.is_display |= i2c.is_display;
    return best;
}

/* Whether every role that the bus needs is known. */
static bool has_all_roles(const vp_candidate *v, const vp_hints *hints)
{
    bool has_dc = vp_has_role(&v->map, VP_ROLE_DC) || v->spi.word_bits == 9;
    bool has_cs = vp_has_role(&v->map, VP_ROLE_CS) || hints->ruled_out[VP_ROLE_CS];
    return v->is_display && v->score >= GOOD_SCORE && (!has_spi(&v->map) || (has_dc && has_cs));
}

/* The names suggest a parallel bus, but analyzers call any channels D0 to D7. */
static vp_candidate check_parallel(const vp_search_input *input, const vp_hints *hints,
                                   vp_channel_map named, vp_bus_guess *guess)
{
    clear_roles(&named, VP_ROLE_CLK, VP_ROLE_MOSI);
    if (has_parallel(&hints->given)) {
        guess->complete = true;
        return (vp_candidate){named, .score = 1};
    }
    vp_candidate v = vp_find_parallel(input, &named),
                 unnamed = find_missing_roles(input, &hints->given, hints->given);
    guess->names_are_wrong = unnamed.is_display && unnamed.score > v.score + CLEARLY_BETTER / 20;
    if (!guess->names_are_wrong) {
        guess->complete = v.is_bus;
        v.score = v.is_bus ? v.score : 1;
        return v;
    }
    /* If the strobe's name was right, keep the roles that only names can give. */
    if (unnamed.map.bit[VP_ROLE_WR] == named.bit[VP_ROLE_WR] &&
        unnamed.map.bit[VP_ROLE_E] == named.bit[VP_ROLE_E])
        merge(&unnamed.map, &named, hints);
    return unnamed;
}

static vp_candidate find_bus(const vp_search_input *input, const vp_hints *hints,
                             vp_bus_guess *guess)
{
    vp_channel_map named = hints->given;
    merge(&named, &hints->named, hints);
    vp_channel_map numbered = named;
    merge(&numbered, &hints->numbered, hints);
    if (has_parallel(&numbered) && !has_spi(&hints->given))
        return check_parallel(input, hints, numbered, guess);
    vp_candidate v = find_missing_roles(input, &hints->given, named);
    bool has_names = vp_mapped_bits(&named) != vp_mapped_bits(&hints->given);
    if (has_names && !has_all_roles(&v, hints)) {
        vp_candidate unnamed = find_missing_roles(input, &hints->given, hints->given);
        guess->names_are_wrong = unnamed.is_bus && unnamed.score > v.score + CLEARLY_BETTER;
        if (guess->names_are_wrong) {
            v = unnamed;
            vp_channel_map pins = named;
            clear_roles(&pins, VP_ROLE_SCL, VP_ROLE_CS);
            clear_roles(&pins, VP_ROLE_WR, VP_ROLE_MISO);
            merge(&v.map, &pins, hints);
        }
    }
    guess->from_signals = vp_mapped_bits(&v.map) & ~vp_mapped_bits(&named);
    guess->complete = !guess->from_signals && !guess->names_are_wrong &&
                      (has_all_roles(&v, hints) || (has_i2c(&hints->given) && !has_spi(&v.map)));
    return v;
}

static void find_fr(const vp_search_input *input, vp_bus_guess *guess)
{
    vp_channel_map *map = &guess->map;
    uint32_t left = vp_possible_channels(input, map, VP_ROLE_FR, vp_free_channels(input, map));
    for (; left && !vp_has_role(map, VP_ROLE_FR); left &= left - 1) {
        if (vp_looks_like_fr(input->rows, __builtin_ctz(left), input->wiring.tick_ns)) {
            map->bit[VP_ROLE_FR] = __builtin_ctz(left);
            guess->from_signals = true;
        }
    }
}

/* A simulated design has a clock that never stops, and a reset of its own that is active high. */
static void drop_design_reset(const vp_search_input *input, const vp_hints *hints,
                              vp_channel_map *map)
{
    vp_rows rows = input->rows;
    int reset = map->bit[VP_ROLE_RES];
    if (reset == VP_UNSET || vp_has_role(&hints->given, VP_ROLE_RES) || !rows.count ||
        (rows.bits[rows.count - 1] >> reset & 1))
        return;
    for (uint32_t left = vp_free_channels(input, map); left; left &= left - 1)
        if (input->edges[__builtin_ctz(left)] > rows.count / 2 &&
            vp_is_oscillator(rows, __builtin_ctz(left)))
            map->bit[VP_ROLE_RES] = VP_UNSET;
}

static void set_clock_timing(const vp_search_input *input, vp_bus_guess *guess)
{
    vp_wiring *wiring = &guess->wiring;
    vp_clock_stats stats;
    int clock = guess->map.bit[has_spi(&guess->map) ? VP_ROLE_CLK : VP_ROLE_SCL];
    vp_measure_clock(input->rows, clock, (vp_gate){0}, wiring->resolution, &stats);
    wiring->clock_ticks = stats.period;
    if (10 * (stats.narrow[0] + stats.narrow[1]) < stats.rises)
        wiring->glitch_ticks = wiring->ticks_are_samples ? stats.period >= 8 : stats.period / 8;
    guess->coarse = vp_is_coarse(&stats);
}

static int or_else(int found, int given, int usual)
{
    return given != VP_UNSET ? given : found != VP_UNSET ? found : usual;
}

bool vp_assign_roles(vp_rows rows, const vp_hints *hints, vp_bus_guess *guess)
{
    vp_search_input input = {rows, guess->wiring, hints->ruled_out, hints->numbers};
    vp_count_edges(rows, input.edges);
    vp_candidate v = find_bus(&input, hints, guess);
    vp_channel_map *map = &guess->map;
    *map = v.map;
    if (!has_parallel(map))
        clear_roles(map, VP_ROLE_WR, LAST_DATA_LINE);
    if (!has_spi(map))
        clear_roles(map, VP_ROLE_CLK, has_parallel(map) ? VP_ROLE_MOSI : VP_ROLE_CS);
    if (!has_i2c(map))
        clear_roles(map, VP_ROLE_SCL, VP_ROLE_SDA);
    if (!has_spi(map) && !has_i2c(map) && !has_parallel(map))
        return false;
    map->bit[VP_ROLE_MISO] = VP_UNSET;
    drop_design_reset(&input, hints, map);
    if (has_spi(map) || has_i2c(map))
        set_clock_timing(&input, guess);
    if (has_spi(map) || has_parallel(map))
        find_fr(&input, guess);

    vp_spi_format *spi = &guess->wiring.spi;
    *spi =
        (vp_spi_format){or_else(v.spi.falling_edge, spi->falling_edge, false),
                        or_else(v.spi.lsb_first, spi->lsb_first, false),
                        or_else(v.spi.cs_high, spi->cs_high, false),
                        or_else(v.spi.word_bits == 9 ? 9 : 8, spi->word_bits, 8), v.spi.idles_high};
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        guess->wiring.has[role] = vp_has_role(map, role);
    guess->score = v.score;
    guess->is_certain = v.is_display && v.bytes >= ENOUGH_BYTES;
    return true;
}
