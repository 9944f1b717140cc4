/* mmap of /dev/gpiomem and /dev/mem. A page of registers is mapped without access, so that each use
 * faults. The handler puts the register's value there, lets the processor run that one instruction,
 * and passes on what it has written. Only x86-64 lets a program step itself like this. */
#include "caller.h"
#include "peripherals.h"
#include "settings.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <ucontext.h>

#ifdef __x86_64__

enum { MOST_PAGES = 256, PERIPHERALS_SIZE = 1 << 24, WRITE_FAULT = 2, TRAP_FLAG = 0x100 };

static struct {
    _Atomic uintptr_t place; /* 0 while the slot is free */
    uint32_t page;
} pages[MOST_PAGES];

/* The access that is being stepped. The lock is held from its fault to its trap. */
static struct {
    atomic_flag lock;
    _Atomic long thread;
    volatile uint32_t *word;
    uint32_t address;
    bool writes;
    sigset_t mask;
} step = {ATOMIC_FLAG_INIT};

/* What the program wants for SIGSEGV and for SIGTRAP. */
static struct sigaction wanted[2];
static _Atomic bool has_handlers;

static void set_access(volatile void *word, int protection)
{
    mprotect(as_pointer((uintptr_t)word & -(uintptr_t)PERIPHERAL_PAGE_SIZE), PERIPHERAL_PAGE_SIZE,
             protection);
}

static void pass_on(int number, siginfo_t *info, void *context)
{
    const struct sigaction *action = &wanted[number == SIGTRAP];
    if (action->sa_handler != SIG_DFL && action->sa_handler != SIG_IGN) {
        action->sa_sigaction(number, info, context);
        return;
    }
    REAL(sigaction)(number, &(struct sigaction){.sa_handler = SIG_DFL}, NULL);
    raise(number);
}

static void on_fault(int number, siginfo_t *info, void *context)
{
    ucontext_t *state = context;
    uintptr_t place = (uintptr_t)info->si_addr & -(uintptr_t)sizeof(uint32_t);
    int slot = 0, saved = errno;
    while (slot < MOST_PAGES &&
           !(pages[slot].place && place - pages[slot].place < PERIPHERAL_PAGE_SIZE))
        slot++;
    if (slot == MOST_PAGES || info->si_code != SEGV_ACCERR) {
        pass_on(number, info, context);
        return;
    }
    while (atomic_flag_test_and_set(&step.lock))
        sched_yield();
    step.thread = gettid();
    step.word = as_pointer(place);
    step.address = pages[slot].page + place % PERIPHERAL_PAGE_SIZE;
    step.writes = state->uc_mcontext.gregs[REG_ERR] & WRITE_FAULT;
    uint32_t value = peripheral_read(step.address, step.writes);
    set_access(step.word, PROT_READ | PROT_WRITE);
    *step.word = value;
    /* No handler of the program may run before the trap. The kernel keeps 64 bits of the mask. */
    step.mask.__val[0] = state->uc_sigmask.__val[0];
    state->uc_sigmask.__val[0] = ~(1UL << (SIGTRAP - 1) | 1UL << (SIGSEGV - 1));
    state->uc_mcontext.gregs[REG_EFL] |= TRAP_FLAG;
    errno = saved;
}

static void on_trap(int number, siginfo_t *info, void *context)
{
    ucontext_t *state = context;
    if (step.thread != gettid()) {
        pass_on(number, info, context);
        return;
    }
    int saved = errno;
    uint32_t value = *step.word;
    set_access(step.word, PROT_NONE);
    state->uc_sigmask.__val[0] = step.mask.__val[0];
    state->uc_mcontext.gregs[REG_EFL] &= ~TRAP_FLAG;
    if (step.writes)
        peripheral_write(step.address, value);
    step.thread = 0;
    atomic_flag_clear(&step.lock);
    errno = saved;
}

static void install_handlers(void)
{
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO};
    if (atomic_exchange(&has_handlers, true))
        return;
    sigfillset(&action.sa_mask);
    REAL(sigaction)(SIGSEGV, &action, &wanted[0]);
    action.sa_sigaction = on_trap;
    REAL(sigaction)(SIGTRAP, &action, &wanted[1]);
}

static bool is_taken(int number)
{
    return has_handlers && (number == SIGSEGV || number == SIGTRAP);
}

EXPORT int sigaction(int number, const struct sigaction *action, struct sigaction *before)
{
    if (!is_taken(number))
        return REAL(sigaction)(number, action, before);
    struct sigaction old = wanted[number == SIGTRAP];
    if (action)
        wanted[number == SIGTRAP] = *action;
    if (before)
        *before = old;
    return 0;
}

EXPORT sighandler_t signal(int number, sighandler_t handler)
{
    struct sigaction before;
    if (!is_taken(number))
        return REAL(signal)(number, handler);
    sigaction(number, &(struct sigaction){.sa_handler = handler}, &before);
    return before.sa_handler;
}

static void watch_page(char *place, uint32_t page)
{
    for (int slot = 0; slot < MOST_PAGES; slot++)
        if (atomic_compare_exchange_strong(&pages[slot].place, &(uintptr_t){0}, (uintptr_t)place)) {
            pages[slot].page = page;
            set_access(place, PROT_NONE);
            return;
        }
}

/* The peripherals of every Raspberry Pi up to the 4 start at a multiple of 16 MiB. /dev/gpiomem
 * ignores the offset. */
static void *map_registers(void *hint, size_t size, int flags, dev_t number, off_t offset)
{
    char *start = REAL(mmap)(hint, size, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | (flags & MAP_FIXED), -1, 0);
    bool is_gpio = minor(number) == GPIOMEM_MINOR;
    uint32_t first = is_gpio ? GPIO_PAGE : (uint32_t)offset % PERIPHERALS_SIZE;
    install_handlers();
    for (uint32_t at = 0; start != MAP_FAILED && at < size && at < (is_gpio ? 1 : PERIPHERALS_SIZE);
         at += PERIPHERAL_PAGE_SIZE)
        if (peripheral_is_emulated(first + at))
            watch_page(start + at, first + at);
    return start;
}

EXPORT int munmap(void *start, size_t size)
{
    for (int slot = 0; has_handlers && slot < MOST_PAGES; slot++)
        if (pages[slot].place - (uintptr_t)start < size)
            pages[slot].place = 0;
    return REAL(munmap)(start, size);
}

#else

static void *map_registers(void *hint, size_t size, int flags, dev_t number, off_t offset)
{
    note_unserved("/dev/gpiomem or /dev/mem on another processor than x86-64");
    errno = ENODEV;
    return MAP_FAILED;
}

#endif

EXPORT void *mmap64(void *hint, size_t size, int protection, int flags, int file, off64_t offset)
{
    dev_t number = !(flags & MAP_ANONYMOUS) && is_device_quickly(file) ? device_number(file) : 0;
    return major(number) == MEMORY_MAJOR
               ? map_registers(hint, size, flags, number, (off_t)offset)
               : REAL(mmap64)(hint, size, protection, flags, file, offset);
}

EXPORT void *mmap(void *hint, size_t size, int protection, int flags, int file, off_t offset)
{
    return mmap64(hint, size, protection, flags, file, offset);
}
