/* Locks and queues, and the waits for them. */
#include "pico_internal.h"

#include <pico/util/queue.h>
#include <standin/kernel.h>
#include <stdlib.h>
#include <string.h>

/* Linked only into programs that use FreeRTOS. */
#pragma weak vps_task_sleep_until
#pragma weak xTaskGetCurrentTaskHandle

#define TASK_RETRY (100 * VPS_US)

static bool event_flags[VPS_CORES];
static const char *endless_waits[VPS_CORES];

static bool is_in_task(void)
{
    return vps_task_sleep_until && xTaskGetCurrentTaskHandle();
}

void vps_pico_sleep_until(vps_time time)
{
    if (is_in_task())
        vps_task_sleep_until(time);
    else
        vps_wait_until(time);
}

static void report_waits(void)
{
    if (endless_waits[0] && endless_waits[1])
        vps_warn("neither core can run, which is a deadlock unless an interrupt ends it: core 0 "
                 "waits for %s; core 1 waits for %s",
                 endless_waits[0], endless_waits[1]);
}

/* Returns false once the deadline has passed. After true, the caller checks its condition again. */
static bool await_event(const char *what, vps_time deadline)
{
    static bool will_report;
    if (vps_now() >= deadline)
        return false;
    if (!will_report)
        will_report = atexit(report_waits) == 0;
    if (is_in_task()) {
        vps_task_sleep_until(MIN(deadline, vps_now() + TASK_RETRY));
        return true;
    }
    endless_waits[vps_core()] = deadline >= VPS_FOREVER ? what : NULL;
    vps_sleep(deadline);
    endless_waits[vps_core()] = NULL;
    return true;
}

static vps_time deadline_in(uint64_t microseconds)
{
    return vps_poll() + vps_microseconds(microseconds);
}

void __sev(void)
{
    event_flags[0] = event_flags[1] = true;
    vps_note_input();
}

void __wfe(void)
{
    vps_poll();
    if (!event_flags[vps_core()])
        await_event("an event", VPS_FOREVER);
    event_flags[vps_core()] = false;
}

uint32_t spin_lock_blocking(spin_lock_t *lock)
{
    vps_enter_critical();
    return 0;
}

void spin_unlock(spin_lock_t *lock, uint32_t saved)
{
    vps_exit_critical();
}

spin_lock_t *spin_lock_instance(uint number)
{
    static spin_lock_t lock;
    return &lock;
}

void sem_init(semaphore_t *semaphore, int16_t permits, int16_t most)
{
    *semaphore = (semaphore_t){permits, most};
    __sev();
}

bool sem_release(semaphore_t *semaphore)
{
    vps_spend(0);
    bool has_room = semaphore->permits < semaphore->most;
    semaphore->permits += has_room;
    __sev();
    return has_room;
}

bool sem_acquire_timeout_us(semaphore_t *semaphore, uint64_t microseconds)
{
    vps_time deadline = deadline_in(microseconds);
    if (!semaphore->most)
        vps_finding(VPS_MISUSE, "call mutex_init or sem_init first",
                    "a mutex or semaphore is used before it is initialised");
    while (semaphore->permits <= 0)
        if (!await_event("a mutex or semaphore", deadline))
            return false;
    semaphore->permits--;
    return true;
}

void recursive_mutex_init(recursive_mutex_t *mutex)
{
    *mutex = (recursive_mutex_t){{1, 1}};
}

void recursive_mutex_enter_blocking(recursive_mutex_t *mutex)
{
    if (!mutex->depth || mutex->owner != vps_thread_self())
        mutex_enter_blocking(&mutex->mutex);
    mutex->owner = vps_thread_self();
    mutex->depth++;
}

void recursive_mutex_exit(recursive_mutex_t *mutex)
{
    if (--mutex->depth == 0)
        mutex_exit(&mutex->mutex);
}

void queue_init(queue_t *queue, uint element_size, uint element_count)
{
    *queue = (queue_t){vps_allocate((size_t)element_size * element_count + 1), element_size,
                       element_count};
}

void queue_free(queue_t *queue)
{
    free(queue->data);
}

uint queue_get_level(queue_t *queue)
{
    vps_poll();
    return queue->level;
}

static uint8_t *element_at(const queue_t *queue, uint index)
{
    return queue->data +
           (size_t)((queue->first + index) % queue->element_count) * queue->element_size;
}

bool vps_queue_add(queue_t *queue, const void *element, uint64_t microseconds)
{
    vps_time deadline = deadline_in(microseconds);
    while (queue->level == queue->element_count)
        if (!await_event("room in a queue or FIFO", deadline))
            return false;
    memcpy(element_at(queue, queue->level++), element, queue->element_size);
    __sev();
    return true;
}

bool vps_queue_remove(queue_t *queue, void *element, uint64_t microseconds, bool removes)
{
    vps_time deadline = deadline_in(microseconds);
    while (!queue->level)
        if (!await_event("an item in a queue or FIFO", deadline))
            return false;
    if (element)
        memcpy(element, element_at(queue, 0), queue->element_size);
    if (removes) {
        queue->first = (queue->first + 1) % queue->element_count;
        queue->level--;
        __sev();
    }
    return true;
}
