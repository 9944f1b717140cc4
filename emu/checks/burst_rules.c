#include "checks/burst_rules.h"

/* A warning, which becomes an error if the burst's data is still there at the end. Misplaced zeros
 * are a note, unless they were meant to clear RAM that shows as noise in the end. */
vp_finding *vp_blame_burst(const vp_burst_case *t, vp_finding_kind kind, vp_spot spot)
{
    const vp_controller *controller = t->checks->controller;
    for (vp_stamp *stamp = t->checks->stamps;
         t->burst->has_ink && stamp < t->checks->stamps + controller->columns * controller->lines;
         stamp++)
        if (stamp->burst == t->burst->number)
            stamp->blame = (uint8_t)(kind + 1);
    return vp_note(t->checks->findings, kind, 0, t->burst->has_ink ? VP_WARNING : VP_NOTE, spot);
}

int vp_first_shown_column(const vp_burst_case *t)
{
    const vp_axis *seg = &t->checks->panel->seg;
    int first = VP_MIN(vp_address_on_pad(t->chip, seg->pad[0]),
                       vp_address_on_pad(t->chip, seg->pad[seg->count - 1]));
    return first / vp_pixels_per_column(t->checks->controller) * t->bytes_per_column;
}

void vp_judge_burst(vp_checks *checks, const vp_chip *chip, bool is_cut)
{
    static bool (*const rules[])(const vp_burst_case *) = {
        vp_window_is_bad,        vp_pointer_is_bad,  vp_writes_are_truncated,
        vp_mode_is_wrong,        vp_window_is_stale, vp_burst_is_displaced,
        vp_column_is_incomplete, vp_line_is_overrun, vp_length_is_wrong};
    const vp_controller *controller = checks->controller;
    const vp_burst *burst = &checks->bursts.now;
    vp_burst_case t = {checks,
                       chip,
                       burst,
                       is_cut,
                       (size_t)burst->window.width * (size_t)burst->window.height,
                       .glass_lines =
                           (checks->panel->com.count - 1) / vp_rows_per_line(controller) + 1,
                       .bytes_per_column = vp_ram_bytes_per_column(controller),
                       .line_name = vp_ram_line_name(controller)};
    t.line_bytes = (size_t)VP_MAX(
        checks->panel->seg.count * t.bytes_per_column / vp_pixels_per_column(controller), 1);
    t.glass_bytes = t.line_bytes * (size_t)t.glass_lines;
    for (size_t i = 0; i < VP_COUNT(rules) && !rules[i](&t);)
        i++;
}
