/* Writes that change RAM while it is being scanned. */
#include "checks/rule.h"
#include "controllers/timing.h"

typedef struct {
    uint64_t torn_frame; /* counted from 1 */
} state;

static bool changes_ram(const vp_context *context, const vp_span *span)
{
    const vp_chip *chip = &context->board->chip;
    for (size_t i = 0; i < span->count; i++)
        if (chip->ram.cells[vp_span_cell(chip, span, i)] != context->event->bytes[context->at + i])
            return true;
    return false;
}

static void on_data(void *self, const vp_context *context, const vp_span *span)
{
    state *s = self;
    const vp_chip *chip = &context->board->chip;
    if (!context->controller->has_fr || s->torn_frame == context->frames + 1 || span->lost ||
        span->refused || vp_chip_fr(chip) || vp_chip_darkness(chip) != VP_SHOWING ||
        !changes_ram(context, span))
        return;
    s->torn_frame = context->frames + 1;
    /* Unless the source follows FR, its phase is only the model's guess. */
    bool is_known = context->board->fr_is_known;
    vp_finding *f =
        vp_suspect(context, VP_TEARING, 0, is_known ? VP_WARNING : VP_NOTE, vp_here(context));
    if (!f)
        return;
    vp_set_message(
        f,
        "this update changes RAM while FR is low, %d lines into the scan%s, so it tears: for "
        "one frame the glass shows part old picture and part new",
        vp_chip_steps_scanned(chip, chip->now), is_known ? "" : " by the model's phase");
    vp_set_fix(f,
               "start at the rising edge of FR, and finish within its %s; --scanned shows the tear",
               vp_time_label(chip->timing.blank).text);
}

const vp_rule vp_tearing_rule = {.size = sizeof(state), .data = on_data};
