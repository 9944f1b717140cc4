/* The virtual processor: how much time the program's code takes, and when interrupts run. The
 * compiler calls the hooks at the end of this file (-fsanitize-coverage=trace-pc,trace-cmp), so
 * time depends on the code that runs and never on the host.
 *
 * Each basic block costs a few cycles. If a stretch of blocks only repeats recent comparisons with
 * the same operands, the program is busy-waiting, and time advances in growing steps. */
#include "core_internal.h"

#include <string.h>

enum {
    STRETCH = 256, /* blocks */
    HISTORY = 16,  /* stretches for which a comparison is remembered */
    SEEN_BITS = 14,
    BLOCK_CYCLES = 3,
    /* A wait overshoots by this fraction of its length, at most. */
    SPIN_FRACTION = 16,
    POLL_FRACTION = 128
};

#define SHORTEST_BLOCK 30.0 /* ns; with less, busy code could not keep pace in the window */
#define SHORTEST_POLL ((vps_time)100)
#define LONGEST_POLL (10 * VPS_US)
#define PAUSE (2 * VPS_US) /* after this long, a driver is between transfers */

/* A handler that lands between a driver's D/C write and its transfer spoils the picture. Hardware
 * hits that gap rarely, so interrupts wait for a pause, but not for longer than this. */
#define OVERDUE (2 * VPS_MS)

/* The main program and an interrupt handler each have one of these. */
typedef struct {
    int blocks, charged;
    bool advanced, advanced_before; /* this stretch, or the last, compared something new */
    bool drove;
    vps_time waiting_since, last_call, last_output;
} cpu_context;

double vps_cpu_hertz = 16e6;

static cpu_context current;
static bool watching_registers, masked, in_handler;
static unsigned inputs;
static uint32_t stretch = HISTORY + 1, seen[1 << SEEN_BITS];

uint64_t vps_progress(void)
{
    return (uint64_t)stretch * STRETCH + (uint64_t)current.blocks + (uint64_t)vps_now();
}

static void settle(void)
{
    static bool settling;
    if (!vps_platform.settle || settling)
        return;
    settling = true;
    vps_platform.settle();
    settling = false;
}

void vps_watch_registers(void)
{
    watching_registers = true;
}

void vps_catch_up(void)
{
    int blocks = current.blocks - current.charged;
    current.charged = current.blocks;
    settle();
    if (blocks) {
        double each = VPS_MAX(BLOCK_CYCLES * 1e9 / vps_cpu_hertz, SHORTEST_BLOCK);
        vps_advance(vps_now() + (vps_time)(blocks * each), VPS_HOLD);
    }
}

void vps_spend(int cycles)
{
    vps_catch_up();
    vps_advance(vps_now() + (vps_time)(cycles * 1e9 / vps_cpu_hertz), VPS_HOLD);
    current.last_call = vps_now();
    current.drove = true;
}

void vps_note_output(void)
{
    current.waiting_since = current.last_output = current.last_call = vps_now();
}

vps_time vps_poll(void)
{
    vps_catch_up();
    vps_time step = (vps_now() - current.last_output) / POLL_FRACTION;
    step = VPS_MIN(VPS_MAX(step, SHORTEST_POLL), LONGEST_POLL);
    vps_advance(vps_now() + step, vps_now() - current.last_call < PAUSE ? VPS_OVERDUE : VPS_WAKE);
    return vps_now();
}

static vps_task *first_to_run(vps_delivery delivery)
{
    bool open = !masked && !in_handler && delivery != VPS_HOLD;
    vps_task *task = vps_first_task();
    while (task && !task->hardware &&
           !(open && (delivery != VPS_OVERDUE || task->due + OVERDUE <= vps_now())))
        task = task->next;
    return task;
}

/* Handlers do not nest. */
static void run(vps_task *task)
{
    vps_cancel(task);
    if (task->hardware) {
        task->run(task->context);
        return;
    }
    cpu_context interrupted = current;
    in_handler = true;
    current = (cpu_context){0};
    vps_note_output();
    task->run(task->context);
    vps_catch_up();
    current = interrupted;
    in_handler = false;
}

bool vps_advance(vps_time until, vps_delivery delivery)
{
    unsigned inputs_before = inputs;
    bool handled = false;
    until = VPS_MIN(until, VPS_FOREVER);
    for (;;) {
        vps_task *task = first_to_run(delivery);
        /* Without the second test, a handler that takes longer than its period never ends. */
        if (task && task->due <= vps_now() && (task->due <= until || !handled)) {
            handled |= !task->hardware;
            run(task);
        } else if (delivery == VPS_WAKE && (handled || inputs != inputs_before)) {
            return true;
        } else if (vps_now() >= VPS_FOREVER) {
            vps_quit(0);
        } else if (vps_now() >= until) {
            return false;
        } else {
            vps_time reached = vps_link_advance(task ? VPS_MIN(task->due, until) : until);
            vps_set_time(reached);
        }
    }
}

void vps_wait_until(vps_time time)
{
    vps_catch_up();
    vps_advance(time, VPS_DELIVER);
}

void vps_wait(vps_time duration)
{
    vps_catch_up();
    vps_advance(vps_now() + VPS_MIN(duration, VPS_FOREVER), VPS_DELIVER);
}

static bool interrupt_waits(void)
{
    for (const vps_task *task = vps_first_task(); task && task->due <= vps_now(); task = task->next)
        if (!task->hardware)
            return true;
    return false;
}

bool vps_sleep(vps_time until)
{
    vps_catch_up();
    if (!masked && !in_handler)
        return vps_advance(until, VPS_WAKE);
    /* A masked interrupt wakes the processor too. */
    do
        vps_advance(VPS_MIN(until, vps_now() + 100 * VPS_US), VPS_WAKE);
    while (vps_now() < until && !interrupt_waits());
    return vps_now() < until;
}

bool vps_mask_interrupts(bool mask)
{
    bool before = masked;
    masked = mask;
    if (before && !mask)
        vps_wait(0);
    return before;
}

bool vps_interrupts_masked(void)
{
    return masked;
}

void vps_note_input(void)
{
    inputs++;
}

static void end_stretch(void)
{
    vps_catch_up();
    cpu_context ended = current;
    stretch++;
    current.blocks = current.charged = 0;
    current.advanced_before = current.advanced;
    current.advanced = current.drove = false;

    /* A single stretch with new operands may be a wait loop that saw the tick count change. */
    vps_time now = vps_now(), step = 0;
    if (ended.advanced && ended.advanced_before)
        current.waiting_since = now;
    if (!ended.advanced) /* No value of a millisecond clock is skipped. */
        step = VPS_MIN((now - current.waiting_since) / SPIN_FRACTION, VPS_MS - now % VPS_MS);
    vps_advance(now + step, ended.drove ? VPS_OVERDUE : VPS_WAKE);
    settle();
}

void __sanitizer_cov_trace_pc(void)
{
    if (watching_registers)
        settle();
    if (++current.blocks >= STRETCH)
        end_stretch();
}

static inline void compared(const void *caller, uint64_t a, uint64_t b)
{
    /* An offset, because the load address differs from run to run. */
    uint64_t place = (uintptr_t)caller - (uintptr_t)end_stretch;
    uint64_t hash = place * 0x9E3779B97F4A7C15 + a * 0xC2B2AE3D27D4EB4F + b * 0x165667B19E3779F9;
    uint32_t *last = &seen[hash >> (64 - SEEN_BITS)];
    current.advanced |= stretch - *last > HISTORY;
    *last = stretch;
}

static inline uint64_t bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits ^ bits >> 32;
}

#define HOOK(name, type, convert)                                                                  \
    void name(type a, type b)                                                                      \
    {                                                                                              \
        compared(__builtin_return_address(0), convert(a), convert(b));                             \
    }

HOOK(__sanitizer_cov_trace_cmp1, uint8_t, )
HOOK(__sanitizer_cov_trace_cmp2, uint16_t, )
HOOK(__sanitizer_cov_trace_cmp4, uint32_t, )
HOOK(__sanitizer_cov_trace_cmp8, uint64_t, )
HOOK(__sanitizer_cov_trace_const_cmp1, uint8_t, )
HOOK(__sanitizer_cov_trace_const_cmp2, uint16_t, )
HOOK(__sanitizer_cov_trace_const_cmp4, uint32_t, )
HOOK(__sanitizer_cov_trace_const_cmp8, uint64_t, )
HOOK(__sanitizer_cov_trace_cmpf, float, bits_of)
HOOK(__sanitizer_cov_trace_cmpd, double, bits_of)

void __sanitizer_cov_trace_switch(uint64_t value, void *cases)
{
    compared(__builtin_return_address(0), value, 0);
}
