#include "stm32_internal.h"

TIM_TypeDef vps_timers[VPS_TIMERS];

typedef struct {
    TIM_HandleTypeDef *handle;
    vps_task update;
    bool interrupts, elapsed, may_restart;
    vps_time next_count;
    vps_time cleared_at; /* its update flag */
    vps_time zero_at;    /* when the counter was, or would have been, 0 */
    struct {
        uint32_t count, prescaler, reload;
    } known; /* to detect the program's writes */
} unit;

static unit units[VPS_TIMERS];
static uint32_t in_use, running;

VPS_DEFAULT(HAL_TIM_Base_MspInit, TIM_HandleTypeDef *timer)
VPS_DEFAULT(HAL_TIM_MspPostInit, TIM_HandleTypeDef *timer)
VPS_DEFAULT(HAL_TIM_PeriodElapsedCallback, TIM_HandleTypeDef *timer)

VPS_WEAK vps_vector TIM1_UP_IRQHandler, TIM1_UP_TIM10_IRQHandler, TIM1_UP_TIM16_IRQHandler,
    TIM2_IRQHandler, TIM3_IRQHandler, TIM4_IRQHandler, TIM5_IRQHandler, TIM6_IRQHandler,
    TIM6_DAC_IRQHandler, TIM7_IRQHandler, TIM14_IRQHandler, TIM16_IRQHandler, TIM17_IRQHandler;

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
    self->next_count = 0;
    if (self->interrupts)
        vps_schedule(&self->update, self->zero_at + period_of(number));
}

static void switch_timer(int number, bool on)
{
    MODIFY_REG(running, 1U << number, (uint32_t)on << number);
    MODIFY_REG(vps_timers[number].CR1, TIM_CR1_CEN, on);
    vps_cancel(&units[number].update);
    if (on)
        restart(number);
}

/* This runs at each change of a pin, so a counter is computed only when it is due to move. */
void vps_timers_settle(void)
{
    for (uint32_t rest = in_use; rest; rest &= rest - 1) {
        int number = __builtin_ctz(rest);
        unit *self = &units[number];
        TIM_TypeDef *registers = &vps_timers[number];
        bool is_on = registers->CR1 & TIM_CR1_CEN;
        if (is_on != (running >> number & 1))
            switch_timer(number, is_on);
        if (!is_on)
            continue;
        if (registers->CNT != self->known.count || registers->ARR != self->known.reload ||
            (registers->PSC & UINT16_MAX) != self->known.prescaler)
            restart(number);
        if (vps_now() < self->next_count)
            continue;
        double each = count_time(number);
        uint64_t counts = (uint64_t)((double)(vps_now() - self->zero_at) / each);
        self->next_count = self->zero_at + (vps_time)((double)(counts + 1) * each);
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

/* For a timer whose vector is not listed, the callback runs directly. */
static void overflow(void *context)
{
    static const struct {
        int number;
        vps_vector *run;
    } vectors[] = {
        {1, TIM1_UP_IRQHandler}, {1, TIM1_UP_TIM10_IRQHandler},  {1, TIM1_UP_TIM16_IRQHandler},
        {2, TIM2_IRQHandler},    {3, TIM3_IRQHandler},           {4, TIM4_IRQHandler},
        {5, TIM5_IRQHandler},    {6, TIM6_IRQHandler},           {6, TIM6_DAC_IRQHandler},
        {7, TIM7_IRQHandler},    {10, TIM1_UP_TIM10_IRQHandler}, {14, TIM14_IRQHandler},
        {16, TIM16_IRQHandler},  {17, TIM17_IRQHandler}};
    unit *self = context;
    int number = (int)(self - units);
    vps_schedule(&self->update, self->update.due + period_of(number));
    self->elapsed = true;
    for (size_t i = 0; i < VPS_COUNT(vectors); i++)
        if (vectors[i].number == number && vectors[i].run)
            vectors[i].run();
    HAL_TIM_IRQHandler(self->handle);
}

HAL_StatusTypeDef vps_timer_init(TIM_HandleTypeDef *timer)
{
    int number = number_of(timer);
    in_use |= 1U << number;
    units[number].handle = timer;
    units[number].update.run = overflow;
    units[number].update.context = &units[number];
    units[number].may_restart = true;
    vps_timers[number].CNT = 0;
    vps_timers[number].PSC = timer->Init.Prescaler;
    vps_timers[number].ARR = timer->Init.Period;
    return HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef *timer)
{
    if (!units[number_of(timer)].handle)
        HAL_TIM_Base_MspInit(timer);
    return vps_timer_init(timer);
}

/* A timer without its interrupt has its flag polled. */
int vps_timer_has_elapsed(TIM_HandleTypeDef *timer)
{
    int number = number_of(timer);
    const unit *self = &units[number];
    vps_access();
    if (self->interrupts || !(running >> number & 1))
        return self->elapsed;
    vps_time period = period_of(number), cleared = self->cleared_at - self->zero_at;
    return (vps_now() - self->zero_at) / period > (cleared > 0 ? cleared / period : 0);
}

void vps_timer_clear(TIM_HandleTypeDef *timer, int is_update)
{
    if (!is_update)
        return;
    units[number_of(timer)].elapsed = false;
    units[number_of(timer)].cleared_at = vps_now();
}

void vps_timer_interrupts(TIM_HandleTypeDef *timer, int is_update, int on)
{
    int number = number_of(timer);
    if (!is_update)
        return;
    vps_access();
    units[number].interrupts = on;
    vps_cancel(&units[number].update);
    if (running >> number & 1)
        restart(number);
}

static HAL_StatusTypeDef start(TIM_HandleTypeDef *timer, bool interrupts)
{
    int number = number_of(timer);
    unit *self = &units[number];
    vps_access();
    if (running >> number & 1 && !self->may_restart)
        return HAL_ERROR;
    vps_cancel(&self->update);
    in_use |= 1U << number;
    *self = (unit){timer, {.run = overflow, .context = self}, interrupts || self->interrupts};
    switch_timer(number, true);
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
    switch_timer(number_of(timer), false);
    units[number_of(timer)].interrupts = false;
    return HAL_OK;
}

int vps_access(void)
{
    vps_poll();
    vps_update_counters();
    vps_timers_settle();
    return 0;
}
