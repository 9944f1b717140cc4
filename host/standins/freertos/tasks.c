/* Creating, delaying, suspending and notifying tasks. */
#include <standin/kernel.h>
#include <stdio.h>
#include <string.h>

enum { CONTROL_BLOCK_SIZE = 80 /* on the board, at least */ };

static TaskHandle_t or_self(TaskHandle_t task)
{
    task = task ? task : xTaskGetCurrentTaskHandle();
    vps_kernel_require(task, "of a task");
    return task;
}

static int valid_priority(UBaseType_t priority)
{
    return (int)(priority < vps_kernel.priorities ? priority : vps_kernel.priorities - 1);
}

static unsigned valid_cores(unsigned cores)
{
    return vps_kernel.cores > 1 ? cores & VPS_ANY_CORE : 1;
}

static void run_task(void *context)
{
    TaskHandle_t task = context;
    task->code(task->argument);
    vps_fault("task '%s' returned from its function, which stops the board; end it with "
              "vTaskDelete(NULL)",
              task->name);
}

/* A control block is never freed, so that a report can still name a deleted task. */
static BaseType_t create(TaskFunction_t code, const char *name, uint32_t depth, void *argument,
                         UBaseType_t priority, unsigned cores, bool is_static, TaskHandle_t *handle)
{
    size_t stack_size = (size_t)depth * vps_kernel.stack_unit;
    size_t heap_used = is_static ? 0 : stack_size + CONTROL_BLOCK_SIZE;
    vps_kernel_enter();
    if (!vps_heap_take(heap_used, "the stack of a new task"))
        return errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY;
    TaskHandle_t task = vps_allocate(sizeof *task);
    snprintf(task->name, sizeof task->name, "%s", name ? name : "");
    task->code = code;
    task->argument = argument;
    task->priority = task->base_priority = valid_priority(priority);
    task->cores = valid_cores(cores);
    task->stack_size = stack_size;
    task->heap_used = heap_used;
    task->thread = vps_thread_new(run_task, task, stack_size);
    vps_add_task(task);
    if (handle)
        *handle = task;
    vps_kernel_leave(NULL);
    return pdPASS;
}

static unsigned cores_of(BaseType_t core)
{
    return core == 0 || core == 1 ? 1u << core : VPS_ANY_CORE;
}

BaseType_t xTaskCreate(TaskFunction_t code, const char *name, uint32_t stack_depth, void *argument,
                       UBaseType_t priority, TaskHandle_t *created)
{
    return create(code, name, stack_depth, argument, priority, VPS_ANY_CORE, false, created);
}

BaseType_t xTaskCreatePinnedToCore(TaskFunction_t code, const char *name, uint32_t stack_depth,
                                   void *argument, UBaseType_t priority, TaskHandle_t *created,
                                   BaseType_t core)
{
    return create(code, name, stack_depth, argument, priority, cores_of(core), false, created);
}

BaseType_t xTaskCreateAffinitySet(TaskFunction_t code, const char *name, uint32_t stack_depth,
                                  void *argument, UBaseType_t priority, UBaseType_t cores,
                                  TaskHandle_t *created)
{
    return create(code, name, stack_depth, argument, priority, cores, false, created);
}

TaskHandle_t xTaskCreateStaticPinnedToCore(TaskFunction_t code, const char *name,
                                           uint32_t stack_depth, void *argument,
                                           UBaseType_t priority, void *stack, StaticTask_t *memory,
                                           BaseType_t core)
{
    TaskHandle_t task = NULL;
    create(code, name, stack_depth, argument, priority, cores_of(core), true, &task);
    return task;
}

void vTaskDelete(TaskHandle_t task)
{
    vps_kernel_enter();
    task = or_self(task);
    if (task->state == eDeleted)
        vps_fault("task '%s' is deleted a second time, which corrupts the board's memory",
                  task->name);
    vps_heap_give(task->heap_used);
    vps_set_state(task, eDeleted);
    for (TaskHandle_t other = vps_tasks; other; other = other->next)
        vps_check_for_deadlock(vps_tasks, other);
    vps_kernel_leave(NULL);
}

static const vps_wait_reason delay = {.kind = "the end of a delay"};

void vTaskDelay(TickType_t ticks)
{
    if (!ticks) {
        vPortYield();
        return;
    }
    vps_kernel_enter();
    vps_block(&delay, vps_deadline(ticks));
}

BaseType_t xTaskDelayUntil(TickType_t *previous, TickType_t increment)
{
    vps_kernel_enter();
    TickType_t elapsed = (TickType_t)vps_tick_count() - *previous;
    *previous += increment;
    if (elapsed < increment)
        vps_block(&delay, vps_deadline(increment - elapsed));
    else
        vPortYield();
    return elapsed < increment;
}

BaseType_t xTaskAbortDelay(TaskHandle_t task)
{
    vps_kernel_enter();
    if (or_self(task)->state != eBlocked)
        return pdFAIL;
    task->timed_out = true;
    vps_set_state(task, eReady);
    vps_kernel_leave(NULL);
    return pdPASS;
}

TickType_t xTaskGetTickCount(void)
{
    vps_poll();
    return (TickType_t)vps_tick_count();
}

void vTaskSuspend(TaskHandle_t task)
{
    vps_kernel_enter();
    if (or_self(task)->state != eDeleted)
        vps_set_state(or_self(task), eSuspended);
    vps_kernel_leave(NULL);
}

BaseType_t xTaskResumeFromISR(TaskHandle_t task)
{
    BaseType_t woken = pdFALSE;
    vps_kernel_require(task, "of the task to resume");
    vps_kernel_enter();
    if (task->state == eSuspended)
        vps_set_state(task, eReady);
    vps_kernel_leave(&woken);
    return woken;
}

void vTaskResume(TaskHandle_t task)
{
    xTaskResumeFromISR(task);
}

void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority)
{
    vps_kernel_enter();
    task = or_self(task);
    int base = valid_priority(priority);
    if (task->priority == task->base_priority || base > task->priority)
        task->priority = base;
    task->base_priority = base;
    vps_kernel_leave(NULL);
}

UBaseType_t uxTaskPriorityGet(TaskHandle_t task)
{
    return or_self(task)->priority > 0 ? (UBaseType_t)or_self(task)->priority : tskIDLE_PRIORITY;
}

void vTaskCoreAffinitySet(TaskHandle_t task, UBaseType_t cores)
{
    vps_kernel_enter();
    or_self(task)->cores = valid_cores(cores);
    vps_kernel_leave(NULL);
}

TaskHandle_t xTaskGetHandle(const char *name)
{
    TaskHandle_t task = vps_tasks;
    while (task && strcmp(task->name, name) != 0)
        task = task->next;
    return task;
}

eTaskState eTaskGetState(TaskHandle_t task)
{
    vps_poll();
    task = or_self(task);
    return task->state == eReady && vps_is_running(task) ? eRunning : task->state;
}

char *pcTaskGetName(TaskHandle_t task)
{
    return or_self(task)->name;
}

UBaseType_t uxTaskGetNumberOfTasks(void)
{
    UBaseType_t count = vps_kernel.cores; /* the idle tasks */
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        count++;
    return count;
}

UBaseType_t uxTaskGetStackHighWaterMark(TaskHandle_t task)
{
    return (UBaseType_t)(or_self(task)->stack_size / vps_kernel.stack_unit / 2);
}

void vTaskList(char *text)
{
    int number = 0;
    *text = '\0';
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        text += sprintf(text, "%-15.15s\t%c\t%d\t%u\t%d\r\n", task->name,
                        vps_is_running(task) ? 'X' : "XRBSD"[task->state], task -> priority,
                        uxTaskGetStackHighWaterMark(task), ++number);
}

BaseType_t xTaskNotifyAndQueryIndexedFromISR(TaskHandle_t task, UBaseType_t index, uint32_t value,
                                             eNotifyAction action, uint32_t *previous,
                                             BaseType_t *woken)
{
    vps_kernel_require(task, "of the task to notify");
    vps_kernel_enter();
    uint32_t *word = &task->notifications[index %= VPS_NOTIFICATIONS];
    if (previous)
        *previous = *word;
    if (action == eSetValueWithoutOverwrite && task->is_notified[index])
        return pdFAIL;
    if (action != eNoAction)
        *word = action == eSetBits ? *word | value : action == eIncrement ? *word + 1 : value;
    task->is_notified[index] = true;
    vps_wake_first(word);
    vps_kernel_leave(woken);
    return pdPASS;
}

static void await_notification(uint32_t *word, TickType_t ticks)
{
    vps_block(&(vps_wait_reason){word, "a notification"}, vps_deadline(ticks));
}

BaseType_t xTaskNotifyWaitIndexed(UBaseType_t index, uint32_t clear_on_entry,
                                  uint32_t clear_on_exit, uint32_t *value, TickType_t ticks)
{
    vps_kernel_enter();
    TaskHandle_t self = or_self(NULL);
    uint32_t *word = &self->notifications[index %= VPS_NOTIFICATIONS];
    if (!self->is_notified[index]) {
        *word &= ~clear_on_entry;
        await_notification(word, ticks);
    }
    if (value)
        *value = *word;
    if (self->is_notified[index])
        *word &= ~clear_on_exit;
    return xTaskNotifyStateClearIndexed(self, index);
}

uint32_t ulTaskNotifyTakeIndexed(UBaseType_t index, BaseType_t clear, TickType_t ticks)
{
    vps_kernel_enter();
    uint32_t *word = &or_self(NULL)->notifications[index % VPS_NOTIFICATIONS];
    if (!*word)
        await_notification(word, ticks);
    uint32_t value = *word;
    *word = clear || !value ? 0 : value - 1;
    xTaskNotifyStateClearIndexed(NULL, index);
    return value;
}

BaseType_t xTaskNotifyStateClearIndexed(TaskHandle_t task, UBaseType_t index)
{
    bool *flag = &or_self(task)->is_notified[index % VPS_NOTIFICATIONS], was_set = *flag;
    *flag = false;
    return was_set;
}

uint32_t ulTaskNotifyValueClearIndexed(TaskHandle_t task, UBaseType_t index, uint32_t bits)
{
    uint32_t *word = &or_self(task)->notifications[index % VPS_NOTIFICATIONS], before = *word;
    *word &= ~bits;
    return before;
}
