#include <standin/kernel.h>
#include <stdlib.h>

struct EventGroupDef_t {
    EventBits_t bits;
};

typedef struct {
    EventBits_t wanted, seen;
    bool clears, needs_all, is_met;
} request;

static bool try_to_meet(request *self, EventBits_t bits)
{
    EventBits_t common = bits & self->wanted;
    self->seen = bits;
    self->is_met = self->needs_all ? common == self->wanted : common != 0;
    return self->is_met;
}

EventGroupHandle_t xEventGroupCreate(void)
{
    return vps_allocate(sizeof(struct EventGroupDef_t));
}

void vEventGroupDelete(EventGroupHandle_t group)
{
    vps_kernel_enter();
    for (TaskHandle_t task = vps_tasks; task; task = task->next) {
        if (task->state == eBlocked && task->waits.object == group) {
            *(request *)task->waits.request = (request){.is_met = true};
            vps_set_state(task, eReady);
        }
    }
    free(group);
    vps_kernel_leave(NULL);
}

static void enter(EventGroupHandle_t group)
{
    vps_kernel_require(group, "of an event group");
    vps_kernel_enter();
}

/* Every waiter sees the new bits before any of them is cleared. */
static void set_bits(EventGroupHandle_t group, EventBits_t bits)
{
    EventBits_t all = group->bits |= bits;
    for (TaskHandle_t task = vps_tasks; task; task = task->next) {
        request *asked = task->waits.request;
        if (task->state != eBlocked || task->waits.object != group || !try_to_meet(asked, all))
            continue;
        group->bits &= asked->clears ? ~asked->wanted : UINT32_MAX;
        vps_set_state(task, eReady);
    }
}

BaseType_t xEventGroupSetBitsFromISR(EventGroupHandle_t group, EventBits_t bits, BaseType_t *woken)
{
    enter(group);
    set_bits(group, bits);
    vps_kernel_leave(woken);
    return pdPASS;
}

EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits)
{
    enter(group);
    set_bits(group, bits);
    EventBits_t result = group->bits; /* a task that wakes may delete the group */
    vps_kernel_leave(NULL);
    return result;
}

EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits)
{
    enter(group);
    EventBits_t before = group->bits;
    group->bits &= ~bits;
    return before;
}

static EventBits_t await_bits(EventGroupHandle_t group, request asked, EventBits_t present,
                              TickType_t ticks)
{
    vps_wait_reason reason = {group, "bits of an event group", .request = &asked};
    vps_time deadline = vps_deadline(ticks);
    while (!try_to_meet(&asked, present) && vps_block(&reason, deadline)) {
        if (asked.is_met)
            return asked.seen;
        present = group->bits;
    }
    if (asked.is_met && asked.clears)
        group->bits &= ~asked.wanted;
    vps_kernel_leave(NULL);
    return asked.seen;
}

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clear,
                                BaseType_t all, TickType_t ticks)
{
    enter(group);
    return await_bits(group, (request){bits, 0, clear, all}, group->bits, ticks);
}

EventBits_t xEventGroupSync(EventGroupHandle_t group, EventBits_t set, EventBits_t bits,
                            TickType_t ticks)
{
    enter(group);
    EventBits_t present = group->bits | set;
    set_bits(group, set);
    return await_bits(group, (request){bits, 0, true, true}, present, ticks);
}
