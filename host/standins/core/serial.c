/* The serial port: standard input and output, or a pseudo-terminal (VPANEL_SERIAL). A scenario's
 * bytes come in as well. Input waits for the program, and then arrives at the baud rate. */
#include "core_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum { BITS = 10, BACKLOG = 4096 };

#define POLL_PERIOD (10 * VPS_MS)

static void shift(void *context), poll_input(void *context);

static vps_task shifter = {.run = shift, .hardware = true},
                input_poller = {.run = poll_input, .hardware = true};
static void (*input_callback)(bool idle);
static vps_time byte_time, sent_at; /* byte_time is 0 until the program listens */
static bool on_terminal, input_ended;

/* The bytes before `arrived` can be read; the rest are still on the wire. */
static uint8_t *queue;
static size_t taken, arrived, queued;

static vps_time time_of_byte(double baud)
{
    return (vps_time)(BITS * 1e9 / (baud >= 1 ? baud : 115200)) + 1;
}

static void shift(void *context)
{
    bool idle = arrived == queued;
    if (!idle) {
        arrived++;
        vps_schedule(&shifter, vps_now() + byte_time);
    }
    vps_note_input();
    if (input_callback)
        input_callback(idle);
}

static void start_shifting(void)
{
    if (byte_time && arrived < queued && !shifter.queued)
        vps_schedule(&shifter, vps_now() + byte_time);
}

void vps_serial_receive(const uint8_t *bytes, size_t count)
{
    if (taken == queued)
        taken = arrived = queued = 0;
    uint8_t *longer = realloc(queue, queued + count + 1);
    if (!longer)
        vps_fail("out of memory");
    queue = longer;
    memcpy(queue + queued, bytes, count);
    queued += count;
    start_shifting();
}

/* With a terminal attached, the program must not run ahead of the wall clock. */
static struct timespec lead_over_wall_clock(void)
{
    static vps_time start;
    struct timespec wall;
    clock_gettime(CLOCK_MONOTONIC, &wall);
    vps_time present = wall.tv_sec * VPS_SECOND + wall.tv_nsec;
    start = start ? start : present;
    vps_time lead = VPS_MAX(vps_now() - (present - start), 0);
    return (struct timespec){lead / VPS_SECOND, lead % VPS_SECOND};
}

static void poll_input(void *context)
{
    uint8_t bytes[BACKLOG];
    struct pollfd input = {STDIN_FILENO, POLLIN};
    struct timespec timeout = on_terminal ? lead_over_wall_clock() : (struct timespec){0};
    bool wanted = queued - taken < BACKLOG;
    if (ppoll(&input, wanted, &timeout, NULL) > 0) {
        /* A job in the background is stopped if it reads from its terminal. */
        pid_t foreground = tcgetpgrp(STDIN_FILENO);
        ssize_t count = foreground > 0 && foreground != getpgrp()
                            ? 0
                            : readv(STDIN_FILENO, &(struct iovec){bytes, sizeof bytes}, 1);
        if (count > 0)
            vps_serial_receive(bytes, (size_t)count);
        input_ended = count <= 0 && !on_terminal;
    }
    if (!input_ended)
        vps_schedule(&input_poller, vps_now() + POLL_PERIOD);
}

static void open_terminal(void)
{
    /* The far end stays open here too, so that a terminal program may come and go. Like a UART,
     * the port drops what nobody reads. */
    int near = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    const char *path = near < 0 || grantpt(near) || unlockpt(near) ? NULL : ptsname(near);
    int far = path ? openat(AT_FDCWD, path, O_RDWR | O_NOCTTY) : -1;
    struct termios settings;
    if (far < 0 || tcgetattr(far, &settings) != 0)
        vps_fail("cannot open a pseudo-terminal: %s; unset VPANEL_SERIAL", strerror(errno));
    cfmakeraw(&settings);
    tcsetattr(far, TCSANOW, &settings);
    dup2(near, STDIN_FILENO);
    dup2(near, STDOUT_FILENO);
    on_terminal = true;
    vps_raise(&input_poller);
    vps_warn("the serial port is %s", path);
}

void vps_serial_start(void)
{
    const char *choice = getenv("VPANEL_SERIAL");
    if (choice && strcmp(choice, "pty") == 0)
        open_terminal();
    else if (choice && *choice && strcmp(choice, "stdio") != 0)
        vps_fail("VPANEL_SERIAL is '%s'; write stdio or pty", choice);
    setvbuf(stdout, NULL, on_terminal || isatty(STDOUT_FILENO) ? _IONBF : _IOLBF, 0);
}

void vps_serial_listen(double baud, void (*on_input)(bool idle))
{
    byte_time = time_of_byte(baud);
    input_callback = on_input;
    start_shifting();
    if (!input_ended)
        vps_raise(&input_poller);
}

size_t vps_serial_available(void)
{
    return arrived - taken;
}

bool vps_serial_wait(vps_time deadline)
{
    while (taken == arrived && vps_now() < deadline)
        vps_sleep(deadline);
    return taken < arrived;
}

int vps_serial_peek(void)
{
    return taken < arrived ? queue[taken] : -1;
}

int vps_serial_take(void)
{
    return taken < arrived ? queue[taken++] : -1;
}

vps_time vps_serial_write(double baud, const uint8_t *bytes, size_t count)
{
    vps_catch_up();
    if (count)
        fwrite(bytes, 1, count, stdout);
    sent_at = VPS_MAX(sent_at, vps_now()) + (vps_time)count * time_of_byte(baud);
    return sent_at;
}
