#include "cc/command.h"
#include "cli.h"

int cli_cc(int count, char **words)
{
    char path[PATH_MAX];
    vp_error error;
    const char *lib = cli_shipped("", path) ? path : NULL;
    return cc_command(count, words, lib, &error) ? CLI_FINE : cli_fail("%s", error.message);
}
