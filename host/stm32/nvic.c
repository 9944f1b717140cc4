/* After the ARMv7-M Architecture Reference Manual, B1.5.4 and B3.4. */
#include "nvic.h"

#include "core.h"
#include "timeline.h"

struct nvic nvic;

void nvic_put(uint64_t set[2], int exception, bool member)
{
    uint64_t bit = (uint64_t)1 << exception % 64;
    set[exception / 64] = member ? set[exception / 64] | bit : set[exception / 64] & ~bit;
    timeline_call_attention();
}

void nvic_reset(uint32_t vector_table)
{
    nvic = (struct nvic){.enabled = {(1 << FIRST_IRQ) - 1}, .vector_table = vector_table};
}

void nvic_drive(int irq, bool *level, bool is_high)
{
    if (*level == is_high)
        return;
    int exception = FIRST_IRQ + irq;
    *level = is_high;
    nvic.sources[exception] += is_high ? 1 : -1;
    if (is_high && !nvic_has(nvic.active, exception))
        nvic_put(nvic.pending, exception, true);
}

void nvic_activate(int exception)
{
    nvic_put(nvic.pending, exception, false);
    nvic_put(nvic.active, exception, true);
}

void nvic_deactivate(int exception)
{
    nvic_put(nvic.active, exception, false);
    if (nvic.sources[exception])
        nvic_put(nvic.pending, exception, true);
}

static int priority_of(int exception)
{
    return exception == NMI ? -256 : nvic.priority[exception];
}

/* Only the group part of a priority lets one handler interrupt another. */
static int group_of(int priority)
{
    return priority & -(2 << nvic.group);
}

static int most_urgent_of(uint64_t low, uint64_t high)
{
    int best = 0;
    for (int first = 0; low | high; first += 64, low = high, high = 0)
        for (; low; low &= low - 1) {
            int exception = first + __builtin_ctzll(low);
            if (!best || priority_of(exception) < priority_of(best))
                best = exception;
        }
    return best;
}

int nvic_most_urgent(void)
{
    return most_urgent_of(nvic.pending[0] & nvic.enabled[0], nvic.pending[1] & nvic.enabled[1]);
}

bool nvic_outranks_handlers(int exception)
{
    int running = most_urgent_of(nvic.active[0], nvic.active[1]);
    return !running || group_of(priority_of(exception)) < group_of(priority_of(running));
}

bool nvic_is_masked(int exception, bool heeds_primask)
{
    if (exception == NMI)
        return false;
    if ((heeds_primask && core_get(UC_ARM_REG_PRIMASK)) || core_get(UC_ARM_REG_FAULTMASK))
        return true;
    int base = (int)core_get(UC_ARM_REG_BASEPRI);
    return base && group_of(priority_of(exception)) >= group_of(base);
}
