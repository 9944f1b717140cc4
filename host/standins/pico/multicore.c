/* The second core, which is one more thread, and the FIFOs between the cores. */
#include "pico_internal.h"

#include <pico/multicore.h>
#include <pico/util/queue.h>
#include <stdlib.h>

enum { FIFO_DEPTH = 8 };

static uint32_t words[VPS_CORES][FIFO_DEPTH];
static queue_t inboxes[] = {{(uint8_t *)words[0], sizeof(uint32_t), FIFO_DEPTH},
                            {(uint8_t *)words[1], sizeof(uint32_t), FIFO_DEPTH}};
static vps_thread *second_core;
static void (*second_entry)(void);
static int interrupted_core = -1;

/* Handlers run on either thread here, but the FIFO's own belongs to the receiver. */
uint get_core_num(void)
{
    return (uint)(interrupted_core >= 0 ? interrupted_core : vps_core());
}

static void run_second_core(void *unused)
{
    second_entry();
}

/* On the board, core 1 goes on when main has returned. */
static void outlive_main(int status, void *unused)
{
    if (!status && second_core && !vps_has_ended())
        vps_wait_until(VPS_FOREVER);
}

void multicore_launch_core1(void (*entry)(void))
{
    vps_poll();
    if (second_core)
        vps_fault("multicore_launch_core1 is called while core 1 runs, which hangs the board; call "
                  "multicore_reset_core1 first");
    if (!second_entry)
        on_exit(outlive_main, NULL);
    second_entry = entry;
    inboxes[0].level = inboxes[1].level = 0;
    vps_run_on_second_core(second_core = vps_thread_new(run_second_core, NULL, 0));
}

void multicore_reset_core1(void)
{
    vps_poll();
    if (!second_core || vps_core() != 0)
        return;
    vps_run_on_second_core(NULL);
    vps_thread_free(second_core);
    second_core = NULL;
}

bool multicore_fifo_rvalid(void)
{
    return !queue_is_empty(&inboxes[get_core_num()]);
}

bool multicore_fifo_wready(void)
{
    return !queue_is_full(&inboxes[!get_core_num()]);
}

static void serve(uint number)
{
    interrupted_core = (int)number - SIO_IRQ_PROC0;
    if (inboxes[interrupted_core].level)
        vps_irq_call_handlers(number);
    if (inboxes[interrupted_core].level)
        vps_irq_raise(number, serve);
    interrupted_core = -1;
}

bool multicore_fifo_push_timeout_us(uint32_t word, uint64_t microseconds)
{
    uint receiver = !get_core_num();
    bool pushed = vps_queue_add(&inboxes[receiver], &word, microseconds);
    vps_irq_raise(SIO_IRQ_PROC0 + receiver, serve);
    return pushed;
}

bool multicore_fifo_pop_timeout_us(uint64_t microseconds, uint32_t *word)
{
    return vps_queue_remove(&inboxes[get_core_num()], word, microseconds, true);
}

uint32_t multicore_fifo_pop_blocking(void)
{
    uint32_t word = 0;
    multicore_fifo_pop_timeout_us(UINT64_MAX, &word);
    return word;
}

void multicore_fifo_drain(void)
{
    while (multicore_fifo_pop_timeout_us(0, NULL))
        continue;
}
