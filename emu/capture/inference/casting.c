#include "capture/inference/casting.h"

#include "capture/inference/trial.h"

#define CLEARLY_BETTER 0.5 /* by this much the signals have to beat the names */
#define GOOD_SCORE 2.6     /* of a display's bus that shows no doubt */

enum { ENOUGH_BYTES = 256, LAST_DATA_LINE = VP_ROLE_D0 + 7 };

static bool has_i2c(const vp_cast *cast)
{
    return vp_cast_has(cast, VP_ROLE_SCL) && vp_cast_has(cast, VP_ROLE_SDA);
}

static bool has_spi(const vp_cast *cast)
{
    return vp_cast_has(cast, VP_ROLE_CLK) && vp_cast_has(cast, VP_ROLE_MOSI);
}

static bool has_parallel(const vp_cast *cast)
{
    bool all = vp_cast_has(cast, VP_ROLE_WR) || vp_cast_has(cast, VP_ROLE_E);
    for (int role = VP_ROLE_D0; role <= LAST_DATA_LINE; role++)
        all = all && vp_cast_has(cast, role);
    return all && vp_cast_has(cast, VP_ROLE_DC);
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
        if (!vp_cast_has(cast, role) && vp_cast_has(more, role) && !hints->ruled_out[role] &&
            !(vp_cast_bits(cast) >> more->bit[role] & 1))
            cast->bit[role] = more->bit[role];
}

static void move_role(vp_cast *cast, int from, int to)
{
    if (!vp_cast_has(cast, to) && vp_cast_has(cast, from)) {
        cast->bit[to] = cast->bit[from];
        cast->bit[from] = VP_UNSET;
    }
}

/* Modules print SCL and SDA on SPI pins, and SCK and SDA on I2C pins, so the signals decide. */
static void sort_serial_names(const vp_evidence *evidence, const vp_cast *given, vp_cast *cast)
{
    if (has_spi(given) || (has_i2c(given) && !vp_cast_has(given, VP_ROLE_DC)) ||
        (has_spi(cast) && has_i2c(cast)))
        return;
    vp_cast as_i2c = *cast, as_spi = *cast;
    move_role(&as_i2c, VP_ROLE_CLK, VP_ROLE_SCL);
    move_role(&as_i2c, VP_ROLE_MOSI, VP_ROLE_SDA);
    move_role(&as_spi, VP_ROLE_SCL, VP_ROLE_CLK);
    move_role(&as_spi, VP_ROLE_SDA, VP_ROLE_MOSI);
    if (!has_i2c(&as_i2c))
        return;
    vp_verdict i2c = vp_find_i2c(evidence, &as_i2c);
    if (i2c.is_bus && (i2c.is_display || !has_spi(cast)))
        *cast = as_i2c;
    else if (!has_i2c(cast) || vp_find_spi(evidence, &as_spi).is_bus)
        *cast = as_spi;
}

static vp_verdict find_display(const vp_evidence *evidence, const vp_cast *cast, bool wants_spi)
{
    vp_verdict spi = vp_find_spi(evidence, cast);
    bool framed = vp_cast_has(&spi.cast, VP_ROLE_CS) || vp_cast_has(&spi.cast, VP_ROLE_DC);
    if (wants_spi || (spi.score >= GOOD_SCORE && framed))
        return spi;
    vp_verdict parallel = vp_find_parallel(evidence, cast);
    clear_roles(&parallel.cast, VP_ROLE_CLK, VP_ROLE_MOSI);
    return parallel.is_bus ? parallel : spi;
}

/* Fills in what `cast` lacks. A display on SPI or the parallel bus may have an I2C bus beside it.
 */
static vp_verdict complete(const vp_evidence *evidence, const vp_cast *given, vp_cast cast)
{
    sort_serial_names(evidence, given, &cast);
    bool wants_spi = vp_cast_has(given, VP_ROLE_CLK) || vp_cast_has(given, VP_ROLE_MOSI);
    vp_verdict i2c = {cast};
    if (has_i2c(&cast) || !has_spi(given))
        i2c = vp_find_i2c(evidence, &cast);
    if (!wants_spi && (i2c.is_display || has_i2c(given)) && !has_spi(&cast))
        return i2c;
    vp_verdict best = find_display(evidence, &i2c.cast, wants_spi);
    if (i2c.is_display && !best.is_display && !wants_spi) { /* that SPI bus is another device's */
        clear_roles(&i2c.cast, VP_ROLE_CLK, VP_ROLE_CS);
        return i2c;
    }
    /* Two wires of another bus may pass for I2C. */
    if (!best.is_display && i2c.is_bus && !i2c.is_display && !has_i2c(&cast)) {
        vp_verdict whole = find_display(evidence, &cast, wants_spi);
        if (whole.score >= GOOD_SCORE)
            return whole;
    }
    best.score += i2c.score;
    best.bytes = best.is_display ? best.bytes : i2c.bytes;
    best.is_bus |= i2c.is_bus;
    best.is_display |= i2c.is_display;
    return best;
}

/* Whether the names leave nothing to look for. */
static bool is_whole(const vp_verdict *v, const vp_hints *hints)
{
    bool has_dc = vp_cast_has(&v->cast, VP_ROLE_DC) || v->spi.word_bits == 9;
    bool has_cs = vp_cast_has(&v->cast, VP_ROLE_CS) || hints->ruled_out[VP_ROLE_CS];
    return v->is_display && v->score >= GOOD_SCORE && (!has_spi(&v->cast) || (has_dc && has_cs));
}

/* The names make a parallel bus, but analyzers call any channels D0 to D7. */
static vp_verdict check_parallel(const vp_evidence *evidence, const vp_hints *hints, vp_cast named,
                                 vp_casting *casting)
{
    clear_roles(&named, VP_ROLE_CLK, VP_ROLE_MOSI);
    if (has_parallel(&hints->given)) {
        casting->complete = true;
        return (vp_verdict){named, .score = 1};
    }
    vp_verdict v = vp_find_parallel(evidence, &named),
               unnamed = complete(evidence, &hints->given, hints->given);
    casting->names_mislead = unnamed.is_display && unnamed.score > v.score + CLEARLY_BETTER / 20;
    if (!casting->names_mislead) {
        casting->complete = v.is_bus;
        v.score = v.is_bus ? v.score : 1;
        return v;
    }
    /* The roles that only names can give stay, if the strobe was named rightly. */
    if (unnamed.cast.bit[VP_ROLE_WR] == named.bit[VP_ROLE_WR] &&
        unnamed.cast.bit[VP_ROLE_E] == named.bit[VP_ROLE_E])
        merge(&unnamed.cast, &named, hints);
    return unnamed;
}

static vp_verdict find_bus(const vp_evidence *evidence, const vp_hints *hints, vp_casting *casting)
{
    vp_cast named = hints->given;
    merge(&named, &hints->named, hints);
    vp_cast numbered = named;
    merge(&numbered, &hints->numbered, hints);
    if (has_parallel(&numbered) && !has_spi(&hints->given))
        return check_parallel(evidence, hints, numbered, casting);
    vp_verdict v = complete(evidence, &hints->given, named);
    bool has_names = vp_cast_bits(&named) != vp_cast_bits(&hints->given);
    if (has_names && !is_whole(&v, hints)) {
        vp_verdict unnamed = complete(evidence, &hints->given, hints->given);
        casting->names_mislead = unnamed.is_bus && unnamed.score > v.score + CLEARLY_BETTER;
        if (casting->names_mislead) {
            v = unnamed;
            vp_cast pins = named;
            clear_roles(&pins, VP_ROLE_SCL, VP_ROLE_CS);
            clear_roles(&pins, VP_ROLE_WR, VP_ROLE_MISO);
            merge(&v.cast, &pins, hints);
        }
    }
    casting->from_signals = vp_cast_bits(&v.cast) & ~vp_cast_bits(&named);
    casting->complete = !casting->from_signals && !casting->names_mislead &&
                        (is_whole(&v, hints) || (has_i2c(&hints->given) && !has_spi(&v.cast)));
    return v;
}

static void find_fr(const vp_evidence *evidence, vp_casting *casting)
{
    vp_cast *cast = &casting->cast;
    uint32_t left = vp_candidates(evidence, cast, VP_ROLE_FR, vp_free_channels(evidence, cast));
    for (; left && !vp_cast_has(cast, VP_ROLE_FR); left &= left - 1) {
        if (vp_looks_like_fr(evidence->rows, __builtin_ctz(left), evidence->wiring.tick_ns)) {
            cast->bit[VP_ROLE_FR] = __builtin_ctz(left);
            casting->from_signals = true;
        }
    }
}

/* A simulated design has a clock that never stops, and a reset of its own that is active high. */
static void drop_design_reset(const vp_evidence *evidence, const vp_hints *hints, vp_cast *cast)
{
    vp_rows rows = evidence->rows;
    int reset = cast->bit[VP_ROLE_RES];
    if (reset == VP_UNSET || vp_cast_has(&hints->given, VP_ROLE_RES) || !rows.count ||
        (rows.bits[rows.count - 1] >> reset & 1))
        return;
    for (uint32_t left = vp_free_channels(evidence, cast); left; left &= left - 1)
        if (evidence->edges[__builtin_ctz(left)] > rows.count / 2 &&
            vp_runs_free(rows, __builtin_ctz(left)))
            cast->bit[VP_ROLE_RES] = VP_UNSET;
}

static void measure_clock(const vp_evidence *evidence, vp_casting *casting)
{
    vp_wiring *wiring = &casting->wiring;
    vp_clock_survey survey;
    int clock = casting->cast.bit[has_spi(&casting->cast) ? VP_ROLE_CLK : VP_ROLE_SCL];
    vp_survey_clock(evidence->rows, clock, (vp_gate){0}, wiring->resolution, &survey);
    wiring->clock_ticks = survey.period;
    if (10 * (survey.narrow[0] + survey.narrow[1]) < survey.rises)
        wiring->glitch_ticks = wiring->ticks_are_samples ? survey.period >= 8 : survey.period / 8;
    casting->coarse = vp_is_coarse(&survey);
}

static int or_else(int found, int told, int usual)
{
    return told != VP_UNSET ? told : found != VP_UNSET ? found : usual;
}

bool vp_cast_roles(vp_rows rows, const vp_hints *hints, vp_casting *casting)
{
    vp_evidence evidence = {rows, casting->wiring, hints->ruled_out, hints->numbers};
    vp_count_edges(rows, evidence.edges);
    vp_verdict v = find_bus(&evidence, hints, casting);
    vp_cast *cast = &casting->cast;
    *cast = v.cast;
    if (!has_parallel(cast))
        clear_roles(cast, VP_ROLE_WR, LAST_DATA_LINE);
    if (!has_spi(cast))
        clear_roles(cast, VP_ROLE_CLK, has_parallel(cast) ? VP_ROLE_MOSI : VP_ROLE_CS);
    if (!has_i2c(cast))
        clear_roles(cast, VP_ROLE_SCL, VP_ROLE_SDA);
    if (!has_spi(cast) && !has_i2c(cast) && !has_parallel(cast))
        return false;
    cast->bit[VP_ROLE_MISO] = VP_UNSET;
    drop_design_reset(&evidence, hints, cast);
    if (has_spi(cast) || has_i2c(cast))
        measure_clock(&evidence, casting);
    if (has_spi(cast) || has_parallel(cast))
        find_fr(&evidence, casting);

    vp_spi_format *spi = &casting->wiring.spi;
    *spi =
        (vp_spi_format){or_else(v.spi.falling_edge, spi->falling_edge, false),
                        or_else(v.spi.lsb_first, spi->lsb_first, false),
                        or_else(v.spi.cs_high, spi->cs_high, false),
                        or_else(v.spi.word_bits == 9 ? 9 : 8, spi->word_bits, 8), v.spi.idles_high};
    for (int role = 0; role < VP_ROLE_COUNT; role++)
        casting->wiring.has[role] = vp_cast_has(cast, role);
    casting->score = v.score;
    casting->convincing = v.is_display && v.bytes >= ENOUGH_BYTES;
    return true;
}
