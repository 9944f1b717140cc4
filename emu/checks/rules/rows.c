/* The scan against the wiring of the glass. The settings are corrected one after another on a copy
 * of the chip, and each is reported if the rows were still wrong before it. */
#include "checks/rule.h"

#include <stdlib.h>

typedef struct {
    int first_column;            /* of the last whole line */
    int last_line, rises, falls; /* from one page with pixels to the next */
} state;

typedef struct {
    const vp_context *context;
    const vp_shown_state *shown;
    vp_chip chip; /* the copy */
    const vp_chip *right;
    vp_view view;
    vp_severity severity;
    bool follows_offset;
    bool maps_rows; /* in software */

    const char *lines; /* what the COM pads drive on this glass */
} work;

static bool is_in_place(const work *w)
{
    return w->view.row_direction && w->view.column_direction && !w->view.dark_lines &&
           (!w->view.first_row || w->follows_offset);
}

static void correct(work *w, int reg)
{
    w->chip.reg[reg] = w->right->reg[reg];
    vp_view_of(w->context->panel, &w->chip, &w->view);
}

static bool differs(const work *w, int reg)
{
    return w->chip.reg[reg] != w->right->reg[reg];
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

static vp_finding *suspect(work *w, vp_finding_kind kind, int reg, vp_severity severity)
{
    vp_finding *f =
        vp_suspect(w->context, kind, reg, severity, vp_setting_location(w->context, w->shown, reg));
    vp_set_fix(f, "send %s", vp_call_label(vp_call_for(&w->chip, reg)).text);
    /* LCD modules are sold with every wiring. */
    vp_suggest_other_glass(w->context,
                           kind == VP_MULTIPLEX_MISMATCH || w->context->controller->is_lcd);
    if (severity == VP_ERROR)
        vp_propose_setting(w->context, w->shown, reg, vp_call_for(&w->chip, reg));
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
    vp_set_message(suspect(w, VP_COM_PINS_MISMATCH, reg, VP_ERROR),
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
                      : !in_place
                          ? vp_label_of("the picture sits %s", displacement(w).text)
                          : vp_label_of("the picture is right, but fainter than it could be");
    correct(w, VP_REG_MUX);

    vp_finding *f =
        suspect(w, VP_MULTIPLEX_MISMATCH, VP_REG_MUX, in_place ? VP_WARNING : w->severity);
    vp_set_message(f, "%s scans %d %s, and the glass has %d, so %s",
                   vp_setting_label(w->shown, VP_REG_MUX).text, scanned, w->lines, count,
                   effect.text);
    const int partners[] = {VP_REG_OFFSET, VP_REG_START_LINE};
    for (size_t i = 0; f && in_place && i < VP_COUNT(partners); i++) { /* they made up for it */
        if (!differs(w, partners[i]))
            continue;
        correct(w, partners[i]);
        vp_append(f->fix, sizeof f->fix, " with %s",
                  vp_call_label(vp_call_for(&w->chip, partners[i])).text);
    }
}

static void check_offset(work *w, int reg)
{
    if (is_in_place(w) || !differs(w, reg))
        return;
    vp_label moved = w->view.dark_lines == w->context->panel->com.count
                         ? vp_label_of("beside the glass")
                         : displacement(w),
             blank = vp_label_of(w->view.dark_lines ? ", and %d %s stay blank" : "",
                                 w->view.dark_lines, w->lines);
    correct(w, reg);
    vp_finding *f = suspect(w, VP_ROW_OFFSET, reg, w->severity);
    vp_set_message(f, "%s does not fit this glass, so the picture sits %s%s",
                   vp_setting_label(w->shown, reg).text, moved.text, blank.text);
    if (f && w->severity != VP_ERROR)
        vp_replace_effect(f, "the driver seems to make up for it when it draws");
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

/* Where the scan direction alone explains the displacement, the offsets are right. */
static bool direction_suffices(work *w)
{
    vp_view view = w->view;
    w->chip.reg[VP_REG_COM_REMAP] ^= 1;
    vp_view_of(w->context->panel, &w->chip, &w->view);
    bool suffices = is_in_place(w) && w->view.row_direction == w->view.column_direction;
    w->chip.reg[VP_REG_COM_REMAP] ^= 1;
    w->view = view;
    return suffices;
}

static void check_mirror(work *w, bool blames_scan)
{
    /* Along the columns of such a chip, a driver transposes its picture, and that is a mirror too.
     */
    bool transposes =
        w->context->controller->format->columns_on_com && w->chip.reg[VP_REG_MODE] == VP_VERTICAL;
    if ((w->view.row_direction * w->view.column_direction >= 0 && !blames_scan) || transposes)
        return;
    /* The axis that runs against the upright module is the one to turn. */
    int reg = w->view.column_direction < 0 && !blames_scan ? VP_REG_SEG_REMAP : VP_REG_COM_REMAP;
    int other = reg == VP_REG_SEG_REMAP ? VP_REG_COM_REMAP : VP_REG_SEG_REMAP;
    vp_finding *f =
        vp_suspect(w->context, VP_MIRRORED, 0, w->maps_rows ? VP_NOTE : VP_ERROR,
                   vp_setting_location(w->context, w->shown,
                                       w->shown->setters[reg].sent.call.count ? reg : other));
    vp_set_message(f, "%s with %s reverses one axis only, so the picture is mirrored %s",
                   vp_setting_label(w->shown, reg).text, vp_setting_label(w->shown, other).text,
                   (reg == VP_REG_SEG_REMAP) != w->context->panel->portrait ? "left to right"
                                                                            : "top to bottom");
    vp_call turned = vp_call_setting(&w->chip, other, !w->chip.reg[other]);
    const vp_setup *upright = vp_right_init(w->context, false),
                   *reversed = vp_right_init(w->context, true);
    w->chip.reg[reg] ^= 1;
    if (reg == VP_REG_SEG_REMAP && upright && reversed)
        w->chip.reg[VP_REG_NIBBLE_REMAP] ^=
            upright->chip.reg[VP_REG_NIBBLE_REMAP] != reversed->chip.reg[VP_REG_NIBBLE_REMAP];
    vp_suggest_other_glass(w->context, w->context->controller->is_lcd);
    if (!w->maps_rows)
        vp_propose_setting(w->context, w->shown, reg, vp_call_for(&w->chip, reg));
    if (f && w->maps_rows)
        vp_replace_effect(f, "the driver sends its pages in falling order, and so it seems to "
                             "reverse the other axis itself");
    vp_set_fix(f,
               "send %s for an upright picture, or %s to turn it by 180 degrees; if the driver "
               "mirrors its picture itself, pass --expect or --disable mirrored",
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
    w->chip.reg[VP_REG_SCROLL_ROWS] = w->right->reg[VP_REG_SCROLL_ROWS];
    if (setters[VP_REG_START_LINE].changes_after_picture || w->shown->chip.reg[VP_REG_ZOOM])
        correct(w, VP_REG_START_LINE);
    if (setters[VP_REG_OFFSET].changes_after_picture >= ANIMATED)
        correct(w, VP_REG_OFFSET);
    if (setters[VP_REG_MUX].changes_after_picture >= ANIMATED)
        correct(w, VP_REG_MUX);
    vp_view_of(w->context->panel, &w->chip, &w->view);
}

static bool on_burst(void *self, const vp_burst_case *t)
{
    state *s = self;
    if (t->burst->bytes + VP_SPILL >= t->line_bytes &&
        t->burst->bytes <= t->line_bytes + VP_SPILL) {
        s->rises += t->burst->line == s->last_line + 1;
        s->falls += t->burst->line == s->last_line - 1;
        s->last_line = t->burst->line;
        s->first_column = t->burst->column;
    }
    return false;
}

static void on_finish(void *self, const vp_context *context, const vp_shown_state *shown)
{
    /* With no init at all, there is no setting to blame. */
    if (!shown->chip.reg[VP_REG_ON] && !shown->setters[VP_REG_ON].sent.call.count &&
        !shown->setters[VP_REG_MUX].sent.call.count)
        return;
    const state *s = self;
    const vp_setup *right = vp_nearest_init(context, &shown->chip);

    if (!right)
        return;
    work *w = vp_alloc(sizeof *w);
    w->context = context;
    w->shown = shown;
    w->right = &right->chip;
    w->maps_rows = s->falls > 2 * s->rises + 1;
    vp_chip_copy(&w->chip, &shown->chip);
    w->lines = context->panel->portrait ? "columns" : "rows";

    leave_out_effects(w);
    /* Where columns run along the scan, a driver can follow any offset with its first column. */
    w->follows_offset = context->controller->format->columns_on_com &&
                        s->first_column == w->view.first_row && !w->view.dark_lines;

    check_pins(w);
    bool moves_pages = w->maps_rows && !w->view.dark_lines && w->view.first_row % 8 == 0;
    w->severity = is_in_place(w)        ? VP_ERROR
                  : moves_pages         ? VP_NOTE
                  : picture_is_whole(w) ? VP_WARNING
                                        : VP_ERROR;
    bool blames_scan = !is_in_place(w) && direction_suffices(w);
    if (!blames_scan) {
        if (offsets_suffice(w))
            check_offsets(w);
        check_multiplex(w);
        check_offsets(w);
    }
    check_mirror(w, blames_scan);
    free(w);
}

const vp_rule vp_rows_rule = {.size = sizeof(state), .burst = on_burst, .finish = on_finish};
