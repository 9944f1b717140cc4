#include "capture/casting.h"

#include "base/memory.h"
#include "capture/spi_casting.h"

typedef struct {
    vp_rows rows;
    const vp_hints *hints;
    vp_casting *casting;
    unsigned edges[VP_WATCHED];
} work;

static bool has(const vp_cast *cast, int role)
{
    return cast->bit[role] != VP_UNSET;
}

static bool has_i2c(const vp_cast *cast)
{
    return has(cast, VP_ROLE_SCL) && has(cast, VP_ROLE_SDA);
}

static bool has_spi(const vp_cast *cast)
{
    return has(cast, VP_ROLE_CLK) && has(cast, VP_ROLE_MOSI);
}

static bool has_parallel(const vp_cast *cast)
{
    bool all = (has(cast, VP_ROLE_WR) || has(cast, VP_ROLE_E)) && has(cast, VP_ROLE_DC);
    for (int bit = 0; bit < 8; bit++)
        all = all && has(cast, VP_ROLE_D0 + bit);
    return all;
}

static void clear_roles(vp_cast *cast, int first, int last)
{
    for (int role = first; role <= last; role++)
        cast->bit[role] = VP_UNSET;
}

/* Adds the roles of `more` whose channels are still free. */
static void merge(vp_cast *cast, const vp_cast *more, const vp_hints *hints)
{
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        if (!has(cast, role) && has(more, role) && !hints->ruled_out[role] &&
            !(vp_cast_bits(cast) >> more->bit[role] & 1))
            cast->bit[role] = more->bit[role];
}

static void move_role(vp_cast *cast, int from, int to)
{
    if (!has(cast, to) && has(cast, from)) {
        cast->bit[to] = cast->bit[from];
        cast->bit[from] = VP_UNSET;
    }
}

static bool reads_as_i2c(const work *w, int scl, int sda)
{
    bool has_display;
    return vp_try_i2c(w->rows, &w->casting->wiring, scl, sda, &has_display) > 0;
}

/* Modules print SCL and SDA on SPI pins, and SCK and SDA on I2C pins, so the signals decide. */
static void sort_serial_names(const work *w, vp_cast *cast)
{
    const vp_cast *given = &w->hints->given;
    if (has_spi(cast) && has_i2c(cast))
        return;
    int clock = cast->bit[has(cast, VP_ROLE_CLK) ? VP_ROLE_CLK : VP_ROLE_SCL];
    int data = cast->bit[has(cast, VP_ROLE_MOSI) ? VP_ROLE_MOSI : VP_ROLE_SDA];
    bool stray_name = has_i2c(cast) && (has(cast, VP_ROLE_CLK) || has(cast, VP_ROLE_MOSI));
    if (stray_name) {
        clock = cast->bit[VP_ROLE_SCL];
        data = cast->bit[VP_ROLE_SDA];
    }
    if (clock == VP_UNSET || data == VP_UNSET || has_spi(given) ||
        (has_i2c(given) && !has(given, VP_ROLE_DC)))
        return;
    if (reads_as_i2c(w, clock, data)) {
        move_role(cast, VP_ROLE_CLK, VP_ROLE_SCL);
        move_role(cast, VP_ROLE_MOSI, VP_ROLE_SDA);
    } else if (!stray_name && (has(cast, VP_ROLE_DC) || has(cast, VP_ROLE_CS) || !has_i2c(cast))) {
        move_role(cast, VP_ROLE_SCL, VP_ROLE_CLK);
        move_role(cast, VP_ROLE_SDA, VP_ROLE_MOSI);
    }
}

static bool may_play(const work *w, const vp_cast *cast, int role, int bit)
{
    if (has(cast, role))
        return cast->bit[role] == bit;
    return w->edges[bit] >= 2 && !w->hints->ruled_out[role] && !(vp_cast_bits(cast) >> bit & 1);
}

static void find_i2c(const work *w, vp_cast *cast)
{
    enum { LEAST_CLOCK_EDGES = 18 };
    vp_cast best = *cast;
    unsigned best_score = 0;
    for (int scl = 0; scl < VP_WATCHED; scl++) {
        if (!may_play(w, cast, VP_ROLE_SCL, scl) || w->edges[scl] < LEAST_CLOCK_EDGES)
            continue;
        for (int sda = 0; sda < VP_WATCHED; sda++) {
            bool has_display;
            if (sda == scl || !may_play(w, cast, VP_ROLE_SDA, sda) || w->edges[sda] > w->edges[scl])
                continue;
            unsigned score = vp_try_i2c(w->rows, &w->casting->wiring, scl, sda, &has_display);
            if (score > best_score) {
                best_score = score;
                best.bit[VP_ROLE_SCL] = scl;
                best.bit[VP_ROLE_SDA] = sda;
            }
        }
    }
    *cast = best;
}

static uint32_t free_channels(const work *w, const vp_cast *cast)
{
    uint32_t bits = 0;
    for (int bit = 0; bit < VP_WATCHED; bit++)
        bits |= (uint32_t)(w->edges[bit] > 0) << bit;
    return bits & ~vp_cast_bits(cast);
}

static void find_by_signals(const work *w, vp_cast *cast)
{
    const vp_wiring *wiring = &w->casting->wiring;
    bool only_i2c =
        has_i2c(&w->hints->given) && !has(cast, VP_ROLE_CLK) && !has(cast, VP_ROLE_MOSI);
    if (!has_i2c(cast) && !has_spi(&w->hints->given))
        find_i2c(w, cast);
    for (int bit = 0; bit < VP_WATCHED && !has(cast, VP_ROLE_FR); bit++)
        if (may_play(w, cast, VP_ROLE_FR, bit) && vp_looks_like_fr(w->rows, bit, wiring->tick_ns))
            cast->bit[VP_ROLE_FR] = bit;
    bool display_on_i2c = false;
    if (has_i2c(cast))
        vp_try_i2c(w->rows, wiring, cast->bit[VP_ROLE_SCL], cast->bit[VP_ROLE_SDA],
                   &display_on_i2c);
    if (!only_i2c && !display_on_i2c && !w->hints->ruled_out[VP_ROLE_CLK])
        vp_find_spi(w->rows, wiring->resolution, free_channels(w, cast), w->hints->ruled_out, cast);
}

static bool any_edges(const work *w, const vp_cast *cast, int clock, int data)
{
    return w->edges[cast->bit[clock]] > 2 && w->edges[cast->bit[data]] > 0;
}

/* Whether the named roles make sense of the signals; `busy` if they carry traffic. */
static bool is_credible(const work *w, const vp_cast *cast, bool *busy)
{
    bool i2c = has_i2c(cast) && any_edges(w, cast, VP_ROLE_SCL, VP_ROLE_SDA);
    bool spi = has_spi(cast) && any_edges(w, cast, VP_ROLE_CLK, VP_ROLE_MOSI);
    *busy = i2c || spi;
    return (!i2c || reads_as_i2c(w, cast->bit[VP_ROLE_SCL], cast->bit[VP_ROLE_SDA])) &&
           (!spi || vp_spi_is_credible(w->rows, w->casting->wiring.resolution, cast));
}

static bool same_cast(const vp_cast *a, const vp_cast *b, int first, int last)
{
    for (int role = first; role <= last; role++)
        if (a->bit[role] != b->bit[role])
            return false;
    return true;
}

static void cast_serial(const work *w, vp_cast *cast)
{
    vp_casting *casting = w->casting;
    sort_serial_names(w, cast);
    bool busy, credible = is_credible(w, cast, &busy);
    bool spi_lacks =
        has_spi(cast) && ((!has(cast, VP_ROLE_DC) && !w->hints->ruled_out[VP_ROLE_DC]) ||
                          (!has(cast, VP_ROLE_CS) && !w->hints->ruled_out[VP_ROLE_CS]));
    vp_cast found = *cast;
    if (!credible || !busy) { /* start again from what the user said */
        vp_cast fresh = w->hints->given, pins = *cast;
        sort_serial_names(w, &fresh);
        find_by_signals(w, &fresh);
        clear_roles(&pins, VP_ROLE_SCL, VP_ROLE_CS);
        merge(&fresh, &pins, w->hints);
        bool fresh_busy, fresh_credible = is_credible(w, &fresh, &fresh_busy);
        if (fresh_busy && (fresh_credible || !busy)) {
            casting->names_mislead = (has_i2c(cast) || has_spi(cast)) &&
                                     !same_cast(cast, &fresh, VP_ROLE_SCL, VP_ROLE_CS);
            merge(&fresh, casting->names_mislead ? &fresh : cast, w->hints);
            found = fresh;
        }
    } else {
        find_by_signals(w, &found);
    }
    casting->from_signals = !same_cast(cast, &found, VP_ROLE_SCL, VP_ROLE_IRQ);
    casting->complete = credible && busy && !spi_lacks && !casting->from_signals;
    *cast = found;
}

static void measure_clock(const work *w, const vp_cast *cast)
{
    vp_casting *casting = w->casting;
    vp_clock_survey survey;
    int clock = cast->bit[has_spi(cast) ? VP_ROLE_CLK : VP_ROLE_SCL];
    vp_survey_clock(w->rows, clock, casting->wiring.resolution, &survey);
    casting->wiring.clock_ticks = survey.period;
    casting->coarse = 4 * VP_MIN(survey.brief_highs, survey.brief_lows) > survey.rises;
    if (has_spi(cast))
        vp_find_spi_format(&survey, cast, &casting->wiring.spi);
}

bool vp_cast_roles(vp_rows rows, const vp_hints *hints, vp_casting *casting)
{
    work w = {rows, hints, casting};
    vp_count_edges(rows, w.edges);
    vp_cast *cast = &casting->cast;
    *cast = hints->given;
    merge(cast, &hints->named, hints);

    vp_cast parallel = *cast;
    merge(&parallel, &hints->numbered, hints);
    if (has_parallel(&parallel) && !has_spi(&hints->given)) {
        *cast = parallel;
        clear_roles(cast, VP_ROLE_CLK, VP_ROLE_MOSI);
        casting->complete = true;
    } else {
        clear_roles(cast, VP_ROLE_WR, VP_ROLE_D0 + 7);
        cast_serial(&w, cast);
        if (!has_spi(cast) && !has_i2c(cast))
            return false;
        measure_clock(&w, cast);
        if (!has_spi(cast))
            clear_roles(cast, VP_ROLE_CLK, VP_ROLE_CS);
    }
    if (!has_i2c(cast))
        clear_roles(cast, VP_ROLE_SCL, VP_ROLE_SDA);
    cast->bit[VP_ROLE_MISO] = VP_UNSET;
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        casting->wiring.has[role] = has(cast, role);
    return true;
}
