/* vpanel-devices emulates the kernel's i2c-dev, spidev and GPIO drivers for all the processes of
 * one `vpanel run`. The preloaded library starts it on the first open, and it ends with the run. */
#include "base/memory.h"
#include "base/units.h"
#include "drivers.h"
#include "panel.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SPI_BUFFER_LIMIT = 1 << 20, FIRST_FILE = 2 };

static int fail(const char *what, const char *why)
{
    fprintf(stderr, "vpanel: %s: %s\n", what, why);
    return 2;
}

static const char *setting(const char *name, const char *otherwise)
{
    const char *value = getenv(name);
    return value && *value ? value : otherwise;
}

static void accept_file(int listener)
{
    struct ucred peer;
    int socket = accept(listener, NULL, NULL);
    if (socket < 0)
        return;
    if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) == 0 &&
        peer.uid == geteuid())
        file_add(socket);
    else
        close(socket);
}

/* Whether a packet is a call. Closes and bare writes are not: nobody waits for those. */
static bool call_is_next(const file *self)
{
    struct msghdr message = {.msg_iov = &(struct iovec){&(char){0}, 1}, .msg_iovlen = 1};
    return recvmsg(self->socket, &message, MSG_PEEK | MSG_DONTWAIT) > 0 &&
           (message.msg_flags & MSG_CTRUNC);
}

static struct pollfd *wait_for_work(int listener, int milliseconds, size_t *count)
{
    static struct pollfd *polls;
    static size_t capacity;
    for (*count = 0; file_at(*count);)
        ++*count;
    polls = vp_grow(polls, &capacity, FIRST_FILE + *count, sizeof *polls);
    polls[0] = (struct pollfd){panel.socket, POLLIN};
    polls[1] = (struct pollfd){listener, POLLIN};
    for (size_t i = 0; i < *count; i++)
        polls[FIRST_FILE + i] = (struct pollfd){file_at(i)->socket, POLLIN};
    poll(polls, FIRST_FILE + *count, milliseconds);
    return polls;
}

/* A call goes ahead only when a poll that began after it arrived shows nothing but calls: what the
 * program closed or wrote before the call has then taken effect. Callers take turns.
 * After the run, bare writes that were on their way still reach the panel. Later calls succeed and
 * go nowhere, so that a program can clean up when it gets SIGTERM. */
static void serve(int listener)
{
    file *waiting = NULL;
    for (size_t count, turn = 0;;) {
        bool had_ended = panel.ended;
        bool hurries = waiting || (had_ended && (panel.socket >= 0 || !file_at(0)));
        struct pollfd *polls = wait_for_work(listener, hurries ? 0 : lines_settle(), &count);
        if (had_ended && !count && !polls[1].revents)
            return;
        if (polls[0].revents)
            vpanel_poll(&panel, 0);
        file *next = NULL, *non_call = NULL;
        for (size_t i = 0; i < count; i++) {
            size_t index = (turn + i) % count;
            file *each = file_at(index);
            if (!polls[FIRST_FILE + index].revents || each == waiting)
                continue;
            if (call_is_next(each))
                next = next ? next : each;
            else
                non_call = non_call ? non_call : each;
        }
        if (polls[1].revents)
            accept_file(listener);
        if (non_call) {
            file_serve(non_call);
        } else {
            if (waiting)
                file_serve(waiting);
            if (had_ended)
                panel_disconnect();
            waiting = next;
            turn++;
        }
    }
}

/* The process that has started this one connects next. */
static void accept_first_file(int listener)
{
    poll(&(struct pollfd){listener, POLLIN}, 1, 1000);
    accept_file(listener);
}

/* Drops the program's descriptors and folder, which would keep a pipe open or a mount busy. */
static void detach(void)
{
    if (fork() != 0)
        _exit(0);
    setsid();
    int nothing = open("/dev/null", O_RDWR);
    for (int i = 0; i <= STDERR_FILENO; i++)
        dup2(nothing, i);
    close(nothing);
    (void)!chdir("/");
}

int main(void)
{
    closefrom(STDERR_FILENO + 1);
    for (int i = 0; i <= STDERR_FILENO; i++)
        if (fcntl(i, F_GETFD) < 0)
            open("/dev/null", O_RDWR);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGTERM, SIG_IGN); /* it ends when the program has closed its devices */
    struct rlimit open_files; /* a program that leaks devices must run out before this one does */
    if (getrlimit(RLIMIT_NOFILE, &open_files) == 0)
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){open_files.rlim_max, open_files.rlim_max});

    long long size;
    if (!vp_parse_integer(setting(SPI_BUFFER_VARIABLE, SPI_BUFFER_DEFAULT), 8, SPI_BUFFER_LIMIT,
                          &size))
        return fail(SPI_BUFFER_VARIABLE, "write a number of bytes from 8 to 1048576");
    spi_buffer_size = (size_t)size;
    if (!vp_parse_hertz(setting(I2C_CLOCK_VARIABLE, "400kHz"), &i2c_hertz) || i2c_hertz < 1000 ||
        i2c_hertz > 1e8)
        return fail(I2C_CLOCK_VARIABLE, "write a clock from 1kHz to 100MHz, such as 100kHz");

    struct sockaddr_un address;
    socklen_t length = devices_address(&address, devices_number(setting("VPANEL_SOCKET", "")));
    int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0);
    bool bound = listener >= 0 && bind(listener, (struct sockaddr *)&address, length) == 0;
    if (!bound && errno == EADDRINUSE) {
        usleep(100000); /* the process that won may not be listening yet */
        return 0;
    }
    if (!bound || listen(listener, SOMAXCONN) != 0)
        return fail("cannot offer the devices", strerror(errno));
    if (!*setting(NO_PI_VARIABLE, ""))
        spi_act_as_pi();
    panel_connect(lines_take_notice);
    detach();
    accept_first_file(listener);
    serve(listener);
    return 0;
}
