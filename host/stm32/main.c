/* vpanel-cortex-m IMAGE MCU HERTZ runs an image in Unicorn, as a client of VPANEL_SOCKET. MCU may
 * be "auto". HERTZ is the crystal's rate, or 0. */
#include "bus.h"
#include "callers.h"
#include "core.h"
#include "cpu.h"
#include "detect.h"
#include "gpio.h"
#include "memory.h"
#include "rcc.h"
#include "runner/link.h"
#include "runner/serial.h"
#include "runner/system.h"
#include "usart.h"
#include "waits.h"

#include <stdlib.h>

static void check_in(void *unused)
{
    bool goes_on = link_check_in();
    if (panel.error[0])
        core_end(RUN_BAD_INPUT, "%s", panel.error);
    waits_check_for_gap(!goes_on, false);
    if (!goes_on)
        core_end(RUN_FINE, "");
}

static void check_in_at(vp_time time)
{
    static timed_alarm alarm = {check_in, .ignores_clock = true};
    alarm_set(&alarm, time * NANOSECOND - timeline.now);
}

static bool start(const char *path, const char *mcu, uint32_t crystal, vp_error *error)
{
    static link_mcu self = {NULL,
                            "by its port, as PB12",
                            timeline_nanoseconds,
                            check_in_at,
                            gpio_drive,
                            gpio_wire,
                            usart_feed,
                            callers_site};
    vp_input input;
    if (!vp_input_open(&input, path, error))
        return false;
    bool is_loaded = memory_load(&input, error);
    vp_input_close(&input);
    if (!is_loaded)
        return false;
    memory.file.name = path;
    callers_open();
    rcc_set_crystal(crystal);
    const chip_family *chosen = detect_family(mcu, error);
    if (!chosen || !cpu_power_on(chosen, error))
        return false;
    self.name = chosen->name;
    return (link_connect(&self, memory.file.function_count ? path : NULL) && link_ask_wiring()) ||
           VP_FAIL(error, "%s", panel.error);
}

/* These have no effect that a picture could show. */
#define HARMLESS "FLASH|PWR|IWDG|WWDG|DAC|ITM"

static void mention_unmodelled(void)
{
    char names[200] = "";
    for (const peripheral *unit = NULL; (unit = bus_next(unit));)
        if (unit->missing_part || (unit->is_written && unit->at->name && !unit->at->model &&
                                   vp_word_index(unit->at->name, HARMLESS) < 0))
            vp_append(names, sizeof names, "%s%s%s", *names ? ", " : "", unit->at->name,
                      unit->missing_part ? unit->missing_part : "");
    if (*names)
        fprintf(stderr, "vpanel: the firmware uses parts that vpanel does not simulate: %s\n",
                names);
}

int main(int count, char **words)
{
    vp_error error;
    if (count != 4)
        return system_fail(RUN_BAD_INPUT, "start this program with `vpanel firmware IMAGE`");
    system_open_serial();
    system_catch_crashes("Unicorn");
    if (!start(words[1], words[2], (uint32_t)strtoul(words[3], NULL, 10), &error))
        return system_fail(RUN_BAD_INPUT, error.message);
    check_in(NULL);
    cpu_run();
    if (!panel.ended && !panel.error[0])
        link_check_in(); /* the traffic before a fault */
    serial_exchange();
    mention_unmodelled();
    return core.status == RUN_FINE ? RUN_FINE : system_fail(core.status, core.failure.message);
}
