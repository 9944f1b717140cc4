/* Scrolling, and writes that race the scan. */
#include "checks/rules.h"
#include "controllers/timing.h"

#include <string.h>

static int value_named(const vp_call *call, const char *name)
{
    for (const vp_field *field = call->command->fields;
         field < call->command->fields + vp_command_field_count(call->command); field++)
        if (strcmp(field->name, name) == 0)
            return vp_field_get(field, call->bytes);
    return -1;
}

static void note_set_up(vp_checks *checks, const vp_sent *sent, int key, const char *fault,
                        const char *fix)
{
    vp_finding *f = vp_note(checks->findings, VP_SCROLL_SETUP, key, VP_WARNING, sent->spot);
    vp_word(f, "%s (%s) %s", vp_call_label(sent->call).text, sent->call.command->name, fault);
    vp_advise(f, "%s", fix);
}

static void check_set_up(vp_checks *checks, const vp_chip *chip, const vp_sent *sent)
{
    const vp_call *call = &sent->call;
    static const char *const ranges[][2] = {
        {"start page", "end page"}, {"start row", "end row"}, {"start column", "end column"}};
    for (size_t i = 0; i < VP_COUNT(ranges); i++)
        if (value_named(call, ranges[i][0]) > value_named(call, ranges[i][1]))
            note_set_up(checks, sent, 0, "has an area that ends before it starts, so nothing moves",
                        "give the lower address first");
    if (call->count == 1 && (call->bytes[0] & 1) && !chip->scroll.configured && !checks->after_init)
        note_set_up(checks, sent, 1, "starts a scroll that was never set up, so nothing moves",
                    "send a scroll set-up (26 or 27) first");
    if (call->count > 3 && chip->scroll.running)
        note_set_up(checks, sent, 2,
                    "comes while a scroll is running, which may corrupt RAM on a real chip",
                    "stop the scroll with 2E first");
    if (value_named(call, "fixed rows") + value_named(call, "scrolling rows") > chip->coms)
        note_set_up(checks, sent, 3, "asks for more rows than the chip has",
                    "keep the sum of fixed and scrolling rows within the multiplex");
}

static void check_shift(vp_checks *checks, const vp_chip *chip, const vp_sent *sent)
{
    vp_time gap = chip->now - checks->motion.last_shift, period = vp_chip_frame_period(chip);
    /* The SSD7317's vendor gets by with one and a half frames. */
    if (checks->motion.last_shift && gap < 2 * period) {
        vp_finding *f = vp_note(checks->findings, VP_SCROLL_TOO_SOON, 0,
                                gap < period ? VP_WARNING : VP_NOTE, sent->spot);
        vp_word(f,
                "this content scroll comes %s after the last; the model applies both, and a real "
                "chip needs two frames for each",
                vp_time_label(gap).text);
        vp_advise(f, "wait %s between them", vp_time_label(2 * period).text);
    }
    checks->motion.last_shift = chip->now;
}

void vp_motion_command(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    if (!call->command ||
        (call->command->topic != VP_TOPIC_SCROLL && call->command->topic != VP_TOPIC_SHIFT))
        return;
    vp_sent sent = vp_sent_of(moment, call);
    check_set_up(checks, &moment->board->chip, &sent);
    if (call->command->topic == VP_TOPIC_SHIFT)
        check_shift(checks, &moment->board->chip, &sent);
}

static bool changes_ram(const vp_moment *moment, const vp_span *span)
{
    const vp_chip *chip = &moment->board->chip;
    for (size_t i = 0; i < span->count; i++)
        if (chip->ram.cells[vp_span_cell(chip, span, i)] != moment->event->bytes[moment->at + i])
            return true;
    return false;
}

static void check_tearing(vp_checks *checks, const vp_moment *moment, const vp_span *span)
{
    const vp_chip *chip = &moment->board->chip;
    if (checks->motion.torn || span->lost || span->refused || vp_chip_fr(chip) ||
        vp_chip_darkness(chip) != VP_SHOWING || !changes_ram(moment, span))
        return;
    checks->motion.torn = true;
    /* Unless the source follows FR, its phase is only the model's guess. */
    bool is_known = moment->board->fr_is_known;
    vp_finding *f = vp_note(checks->findings, VP_TEARING, 0, is_known ? VP_WARNING : VP_NOTE,
                            vp_spot_of(moment));
    if (!f)
        return;
    vp_word(f,
            "this update changes RAM while FR is low, %d lines into the scan%s, so it tears: for "
            "one frame the glass shows part old picture and part new",
            vp_chip_steps_scanned(chip, chip->now), is_known ? "" : " by the model's phase");
    vp_advise(f,
              "start at the rising edge of FR, and finish within its %s; --scanned shows the tear",
              vp_time_label(chip->timing.blank).text);
}

void vp_motion_data(vp_checks *checks, const vp_moment *moment, const vp_span *span)
{
    if (checks->controller->has_fr)
        check_tearing(checks, moment, span);
    if (!moment->board->chip.scroll.running || moment->at > 1)
        return;
    vp_finding *f =
        vp_note(checks->findings, VP_WRITE_WHILE_SCROLLING, 0, VP_WARNING, vp_spot_of(moment));
    vp_word(f, "pixels are written while a scroll is running; the model stores them, and on a real "
               "chip this may corrupt RAM");
    vp_advise(f, "stop the scroll with 2E, write, and start it again with 2F");
}
