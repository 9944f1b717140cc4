/* The virtual processor: how its time advances, when interrupts run, and which thread each of its
 * two cores runs. A thread gives way only inside vps_advance. The core that is behind in time goes
 * next, so both run at full speed. */
#include "core_internal.h"

#include <stdlib.h>

enum { BLOCK_CYCLES = 3, POLL_FRACTION = 128 /* a wait overshoots by this part of it, at most */ };

/* In ns. With less, busy code could not keep pace in the window, and a task that never rests would
 * make every run slow. */
#define SHORTEST_BLOCK 30.0
#define SHORTEST_THREAD_BLOCK 60.0
#define SHORTEST_POLL ((vps_time)100)
#define LONGEST_POLL (10 * VPS_US)
#define PAUSE (2 * VPS_US) /* after this long, a driver is between transfers */

/* A handler that lands between a driver's D/C write and its transfer spoils the picture. Hardware
 * hits that gap rarely, so interrupts wait for a pause, but not for longer than this. */
#define OVERDUE (2 * VPS_MS)

struct vps_thread {
    vps_stack stack;
    void (*entry)(void *argument);
    void *argument;
    vps_activity activity; /* while another thread runs */
    bool masked, masked_outside_critical;
    int critical_depth;

    /* The vps_advance that it stands in. */
    vps_time until;
    vps_delivery delivery;
    unsigned events_before;

    vps_thread *next_unused;
};

double vps_cpu_hertz = 16e6;
vps_activity vps_running;
unsigned vps_events;
int vps_unchecked_blocks = VPS_STRETCH;

static vps_thread first_thread, *self = &first_thread, *cores[VPS_CORES] = {&first_thread};
static vps_thread *unused, *critical_owner;
static vps_thread *(*scheduler)(int core);
static unsigned switch_requests; /* a bit for each core */
static bool in_handler;

void vps_settle(void)
{
    static bool settling;
    if (!vps_platform.settle || settling)
        return;
    settling = true;
    vps_platform.settle();
    settling = false;
}

void vps_watch_registers(void)
{
    vps_unchecked_blocks = 0;
}

/* The time of the code that ran since the last call, and of `cycles` more. */
static vps_time charge(int cycles)
{
    static double hertz, cycle;
    if (hertz != vps_cpu_hertz) {
        hertz = vps_cpu_hertz;
        cycle = 1e9 / hertz;
    }
    double block = VPS_MAX(BLOCK_CYCLES * cycle,
                           self == &first_thread ? SHORTEST_BLOCK : SHORTEST_THREAD_BLOCK);
    int blocks = vps_running.blocks - vps_running.charged;
    vps_running.charged = vps_running.blocks;
    vps_settle();
    return (vps_time)(blocks * block) + (vps_time)(cycles * cycle);
}

void vps_catch_up(void)
{
    vps_time duration = charge(0);
    if (duration)
        vps_advance(vps_clock + duration, VPS_HOLD);
}

void vps_spend(int cycles)
{
    vps_time duration = charge(cycles);
    vps_advance(vps_clock + duration, VPS_HOLD);
    vps_running.last_call = vps_clock;
    vps_running.drove = true;
}

void vps_note_output(void)
{
    vps_running.waiting_since = vps_running.last_output = vps_running.last_call = vps_clock;
}

vps_time vps_poll(void)
{
    vps_catch_up();
    vps_time step = (vps_clock - vps_running.last_output) / POLL_FRACTION;
    step = VPS_MIN(VPS_MAX(step, SHORTEST_POLL), LONGEST_POLL);
    vps_running.polled = true;
    vps_advance(vps_clock + step,
                vps_clock - vps_running.last_call < PAUSE ? VPS_OVERDUE : VPS_WAKE);
    return vps_clock;
}

int vps_core(void)
{
    return self == cores[1];
}

/* NOLINTBEGIN(clang-analyzer-core.NullDereference): core 0 always has a thread */

/* Either core takes an interrupt, so a mask on either holds it back. */
static vps_task *first_to_run(vps_delivery delivery)
{
    bool masked = cores[0]->masked || (cores[1] && cores[1]->masked);
    bool open = !masked && !in_handler && delivery != VPS_HOLD;
    vps_task *task = vps_first_task;
    while (task && !task->hardware &&
           !(open && (delivery != VPS_OVERDUE || task->due + OVERDUE <= vps_clock)))
        task = task->next;
    return task;
}

/* Handlers do not nest, and the other core stands still during one. */
static void run(vps_task *task)
{
    vps_cancel(task);
    if (task->hardware) {
        task->run(task->context);
        return;
    }
    vps_activity interrupted = vps_running;
    in_handler = true;
    vps_running = (vps_activity){.stack_top = __builtin_frame_address(0)};
    vps_note_output();
    task->run(task->context);
    vps_catch_up();
    vps_running = interrupted;
    in_handler = false;
    vps_events++;
}

static void switch_to(vps_thread *next)
{
    vps_thread *previous = self;
    if (next == previous)
        return;
    previous->activity = vps_running;
    vps_running = next->activity;
    self = next;
    vps_stack_switch(&previous->stack, &next->stack);
}

/* NOLINTEND(clang-analyzer-core.NullDereference) */

/* Asks the scheduler on behalf of a core whose thread can be left now. */
static bool serve_switch_request(void)
{
    for (int core = 0; core < VPS_CORES && !in_handler; core++) {
        vps_thread *thread = cores[core];
        if (!(switch_requests >> core & 1) ||
            (thread && (thread->masked || thread->delivery == VPS_HOLD)))
            continue;
        switch_requests &= ~(1u << core);
        cores[core] = scheduler(core);
        if (thread == self)
            switch_to(cores[core] ? cores[core] : cores[0]);
        return true;
    }
    return false;
}

static vps_time time_to_continue(const vps_thread *thread)
{
    bool woken = thread->delivery == VPS_WAKE && vps_events != thread->events_before;
    return woken ? vps_clock : thread->until;
}

static bool advance_step_by_step(vps_time until, vps_delivery delivery)
{
    unsigned events_before = vps_events;
    bool handled = false;
    for (;;) {
        self->until = until;
        self->delivery = delivery;
        self->events_before = events_before;
        vps_task *task = first_to_run(delivery);
        /* Without the second test, a handler that takes longer than its period never ends. */
        if (task && task->due <= vps_clock && (task->due <= until || !handled)) {
            handled |= !task->hardware;
            run(task);
            continue;
        }
        if (switch_requests && serve_switch_request())
            continue;
        if (delivery == VPS_WAKE && vps_events != events_before)
            return true;
        if (vps_clock >= VPS_FOREVER)
            vps_quit(0);
        if (vps_clock >= until)
            return false;

        vps_thread *other = in_handler ? NULL : cores[!vps_core()];
        vps_time next = task ? VPS_MIN(task->due, until) : until;
        if (other && time_to_continue(other) <= vps_clock) {
            switch_to(other);
            continue;
        }
        next = vps_link_advance(other ? VPS_MIN(other->until, next) : next);
        vps_clock = VPS_MAX(vps_clock, next);
    }
}

bool vps_advance(vps_time until, vps_delivery delivery)
{
    until = VPS_MAX(VPS_MIN(until, VPS_FOREVER), 0);
    vps_time reached = VPS_MAX(vps_clock, until);
    const vps_thread *other = cores[self == cores[0]];
    const vps_task *task = vps_first_task;
    while (delivery == VPS_HOLD && task && !task->hardware && task->due <= reached)
        task = task->next;
    if (switch_requests || (task && task->due <= reached) ||
        (other && time_to_continue(other) < reached) || reached >= vps_link_free_until)
        return advance_step_by_step(until, delivery);
    vps_clock = reached;
    return false;
}

void vps_wait_until(vps_time time)
{
    vps_catch_up();
    vps_advance(time, VPS_DELIVER);
}

void vps_wait(vps_time duration)
{
    vps_catch_up();
    vps_advance(vps_clock + VPS_MIN(duration, VPS_FOREVER), VPS_DELIVER);
}

static bool interrupt_waits(void)
{
    for (const vps_task *task = vps_first_task; task && task->due <= vps_clock; task = task->next)
        if (!task->hardware)
            return true;
    return false;
}

bool vps_sleep(vps_time until)
{
    unsigned events_before = vps_events;
    vps_catch_up();
    if (cores[1] && vps_events != events_before) /* the other core has sent an event meanwhile */
        return true;
    if (!self->masked && !in_handler)
        return vps_advance(until, VPS_WAKE);
    /* A masked interrupt wakes the processor too. */
    bool woken;
    do
        woken = vps_advance(VPS_MIN(until, vps_clock + 100 * VPS_US), VPS_WAKE);
    while (!woken && vps_clock < until && !interrupt_waits());
    return vps_clock < until;
}

bool vps_wait_for_input(vps_time until)
{
    vps_catch_up();
    return vps_advance(until, VPS_WAKE);
}

void vps_note_input(void)
{
    vps_events++;
}

bool vps_mask_interrupts(bool mask)
{
    bool before = self->masked;
    self->masked = mask;
    if (before && !mask)
        vps_wait(0);
    return before;
}

bool vps_interrupts_masked(void)
{
    return self->masked;
}

bool vps_in_interrupt(void)
{
    return in_handler;
}

void vps_enter_critical(void)
{
    while (critical_owner && critical_owner != self && !in_handler)
        vps_advance(vps_clock + VPS_US, VPS_HOLD);
    if (!self->critical_depth++)
        self->masked_outside_critical = self->masked;
    critical_owner = self;
    self->masked = true;
}

void vps_exit_critical(void)
{
    if (!self->critical_depth || --self->critical_depth)
        return;
    critical_owner = NULL;
    vps_mask_interrupts(self->masked_outside_critical);
}

static void begin_thread(void)
{
    vps_running.stack_top = __builtin_frame_address(0);
    vps_note_output();
    self->entry(self->argument);
    vps_wait_until(VPS_FOREVER);
}

vps_thread *vps_thread_new(void (*entry)(void *), void *argument, size_t stack_size)
{
    vps_thread *thread = unused ? unused : vps_allocate(sizeof *thread);
    unused = thread->next_unused;
    *thread = (vps_thread){
        thread->stack, entry, argument, {.stack_size = stack_size}, .delivery = VPS_DELIVER};
    vps_stack_prepare(&thread->stack, begin_thread);
    return thread;
}

void vps_thread_free(vps_thread *thread)
{
    if (critical_owner == thread)
        critical_owner = NULL;
    thread->next_unused = unused;
    unused = thread;
}

vps_thread *vps_thread_self(void)
{
    return self;
}

void vps_run_on_second_core(vps_thread *thread)
{
    cores[1] = thread;
}

void vps_request_switch(int core, vps_thread *(*choose)(int core))
{
    scheduler = choose;
    switch_requests |= 1u << core;
}
