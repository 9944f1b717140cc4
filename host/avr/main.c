/* vpanel-avr FIRMWARE MCU HERTZ runs firmware in libsimavr, as a client of VPANEL_SOCKET. */
#include "base/text.h"
#include "base/units.h"
#include "panel.h"
#include "peripherals.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SUCCESS = 0, BAD_INPUT = 2, CRASHED = 3 };
enum { BATCH_CYCLES = 1000, ASLEEP_CYCLES = 1000 };

static avr_t *mcu;

#ifdef __SANITIZE_ADDRESS__
/* libsimavr leaks small blocks during a run. */
__attribute__((visibility("default"))) const char *__lsan_default_suppressions(void)
{
    return "leak:libsimavr";
}
#endif

static int fail_with(int status, const char *message)
{
    const char *path = getenv("VPANEL_FAILURE_FILE");
    FILE *file = path ? fopen(path, "w") : NULL;
    fprintf(file ? file : stderr, "%s\n", message);
    if (file)
        fclose(file);
    return status;
}

static int fail(const char *message)
{
    return fail_with(BAD_INPUT, message);
}

/* libsimavr prints notes of its own on standard output, which is the firmware's. */
static int take_standard_output(void)
{
    int kept = dup(STDOUT_FILENO), nothing = open("/dev/null", O_WRONLY);
    dup2(nothing, STDOUT_FILENO);
    close(nothing);
    return kept;
}

static void refuse_pin(const char *name)
{
    if (!panel.error[0])
        snprintf(panel.error, sizeof panel.error,
                 "the %s has no pin %s; name one by its port, as PB1, or by its Arduino number",
                 mcu->mmcu, vp_quote(name).text);
}

static void take_notice(void *context, const char *line)
{
    char first[32], second[32];
    if (sscanf(line, "gpio %31s %31s", first, second) == 2) {
        if (!pins_drive(first, second[0]))
            refuse_pin(first);
    } else if (sscanf(line, "wire %31s %31s", first, second) == 2) {
        if (!pins_wire(second, first))
            refuse_pin(second);
    } else if (strncmp(line, "serial ", 7) == 0) {
        static uint8_t bytes[VPANEL_CLIENT_BUFFER / 3];
        uart_receive(bytes, vpanel_bytes_of(line, bytes, sizeof bytes));
    }
}

static bool connect_panel(void)
{
    if (!panel_connect(mcu))
        return false;
    panel.notice = take_notice;
    arduino_send_aliases(mcu);
    vpanel_ask(&panel, "wires");
    return !panel.error[0];
}

static int run(const char *path)
{
    for (;;) {
        uart_flush();
        bool goes_on = panel_check_in();
        if (mcu->state == cpu_Crashed) {
            vp_time time = (vp_time)((double)mcu->cycle * VP_SECOND / mcu->frequency);
            vp_error crash;
            vp_set_error(&crash,
                         "%s crashed on the %s after %s: %s; check --mcu, pointers and the "
                         "stack's size",
                         path, mcu->mmcu, vp_time_label(time).text, mcu_crash_cause());
            return fail_with(CRASHED, crash.message);
        }
        if (!goes_on || mcu_has_halted(mcu))
            return panel.error[0] ? fail(panel.error) : SUCCESS;
        /* Instructions then run back to back up to the next timer or interrupt. */
        mcu->run_cycle_limit = BATCH_CYCLES;
        while (!panel_is_due && mcu->state != cpu_Crashed) {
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
    static firmware image;
    vp_error error;
    double hertz;
    if (count != 4)
        return fail("start this program with `vpanel avr FIRMWARE`");
    if (!vp_parse_hertz(words[3], &hertz) || hertz < 1000 || hertz > 1e9)
        return fail("--clock takes 1kHz to 1000MHz, such as 16MHz");
    int terminal = take_standard_output();
    if (!firmware_read(&image, words[1], &error) ||
        !(mcu = mcu_make(&image, words[1], words[2], (uint32_t)hertz, &error)))
        return fail(error.message);
    pins_attach(mcu);
    spi_attach(mcu);
    twi_attach(mcu);
    uart_attach(mcu, terminal);
    return connect_panel() ? run(words[1]) : fail(panel.error);
}
