/* /dev/gpiomem for a program that has no library of ours in it. It gets an empty file, so each
 * access to its mapping raises SIGBUS. The supervisor traces the program: it gives the file the
 * register's value, steps that one instruction, and passes on what has changed. */
#ifndef TRACED_MAPPINGS_H
#define TRACED_MAPPINGS_H

#include "preload.h"

/* In any thread. Returns a descriptor for the process, or a negative errno. */
long traced_open_gpiomem(pid_t program);

/* In the thread that waits for children, which must be the tracer. */
void traced_attach(void);
void traced_resume(pid_t thread, int status);

#endif
