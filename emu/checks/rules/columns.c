/* The columns that hold the picture against those that the glass shows. */
#include "checks/rule.h"

typedef struct {
    int first, last;
} extent;

typedef struct {
    extent written, lit; /* in column addresses */
    int stale, fresh;    /* lit cells under the glass, by the remap that they were written with */
} survey;

static void widen(extent *e, int column)
{
    *e = (extent){VP_MIN(e->first, column), VP_MAX(e->last, column)};
}

static survey survey_ram(const vp_context *context, const vp_snapshot *shown, extent visible)
{
    const vp_chip *chip = &shown->chip;
    int bytes = vp_ram_bytes_per_column(context->controller),
        remaps = chip->reg[VP_REG_SEG_REMAP] | chip->reg[VP_REG_NIBBLE_REMAP] << 1;
    survey s = {{INT16_MAX, -1}, {INT16_MAX, -1}};
    for (int column = 0; column < chip->columns; column++)
        for (int cell = vp_ram_cell(chip, column, 0);
             cell < context->controller->lines * context->controller->columns;
             cell += context->controller->columns) {
            if (!shown->stamps[cell].burst)
                continue;
            bool is_fresh = shown->stamps[cell].remaps == remaps,
                 has_lit_pixels = chip->ram.cells[cell];
            if (has_lit_pixels && column / bytes >= visible.first && column / bytes <= visible.last)
                ++*(is_fresh ? &s.fresh : &s.stale);
            if (is_fresh)
                widen(&s.written, column / bytes);
            if (is_fresh && has_lit_pixels)
                widen(&s.lit, column / bytes);
        }
    return s;
}

static void check_remap(const vp_context *context, const vp_snapshot *shown, survey s)
{
    int reg = shown->setters[VP_REG_SEG_REMAP].changes_after_picture ? VP_REG_SEG_REMAP
                                                                     : VP_REG_NIBBLE_REMAP;
    if (s.stale <= s.fresh)
        return;
    vp_finding *f = vp_suspect(context, VP_REMAP_AFTER_WRITE, 0, VP_ERROR,
                               vp_setting_location(context, shown, reg));
    vp_set_message(
        f,
        "%s comes after the picture, and acts only on what is written later, so the picture "
        "stays as it was along that axis",
        vp_setting_label(shown, reg).text);
    vp_set_fix(f, "send it before the picture, or send the picture again after it");
}

static bool is_displaced(extent e, extent visible)
{
    return e.last >= 0 && ((e.first < visible.first && e.last < visible.last) ||
                           (e.first > visible.first && e.last > visible.last));
}

static bool sticks_out(extent e, extent visible)
{
    return e.last >= 0 && (e.first < visible.first || e.last > visible.last);
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    vp_view view;
    vp_view_of(context->panel, &shown->chip, &view);
    int pixels = vp_pixels_per_column(context->controller);
    extent visible = {view.first_address / pixels, view.last_address / pixels};
    survey s = survey_ram(context, shown, visible);
    check_remap(context, shown, s);
    /* A scroll carries pixels out of sight, and drivers park the next ones there. */
    if (shown->chip.scroll.configured || context->has_shifted ||
        vp_findings_get(context->findings, VP_COLUMN_OFFSET) || !sticks_out(s.lit, visible))
        return;
    extent e = is_displaced(s.written, visible) ? s.written : s.lit;
    bool as_wide = e.last - e.first == visible.last - visible.first;
    vp_severity severity = is_displaced(s.written, visible) || as_wide ||
                                   (is_displaced(e, visible) && s.written.first < visible.first - 2)
                               ? VP_ERROR
                               : VP_WARNING;
    vp_finding *f = vp_suspect(context, VP_COLUMN_OFFSET, 0, severity, context->first_lit_pixels);
    vp_set_message(
        f,
        "the picture is written to columns %d-%d, and the glass shows columns %d-%d, so part "
        "of it is cut off",
        e.first, e.last, visible.first, visible.last);
    vp_set_fix(f, "start each line at column %d (%02Xh), and make it %d columns wide",
               visible.first, visible.first, visible.last - visible.first + 1);
}

const vp_rule vp_columns_rule = {.finish = on_finish};
