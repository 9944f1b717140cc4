#include "stm32_internal.h"

TIM_TypeDef vps_timers[VPS_TIMERS];
DWT_Type vps_dwt;
SysTick_Type vps_systick;

typedef struct {
    TIM_HandleTypeDef *handle;
    vps_task update;
    bool interrupts, elapsed;
    vps_time zero_at; /* when the counter was, or would have been, 0 */
    struct {
        uint32_t count, prescaler, reload;
    } known; /* to detect the program's writes */
} unit;

static unit units[VPS_TIMERS];
static uint32_t running;

VPS_DEFAULT(HAL_TIM_Base_MspInit, TIM_HandleTypeDef *timer)
VPS_DEFAULT(HAL_TIM_MspPostInit, TIM_HandleTypeDef *timer)
VPS_DEFAULT(HAL_TIM_PeriodElapsedCallback, TIM_HandleTypeDef *timer)

VPS_WEAK vps_vector TIM2_IRQHandler, TIM3_IRQHandler, TIM4_IRQHandler, TIM5_IRQHandler,
    TIM6_IRQHandler, TIM7_IRQHandler;

static int number_of(const TIM_HandleTypeDef *timer)
{
    return timer->Instance ? (int)(timer->Instance - vps_timers) : 0;
}

static double count_time(int number)
{
    bool on_apb2 = number == 1 || (number >= 8 && number <= 11) || number >= 15;
    return (units[number].known.prescaler + 1.0) * 1e9 / vps_timer_hertz(on_apb2);
}

/* The period is at least 1 us, so that a handler can finish. */
static vps_time period_of(int number)
{
    vps_time period = (vps_time)((units[number].known.reload + 1.0) * count_time(number) + 0.5);
    return period > VPS_US ? period : VPS_US;
}

static void restart(int number)
{
    unit *self = &units[number];
    const TIM_TypeDef *registers = &vps_timers[number];
    self->known.count = registers->CNT;
    self->known.prescaler = registers->PSC & UINT16_MAX;
    self->known.reload = registers->ARR;
    self->zero_at = vps_now() - (vps_time)(self->known.count * count_time(number));
    if (self->interrupts)
        vps_schedule(&self->update, self->zero_at + period_of(number));
}

void vps_timers_settle(void)
{
    for (uint32_t rest = running; rest; rest &= rest - 1) {
        int number = __builtin_ctz(rest);
        unit *self = &units[number];
        TIM_TypeDef *registers = &vps_timers[number];
        if (registers->CNT != self->known.count || registers->ARR != self->known.reload ||
            (registers->PSC & UINT16_MAX) != self->known.prescaler)
            restart(number);
        uint64_t counts = (uint64_t)((double)(vps_now() - self->zero_at) / count_time(number));
        registers->CNT = self->known.count = (uint32_t)(counts % (self->known.reload + 1ULL));
    }
}

void HAL_TIM_IRQHandler(TIM_HandleTypeDef *timer)
{
    unit *self = &units[number_of(timer)];
    if (!self->elapsed)
        return;
    self->elapsed = false;
    HAL_TIM_PeriodElapsedCallback(timer);
}

/* The vectors that timers share have too many names; for those the callback runs directly. */
static void overflow(void *context)
{
    static vps_vector *const vectors[VPS_TIMERS] = {[2] = TIM2_IRQHandler, TIM3_IRQHandler,
                                                    TIM4_IRQHandler,       TIM5_IRQHandler,
                                                    TIM6_IRQHandler,       TIM7_IRQHandler};
    unit *self = context;
    int number = (int)(self - units);
    vps_schedule(&self->update, self->update.due + period_of(number));
    self->elapsed = true;
    if (vectors[number])
        vectors[number]();
    HAL_TIM_IRQHandler(self->handle);
}

HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *timer)
{
    int number = number_of(timer);
    if (!units[number].handle)
        HAL_TIM_Base_MspInit(timer);
    units[number].handle = timer;
    vps_timers[number].CNT = 0;
    vps_timers[number].PSC = timer->Init.Prescaler;
    vps_timers[number].ARR = timer->Init.Period;
    return HAL_OK;
}

static HAL_StatusTypeDef start(TIM_HandleTypeDef *timer, bool interrupts)
{
    int number = number_of(timer);
    unit *self = &units[number];
    vps_access();
    if (running >> number & 1)
        return HAL_ERROR;
    running |= 1U << number;
    *self = (unit){timer, {.run = overflow, .context = self}, interrupts};
    restart(number);
    return HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef *timer)
{
    return start(timer, false);
}

HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef *timer)
{
    return start(timer, true);
}

HAL_StatusTypeDef HAL_TIM_Base_Stop(TIM_HandleTypeDef *timer)
{
    vps_timers_settle();
    running &= ~(1U << number_of(timer));
    vps_cancel(&units[number_of(timer)].update);
    return HAL_OK;
}

/* The cycle counter adds to whatever the program stored in it. */
static void count_cycles(void)
{
    static vps_time counted_until;
    static double fraction;
    fraction += (double)(vps_now() - counted_until) * vps_cpu_hertz / 1e9;
    counted_until = vps_now();
    uint64_t cycles = (uint64_t)fraction;
    fraction -= (double)cycles;
    if (vps_dwt.CTRL & DWT_CTRL_CYCCNTENA_Msk)
        vps_dwt.CYCCNT += (uint32_t)cycles;
    uint32_t period = (uint32_t)(vps_cpu_hertz / 1000);
    vps_systick.LOAD = period - 1;
    vps_systick.VAL = period - 1 - (uint32_t)(vps_now() % VPS_MS * period / VPS_MS);
}

int vps_access(void)
{
    vps_poll();
    count_cycles();
    vps_timers_settle();
    return 0;
}
