/* The hooks that the compiler puts into the program (-fsanitize-coverage=trace-pc,trace-cmp). With
 * them, time depends on the code that runs and never on the host.
 *
 * Each basic block costs a few cycles. If stretches of blocks only repeat recent comparisons with
 * the same operands, the program is busy-waiting, and time advances in growing steps. */
#include "core_internal.h"

#include <string.h>

enum {
    HISTORY = 16, /* stretches for which a comparison is remembered */
    SEEN_BITS = 14,
    SPIN_FRACTION = 16, /* a wait overshoots by this part of its length, at most */
    /* To watch comparisons is slow. Code that has long been at work is watched only now and then.
     */
    UNWATCHED_FRACTION = 2,
    LONGEST_UNWATCHED = 256
};

static uint32_t stretch = HISTORY + 1, seen[1 << SEEN_BITS];

uint64_t vps_progress(void)
{
    return (uint64_t)stretch * VPS_STRETCH + (uint64_t)vps_running.blocks + (uint64_t)vps_clock;
}

/* Whether the stretch that has ended made progress by itself. A single stretch with new operands
 * may instead be a wait loop that saw the clock move, or saw what a handler wrote. */
static bool has_worked(vps_activity *self)
{
    bool informed = self->polled || self->events != vps_events;
    bool worked = self->advanced && (self->advanced_before || !(informed || self->informed_before));
    self->informed_before = informed;
    self->events = vps_events;
    return worked;
}

static vps_time time_to_skip(vps_activity *self)
{
    if (self->unwatched) {
        self->unwatched--;
        self->watched = 0;
    } else if (has_worked(self) || self->drove) {
        self->quiet = 0;
        /* After a pause in watching, all that the first stretches compare is new. */
        if (self->watched >= 2 && self->busy > 2 * HISTORY)
            self->unwatched = VPS_MIN(self->busy / UNWATCHED_FRACTION, LONGEST_UNWATCHED);
        self->watched++;
    } else {
        self->quiet += self->quiet <= HISTORY;
        self->watched++;
    }
    /* The inner loop of a nested count repeats itself too, but not for longer than the history. */
    if (self->quiet <= HISTORY) {
        self->busy += self->busy < LONGEST_UNWATCHED * UNWATCHED_FRACTION;
        self->waiting_since = vps_clock;
        return 0;
    }
    self->busy = self->watched = 0;
    /* No value of a millisecond clock is skipped. */
    return self->advanced ? 0
                          : VPS_MIN((vps_clock - self->waiting_since) / SPIN_FRACTION,
                                    VPS_MS - vps_clock % VPS_MS);
}

__attribute__((noinline)) static void end_stretch(void)
{
    vps_catch_up();
    vps_activity *self = &vps_running;
    vps_delivery delivery = self->drove ? VPS_OVERDUE : VPS_WAKE;
    self->drove &= self->last_output >= self->stretch_start; /* to set a pin as it is, is no work */
    vps_time step = time_to_skip(self);
    stretch++;
    self->blocks = self->charged = 0;
    self->advanced_before = self->advanced;
    self->advanced = self->drove = self->polled = false;
    vps_advance(vps_clock + step, delivery);
    self->stretch_start = vps_clock;
    vps_settle();
}

__attribute__((noinline)) static void check_block(void)
{
    if (!vps_unchecked_blocks)
        vps_settle();
    if (vps_running.blocks >= VPS_STRETCH)
        end_stretch();
}

void __sanitizer_cov_trace_pc(void)
{
    if (++vps_running.blocks >= vps_unchecked_blocks)
        check_block();
}

static inline void compared(const void *caller, uint64_t a, uint64_t b)
{
    /* An offset, because the load address differs from run to run. */
    uint64_t place = (uintptr_t)caller - (uintptr_t)end_stretch;
    uint64_t hash = place * 0x9E3779B97F4A7C15 + a * 0xC2B2AE3D27D4EB4F + b * 0x165667B19E3779F9;
    uint32_t *last = &seen[hash >> (64 - SEEN_BITS)];
    vps_running.advanced |= stretch - *last > HISTORY;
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
        if (__builtin_expect(!vps_running.unwatched, 0))                                           \
            compared(__builtin_return_address(0), convert(a), convert(b));                         \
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
    if (!vps_running.unwatched)
        compared(__builtin_return_address(0), value, 0);
}
