/* The inside of the FreeRTOS stand-in, for its own files and for the SDKs that sit on it. Programs
 * never include this file.
 *
 * Another thread can run only while time passes. So a function of the kernel first takes its time
 * with vps_kernel_enter, then changes its state in one piece, and ends with vps_kernel_leave. */
#ifndef VPS_KERNEL_H
#define VPS_KERNEL_H

#include "standin.h"

#include <FreeRTOS.h>

__BEGIN_DECLS

enum { VPS_NOTIFICATIONS = 8, VPS_ANY_CORE = 3 };

/* What a task waits for. Only the address of `object` counts. */
typedef struct {
    const void *object;
    const char *kind, *name;   /* for people; `name` may be NULL */
    const TaskHandle_t *taker; /* where the task that has taken the object is noted, or NULL */
    bool is_mutex;             /* only the taker can give it back */
    void *request;
} vps_wait_reason;

struct tskTaskControlBlock {
    char name[32];
    TaskFunction_t code;
    void *argument;
    vps_thread *thread;
    eTaskState state;
    int priority, base_priority, mutexes_held;
    unsigned cores; /* a bit for each that it may run on */
    bool is_service;
    size_t stack_size, heap_used;
    uint64_t turn; /* among equals, the lowest runs or wakes first */

    vps_wait_reason waits;
    vps_time deadline, blocked_since;
    bool timed_out;

    uint32_t notifications[VPS_NOTIFICATIONS];
    bool is_notified[VPS_NOTIFICATIONS];
    TaskHandle_t next;
};

/* heap.c: counts the least that the board would take from configTOTAL_HEAP_SIZE. */
bool vps_heap_take(size_t size, const char *purpose);
void vps_heap_give(size_t size);

/* deadlock.c */
void vps_check_for_deadlock(TaskHandle_t tasks, TaskHandle_t task);
void vps_report_waits(TaskHandle_t tasks); /* at the end of a run */

/* scheduler.c */
extern TaskHandle_t vps_tasks; /* in the order of their creation */

void vps_kernel_enter(void);
void vps_kernel_leave(BaseType_t *woken);
void vps_kernel_require(const void *handle, const char *name); /* a NULL is the program's fault */
uint64_t vps_tick_count(void);
vps_time vps_time_of_tick(uint64_t tick);
vps_time vps_deadline(TickType_t ticks);
void vps_add_task(TaskHandle_t task);
void vps_set_state(TaskHandle_t task, eTaskState state);
bool vps_is_running(TaskHandle_t task);

/* Returns false once the deadline has passed. After true, the caller checks its condition again. */
bool vps_block(const vps_wait_reason *reason, vps_time deadline);
void vps_wake_first(const void *object);

/* For an SDK's own delays: other tasks run meanwhile, if the caller is a task that may block. */
void vps_task_sleep_until(vps_time time);

/* software_timers.c: a task that makes calls at set times. */
typedef struct vps_timer {
    void (*call)(void *context);
    void *context;
    vps_time due, period; /* a period of 0 is for one call */
    bool active, precedes_scheduler;
    struct vps_timer *next;
} vps_timer;

typedef struct {
    const char *name;
    unsigned priority;
    bool is_started;
    vps_timer *first;
} vps_timer_service;

void vps_timer_start(vps_timer_service *service, vps_timer *timer, vps_time due);
void vps_timer_stop(vps_timer_service *service, vps_timer *timer);

__END_DECLS

#endif
