#include "live/pseudo_terminal.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>

bool vp_open_pseudo_terminal(int *near_end, int *far_end, char *path, size_t size, vp_error *error)
{
    struct termios mode;
    *near_end = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (*near_end < 0 || grantpt(*near_end) != 0 || unlockpt(*near_end) != 0 ||
        ptsname_r(*near_end, path, size) != 0 ||
        (*far_end = open(path, O_RDWR | O_NOCTTY | O_CLOEXEC)) < 0 ||
        tcgetattr(*far_end, &mode) != 0)
        return VP_FAIL(error, "--serial: cannot open a pseudo-terminal: %s", strerror(errno));
    cfmakeraw(&mode);
    cfsetspeed(&mode, B115200);
    tcsetattr(*far_end, TCSANOW, &mode);
    return true;
}
