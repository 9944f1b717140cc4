#include "traced_mappings.h"

#include "caller.h"
#include "settings.h"

#include <dirent.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/ptrace.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>

#define FILE_NAME "vpanel-gpiomem"

enum { PAGE_SIZE = 4096, GPSET0 = 0x1C, GPCLR1 = 0x2C };

static int memory = -1, registers = -1;
static _Atomic pid_t wanted;
static sem_t attached_to_wanted;
static bool is_traced;

long traced_open_gpiomem(pid_t program)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    if (memory < 0) {
        memory = memfd_create(FILE_NAME, MFD_CLOEXEC);
        sem_init(&attached_to_wanted, 0, 0);
    }
    wanted = program;
    kill(getpid(), SIGCHLD);
    sem_wait(&attached_to_wanted);
    long result = is_traced ? fcntl(memory, F_DUPFD_CLOEXEC, 0) : -1;
    pthread_mutex_unlock(&lock);
    if (result < 0)
        note_unserved("/dev/gpiomem from a static binary or Go that cannot be traced");
    return result < 0 ? -ENODEV : result;
}

static bool is_our_tracee(pid_t program)
{
    char text[4096] = "", line[32];
    snprintf(text, sizeof text, "/proc/%d/status", (int)program);
    snprintf(line, sizeof line, "TracerPid:\t%d\n", (int)getpid());
    int file = open(text, O_RDONLY | O_CLOEXEC);
    bool is_ours = read(file, text, sizeof text - 1) > 0 && strstr(text, line);
    close(file);
    return is_ours;
}

void traced_attach(void)
{
    char path[32];
    pid_t program = wanted;
    if (!program)
        return;
    snprintf(path, sizeof path, "/proc/%d/task", (int)program);
    DIR *threads = opendir(path);
    /* A thread may start another before it is traced, so the list is read until nothing is new. */
    for (bool has_new = threads; has_new; rewinddir(threads)) {
        has_new = false;
        for (const struct dirent *entry; (entry = readdir(threads));)
            has_new |= ptrace(PTRACE_SEIZE, (pid_t)strtol(entry->d_name, NULL, 10), NULL,
                              as_pointer(PTRACE_O_TRACECLONE | PTRACE_O_TRACEFORK)) == 0;
    }
    if (threads)
        closedir(threads);
    is_traced = is_our_tracee(program);
    wanted = 0;
    sem_post(&attached_to_wanted);
}

/* The place in the file that an address stands for, or -1. */
static off_t place_in_file(pid_t thread, uintptr_t address)
{
    char line[512];
    off_t place = -1;
    snprintf(line, sizeof line, "/proc/%d/maps", (int)thread);
    FILE *maps = fopen(line, "re");
    while (maps && place < 0 && fgets(line, sizeof line, maps)) {
        char *rest; /* "START-END rw-s OFFSET ... NAME" */
        uintptr_t start = strtoull(line, &rest, 16), end = strtoull(rest + 1, &rest, 16);
        if (address >= start && address < end && strstr(rest, FILE_NAME))
            place = (off_t)(strtoull(rest + strlen(" rw-s"), NULL, 16) + address - start);
    }
    if (maps)
        fclose(maps);
    return place;
}

static bool copy_here(const process *self, void *here, uint64_t there, size_t size, bool to_there)
{
    return memcpy(to_there ? as_pointer(there) : here, to_there ? here : as_pointer(there), size);
}

static uint32_t access_register(unsigned request, uint32_t offset, uint32_t value)
{
    static const process without_call_chain = {copy_here};
    register_access access = {offset, value};
    if (registers < 0)
        registers = (int)device_open(makedev(MEMORY_MAJOR, GPIOMEM_MINOR), O_RDWR | O_CLOEXEC);
    device_ioctl((device){registers, &without_call_chain}, request, (uintptr_t)&access);
    return access.value;
}

/* False if something else has stopped the thread first. That is left for the next wait. */
static bool step_access(pid_t thread, off_t place)
{
    uint32_t offset = (uint32_t)(place % PAGE_SIZE), after = 0;
    uint32_t before =
        offset >= GPSET0 && offset <= GPCLR1 ? 0 : access_register(REGISTER_READ, offset, 0);
    siginfo_t stop = {0};
    if (pwrite(memory, &before, sizeof before, place) > 0 &&
        ptrace(PTRACE_SINGLESTEP, thread, NULL, NULL) == 0)
        waitid(P_PID, (id_t)thread, &stop, WSTOPPED | WEXITED | WNOWAIT | __WALL);
    if (pread(memory, &after, sizeof after, place) > 0 && after != before)
        access_register(REGISTER_WRITE, offset, after);
    (void)!ftruncate(memory, 0);
    return stop.si_code == CLD_TRAPPED && stop.si_status == SIGTRAP;
}

void traced_resume(pid_t thread, int status)
{
    int number = WSTOPSIG(status), event = status >> 16;
    siginfo_t fault;
    if (event == PTRACE_EVENT_STOP && number != SIGTRAP) { /* by Ctrl-Z or the like */
        ptrace(PTRACE_LISTEN, thread, NULL, NULL);
        return;
    }
    off_t place = number == SIGBUS && ptrace(PTRACE_GETSIGINFO, thread, NULL, &fault) == 0
                      ? place_in_file(thread, (uintptr_t)fault.si_addr & -(uintptr_t)4)
                      : -1;
    if (place < 0 || step_access(thread, place))
        ptrace(PTRACE_CONT, thread, NULL, as_pointer(event || place >= 0 ? 0 : (unsigned)number));
}
