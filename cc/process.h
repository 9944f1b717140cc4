/* Starts other programs. No shell is involved. */
#ifndef CC_PROCESS_H
#define CC_PROCESS_H

#include "cc/lists.h"

#include <sys/types.h>

/* Standard error goes to the file `log`, and with `quiet` so does standard output. Messages are in
 * English, so that they can be read back. Returns an errno. */
int cc_spawn(const cc_list *words, const char *log, bool quiet, pid_t *child);

#endif
