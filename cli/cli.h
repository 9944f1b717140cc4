/* What the commands share. */
#ifndef CLI_H
#define CLI_H

#include <limits.h>
#include <stdbool.h>

enum { CLI_FINE, CLI_DIFFERS, CLI_BAD_INPUT, CLI_PROGRAM_FAILED };

/* Prints "vpanel: MESSAGE" on standard error, and returns CLI_BAD_INPUT. */
int cli_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The path of a file or folder that is shipped in lib/vpanel; false if this build lacks it. */
bool cli_shipped(const char *name, char path[PATH_MAX]);

/* Each command gets the words that follow its name, and returns the exit status. */
int cli_cc(int count, char **words);

#endif
