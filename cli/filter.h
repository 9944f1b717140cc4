/* Loads the module that serves static binaries and Go; see host/preload/filter.h. */
#ifndef CLI_FILTER_H
#define CLI_FILTER_H

#include "../host/preload/notifications.h"

/* Does nothing while it is zeroed. */
typedef struct {
    vpanel_filter_start *start;
    vpanel_filter_serve *serve;
    vpanel_filter_trace *trace;
    int channel[2];
} cli_filter;

/* In the supervisor, once the program's environment is set. VPANEL_SECCOMP=0 turns it off. */
void cli_filter_load(cli_filter *filter);

/* In the child. Returns 0, or the errno that says why the system allows no filter. */
int cli_filter_start(const cli_filter *filter, const char *program);

/* In the supervisor. It closes all other files but standard error. */
void cli_filter_serve(const cli_filter *filter);

#endif
