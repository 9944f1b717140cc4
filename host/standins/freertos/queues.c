/* Queues. As in FreeRTOS, a semaphore is a queue of empty items, and a mutex has a holder too. */
#include <standin/kernel.h>
#include <stdlib.h>
#include <string.h>

enum { CONTROL_BLOCK_SIZE = 72 /* on the board, at least */ };

/* Receivers wait for `count`, and senders for `length`. */
struct QueueDefinition {
    int kind;
    const char *name;
    UBaseType_t length, item_size, count, first, depth;
    size_t heap_used;
    TaskHandle_t taker;
    QueueSetHandle_t set;
    uint8_t items[];
};

QueueHandle_t vps_queue_new(int kind, UBaseType_t length, UBaseType_t item_size, UBaseType_t count,
                            const void *memory)
{
    /* Pointers make an item up to twice as large here as on the board. */
    size_t size = (size_t)length * item_size;
    size_t heap_used = memory ? 0 : CONTROL_BLOCK_SIZE + size / 2;
    if (!length || count > length || !vps_heap_take(heap_used, "a new queue or semaphore"))
        return NULL;
    QueueHandle_t queue = vps_allocate(sizeof *queue + size);
    *queue = (struct QueueDefinition){kind, NULL, length, item_size, count, .heap_used = heap_used};
    return queue;
}

void vQueueDelete(QueueHandle_t queue)
{
    vps_kernel_require(queue, "to delete");
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        if (task->waits.taker == &queue->taker)
            task->waits.taker = NULL;
    vps_heap_give(queue->heap_used);
    free(queue);
}

void vQueueAddToRegistry(QueueHandle_t queue, const char *name)
{
    if (queue)
        queue->name = name;
}

static uint8_t *item_at(QueueHandle_t queue, UBaseType_t index)
{
    return queue->items + (size_t)((queue->first + index) % queue->length) * queue->item_size;
}

/* A holder keeps an inherited priority until it has given all its mutexes back. */
static void release(QueueHandle_t queue)
{
    TaskHandle_t holder = queue->taker;
    queue->taker = NULL;
    if (queue->kind != VPS_MUTEX || !holder)
        return;
    if (holder != xTaskGetCurrentTaskHandle() && !vps_in_interrupt())
        vps_finding(VPS_MISUSE, "use a binary semaphore to signal between tasks",
                    "a task gives back a mutex that task '%s' holds, which fails FreeRTOS's "
                    "configASSERT",
                    holder->name);
    if (--holder->mutexes_held == 0)
        holder->priority = holder->base_priority;
}

static void put(QueueHandle_t queue, const void *item, int position)
{
    if (position == queueOVERWRITE)
        queue->count = 0;
    if (position == queueSEND_TO_FRONT)
        queue->first = (queue->first + queue->length - 1) % queue->length;
    if (queue->item_size && item)
        memcpy(item_at(queue, position == queueSEND_TO_BACK ? queue->count : 0), item,
               queue->item_size);
    queue->count++;
    release(queue);
    vps_wake_first(&queue->count);
}

BaseType_t vps_queue_send(QueueHandle_t queue, const void *item, TickType_t ticks, int position,
                          BaseType_t *woken, const char *name)
{
    vps_kernel_require(queue, name);
    vps_kernel_enter();
    vps_wait_reason reason = {&queue->length, "room in queue", queue->name ? queue->name : name};
    vps_time deadline = vps_deadline(ticks);
    while (queue->count == queue->length && position != queueOVERWRITE)
        if (!vps_block(&reason, deadline))
            return errQUEUE_FULL;
    UBaseType_t before = queue->count;
    put(queue, item, position);
    if (queue->set && queue->count > before && queue->set->count < queue->set->length)
        put(queue->set, &queue, queueSEND_TO_BACK);
    vps_kernel_leave(woken);
    return pdPASS;
}

/* After a waiter has given up, the holder needs only the priority of those that still wait. */
static void reduce_inheritance(QueueHandle_t mutex)
{
    TaskHandle_t holder = mutex->taker;
    if (!holder || holder->mutexes_held != 1)
        return;
    holder->priority = holder->base_priority;
    for (TaskHandle_t task = vps_tasks; task; task = task->next)
        if (task->state == eBlocked && task->waits.object == &mutex->count &&
            task->priority > holder->priority)
            holder->priority = task->priority;
    vps_kernel_leave(NULL);
}

static bool await_item(QueueHandle_t queue, TickType_t ticks, const char *name)
{
    static const char *const kinds[] = {"an item in queue", "semaphore", "mutex"};
    bool is_mutex = queue->kind == VPS_MUTEX;
    vps_wait_reason reason = {&queue->count, kinds[queue->kind], queue->name ? queue->name : name,
                              &queue->taker, is_mutex};
    vps_time deadline = vps_deadline(ticks);
    while (!queue->count) {
        TaskHandle_t self = xTaskGetCurrentTaskHandle(), holder = is_mutex ? queue->taker : NULL;
        if (ticks && holder && self && holder->priority < self->priority)
            holder->priority = self->priority;
        if (vps_block(&reason, deadline))
            continue;
        if (ticks && is_mutex)
            reduce_inheritance(queue);
        return false;
    }
    return true;
}

BaseType_t vps_queue_receive(QueueHandle_t queue, void *item, TickType_t ticks, BaseType_t removes,
                             BaseType_t *woken, const char *name)
{
    vps_kernel_require(queue, name);
    vps_kernel_enter();
    if (!queue->count && !await_item(queue, ticks, name)) {
        vps_poll(); /* a loop that tries again and again is a wait */
        return errQUEUE_EMPTY;
    }
    if (queue->item_size && item)
        memcpy(item, item_at(queue, 0), queue->item_size);
    if (removes) {
        queue->first = (queue->first + 1) % queue->length;
        queue->count--;
        if (queue->kind != VPS_QUEUE && queue->length == 1 && !vps_in_interrupt())
            queue->taker = xTaskGetCurrentTaskHandle();
        if (queue->kind == VPS_MUTEX && queue->taker)
            queue->taker->mutexes_held++;
    }
    vps_wake_first(removes ? &queue->length : &queue->count);
    vps_kernel_leave(woken);
    return pdPASS;
}

BaseType_t vps_mutex_take_recursive(QueueHandle_t mutex, TickType_t ticks, const char *name)
{
    vps_kernel_require(mutex, name);
    bool is_own = mutex->depth && mutex->taker == xTaskGetCurrentTaskHandle();
    if (!is_own && !vps_queue_receive(mutex, NULL, ticks, pdTRUE, NULL, name))
        return pdFAIL;
    mutex->depth++;
    return pdPASS;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex)
{
    if (xSemaphoreGetMutexHolder(mutex) != xTaskGetCurrentTaskHandle() || !mutex->depth)
        return pdFAIL;
    return --mutex->depth ? pdPASS : xSemaphoreGive(mutex);
}

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t mutex)
{
    vps_kernel_require(mutex, "of a mutex");
    return mutex->kind == VPS_MUTEX ? mutex->taker : NULL;
}

BaseType_t xQueueReset(QueueHandle_t queue)
{
    vps_kernel_require(queue, "of a queue");
    vps_kernel_enter();
    queue->count = 0;
    vps_wake_first(&queue->length);
    vps_kernel_leave(NULL);
    return pdPASS;
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
{
    vps_kernel_require(queue, "of a queue");
    vps_poll();
    return queue->count;
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue)
{
    UBaseType_t count = uxQueueMessagesWaiting(queue);
    return queue->length - count;
}

BaseType_t xQueueAddToSet(QueueSetMemberHandle_t member, QueueSetHandle_t set)
{
    if (uxQueueMessagesWaiting(member) || member->set)
        return pdFAIL;
    member->set = set;
    return pdPASS;
}

QueueSetMemberHandle_t xQueueSelectFromSet(QueueSetHandle_t set, TickType_t ticks)
{
    QueueSetMemberHandle_t member = NULL;
    xQueueReceive(set, &member, ticks);
    return member;
}
