#include "checks/rule.h"

vp_finding *vp_suspect_burst(const vp_burst_case *t, vp_finding_kind kind, vp_location location)
{
    int cells = t->context->controller->columns * t->context->controller->lines;
    for (int cell = 0; t->burst->has_lit_pixels && cell < cells; cell++)
        if (t->stamps[cell].burst == t->burst->number)
            t->stamps[cell].blame = (uint8_t)(kind + 1);
    return vp_suspect(t->context, kind, 0, t->burst->has_lit_pixels ? VP_WARNING : VP_NOTE,
                      location);
}

int vp_first_shown_column(const vp_burst_case *t)
{
    const vp_axis *seg = &t->context->panel->seg;
    int first = VP_MIN(vp_address_on_pad(t->chip, seg->pad[0]),
                       vp_address_on_pad(t->chip, seg->pad[seg->count - 1]));
    return first / vp_pixels_per_column(t->context->controller) * t->bytes_per_column;
}
