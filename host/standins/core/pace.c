/* How the program's own code takes time. The compiler calls the hooks at the end of this file
 * (-fsanitize-coverage=trace-pc,trace-cmp), so time depends on what runs and never on the host.
 *
 * Each basic block costs a few cycles. A stretch of blocks whose comparisons all had the same
 * operands a moment ago gets nowhere: it is waiting, and time passes ever faster. */
#include "inside.h"

#include <string.h>

enum {
    STRETCH = 256, /* blocks */
    MEMORY = 16,   /* stretches for which a comparison is remembered */
    SEEN_BITS = 14,
    BLOCK_CYCLES = 3,
    /* A wait overshoots by this fraction of its length, at most. */
    SPIN_FRACTION = 16,
    POLL_FRACTION = 128
};

#define SHORTEST_BLOCK 30.0 /* ns; with less, busy code could not keep pace in the window */
#define SHORTEST_POLL ((vps_time)100)
#define LONGEST_POLL (10 * VPS_US)
#define PAUSE (2 * VPS_US) /* after which a driver is taken to be between transfers */

/* The main line and a handler each have their own. */
typedef struct {
    int blocks, charged;
    bool advanced, advanced_before; /* this stretch, or the last, compared something new */
    bool drove;
    vps_time waiting_since, last_call, last_output;
} pace;

double vps_cpu_hertz = 16e6;

static pace line;
static bool watching_registers;
static uint32_t stretch = MEMORY + 1, seen[1 << SEEN_BITS];

uint64_t vps_progress(void)
{
    return (uint64_t)stretch * STRETCH + (uint64_t)line.blocks + (uint64_t)vps_now();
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
    int blocks = line.blocks - line.charged;
    line.charged = line.blocks;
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
    line.last_call = vps_now();
    line.drove = true;
}

void vps_note_output(void)
{
    line.waiting_since = line.last_output = line.last_call = vps_now();
}

vps_time vps_poll(void)
{
    vps_catch_up();
    vps_time step = (vps_now() - line.last_output) / POLL_FRACTION;
    step = VPS_MIN(VPS_MAX(step, SHORTEST_POLL), LONGEST_POLL);
    vps_advance(vps_now() + step, vps_now() - line.last_call < PAUSE ? VPS_OVERDUE : VPS_WAKE);
    return vps_now();
}

void vps_run_handler(vps_task *task)
{
    pace interrupted = line;
    line = (pace){0};
    vps_note_output();
    task->run(task->context);
    vps_catch_up();
    line = interrupted;
}

static void end_stretch(void)
{
    vps_catch_up();
    pace ended = line;
    stretch++;
    line.blocks = line.charged = 0;
    line.advanced_before = line.advanced;
    line.advanced = line.drove = false;

    /* One stretch with news in it may be a loop that saw a tick count change, and waits on. */
    vps_time now = vps_now(), step = 0;
    if (ended.advanced && ended.advanced_before)
        line.waiting_since = now;
    if (!ended.advanced) /* No value of a millisecond clock is skipped. */
        step = VPS_MIN((now - line.waiting_since) / SPIN_FRACTION, VPS_MS - now % VPS_MS);
    vps_advance(now + step, ended.drove ? VPS_OVERDUE : VPS_WAKE);
    settle();
}

void __sanitizer_cov_trace_pc(void)
{
    if (watching_registers)
        settle();
    if (++line.blocks >= STRETCH)
        end_stretch();
}

static inline void compared(const void *caller, uint64_t a, uint64_t b)
{
    /* An offset, because the load address differs from run to run. */
    uint64_t place = (uintptr_t)caller - (uintptr_t)end_stretch;
    uint64_t hash = place * 0x9E3779B97F4A7C15 + a * 0xC2B2AE3D27D4EB4F + b * 0x165667B19E3779F9;
    uint32_t *last = &seen[hash >> (64 - SEEN_BITS)];
    line.advanced |= stretch - *last > MEMORY;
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
