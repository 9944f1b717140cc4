/* The columns that hold the picture against those that the glass shows. */
#include "checks/rules.h"

typedef struct {
    int first, last;
} extent;

typedef struct {
    extent written, inked; /* in column addresses */
    int stale, fresh; /* inked cells under the glass, by the remap that they were written with */
} survey;

static void widen(extent *e, int column)
{
    *e = (extent){VP_MIN(e->first, column), VP_MAX(e->last, column)};
}

static survey survey_ram(const vp_checks *checks, const vp_state *state, extent shown)
{
    const vp_chip *chip = &state->chip;
    int bytes = vp_ram_bytes_per_column(checks->controller),
        remaps = chip->reg[VP_REG_SEG_REMAP] | chip->reg[VP_REG_NIBBLE_REMAP] << 1;
    survey s = {{INT16_MAX, -1}, {INT16_MAX, -1}};
    for (int column = 0; column < chip->columns; column++)
        for (int cell = vp_ram_cell(chip, column, 0);
             cell < checks->controller->lines * checks->controller->columns;
             cell += checks->controller->columns) {
            if (!state->stamps[cell].burst)
                continue;
            bool is_fresh = state->stamps[cell].remaps == remaps, has_ink = chip->ram.cells[cell];
            if (has_ink && column / bytes >= shown.first && column / bytes <= shown.last)
                ++*(is_fresh ? &s.fresh : &s.stale);
            if (is_fresh)
                widen(&s.written, column / bytes);
            if (is_fresh && has_ink)
                widen(&s.inked, column / bytes);
        }
    return s;
}

static void check_remap(vp_checks *checks, const vp_state *state, survey s)
{
    int reg = state->setters[VP_REG_SEG_REMAP].changes_under_a_picture ? VP_REG_SEG_REMAP
                                                                       : VP_REG_NIBBLE_REMAP;
    if (s.stale <= s.fresh)
        return;
    vp_finding *f = vp_note(checks->findings, VP_REMAP_AFTER_WRITE, 0, VP_ERROR,
                            vp_setting_spot(checks, state, reg));
    vp_word(f,
            "%s comes after the picture, and acts only on what is written later, so the picture "
            "stays as it was along that axis",
            vp_setting_label(state, reg).text);
    vp_advise(f, "send it before the picture, or send the picture again after it");
}

static bool is_displaced(extent e, extent shown)
{
    return e.last >= 0 && ((e.first < shown.first && e.last < shown.last) ||
                           (e.first > shown.first && e.last > shown.last));
}

static bool sticks_out(extent e, extent shown)
{
    return e.last >= 0 && (e.first < shown.first || e.last > shown.last);
}

void vp_columns_finish(vp_checks *checks, const vp_state *state)
{
    vp_view view;
    vp_view_of(checks->panel, &state->chip, &view);
    int pixels = vp_pixels_per_column(checks->controller);
    extent shown = {view.first_address / pixels, view.last_address / pixels};
    survey s = survey_ram(checks, state, shown);
    check_remap(checks, state, s);
    /* A scroll carries pixels out of sight, and drivers park the next ones there. */
    if (state->chip.scroll.configured || checks->motion.last_shift ||
        vp_findings_get(checks->findings, VP_COLUMN_OFFSET) || !sticks_out(s.inked, shown))
        return;
    extent e = is_displaced(s.written, shown) ? s.written : s.inked;
    bool as_wide = e.last - e.first == shown.last - shown.first;
    vp_severity severity = is_displaced(s.written, shown) || as_wide ||
                                   (is_displaced(e, shown) && s.written.first < shown.first - 2)
                               ? VP_ERROR
                               : VP_WARNING;
    vp_finding *f = vp_note(checks->findings, VP_COLUMN_OFFSET, 0, severity, checks->first_ink);
    vp_word(f,
            "the picture is written to columns %d-%d, and the glass shows columns %d-%d, so part "
            "of it is cut off",
            e.first, e.last, shown.first, shown.last);
    vp_advise(f, "start each line at column %d (%02Xh), and make it %d columns wide", shown.first,
              shown.first, shown.last - shown.first + 1);
}
