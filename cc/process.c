#include "cc/process.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <unistd.h>

int cc_spawn(const cc_list *words, const char *log, bool quiet, pid_t *child)
{
    cc_list variables = {0};
    cc_add(&variables, "LC_ALL=C");
    for (char **variable = environ; *variable; variable++)
        if (!vp_starts_with(*variable, "LC_ALL="))
            cc_add(&variables, *variable);

    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_addopen(&files, STDERR_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC,
                                     0666);
    if (quiet)
        posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);

    /* Signals that this process blocks are unblocked in the child. */
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int problem =
        posix_spawnp(child, words->items[0], &files, &attributes, words->items, variables.items);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    return problem;
}
