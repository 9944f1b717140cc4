#include "system.h"

static int serial_output = -1;

void system_open_serial(void)
{
    if (getenv("VPANEL_SERIAL"))
        exit(system_fail(RUN_GAP,
                         "--serial needs Linux or WSL, because Windows has no pseudo-terminals"));
    serial_output = dup(STDOUT_FILENO);
    int nothing = open("NUL", O_WRONLY);
    dup2(nothing, STDOUT_FILENO);
    close(nothing);
}

void system_write_serial(const uint8_t *bytes, size_t count)
{
    write(serial_output, bytes, (unsigned)count);
}

size_t system_read_serial(uint8_t *bytes, size_t most)
{
    return 0;
}
