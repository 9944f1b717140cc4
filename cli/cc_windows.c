#include "cli.h"
#include "system.h"

int cli_cc(int count, char **words)
{
    vp_error error;
    cli_can_host_programs("cc", &error);
    return cli_fail("%s", error.message);
}
