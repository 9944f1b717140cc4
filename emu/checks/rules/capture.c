/* Faults of the capture, not of the driver. */
#include "checks/rule.h"

/* The clock is about half the sample rate, and eight samples a period are safe. */
enum { SAFE_FACTOR = 4 };

static void on_before(void *self, const vp_context *context)
{
    const vp_event *flaw = context->event;
    if (flaw->kind != VP_EVENT_FLAW)
        return;
    vp_location location = {flaw->time, flaw->origin, 0, context->position};
    vp_finding *f;
    switch (flaw->flaw) {
    case VP_FLAW_UNDERSAMPLED:
        f = vp_suspect(context, VP_UNDERSAMPLED, 0, VP_ERROR, location);
        vp_set_message(
            f,
            "the capture is sampled at %s, only about twice its bus clock: pulses are lost, "
            "%zu words are broken, and neither the bytes nor the picture can be trusted",
            vp_hertz_label(flaw->hertz).text, flaw->count);
        vp_set_fix(f, "capture again at %s or more, or slow the bus down",
                   vp_hertz_label(SAFE_FACTOR * flaw->hertz).text);
        break;
    case VP_FLAW_LOST_BITS:
        f = vp_suspect(context, VP_LOST_BITS, 0,
                       context->has_commands || context->has_data ? VP_WARNING : VP_NOTE, location);
        vp_set_message(f, "a transfer ends %zu bit%s into a word, which is dropped", flaw->count,
                       vp_plural(flaw->count));
        vp_set_fix(f, "look at the clock there: a glitch, or a chip select that rises before the "
                      "last bit, does this to the real chip too");
        break;
    case VP_FLAW_SPI_MODE:
        f = vp_suspect(context, VP_SPI_MODE, 0, VP_WARNING, location);
        vp_set_message(f,
                       "the data changes at the rising clock edge, where the %s samples it; vpanel "
                       "decodes the bytes that were meant, and a real chip may not",
                       context->controller->name);
        vp_set_fix(f, "use SPI mode 0 or 3");
        break;
    default:
        f = vp_suspect(context, VP_CAPTURE_GLITCH, (int)flaw->flaw, VP_NOTE, location);
        vp_set_message(f, flaw->flaw == VP_FLAW_HIDDEN_START
                              ? "a dip on SCL hides a START; the transfer is decoded all the same"
                              : "a wire has a pulse far shorter than the bus clock");
        vp_set_fix(
            f, "nothing in the driver; shorter leads and a nearer ground give a cleaner capture");
    }
}

const vp_rule vp_capture_rule = {.before = on_before};
