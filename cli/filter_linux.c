#include "filter.h"

#include "cli.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

void cli_filter_load(cli_filter *filter)
{
    char path[PATH_MAX];
    const char *wanted = getenv("VPANEL_SECCOMP");
    if ((wanted && strcmp(wanted, "0") == 0) || !cli_shipped("notifications.so", path))
        return;
    void *module = dlopen(path, RTLD_NOW);
    if (!module || socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, filter->channel) != 0)
        return;
    *(void **)&filter->start = dlsym(module, "start_filter");
    *(void **)&filter->serve = dlsym(module, "serve_filter");
    *(void **)&filter->trace = dlsym(module, "trace_filter");
}

int cli_filter_start(const cli_filter *filter, const char *program)
{
    return filter->start ? filter->start(filter->channel[1], program) : 0;
}

void cli_filter_serve(const cli_filter *filter)
{
    if (!filter->serve) {
        closefrom(0);
        return;
    }
    dup2(filter->channel[0], STDIN_FILENO);
    close(STDOUT_FILENO);
    closefrom(STDERR_FILENO + 1);
    filter->serve(STDIN_FILENO);
}
