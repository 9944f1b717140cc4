/* The columns that hold the picture against those that the glass shows. */
#include "checks/rule.h"

#include <string.h>

typedef struct {
    uint8_t remaps[VP_RAM_BYTES]; /* with which each cell was last written; 0 if it never was */
} state;

typedef struct {
    int first, last;
} extent;

typedef struct {
    extent written, lit; /* in column addresses */
    int stale, fresh;    /* lit cells under the glass, by the remap that they were written with */
} survey;

static uint8_t remaps_of(const vp_chip *chip)
{
    return (uint8_t)(1 + chip->reg[VP_REG_SEG_REMAP] + 2 * chip->reg[VP_REG_NIBBLE_REMAP]);
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    const vp_chip *chip = &context->board->chip;
    if (span->lost || span->refused)
        return;
    int first = vp_span_cell(chip, span, 0), last = vp_span_cell(chip, span, span->count - 1);
    for (int cell = VP_MIN(first, last); span->vertical && cell <= VP_MAX(first, last);
         cell += context->controller->columns)
        s->remaps[cell] = remaps_of(chip);
    if (!span->vertical)
        memset(s->remaps + VP_MIN(first, last), remaps_of(chip),
               (size_t)(VP_MAX(first, last) - VP_MIN(first, last) + 1));
}

static void widen(extent *e, int column)
{
    *e = (extent){VP_MIN(e->first, column), VP_MAX(e->last, column)};
}

static survey survey_ram(const state *s, const vp_chip *chip, extent visible)
{
    int bytes = vp_ram_bytes_per_column(chip->controller), width = chip->controller->columns,
        size = (int)vp_ram_size(chip->controller);
    uint8_t now = remaps_of(chip);
    survey result = {{INT16_MAX, -1}, {INT16_MAX, -1}};
    for (int column = 0; column < chip->columns; column++) {
        int address = column / bytes, fresh = 0, fresh_lit = 0, stale_lit = 0;
        for (int cell = vp_ram_cell(chip, column, 0) % width; cell < size; cell += width) {
            bool is_lit = s->remaps[cell] && (chip->ram.cells[cell] & chip->ram.written[cell]);
            fresh += s->remaps[cell] == now;
            fresh_lit += is_lit && s->remaps[cell] == now;
            stale_lit += is_lit && s->remaps[cell] != now;
        }
        if (address >= visible.first && address <= visible.last) {
            result.fresh += fresh_lit;
            result.stale += stale_lit;
        }
        if (fresh)
            widen(&result.written, address);
        if (fresh_lit)
            widen(&result.lit, address);
    }
    return result;
}

static void report_remap(const vp_context *context, const vp_shown_state *shown)
{
    int reg = shown->setters[VP_REG_SEG_REMAP].changes_after_picture ? VP_REG_SEG_REMAP
                                                                     : VP_REG_NIBBLE_REMAP;
    vp_finding *f = vp_suspect(context, VP_REMAP_AFTER_WRITE, 0, VP_ERROR,
                               vp_setting_location(context, shown, reg));
    vp_set_message(f,
                   "%s comes after the picture, and acts only on what is written later, so the "
                   "picture stays as it was along that axis",
                   vp_setting_label(shown, reg).text);
    vp_set_fix(f, "send it before the picture, or send the picture again after it");
    vp_propose(context,
               vp_command_edit(context->first_lit_pixels, 0, vp_call_for(&shown->chip, reg)));
}

static bool is_displaced(extent e, extent visible)
{
    return e.last >= 0 && ((e.first < visible.first && e.last < visible.last) ||
                           (e.first > visible.first && e.last > visible.last));
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    if (!context->has_lit_pixels)
        return;
    int bytes = vp_ram_bytes_per_column(context->controller);
    vp_rect glass = vp_glass_addresses(context, &shown->chip);
    extent visible = {glass.x / bytes, (glass.x + glass.width - 1) / bytes};
    survey s = survey_ram(self, &shown->chip, visible);
    if (s.stale > s.fresh && (shown->setters[VP_REG_SEG_REMAP].changes_after_picture ||
                              shown->setters[VP_REG_NIBBLE_REMAP].changes_after_picture))
        report_remap(context, shown);
    /* A scroll carries pixels out of sight, and drivers park the next ones there. */
    if (shown->chip.scroll.configured || context->has_shifted ||
        glass.x + glass.width > shown->chip.columns ||
        vp_findings_get(context->findings, VP_COLUMN_OFFSET) || s.lit.last < 0 ||
        (s.lit.first >= visible.first && s.lit.last <= visible.last))
        return;
    extent e = is_displaced(s.written, visible) ? s.written : s.lit;
    bool is_certain = is_displaced(s.written, visible) ||
                      e.last - e.first == visible.last - visible.first ||
                      (is_displaced(e, visible) && s.written.first < visible.first - 2);
    vp_finding *f = vp_suspect(context, VP_COLUMN_OFFSET, 1, is_certain ? VP_ERROR : VP_WARNING,
                               context->first_lit_pixels);
    vp_set_message(f,
                   "the picture is written to columns %d-%d, and the glass shows columns %d-%d, so "
                   "part of it is cut off",
                   e.first, e.last, visible.first, visible.last);
    vp_suggest_other_glass(context,
                           s.written.last - s.written.first != visible.last - visible.first);
    vp_set_fix(f, "start each line at column %d (%02Xh), and make it %d columns wide",
               visible.first, visible.first, visible.last - visible.first + 1);
}

const vp_rule vp_columns_rule = {.size = sizeof(state), .data = on_data, .finish = on_finish};
