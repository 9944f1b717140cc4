#include "supervisor.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { END_SIGNAL = SIGUSR1, GRACE_MS = 1000, POLL_MS = 2, EXEC_FAILED = 127, MOST_DEPTH = 100 };

static pid_t parent_of(pid_t pid)
{
    char text[256];
    snprintf(text, sizeof text, "/proc/%d/stat", (int)pid);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t size = read(file, text, sizeof text - 1);
    close(file);
    text[size > 0 ? size : 0] = '\0';
    const char *name_end = strrchr(text, ')'); /* "PID (NAME) STATE PARENT" */
    return name_end ? (pid_t)strtol(name_end + strlen(") S "), NULL, 10) : 0;
}

static void signal_descendants(int number)
{
    DIR *processes = opendir("/proc");
    pid_t self = getpid();
    for (const struct dirent *entry; processes && (entry = readdir(processes));) {
        pid_t pid = (pid_t)strtol(entry->d_name, NULL, 10), ancestor = pid;
        for (int depth = 0; depth < MOST_DEPTH && ancestor > 1 && ancestor != self; depth++)
            ancestor = parent_of(ancestor);
        if (ancestor == self && pid != self)
            kill(pid, number);
    }
    if (processes)
        closedir(processes);
}

/* Returns whether any child is left. */
static bool reap(cli_supervisor *supervisor, pid_t child, cli_supervised program)
{
    int status;
    pid_t ended;
    program.resume(program.context, 0, 0);
    while ((ended = waitpid(-1, &status, WNOHANG | __WALL)) > 0)
        if (WIFSTOPPED(status)) {
            program.resume(program.context, ended, status);
        } else if (ended == child) {
            supervisor->program->status = status;
            supervisor->program->has_ended = true;
        }
    return ended == 0;
}

/* Orphans become children of this process, so with no child there is no descendant. A process of
 * another user cannot be killed, and is given up. */
static void end_descendants(cli_supervisor *supervisor, pid_t child, cli_supervised program)
{
    for (int waited = 0; reap(supervisor, child, program) && waited < 3 * GRACE_MS;
         waited += POLL_MS) {
        if (!waited || waited >= GRACE_MS)
            signal_descendants(waited ? SIGKILL : SIGTERM);
        usleep(POLL_MS * 1000);
    }
}

static _Noreturn void become_program(cli_supervised program, const sigset_t *mask, int report)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigprocmask(SIG_SETMASK, mask, NULL);
    program.exec(program.context);
    _exit(write(report, &errno, sizeof errno) > 0 ? EXEC_FAILED : EXIT_FAILURE);
}

/* All signals are blocked here. */
static _Noreturn void supervise(cli_supervisor *supervisor, pid_t vpanel, pid_t child,
                                cli_supervised program)
{
    sigset_t all;
    sigfillset(&all);
    setpgid(0, 0); /* SIGKILL for the group of vpanel must leave this process to clean up */
    prctl(PR_SET_NAME, "supervisor");
    program.accompany(program.context);
    for (int number; getppid() == vpanel && (number = sigwaitinfo(&all, NULL)) != END_SIGNAL;) {
        if (number == SIGCHLD)
            reap(supervisor, child, program);
        /* So vpanel also gets what the program sends to its parent. */
        if (number > 0 && (number != SIGCHLD || supervisor->program->has_ended))
            kill(vpanel, number);
    }
    end_descendants(supervisor, child, program);
    program.clean_up(program.context);
    _exit(EXIT_SUCCESS);
}

int cli_supervisor_start(cli_supervisor *supervisor, cli_supervised program)
{
    int report[2], cause = 0;
    sigset_t all, mask;
    void *shared = mmap(NULL, sizeof *supervisor->program, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED || pipe2(report, O_CLOEXEC) != 0)
        return errno;
    supervisor->program = shared;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &mask);
    fflush(NULL);
    pid_t vpanel = getpid();
    supervisor->pid = fork();
    if (supervisor->pid == 0) {
        prctl(PR_SET_CHILD_SUBREAPER, 1);
        prctl(PR_SET_PDEATHSIG, END_SIGNAL);
        program.prepare(program.context);
        pid_t child = fork();
        if (child == 0)
            become_program(program, &mask, report[1]);
        if (child < 0 && write(report[1], &errno, sizeof errno) < 0)
            _exit(EXIT_FAILURE);
        supervise(supervisor, vpanel, child, program);
    }
    cause = supervisor->pid < 0 ? errno : 0;
    close(report[1]);
    if (read(report[0], &cause, sizeof cause) < 0)
        cause = errno;
    close(report[0]);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return cause;
}

/* If the supervisor has been killed, the program has been killed with it. */
bool cli_supervisor_program_has_ended(const cli_supervisor *supervisor)
{
    siginfo_t info = {0};
    return supervisor->pid > 0 &&
           (supervisor->program->has_ended ||
            (waitid(P_PID, (id_t)supervisor->pid, &info, WEXITED | WNOHANG | WNOWAIT) == 0 &&
             info.si_pid));
}

int cli_supervisor_end(cli_supervisor *supervisor)
{
    pid_t pid = supervisor->pid;
    if (pid <= 0)
        return 0;
    supervisor->pid = 0;
    kill(pid, END_SIGNAL);
    while (waitpid(pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    int status = supervisor->program->has_ended ? supervisor->program->status : SIGKILL;
    munmap(supervisor->program, sizeof *supervisor->program);
    return status;
}
