/* Says what each task waits for, when the waits cannot end. */
#include <standin/kernel.h>
#include <stdio.h>

static bool waits_for_ever(TaskHandle_t task)
{
    return task->state == eBlocked && task->deadline >= VPS_FOREVER;
}

static TaskHandle_t awaited_by(TaskHandle_t task)
{
    return waits_for_ever(task) && task->waits.taker ? *task->waits.taker : NULL;
}

static const char *describe(TaskHandle_t tasks)
{
    static char text[800];
    FILE *out = fmemopen(text, sizeof text - 1, "w");
    const char *separator = "";
    for (TaskHandle_t task = tasks; task && out; task = task->next) {
        const vps_wait_reason *waits = &task->waits;
        TaskHandle_t taker = awaited_by(task);
        if (task->is_service && !taker)
            continue;
        if (task->state == eSuspended)
            fprintf(out, "%stask '%s' is suspended", separator, task->name);
        else if (waits_for_ever(task))
            fprintf(out, "%stask '%s' waits for %s", separator, task->name, waits->kind);
        else
            continue;
        separator = "; ";
        if (task->state == eBlocked && waits->name)
            fprintf(out, " '%s'", waits->name);
        if (taker && (waits->is_mutex || taker != task))
            fprintf(out, ", which %stask '%s' holds",
                    taker->state == eDeleted ? "the deleted " : "", taker->name);
    }
    if (out)
        fclose(out);
    return text;
}

/* Only its holder can give a mutex back. A binary semaphore counts as a lock too, except that a
 * task may well wait for one that it has taken itself. */
static bool is_deadlocked(TaskHandle_t tasks, TaskHandle_t task)
{
    TaskHandle_t at = awaited_by(task);
    if (at && (at == task || at->state == eDeleted))
        return task->waits.is_mutex;
    for (TaskHandle_t limit = tasks; limit && at && at != task; limit = limit->next)
        at = awaited_by(at);
    return at == task;
}

void vps_check_for_deadlock(TaskHandle_t tasks, TaskHandle_t task)
{
    if (is_deadlocked(tasks, task))
        vps_finding("deadlock", "take locks in the same order in every task, and give each back",
                    "deadlock: %s", describe(tasks));
}

/* A task that waits for a button looks just like one that is stuck, so this is only a remark. */
void vps_report_waits(TaskHandle_t tasks)
{
    vps_time since = -1;
    for (TaskHandle_t task = tasks; task; task = task->next) {
        if ((task->state != eSuspended && !waits_for_ever(task)) || is_deadlocked(tasks, task))
            return;
        if (!task->is_service && task->state == eBlocked && task->waits.object)
            since = task->blocked_since > since ? task->blocked_since : since;
    }
    if (since >= 0)
        vps_warn(
            "since %.3f s no task can run, which is a deadlock unless an interrupt ends it: %s",
            (double)since / VPS_SECOND, describe(tasks));
}
