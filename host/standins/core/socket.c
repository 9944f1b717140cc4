/* Lines of text to and from vpanel, and the ways in which a program ends. */
#include "core_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/un.h>
#include <unistd.h>

enum { LINE_LIMIT = 4 << 20, USAGE_STATUS = 2, FAULT_STATUS = 3 };

static int descriptor = -1;
static char out[1 << 16], in[LINE_LIMIT];
static size_t out_count, in_start, in_end;

static void print_message(const char *format, va_list arguments)
{
    char text[1024];
    vsnprintf(text, sizeof text, format, arguments);
    fflush(stdout);
    fprintf(stderr, "vpanel: %s\n", text);
}

bool vps_is_first_use(const char *format)
{
    static const char *used[64];
    size_t i = 0;
    while (i < VPS_COUNT(used) && used[i] && used[i] != format)
        i++;
    if (i == VPS_COUNT(used) || used[i])
        return false;
    used[i] = format;
    return true;
}

void vps_warn(const char *format, ...)
{
    if (!vps_is_first_use(format))
        return;
    va_list arguments;
    va_start(arguments, format);
    print_message(format, arguments);
    va_end(arguments);
}

/* exit() lets coverage and sanitizers report. It also runs destructors, which firmware never
 * expects: one that waits for the panel comes back here. */
void vps_quit(int status)
{
    static int first_status = -1;
    descriptor = -1;
    fflush(stdout);
    if (first_status >= 0)
        _exit(first_status);
    first_status = status;
    exit(status);
}

/* vpanel prints the reason as the run's outcome. */
static void give_reason(const char *format, va_list arguments)
{
    const char *path = getenv("VPANEL_FAILURE_FILE");
    int file = path ? openat(AT_FDCWD, path, O_WRONLY | O_CREAT | O_TRUNC, 0600) : -1;
    if (file >= 0)
        vdprintf(file, format, arguments);
    else
        print_message(format, arguments);
}

bool vps_has_ended(void)
{
    return descriptor < 0;
}

void vps_fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    give_reason(format, arguments);
    va_end(arguments);
    vps_quit(USAGE_STATUS);
}

/* Unlike vps_fail, this still delivers the traffic so far. */
void vps_fault(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    give_reason(format, arguments);
    va_end(arguments);
    exit(FAULT_STATUS);
}

void *vps_allocate(size_t size)
{
    void *memory = calloc(1, size);
    if (!memory)
        vps_fail("out of memory");
    return memory;
}

void vps_socket_open(void)
{
    const char *place = getenv("VPANEL_SOCKET");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (!place || !*place)
        vps_fail("this program needs a virtual panel; start it with: vpanel run -- %s",
                 program_invocation_name);
    if (strncmp(place, "unix:", 5) != 0 || strlen(place + 5) >= sizeof address.sun_path)
        vps_fail("VPANEL_SOCKET is '%s'; write unix:PATH, or start the program with 'vpanel run'",
                 place);
    memcpy(address.sun_path, place + 5, strlen(place + 5));
    descriptor = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0 || connect(descriptor, (struct sockaddr *)&address, sizeof address) != 0)
        vps_fail("cannot reach %s: %s; start the program with 'vpanel run'", place,
                 strerror(errno));
}

/* Errors are left to the next read, which may still get vpanel's last message. */
static void flush(void)
{
    struct iovec rest = {out, out_count};
    while (rest.iov_len) {
        struct msghdr message = {.msg_iov = &rest, .msg_iovlen = 1};
        ssize_t sent = sendmsg(descriptor, &message, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            break;
        if (sent > 0)
            rest = (struct iovec){(char *)rest.iov_base + sent, rest.iov_len - (size_t)sent};
    }
    out_count = 0;
}

static void put(char c)
{
    if (out_count == sizeof out)
        flush();
    out[out_count++] = c;
}

void vps_put(const char *text)
{
    while (*text)
        put(*text++);
}

void vps_put_number(int64_t number)
{
    char digits[24] = "", *at = digits + sizeof digits - 1;
    do
        *--at = (char)('0' + number % 10);
    while (number /= 10);
    *--at = ' ';
    vps_put(at);
}

void vps_put_bytes(const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789ABCDEF";
    for (size_t i = 0; i < count; i++) {
        put(' ');
        put(digits[bytes[i] >> 4]);
        put(digits[bytes[i] & 15]);
    }
}

char *vps_next_line(void)
{
    flush();
    char *end;
    while (!(end = memchr(in + in_start, '\n', in_end - in_start))) {
        memmove(in, in + in_start, in_end - in_start);
        in_end -= in_start;
        in_start = 0;
        ssize_t count = readv(descriptor, &(struct iovec){in + in_end, sizeof in - in_end}, 1);
        if (count > 0)
            in_end += (size_t)count;
        else if (count == 0 || errno != EINTR)
            return NULL;
    }
    char *line = in + in_start;
    *end = '\0';
    in_start = (size_t)(end + 1 - in);
    return line;
}
