/* Faults of the capture, as against those of the driver. */
#include "checks/rules.h"

/* The clock is about half the sample rate, and eight samples a period are safe. */
enum { SAFE_FACTOR = 4 };

void vp_capture_flaw(vp_checks *checks, const vp_event *flaw)
{
    vp_spot spot = {flaw->time, flaw->origin};
    vp_finding *f;
    switch (flaw->flaw) {
    case VP_FLAW_UNDERSAMPLED:
        f = vp_note(checks->findings, VP_UNDERSAMPLED, 0, VP_ERROR, spot);
        vp_word(f,
                "the capture is sampled at %s, only about twice its bus clock: pulses are lost, "
                "%zu words are broken, and neither the bytes nor the picture can be trusted",
                vp_hertz_label(flaw->hertz).text, flaw->count);
        vp_advise(f, "capture again at %s or more, or slow the bus down",
                  vp_hertz_label(SAFE_FACTOR * flaw->hertz).text);
        break;
    case VP_FLAW_LOST_BITS:
        f = vp_note(checks->findings, VP_LOST_BITS, 0,
                    checks->any_command || checks->any_data ? VP_WARNING : VP_NOTE, spot);
        vp_word(f, "a transfer ends %zu bit%s into a word, which is dropped", flaw->count,
                vp_plural(flaw->count));
        vp_advise(f, "look at the clock there: a glitch, or a chip select that rises before the "
                     "last bit, does this to the real chip too");
        break;
    case VP_FLAW_SPI_MODE:
        f = vp_note(checks->findings, VP_SPI_MODE, 0, VP_WARNING, spot);
        vp_word(f,
                "the data changes at the rising clock edge, where the %s samples it; vpanel "
                "decodes the bytes that were meant, and a real chip may not",
                checks->controller->name);
        vp_advise(f, "use SPI mode 0 or 3");
        break;
    default:
        f = vp_note(checks->findings, VP_CAPTURE_GLITCH, (int)flaw->flaw, VP_NOTE, spot);
        vp_word(f, flaw->flaw == VP_FLAW_HIDDEN_START
                       ? "a dip on SCL hides a START; the transfer is decoded all the same"
                       : "a wire has a pulse far shorter than the bus clock");
        vp_advise(
            f, "nothing in the driver; shorter leads and a nearer ground give a cleaner capture");
    }
}
