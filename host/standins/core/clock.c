/* Virtual time, and the queue of tasks that are scheduled in it. */
#include "core_internal.h"

static vps_time now;
static vps_task *queue; /* sorted by time */

vps_time vps_now(void)
{
    return now;
}

void vps_set_time(vps_time time)
{
    now = VPS_MAX(now, time);
}

vps_task *vps_first_task(void)
{
    return queue;
}

void vps_cancel(vps_task *task)
{
    if (!task->queued)
        return;
    vps_task **place = &queue;
    while (*place != task)
        place = &(*place)->next;
    *place = task->next;
    task->queued = false;
}

void vps_schedule(vps_task *task, vps_time due)
{
    vps_cancel(task);
    vps_task **place = &queue;
    while (*place && (*place)->due <= due)
        place = &(*place)->next;
    task->due = due;
    task->next = *place;
    task->queued = true;
    *place = task;
}

void vps_raise(vps_task *task)
{
    if (!task->queued)
        vps_schedule(task, now);
}
