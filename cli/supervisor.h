/* Starts a program under a small parent process, which ends everything that the program has
 * started, even if vpanel itself is killed. A process group would not do: the program could not
 * read the terminal, and a daemon leaves its group. */
#ifndef CLI_SUPERVISOR_H
#define CLI_SUPERVISOR_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    pid_t pid;
    /* In memory that both processes share. vpanel gets SIGCHLD when `has_ended` is set. */
    struct {
        volatile sig_atomic_t status, has_ended; /* the status is as waitpid gives it */
    } * program;
} cli_supervisor;

typedef struct {
    void *context;
    void (*prepare)(void *context);   /* in the supervisor, before it starts the program */
    void (*exec)(void *context);      /* returns only if it fails, with errno set */
    void (*accompany)(void *context); /* in the supervisor; it closes the files that it inherits */
    /* In the supervisor, for a traced process that has stopped; and with 0 before any of those. */
    void (*resume)(void *context, pid_t stopped, int status);
    void (*clean_up)(void *context);
} cli_supervised;

/* Returns 0, or the errno that says why the program cannot be started. */
int cli_supervisor_start(cli_supervisor *supervisor, cli_supervised program);

/* Safe in a signal handler. */
bool cli_supervisor_program_has_ended(const cli_supervisor *supervisor);

/* Sends SIGTERM to all the processes that are left, and SIGKILL a second later. Returns when they
 * are gone, with the status of the program. */
int cli_supervisor_end(cli_supervisor *supervisor);

#endif
