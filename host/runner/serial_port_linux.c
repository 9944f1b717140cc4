#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

static int serial_output = -1, serial_input = -1;

static void open_pseudo_terminal(void)
{
    struct termios modes;
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    const char *name =
        master >= 0 && !grantpt(master) && !unlockpt(master) ? ptsname(master) : NULL;
    int slave =
        name ? open(name, O_RDWR | O_NOCTTY) : -1; /* stays open, so users may come and go */
    if (slave < 0 || tcgetattr(slave, &modes) != 0)
        exit(system_fail(RUN_BAD_INPUT, "--serial: cannot open a pseudo-terminal"));
    cfmakeraw(&modes);
    tcsetattr(slave, TCSANOW, &modes);
    fprintf(stderr, "vpanel: serial port %s\n", name);
    serial_output = serial_input = master;
}

void system_open_serial(void)
{
    if (getenv("VPANEL_SERIAL"))
        open_pseudo_terminal();
    else
        serial_output = dup(STDOUT_FILENO);
    int nothing = open("/dev/null", O_WRONLY);
    dup2(nothing, STDOUT_FILENO);
    close(nothing);
}

/* Bytes that nobody takes are lost, as on a wire. */
void system_write_serial(const uint8_t *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        ssize_t written = write(serial_output, bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return;
        done += written > 0 ? (size_t)written : 0;
    }
}

size_t system_read_serial(uint8_t *bytes, size_t most)
{
    ssize_t count = serial_input < 0 ? 0 : read(serial_input, bytes, most);
    return count > 0 ? (size_t)count : 0;
}
