/* vpanel-avr FIRMWARE MCU HERTZ runs firmware in libsimavr, as a client of VPANEL_SOCKET. MCU may
 * be "auto", and HERTZ 0. */
#include "base/units.h"
#include "callers.h"
#include "peripherals.h"
#include "runner/link.h"
#include "runner/system.h"
#include "timing.h"

#include <stdlib.h>

enum { BATCH_CYCLES = 1000, ASLEEP_CYCLES = 1000, DEFAULT_HERTZ = 16000000 };

static firmware image;
static avr_t *mcu;
static bool must_check_in;

#ifdef __SANITIZE_ADDRESS__
/* libsimavr leaks small blocks during a run. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void)
{
    return "leak:libsimavr";
}
#endif

static int fail(const char *message)
{
    return system_fail(RUN_BAD_INPUT, message);
}

static vp_time now(void)
{
    return time_of(mcu, mcu->cycle);
}

static cycles mark_due(avr_t *avr, cycles when, void *unused)
{
    must_check_in = true;
    return 0;
}

static void check_in_at(vp_time time)
{
    cycles cycle = cycles_in(mcu, time);
    avr_cycle_timer_register(mcu, cycle > mcu->cycle ? cycle - mcu->cycle : 1, mark_due, NULL);
}

static void after_reset(avr_io_t *hook)
{
    must_check_in = true;
}

static site_id site(void)
{
    return callers_site(mcu, &image.file);
}

static bool connect_panel(const char *path)
{
    static avr_io_t hook;
    static link_mcu self = {NULL,       "by its port, as PB1, or by its Arduino number",
                            now,        check_in_at,
                            pins_drive, pins_wire,
                            uart_feed,  site};
    self.name = mcu->mmcu;
    if (!link_connect(&self, image.file.function_count ? path : NULL))
        return false;
    mcu_on_reset(mcu, &hook, after_reset);
    arduino_send_aliases(mcu);
    return link_ask_wiring();
}

static int run(const char *path)
{
    for (;;) {
        bool goes_on = link_check_in();
        must_check_in = false;
        if (mcu->state == cpu_Crashed) {
            vp_error crash;
            vp_set_error(&crash,
                         "%s crashed on the %s after %s: %s; check --mcu, pointers and the "
                         "stack's size",
                         path, mcu->mmcu, vp_time_label(now()).text, mcu_crash_cause());
            return system_fail(RUN_CRASHED, crash.message);
        }
        if (!goes_on || mcu_has_halted(mcu))
            return panel.error[0] ? fail(panel.error) : RUN_FINE;
        /* Instructions then run back to back up to the next timer or interrupt. */
        mcu->run_cycle_limit = BATCH_CYCLES;
        while (!must_check_in && mcu->state != cpu_Crashed) {
            mcu->run(mcu);
            if (mcu->state != cpu_Done)
                continue;
            if (mcu_has_halted(mcu))
                break;
            mcu->cycle += ASLEEP_CYCLES; /* until the watchdog resets it */
        }
    }
}

int main(int count, char **words)
{
    vp_input input;
    vp_error error;
    if (count != 4)
        return fail("start this program with `vpanel firmware IMAGE`");
    uint32_t hertz = (uint32_t)strtoul(words[3], NULL, 10);
    system_open_serial();
    system_catch_crashes("simavr");
    if (!vp_input_open(&input, words[1], &error))
        return fail(error.message);
    bool is_read = firmware_read(&image, &input, &error);
    vp_input_close(&input);
    if (!is_read ||
        !(mcu = mcu_make(&image, words[1], words[2], hertz ? hertz : DEFAULT_HERTZ, &error)))
        return fail(error.message);
    pins_attach(mcu);
    spi_attach(mcu);
    twi_attach(mcu);
    usb_attach(mcu);
    uart_attach(mcu);
    return connect_panel(words[1]) ? run(words[1]) : fail(panel.error);
}
