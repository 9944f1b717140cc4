/* The scan against the wiring of the glass. The settings are corrected one after another on a copy
 * of the chip, and each is reported if the rows were still wrong before it. */
#include "checks/rule.h"

#include <stdlib.h>

typedef struct {
    const vp_context *context;
    const vp_snapshot *shown;
    vp_chip chip; /* the copy */
    vp_setup right;
    vp_view view;
    vp_severity severity;
    const char *lines; /* what the COM pads drive on this glass */
} work;

static bool is_in_place(const work *w)
{
    return w->view.row_direction && w->view.column_direction && !w->view.dark_lines &&
           !w->view.first_row;
}

static void correct(work *w, int reg)
{
    w->chip.reg[reg] = w->right.chip.reg[reg];
    vp_view_of(w->context->panel, &w->chip, &w->view);
}

static bool differs(const work *w, int reg)
{
    return w->chip.reg[reg] != w->right.chip.reg[reg];
}

static vp_label displacement(const work *w)
{
    int rows = w->view.first_row, coms = w->chip.coms;
    bool backwards = rows <= coms / 2, lower = backwards == (w->view.row_direction >= 0);
    rows = backwards ? rows : coms - rows;
    return vp_label_of("%d %s%s too %s", rows, w->context->panel->portrait ? "column" : "row",
                       vp_plural((uint64_t)rows),
                       w->context->panel->portrait ? (lower ? "far left" : "far right")
                       : lower                     ? "high"
                                                   : "low");
}

static vp_finding *note(work *w, vp_finding_kind kind, int reg, vp_severity severity)
{
    vp_finding *f =
        vp_suspect(w->context, kind, reg, severity, vp_setting_location(w->context, w->shown, reg));
    vp_set_fix(f, "send %s", vp_call_label(vp_call_for(&w->chip, reg)).text);
    return f;
}

static void check_pins(work *w)
{
    int reg = differs(w, VP_REG_PIN_SPLIT) ? VP_REG_PIN_SPLIT : VP_REG_PIN_SWAP;
    if (!differs(w, reg) || is_in_place(w))
        return;
    const char *effect =
        !w->view.column_direction ? "the lines of the picture come out of order"
        : reg == VP_REG_PIN_SWAP  ? "the picture's rows change places"
        : w->chip.reg[reg]        ? "the picture is squashed to every other row"
                           : "the picture's rows are spread over every other line and interleaved";
    correct(w, VP_REG_PIN_SPLIT);
    correct(w, VP_REG_PIN_SWAP);
    vp_set_message(note(w, VP_COM_PINS_MISMATCH, reg, VP_ERROR),
                   "%s is not how this glass is wired, so %s", vp_setting_label(w->shown, reg).text,
                   effect);
}

static void check_multiplex(work *w)
{
    int scanned = w->context->controller->scan_steps(&w->chip),
        count = w->context->panel->com.count;
    if (!differs(w, VP_REG_MUX) || !vp_controller_setter(w->context->controller, VP_REG_MUX))
        return;
    bool in_place = is_in_place(w);
    vp_label effect = w->view.dark_lines ? vp_label_of("%d of them stay blank", w->view.dark_lines)
                      : w->view.first_row
                          ? vp_label_of("the picture sits %s", displacement(w).text)
                          : vp_label_of("the picture is right, but fainter than it could be");
    correct(w, VP_REG_MUX);
    if (in_place) /* the offset made up for it, so the two go together */
        correct(w, VP_REG_OFFSET);
    vp_finding *f = note(w, VP_MULTIPLEX_MISMATCH, VP_REG_MUX, in_place ? VP_WARNING : w->severity);
    vp_set_message(f, "%s scans %d %s, and the glass has %d, so %s",
                   vp_setting_label(w->shown, VP_REG_MUX).text, scanned, w->lines, count,
                   effect.text);
    if (f && in_place && w->shown->chip.reg[VP_REG_OFFSET] != w->chip.reg[VP_REG_OFFSET])
        vp_append(f->fix, sizeof f->fix, " with %s",
                  vp_call_label(vp_call_for(&w->chip, VP_REG_OFFSET)).text);
    if (in_place)
        correct(w, VP_REG_START_LINE);
}

static void check_offset(work *w, int reg)
{
    if (is_in_place(w) || !differs(w, reg))
        return;
    vp_label moved = displacement(w),
             blank = vp_label_of(w->view.dark_lines ? ", and %d %s stay blank" : "",
                                 w->view.dark_lines, w->lines);
    correct(w, reg);
    vp_set_message(note(w, VP_ROW_OFFSET, reg, w->severity), "with %s the picture sits %s%s",
                   vp_setting_label(w->shown, reg).text, moved.text, blank.text);
}

static void check_offsets(work *w)
{
    check_offset(w, VP_REG_OFFSET);
    check_offset(w, VP_REG_START_LINE);
}

/* Scanning spare rows is harmless in one direction, and then it is not what moved the picture. */
static bool offsets_suffice(work *w)
{
    uint8_t offset = w->chip.reg[VP_REG_OFFSET], start_line = w->chip.reg[VP_REG_START_LINE];
    correct(w, VP_REG_OFFSET);
    correct(w, VP_REG_START_LINE);
    bool suffice = is_in_place(w);
    w->chip.reg[VP_REG_OFFSET] = offset;
    w->chip.reg[VP_REG_START_LINE] = start_line;
    vp_view_of(w->context->panel, &w->chip, &w->view);
    return suffice;
}

static void check_mirror(work *w)
{
    if (w->view.row_direction * w->view.column_direction >= 0)
        return;
    /* The axis that runs against the upright module is the one to turn. */
    int reg = w->view.column_direction < 0 ? VP_REG_SEG_REMAP : VP_REG_COM_REMAP;
    int other = reg == VP_REG_SEG_REMAP ? VP_REG_COM_REMAP : VP_REG_SEG_REMAP;
    vp_finding *f =
        vp_suspect(w->context, VP_MIRRORED, 0, VP_ERROR,
                   vp_setting_location(w->context, w->shown,
                                       w->shown->setters[reg].sent.call.count ? reg : other));
    vp_set_message(f, "%s with %s reverses one axis only, so the picture is mirrored %s",
                   vp_setting_label(w->shown, reg).text, vp_setting_label(w->shown, other).text,
                   (reg == VP_REG_SEG_REMAP) != w->context->panel->portrait ? "left to right"
                                                                            : "top to bottom");
    vp_call turned = vp_call_setting(&w->chip, other, !w->chip.reg[other]);
    w->chip.reg[reg] ^= 1;
    w->chip.reg[VP_REG_NIBBLE_REMAP] ^=
        reg == VP_REG_SEG_REMAP && vp_pixels_per_column(w->context->controller) > 1;
    vp_set_fix(f, "send %s for an upright picture, or %s to turn it by 180 degrees",
               vp_call_label(vp_call_for(&w->chip, reg)).text, vp_call_label(turned).text);
}

static bool row_has(const vp_chip *chip, int row, bool noise)
{
    uint8_t levels[VP_MAX_SEGS], written[VP_MAX_SEGS];
    bool any = false, any_written = false;
    vp_ram_row_levels(chip, chip->ram.cells, row, levels);
    vp_ram_row_levels(chip, chip->ram.written, row, written);
    for (int seg = 0; seg < chip->segs; seg++) {
        any |= levels[seg] & written[seg];
        any_written |= written[seg];
    }
    return noise ? !any_written : any;
}

/* Some drivers draw at an offset of their own, into just those rows that the glass shows. */
static bool picture_is_whole(const work *w)
{
    bool shown[VP_MAX_COMS] = {0};
    if (w->view.dark_lines || !w->view.row_direction ||
        w->context->panel->com.count + w->view.first_row > w->chip.coms)
        return false;
    for (int line = 0; line < w->context->panel->com.count; line++)
        shown[w->view.row[line]] = true;
    for (int row = 0; row < w->chip.coms; row++)
        if (row_has(&w->chip, row, shown[row]))
            return false;
    return true;
}

/* Scrolling and zoom move the rows on purpose. */
static void leave_out_effects(work *w)
{
    enum { ANIMATED = 3 };
    const vp_setter *setters = w->shown->setters;
    w->chip.scroll.row_position = w->chip.reg[VP_REG_ZOOM] = w->chip.reg[VP_REG_FIXED_ROWS] = 0;
    w->chip.reg[VP_REG_SCROLL_ROWS] = w->right.chip.reg[VP_REG_SCROLL_ROWS];
    if (setters[VP_REG_START_LINE].changes_after_picture || w->shown->chip.reg[VP_REG_ZOOM])
        correct(w, VP_REG_START_LINE);
    if (setters[VP_REG_OFFSET].changes_after_picture >= ANIMATED)
        correct(w, VP_REG_OFFSET);
    if (setters[VP_REG_MUX].changes_after_picture >= ANIMATED)
        correct(w, VP_REG_MUX);
    vp_view_of(w->context->panel, &w->chip, &w->view);
}

static void on_finish(void *self, const vp_context *context, const vp_snapshot *shown)
{
    /* With no init at all, there is no setting to blame. */
    if (!shown->chip.reg[VP_REG_ON] && !shown->setters[VP_REG_ON].sent.call.count &&
        !shown->setters[VP_REG_MUX].sent.call.count)
        return;
    work *w = vp_alloc(sizeof *w);
    w->context = context;
    w->shown = shown;
    w->chip = shown->chip;
    w->lines = context->panel->portrait ? "columns" : "rows";
    bool known = vp_panel_setup(context->panel, false, &w->right);
    if (known && differs(w, VP_REG_COM_REMAP))
        known = vp_panel_setup(context->panel, true, &w->right);
    if (known) {
        leave_out_effects(w);
        w->severity = is_in_place(w) || picture_is_whole(w) ? VP_WARNING : VP_ERROR;
        check_pins(w);
        if (offsets_suffice(w))
            check_offsets(w);
        check_multiplex(w);
        check_offsets(w);
        check_mirror(w);
    }
    free(w);
}

const vp_rule vp_rows_rule = {.finish = on_finish};
