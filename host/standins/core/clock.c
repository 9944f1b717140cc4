/* Virtual time, and the queue of tasks that are scheduled in it. */
#include "core_internal.h"

vps_time vps_clock;
vps_task *vps_first_task;

vps_time vps_now(void)
{
    return vps_clock;
}

void vps_cancel(vps_task *task)
{
    if (!task->queued)
        return;
    vps_task **place = &vps_first_task;
    while (*place != task)
        place = &(*place)->next;
    *place = task->next;
    task->queued = false;
}

void vps_schedule(vps_task *task, vps_time due)
{
    vps_cancel(task);
    vps_task **place = &vps_first_task;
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
        vps_schedule(task, vps_clock);
}
