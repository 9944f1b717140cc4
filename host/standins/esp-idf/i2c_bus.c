/* What both I2C drivers do on the wires. */
#include "esp_internal.h"

enum { DRIVER_CYCLES = 3000 };

void vps_i2c_use_driver(bool is_newer)
{
    static bool used[2];
    used[is_newer] = true;
    if (used[!is_newer])
        vps_fault("the program uses both driver/i2c.h and driver/i2c_master.h, and ESP-IDF aborts "
                  "at start-up for that; use one of them");
}

vps_outcome vps_i2c_run(const vps_i2c_exchange *exchange, vps_time deadline)
{
    vps_spend(DRIVER_CYCLES);
    vps_outcome outcome = VPS_DONE;
    if (exchange->writes) {
        vps_transfer transfer = {.i2c = true,
                                 .hertz = exchange->hertz,
                                 .bytes = exchange->out,
                                 .count = exchange->out_count,
                                 .address = exchange->address};
        double fitting = (double)(deadline - vps_now()) * exchange->hertz / 9e9 - 1;
        bool is_cut = fitting < (double)transfer.count;
        if (is_cut)
            transfer.count = fitting > 0 ? (size_t)fitting : 0;
        vps_time end;
        outcome = vps_shift_out(&transfer, &end);
        vps_task_sleep_until(end);
        if (is_cut && outcome == VPS_DONE) {
            vps_finding(
                VPS_MISUSE,
                "give the call a longer time-out, and mind that a tick is 10 ms unless sdkconfig "
                "changes it",
                "an I2C write of %zu bytes at %u Hz runs into its time-out after %zu of them",
                exchange->out_count, (unsigned)exchange->hertz, transfer.count);
            outcome = VPS_TIMED_OUT;
        }
    }
    if (exchange->in && outcome == VPS_DONE)
        outcome =
            vps_i2c_read(exchange->hertz, exchange->address, exchange->in, exchange->in_count);
    return outcome;
}
