/* The calls that start a program, which may be one that this library cannot be loaded into. */
#include "filter.h"
#include "settings.h"

#include <spawn.h>
#include <sys/personality.h>

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parameter lists */
#define STARTS(name, parameters, searches, environment, ...)                                       \
    EXPORT int name parameters                                                                     \
    {                                                                                              \
        int before = under_vpanel() ? filter_prepare_exec(path, searches, environment) : -1;       \
        int result = REAL(name)(__VA_ARGS__);                                                      \
        if (before >= 0)                                                                           \
            personality((unsigned long)before);                                                    \
        return result;                                                                             \
    }

#define SPAWNS(name, searches)                                                                     \
    STARTS(name,                                                                                   \
           (pid_t * child, const char *path, const posix_spawn_file_actions_t *actions,            \
            const posix_spawnattr_t *options, char *const words[], char *const variables[]),       \
           searches, variables, child, path, actions, options, words, variables)
/* NOLINTEND(bugprone-macro-parentheses) */

/* clang-format off */
STARTS(execv, (const char *path, char *const words[]), false, environ, path, words)
STARTS(execvp, (const char *path, char *const words[]), true, environ, path, words)
STARTS(execve, (const char *path, char *const words[], char *const variables[]), false, variables,
       path, words, variables)
SPAWNS(posix_spawn, false)
SPAWNS(posix_spawnp, true)
/* clang-format on */
