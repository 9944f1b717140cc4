/* A stack for each thread, and the jump from one stack to another. Only one thread runs at a time,
 * so the host's scheduler has no effect on a run. */
#undef _FORTIFY_SOURCE /* its longjmp refuses to change stacks */
#include "core_internal.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>

enum { STACK_SIZE = 2 << 20, GUARD_SIZE = 64 << 10 };

/* Firmware keeps pointers in 32-bit variables, so stacks lie at low addresses where they can. */
#ifndef MAP_32BIT
#define MAP_32BIT 0
#endif

void __sanitizer_start_switch_fiber(void **fake_stack, const void *bottom, size_t size) VPS_WEAK;
void __sanitizer_finish_switch_fiber(void *fake_stack, const void **bottom, size_t *size) VPS_WEAK;
void __asan_unpoison_memory_region(const volatile void *start, size_t size) VPS_WEAK;

static vps_stack *leaving, *entering;

static void arrive(void *fake_stack)
{
    if (__sanitizer_finish_switch_fiber)
        __sanitizer_finish_switch_fiber(fake_stack, &leaving->bottom, &leaving->size);
}

static void begin(void)
{
    arrive(NULL);
    entering->entry();
}

void vps_stack_prepare(vps_stack *stack, void (*entry)(void))
{
    if (!stack->bottom) {
        char *memory = mmap(NULL, GUARD_SIZE + STACK_SIZE, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_32BIT, -1, 0);
        if (memory == MAP_FAILED)
            vps_fail("there is no memory for the stack of another task");
        mprotect(memory, GUARD_SIZE, PROT_NONE);
        stack->bottom = memory + GUARD_SIZE;
        stack->size = STACK_SIZE;
    } else if (__asan_unpoison_memory_region) {
        __asan_unpoison_memory_region(stack->bottom, stack->size);
    }
    stack->entry = entry;
    stack->is_fresh = true;
}

/* swapcontext makes a system call each time, so a context serves only to enter a new stack. */
static void enter(vps_stack *stack)
{
    static ucontext_t context;
    getcontext(&context);
    context.uc_stack = (stack_t){.ss_sp = (void *)stack->bottom, .ss_size = stack->size};
    makecontext(&context, begin, 0);
    stack->is_fresh = false;
    setcontext(&context);
}

void vps_stack_switch(vps_stack *from, vps_stack *to)
{
    leaving = from;
    entering = to;
    if (_setjmp(from->place)) {
        arrive(entering->fake_stack);
        return;
    }
    if (__sanitizer_start_switch_fiber)
        __sanitizer_start_switch_fiber(&leaving->fake_stack, entering->bottom, entering->size);
    if (entering->is_fresh)
        enter(entering);
    _longjmp(entering->place, 1);
}
