/* Virtual time, and the tasks that fall due in it. Handlers do not nest. */
#include "inside.h"

/* A handler that lands between a driver's D/C write and its transfer spoils the picture. Hardware
 * hits that gap rarely, so interrupts wait for a pause, but not for longer than this. */
#define OVERDUE (2 * VPS_MS)

static vps_time now;
static vps_task *queue; /* sorted by time */
static bool masked, in_handler;
static unsigned inputs;

vps_time vps_now(void)
{
    return now;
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

void vps_note_input(void)
{
    inputs++;
}

static vps_task *first_to_run(vps_delivery delivery)
{
    bool open = !masked && !in_handler && delivery != VPS_HOLD;
    vps_task *task = queue;
    while (task && !task->hardware &&
           !(open && (delivery != VPS_OVERDUE || task->due + OVERDUE <= now)))
        task = task->next;
    return task;
}

static void run(vps_task *task)
{
    vps_cancel(task);
    if (task->hardware) {
        task->run(task->context);
        return;
    }
    in_handler = true;
    vps_run_handler(task);
    in_handler = false;
}

bool vps_advance(vps_time until, vps_delivery delivery)
{
    unsigned inputs_before = inputs;
    bool handled = false;
    until = VPS_MIN(until, VPS_FOREVER);
    for (;;) {
        vps_task *task = first_to_run(delivery);
        /* A handler that outlasts its own period would otherwise never let go. */
        if (task && task->due <= now && (task->due <= until || !handled)) {
            handled |= !task->hardware;
            run(task);
        } else if (delivery == VPS_WAKE && (handled || inputs != inputs_before)) {
            return true;
        } else if (now >= VPS_FOREVER) {
            vps_quit(0);
        } else if (now >= until) {
            return false;
        } else {
            vps_time reached = vps_link_advance(task ? VPS_MIN(task->due, until) : until);
            now = VPS_MAX(now, reached);
        }
    }
}

void vps_wait_until(vps_time time)
{
    vps_catch_up();
    vps_advance(time, VPS_DELIVER);
}

void vps_wait(vps_time duration)
{
    vps_catch_up();
    vps_advance(now + VPS_MIN(duration, VPS_FOREVER), VPS_DELIVER);
}

static bool interrupt_waits(void)
{
    for (const vps_task *task = queue; task && task->due <= now; task = task->next)
        if (!task->hardware)
            return true;
    return false;
}

bool vps_sleep(vps_time until)
{
    vps_catch_up();
    if (!masked && !in_handler)
        return vps_advance(until, VPS_WAKE);
    /* A masked interrupt wakes the processor too. */
    do
        vps_advance(VPS_MIN(until, now + 100 * VPS_US), VPS_WAKE);
    while (now < until && !interrupt_waits());
    return now < until;
}

bool vps_mask_interrupts(bool mask)
{
    bool before = masked;
    masked = mask;
    if (before && !mask)
        vps_wait(0);
    return before;
}

bool vps_interrupts_masked(void)
{
    return masked;
}
