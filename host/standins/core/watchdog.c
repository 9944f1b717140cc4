/* The compiler puts no hook into an empty loop, so a CPU-time timer detects such loops. Nothing
 * changes in an empty loop, so the moment of detection does not affect the result. */
#include "core_internal.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <ucontext.h>

enum { TICK_US = 2000, STUCK_TICKS = 25, LOOP_SIZE = 256 };

extern const uint8_t __executable_start[], __etext[];

#if defined(__x86_64__) || defined(__i386__)

static uintptr_t program_counter(const ucontext_t *context)
{
#ifdef __x86_64__
    return (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
#else
    return (uintptr_t)context->uc_mcontext.gregs[REG_EIP];
#endif
}

static bool loops_on_itself(const uint8_t *code)
{
    enum { NOP = 0x90, JUMP = 0xEB };
    code += code[0] == NOP;
    return code[0] == JUMP && (code[1] == 0xFE || (code[1] == 0xFD && code[-1] == NOP));
}

#elif defined(__aarch64__)

static uintptr_t program_counter(const ucontext_t *context)
{
    return context->uc_mcontext.pc;
}

static bool loops_on_itself(const uint8_t *code)
{
    const uint32_t nop = 0xD503201F, stay = 0x14000000, back = 0x17FFFFFF;
    const uint32_t *word = (const uint32_t *)code;
    word += word[0] == nop;
    return word[0] == stay || (word[0] == back && word[-1] == nop);
}

#else

static uintptr_t program_counter(const ucontext_t *context)
{
    return (uintptr_t)__executable_start;
}

static bool loops_on_itself(const uint8_t *code)
{
    return false;
}

#endif

static void check_for_loop(int number, siginfo_t *info, void *context)
{
    static uint64_t progress;
    static uintptr_t place;
    static int stuck;
    uintptr_t offset = program_counter(context) - (uintptr_t)__executable_start;
    if (offset >= (uintptr_t)__etext - (uintptr_t)__executable_start)
        return;
    if (loops_on_itself(__executable_start + offset)) {
        if (vps_interrupts_masked())
            vps_warn("the program has stopped in an empty loop with interrupts off, as an "
                     "error handler does");
        vps_wait_until(VPS_FOREVER);
    }

    /* A tight loop in code that was built without the hooks. It may be waiting for a flag. */
    if (progress != vps_progress() || labs((long)(offset - place)) > LOOP_SIZE) {
        stuck = 0;
        place = offset;
    } else if (++stuck >= STUCK_TICKS) {
        int error = errno;
        vps_wait(100 * VPS_MS);
        errno = error;
    }
    progress = vps_progress();
}

void vps_watchdog_start(void)
{
    /* A handler that runs under `check_for_loop` may end in an empty loop of its own. */
    struct sigaction action = {.sa_sigaction = check_for_loop,
                               .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER};
    sigaction(SIGVTALRM, &action, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, TICK_US}, {0, TICK_US}}, NULL);
}
