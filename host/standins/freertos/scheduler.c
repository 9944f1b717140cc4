/* Decides which task each core runs, and blocks and wakes tasks. The tick count is computed from
 * the time: a tick interrupt happens only when there is something to do in it. */
#include <standin/kernel.h>
#include <stdlib.h>

/* About what a call takes on a Cortex-M or an ESP32. */
enum { CALL_CYCLES = 120, SWITCH_CYCLES = 300 };

#define SHORTEST_CALL ((vps_time)1000)

void vApplicationIdleHook(void) VPS_WEAK;
void vApplicationTickHook(void) VPS_WEAK;

static void on_tick(void *context);

TaskHandle_t vps_tasks;

/* The idle task is the thread that started the scheduler. Core 1 has none, and stops instead. */
static struct tskTaskControlBlock idle = {"IDLE", .priority = -1, .state = eReady};
static TaskHandle_t running[VPS_CORES];
static bool started, yields[VPS_CORES];
static int suspensions[VPS_CORES];
static uint64_t turns, last_tick;
static vps_time start_time;
static vps_task ticker = {.run = on_tick};

static int core_count(void)
{
    return vps_kernel.cores > 1 ? VPS_CORES : 1;
}

static vps_time tick_period(void)
{
    return VPS_SECOND / vps_kernel.tick_hertz;
}

uint64_t vps_tick_count(void)
{
    return started ? (uint64_t)((vps_now() - start_time) / tick_period()) : 0;
}

vps_time vps_time_of_tick(uint64_t tick)
{
    return start_time + (vps_time)tick * tick_period();
}

vps_time vps_deadline(TickType_t ticks)
{
    if (ticks == portMAX_DELAY)
        return VPS_FOREVER;
    return ticks ? vps_time_of_tick(vps_tick_count() + ticks) : 0;
}

bool vps_is_running(TaskHandle_t task)
{
    return task == running[0] || task == running[1];
}

static bool goes_before(TaskHandle_t task, TaskHandle_t other)
{
    return !other || task->priority > other->priority ||
           (task->priority == other->priority && task->turn < other->turn);
}

/* The most urgent of the tasks that wait for this core. */
static TaskHandle_t first_ready(int core)
{
    TaskHandle_t best = NULL;
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        if (task->state == eReady && task->cores >> core & 1 && !vps_is_running(task) &&
            goes_before(task, best))
            best = task;
    return best;
}

static bool can_stay(int core)
{
    TaskHandle_t task = running[core];
    return task && task != &idle && task->state == eReady && task->cores >> core & 1;
}

static void tick_no_later_than(vps_time time)
{
    if (time < VPS_FOREVER && (!ticker.queued || time < ticker.due))
        vps_schedule(&ticker, time);
}

static void need_next_tick(void)
{
    last_tick = vps_kernel.has_tick_hook || (ticker.queued && ticker.due <= vps_now())
                    ? last_tick
                    : vps_tick_count();
    tick_no_later_than(vps_time_of_tick(last_tick + 1));
}

static vps_thread *choose(int core);

/* Asks for a switch if the core's task should give way, and says whether it should. An equal that
 * is ready has its turn at the next tick. */
static bool review(int core, bool requests)
{
    TaskHandle_t rival = first_ready(core), task = running[core];
    bool is_idle = !task || task == &idle, stays = task && can_stay(core);
    bool outranked = rival && (!stays || rival->priority > task->priority);
    if (rival && (outranked ? !requests : rival->priority == task->priority))
        need_next_tick();
    if (requests && (stays ? outranked && vps_kernel.preempts : rival || !is_idle))
        vps_request_switch(core, choose);
    return outranked;
}

static vps_thread *choose(int core)
{
    TaskHandle_t task = running[core], rival = first_ready(core);
    if (task && suspensions[core])
        return task->thread;
    if (!task || !can_stay(core) || (rival && rival->priority + yields[core] > task->priority)) {
        running[core] = rival ? rival : core == 0 ? &idle : NULL;
        if (rival)
            rival->turn = ++turns;
        if (task && task->state == eDeleted)
            vps_thread_free(task->thread);
    }
    yields[core] = false;
    for (int each = 0; each < core_count(); each++)
        review(each, true);
    return running[core] ? running[core]->thread : NULL;
}

static void end_turn(int core)
{
    yields[core] = true;
    vps_request_switch(core, choose);
}

static void on_tick(void *context)
{
    vps_time next = VPS_FOREVER;
    for (TaskHandle_t task = vps_tasks; task; task = task->next) {
        if (task->state == eBlocked && task->deadline <= vps_now())
            vps_set_state(task, eReady);
        else if (task->state == eBlocked && task->deadline < next)
            next = task->deadline;
    }
    tick_no_later_than(next);

    uint64_t tick = vps_tick_count();
    bool is_new_tick = tick > last_tick;
    while (vps_kernel.has_tick_hook && vApplicationTickHook && last_tick++ < tick)
        vApplicationTickHook();
    last_tick = tick;
    if (vps_kernel.has_tick_hook || vps_kernel.has_idle_hook)
        need_next_tick();
    for (int core = 0; core < core_count(); core++) {
        if (is_new_tick && vps_kernel.preempts && vps_kernel.slices_time)
            end_turn(core);
        else
            review(core, true);
    }
}

static void spend(int cycles)
{
    vps_time duration = (vps_time)(cycles * 1e9 / vps_cpu_hertz);
    vps_wait(duration > SHORTEST_CALL ? duration : SHORTEST_CALL);
}

void vps_kernel_enter(void)
{
    spend(CALL_CYCLES);
}

/* A handler has to ask for the switch itself. If it does not, the next tick makes it. */
void vps_kernel_leave(BaseType_t *woken)
{
    if (!started)
        return;
    bool in_interrupt = vps_in_interrupt();
    for (int core = 0; core < core_count(); core++)
        if (review(core, !in_interrupt || core_count() > 1) && woken)
            *woken = pdTRUE;
    if (!in_interrupt)
        vps_wait(0);
}

void vps_kernel_require(const void *handle, const char *name)
{
    if (!handle)
        vps_fault("the handle %s is NULL in a call to FreeRTOS, which stops the board; create it "
                  "before its first use",
                  name);
}

void vps_add_task(TaskHandle_t task)
{
    TaskHandle_t *place = &vps_tasks;
    while (*place)
        place = &(*place)->next;
    *place = task;
    vps_set_state(task, eReady);
}

/* A task that runs is eReady here. */
void vps_set_state(TaskHandle_t task, eTaskState state)
{
    task->state = state;
    task->turn = ++turns;
    if (state != eDeleted)
        return;
    TaskHandle_t *place = &vps_tasks;
    while (*place != task)
        place = &(*place)->next;
    *place = task->next;
    if (!vps_is_running(task))
        vps_thread_free(task->thread);
}

void vps_wake_first(const void *object)
{
    TaskHandle_t best = NULL;
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        if (task->state == eBlocked && task->waits.object == object && goes_before(task, best))
            best = task;
    if (best)
        vps_set_state(best, eReady);
}

static bool may_block(void)
{
    return started && !vps_in_interrupt() && !vps_interrupts_masked() && can_stay(vps_core()) &&
           !suspensions[vps_core()];
}

static void refuse_to_block(const char *kind)
{
    if (vps_in_interrupt())
        vps_fault("an interrupt handler waits for %s, which stops the board; use the FromISR "
                  "calls there",
                  kind);
    vps_finding(VPS_MISUSE, "move the call into a task, outside any critical section",
                "the program cannot wait for %s %s, so the call returns at once", kind,
                !started ? "before the scheduler has started"
                         : "in a critical section, in the idle hook or with the scheduler stopped");
}

bool vps_block(const vps_wait_reason *reason, vps_time deadline)
{
    if (!deadline || (started && deadline <= vps_now()))
        return false;
    if (!may_block()) {
        refuse_to_block(reason->kind);
        return false;
    }
    TaskHandle_t self = running[vps_core()];
    self->waits = *reason;
    self->deadline = deadline;
    self->blocked_since = vps_now();
    self->timed_out = false;
    vps_set_state(self, eBlocked);
    if (reason->taker)
        vps_check_for_deadlock(vps_tasks, self);
    tick_no_later_than(deadline);
    vps_request_switch(vps_core(), choose);
    vps_wait(0);
    spend(SWITCH_CYCLES);
    return !self->timed_out;
}

void vps_task_sleep_until(vps_time time)
{
    while (may_block() && vps_block(&(vps_wait_reason){.kind = "the end of a delay"}, time))
        continue;
    vps_wait_until(time);
}

void vPortYield(void)
{
    if (!started)
        return;
    if (vps_in_interrupt()) {
        review(vps_core(), true);
        return;
    }
    spend(SWITCH_CYCLES);
    end_turn(vps_core());
    vps_poll();
}

/* FreeRTOS begins with the most urgent task that was created last. */
static void choose_first_task(void)
{
    TaskHandle_t first = vps_tasks;
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        if (task->priority >= first->priority)
            first = task;
    if (first && (!vps_kernel.has_timers || first->priority > (int)vps_kernel.timer_priority))
        first->turn = 0;
}

static void report_waits(void)
{
    vps_report_waits(vps_tasks);
}

void vTaskStartScheduler(void)
{
    if (started) { /* Some ESP32 programs call it, although it already runs. */
        vps_task_sleep_until(VPS_FOREVER);
        return;
    }
    vps_mask_interrupts(false);
    idle.thread = vps_thread_self();
    running[0] = &idle;
    started = true;
    start_time = vps_now();
    atexit(report_waits);
    choose_first_task();
    need_next_tick();
    for (;;) {
        vps_kernel_leave(NULL);
        if (vps_kernel.has_idle_hook && vApplicationIdleHook)
            vApplicationIdleHook();
        if (vps_kernel.has_idle_hook)
            vps_sleep(VPS_FOREVER);
        else
            vps_wait_until(VPS_FOREVER);
    }
}

void vTaskSuspendAll(void)
{
    suspensions[vps_core()]++;
}

BaseType_t xTaskResumeAll(void)
{
    BaseType_t woken = pdFALSE;
    vps_kernel_enter();
    int core = vps_core();
    suspensions[core] -= suspensions[core] > 0;
    if (started && yields[core])
        end_turn(core);
    vps_kernel_leave(&woken);
    return woken;
}

BaseType_t xTaskGetSchedulerState(void)
{
    return !started                  ? taskSCHEDULER_NOT_STARTED
           : suspensions[vps_core()] ? taskSCHEDULER_SUSPENDED
                                     : taskSCHEDULER_RUNNING;
}

TaskHandle_t xTaskGetCurrentTaskHandle(void)
{
    return running[vps_core()];
}
