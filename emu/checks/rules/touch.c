/* The boot of a touch unit, and its reports. None of it changes the picture, so none of it is an
 * error. */
#include "bus/script.h"
#include "checks/rule.h"

#include <string.h>

/* The datasheet asks for 200 us, and one vendor's driver works with this. */
#define LEAST_PAUSE (80 * VP_US)
enum { REPORT_MODE = 0x50 };

typedef struct {
    vp_time last_write;
    bool was_running;
} state;

static void report_boot(const vp_context *context, int key, const char *fault, const char *fix)
{
    vp_finding *f = vp_suspect(context, VP_TOUCH_BOOT, key, VP_WARNING, vp_here(context));
    vp_set_message(f, "%s", fault);
    vp_set_fix(f, "%s", fix);
}

static void check_unanswered(const vp_context *context)
{
    const vp_chip *chip = &context->board->chip;
    bool alternative = chip->reg[VP_REG_TOUCH_ADDRESS];
    if (!context->event->count || context->board->in_reset)
        return;
    if (vp_touch_port_of(context->event->address, alternative))
        report_boot(context, 0, "touch traffic arrives while TRES is low, so nobody answers",
                    "drive TRES high, and wait 20 ms");
    else if (vp_touch_port_of(context->event->address, !alternative) && !chip->touch.running)
        report_boot(
            context, 1,
            alternative
                ? "touch traffic goes to 53 or 57, but 35 0B has moved the touch side to 5B and 5F"
                : "touch traffic goes to 5B or 5F, but the touch side is at 53 and 57",
            alternative ? "send 35 0A in the display's init, or use 5B and 5F"
                        : "send 35 0B in the display's init first, or use 53 and 57");
}

static void check_write(const vp_context *context)
{
    const vp_event *event = context->event;
    const vp_touch *touch = &context->board->chip.touch;
    if (event->continues || event->count < 2)
        return;
    const uint8_t *bytes = event->bytes;
    int reg = bytes[0] | bytes[1] << 8, offset = bytes[0] << 8 | bytes[1];
    if (vp_touch_port_of(event->address, context->board->chip.reg[VP_REG_TOUCH_ADDRESS]) ==
        VP_TOUCH_MAIN) {
        if (!touch->running && (event->count > 2 || reg == VP_TOUCH_REPORT) && reg >= VP_BANK_COUNT)
            report_boot(context, 2,
                        "a touch register is used before the touch CPU has been started, and only "
                        "the loader is listening",
                        "upload PM, DM and TM, then write 03 00 and 00 00 to loader offset 00 80");
        if (reg == REPORT_MODE && event->count > 2 && bytes[2]) {
            vp_finding *f = vp_suspect(context, VP_NOT_MODELLED, 1, VP_NOTE, vp_here(context));
            vp_set_message(
                f,
                "touch report mode %d is not described anywhere, and is not modelled; the "
                "reports stay gestures",
                bytes[2]);
            vp_set_fix(f, "nothing in the driver");
        }
    } else if (touch->bank != VP_BANK_CONTROL &&
               offset + (int)event->count - 2 > vp_touch_bank_size(touch->bank)) {
        report_boot(
            context, 3, "this block of the upload lies beyond the end of its bank, and is lost",
            "send the block's offset high byte first: block n of 512 bytes starts with 2n, 00");
    }
}

static void on_before(void *self, const vp_context *context)
{
    state *s = self;
    const vp_event *event = context->event;
    if (!context->controller->has_touch || !vp_event_is_i2c(event))
        return;
    if (vp_board_target(context->board, event) != VP_TO_TOUCH) {
        check_unanswered(context);
    } else if (event->kind == VP_EVENT_I2C_WRITE) {
        check_write(context);
        s->last_write = event->end;
    } else if (!event->continues && s->last_write && event->time - s->last_write < LEAST_PAUSE) {
        /* No time at all may just mean that the source does not tell. */
        vp_time pause = event->time - s->last_write;
        vp_finding *f = vp_suspect(context, VP_TOUCH_READ_PAUSE, 0, pause ? VP_WARNING : VP_NOTE,
                                   vp_here(context));
        vp_set_message(
            f,
            "this read comes %s after its address was written; the model answers, and a real "
            "chip sends corrupt data",
            vp_time_label(pause).text);
        vp_set_fix(f, "end the write with a STOP, and wait 200 us before the read");
    }
}

static void check_gesture(const vp_context *context, vp_touch_fate fate)
{
    static const char *const reasons[] = {
        [VP_TOUCH_NOT_RUNNING] = "the touch CPU is not running",
        [VP_TOUCH_FILTERED] = "it is disabled in register 005D, or is not sensed in low-power mode",
        [VP_TOUCH_FULL] = "the driver has not collected the earlier reports"};
    if (fate == VP_TOUCH_QUEUED)
        return;
    vp_finding *f = vp_suspect(context, VP_TOUCH_LOST, (int)fate,
                               fate == VP_TOUCH_FILTERED ? VP_NOTE : VP_WARNING, vp_here(context));
    vp_set_message(f, "the gesture '%s' is never reported: %s",
                   vp_gesture_label(context->event->gesture).text, reasons[fate]);
    vp_set_fix(f, fate == VP_TOUCH_NOT_RUNNING
                      ? "boot the touch side after every reset, and touch only then"
                  : fate == VP_TOUCH_FULL
                      ? "read registers 0AF0 and 0AF1 at every falling edge of IRQ"
                      : "enable it, or wake the panel with AF first");
}

static void on_after(void *self, const vp_context *context, const vp_answer *answer)
{
    state *s = self;
    const vp_event *event = context->event;
    const vp_touch *touch = &context->board->chip.touch;
    if (!context->controller->has_touch)
        return;
    if (event->kind == VP_EVENT_TOUCH)
        check_gesture(context, answer->fate);
    for (vp_bank bank = VP_BANK_PM; touch->running && !s->was_running && bank < VP_BANK_COUNT;
         bank++)
        if (!touch->uploaded[bank])
            report_boot(
                context, 4,
                vp_label_of(
                    "the touch CPU is started with nothing in bank %s; a real one would not run",
                    vp_touch_bank_name(bank))
                    .text,
                "upload PM, DM and TM after every reset, before the start");
    s->was_running = touch->running;
    bool reads_checksum = answer->target == VP_TO_TOUCH && event->kind == VP_EVENT_I2C_READ &&
                          touch->port == VP_TOUCH_LOADER && touch->bank == VP_BANK_CONTROL;
    if (reads_checksum && event->bytes && answer->bytes &&
        memcmp(event->bytes, answer->bytes, event->count) != 0) {
        vp_finding *f = vp_suspect(context, VP_TOUCH_CHECKSUM, 0, VP_WARNING, vp_here(context));
        vp_set_message(
            f,
            "the upload sums to %s, where %s is listed, so it is not the firmware that was meant",
            vp_hex(answer->bytes, event->count).text, vp_hex(event->bytes, event->count).text);
        vp_set_fix(
            f, "check the blocks' offsets and lengths, and the length that the checksum covers");
    }
}

const vp_rule vp_touch_rule = {.size = sizeof(state), .before = on_before, .after = on_after};
