/* Connects the program to vpanel before main, and synchronises with it at exit. */
#include "core_internal.h"

#include <stdlib.h>

static void finish(void)
{
    vps_mask_interrupts(true); /* no other task may run from here on */
    vps_catch_up();
    vps_begin_line("sync\n");
    vps_next_line();
}

void vps_start(void (*set_up)(void))
{
    static const vps_link_listener inputs = {vps_pin_from_outside, vps_pin_wired,
                                             vps_serial_receive};
    vps_socket_open();
    vps_serial_start();
    vps_link_open(&inputs);
    set_up();
    vps_link_read_wiring();
    vps_pins_start();
    atexit(finish);
    vps_watchdog_start();
}
