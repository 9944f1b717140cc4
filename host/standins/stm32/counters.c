/* The processor's own counters, which programs use for short delays. */
#include "stm32_internal.h"

DWT_Type vps_dwt;
SysTick_Type vps_systick;

static SysTick_Type known; /* to detect the program's writes */
static vps_time counted_until, reloaded_at;
static uint64_t wraps;

/* The cycle counter adds to whatever the program stored in it. */
static void count_cycles(void)
{
    static double fraction;
    fraction += (double)(vps_now() - counted_until) * vps_cpu_hertz / 1e9;
    uint64_t cycles = (uint64_t)fraction;
    fraction -= (double)cycles;
    if (vps_dwt.CTRL & DWT_CTRL_CYCCNTENA_Msk)
        vps_dwt.CYCCNT += (uint32_t)cycles;
}

void vps_restart_systick(void)
{
    vps_systick.CTRL =
        SysTick_CTRL_ENABLE_Msk | SysTick_CTRL_TICKINT_Msk | SysTick_CTRL_CLKSOURCE_Msk;
    vps_systick.LOAD = (uint32_t)(vps_cpu_hertz / 1000) - 1;
    known = vps_systick;
    reloaded_at = vps_now() / VPS_MS * VPS_MS;
    wraps = 0;
}

/* A program may reload SysTick for a delay of its own. The HAL's tick goes on all the same. */
static void count_systick(void)
{
    bool was_written = vps_systick.VAL != known.VAL || vps_systick.LOAD != known.LOAD;
    if (was_written || !(known.CTRL & SysTick_CTRL_ENABLE_Msk)) {
        reloaded_at = counted_until;
        wraps = 0;
    }
    vps_systick.CTRL &= ~SysTick_CTRL_COUNTFLAG_Msk;
    if (vps_systick.CTRL & SysTick_CTRL_ENABLE_Msk) {
        double hertz = vps_cpu_hertz / (vps_systick.CTRL & SysTick_CTRL_CLKSOURCE_Msk ? 1 : 8);
        uint64_t counts = (uint64_t)((double)(vps_now() - reloaded_at) * hertz / 1e9);
        uint64_t period = (vps_systick.LOAD & SysTick_LOAD_RELOAD_Msk) + 1;
        vps_systick.VAL = (uint32_t)(period - 1 - counts % period);
        vps_systick.CTRL |= counts / period != wraps ? SysTick_CTRL_COUNTFLAG_Msk : 0;
        wraps = counts / period;
    }
    known = vps_systick;
}

void vps_update_counters(void)
{
    count_cycles();
    count_systick();
    counted_until = vps_now();
}
