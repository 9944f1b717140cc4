/* SPDX-License-Identifier: MIT */
#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L
#endif

#include "vpanel_client.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

enum { BYTES_IN_A_LINE = 8192, SHORT_LINE = 256 };

static bool fail(vpanel_client *client, const char *what, const char *why)
{
    if (!client->error[0])
        snprintf(client->error, sizeof client->error, "%.80s: %.170s", what, why);
    return false;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static int dial(const struct sockaddr *address, socklen_t size)
{
    int descriptor = socket(address->sa_family, SOCK_STREAM, 0);
    if (descriptor < 0)
        return -1;
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    if (connect(descriptor, address, size) == 0)
        return descriptor;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}

static bool connect_unix(vpanel_client *client, const char *path)
{
    struct sockaddr_un address = {0};
    address.sun_family = AF_UNIX;
    if (strlen(path) >= sizeof address.sun_path)
        return fail(client, path, strerror(ENAMETOOLONG));
    memcpy(address.sun_path, path, strlen(path));
    client->socket = dial((struct sockaddr *)&address, sizeof address);
    return client->socket >= 0 || fail(client, path, strerror(errno));
}

static bool connect_tcp(vpanel_client *client, const char *address)
{
    char host[SHORT_LINE] = "127.0.0.1";
    const char *colon = strrchr(address, ':');
    int bracket = address[0] == '[', on = 1;
    if (colon)
        snprintf(host, sizeof host, "%.*s", (int)(colon - address) - 2 * bracket,
                 address + bracket);
    struct addrinfo wanted = {0}, *found;
    wanted.ai_socktype = SOCK_STREAM;
    if (getaddrinfo(host, colon ? colon + 1 : address, &wanted, &found) != 0)
        return fail(client, address, "not an address; write PORT, HOST:PORT or unix:PATH");
    for (struct addrinfo *each = found; each && client->socket < 0; each = each->ai_next)
        client->socket = dial(each->ai_addr, each->ai_addrlen);
    int cause = errno;
    freeaddrinfo(found);
    if (client->socket < 0)
        return fail(client, address, strerror(cause));
    setsockopt(client->socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return true;
}

bool vpanel_connect(vpanel_client *client, const char *address)
{
    memset(client, 0, offsetof(vpanel_client, out));
    client->socket = client->acknowledged = -1;
    if (!address && !(address = getenv("VPANEL_SOCKET")))
        return fail(client, "VPANEL_SOCKET is not set", "start the program with `vpanel run`");
    return starts_with(address, "unix:") ? connect_unix(client, address + strlen("unix:"))
                                         : connect_tcp(client, address);
}

void vpanel_disconnect(vpanel_client *client)
{
    if (client->socket < 0)
        return;
    vpanel_ask(client, "sync");
    close(client->socket);
    client->socket = -1;
}

static bool receive(vpanel_client *client)
{
    client->in_end -= client->in_start;
    memmove(client->in, client->in + client->in_start, client->in_end);
    client->in_start = 0;
    if (client->in_end == sizeof client->in)
        return fail(client, "vpanel", "the answer is too long for VPANEL_CLIENT_BUFFER");
    ssize_t count;
    do
        count = recv(client->socket, client->in + client->in_end,
                     sizeof client->in - client->in_end, 0);
    while (count < 0 && errno == EINTR);
    if (count > 0)
        client->in_end += (size_t)count;
    else
        client->ended = true;
    return count > 0;
}

/* Goes through the whole lines that have arrived, up to the first answer. */
static const char *next_answer(vpanel_client *client)
{
    for (;;) {
        char *line = client->in + client->in_start;
        char *end = memchr(line, '\n', client->in_end - client->in_start);
        if (!end)
            return NULL;
        *end = '\0';
        client->in_start = (size_t)(end + 1 - client->in);
        if (strcmp(line, "end") == 0)
            client->ended = true;
        else if (starts_with(line, "error "))
            fail(client, "vpanel refused a line", line + strlen("error "));
        else if (!starts_with(line, "pin ") && !starts_with(line, "gpio ") &&
                 !starts_with(line, "serial ") && !starts_with(line, "wire "))
            return line;
        else if (client->notice)
            client->notice(client->context, line);
    }
}

bool vpanel_poll(vpanel_client *client, int milliseconds)
{
    struct pollfd input = {client->socket, POLLIN, 0};
    do {
        while (next_answer(client)) {
        }
        if (client->ended || client->socket < 0)
            return false;
        if (poll(&input, 1, milliseconds) <= 0)
            return true;
        milliseconds = 0;
    } while (receive(client));
    return false;
}

bool vpanel_flush(vpanel_client *client)
{
    size_t total = client->out_count;
    client->out_count = 0;
    for (size_t done = 0; done < total;) {
        ssize_t count = send(client->socket, client->out + done, total - done, MSG_NOSIGNAL);
        if (count < 0 && errno != EINTR) {
            vpanel_poll(client, 0); /* vpanel's last message gives the reason */
            client->ended = true;
            return false;
        }
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static char *room_for(vpanel_client *client, size_t size)
{
    if (size > sizeof client->out - client->out_count && !vpanel_flush(client))
        return NULL;
    return client->out + client->out_count;
}

static bool end_line(vpanel_client *client, char *end)
{
    const char *line = client->out + client->out_count;
    *end = '\n';
    if (client->acknowledged >= 0 && !starts_with(line, "i2c") && !starts_with(line, "sync") &&
        !starts_with(line, "at ") && !starts_with(line, "idle "))
        client->acknowledged = -1;
    client->out_count = (size_t)(end + 1 - client->out);
    return client->buffered || vpanel_flush(client);
}

bool vpanel_send(vpanel_client *client, const char *format, ...)
{
    char *line = room_for(client, SHORT_LINE);
    if (!line)
        return false;
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(line, SHORT_LINE, format, arguments);
    va_end(arguments);
    if (length < 0 || length >= SHORT_LINE)
        return fail(client, "vpanel_send", "the line is too long; use vpanel_send_bytes");
    return end_line(client, line + length);
}

bool vpanel_send_bytes(vpanel_client *client, const char *start, const uint8_t *bytes, size_t count)
{
    size_t length = strlen(start);
    if (count > BYTES_IN_A_LINE || length >= SHORT_LINE)
        return fail(client, "vpanel_send_bytes", "a line takes 8192 bytes at most");
    char *at = room_for(client, length + 3 * count + 1);
    if (!at)
        return false;
    while (*start)
        *at++ = *start++;
    for (size_t i = 0; i < count; i++) {
        *at++ = ' ';
        *at++ = "0123456789ABCDEF"[bytes[i] >> 4];
        *at++ = "0123456789ABCDEF"[bytes[i] & 15];
    }
    return end_line(client, at);
}

const char *vpanel_ask(vpanel_client *client, const char *request)
{
    const char *answer = NULL;
    if (vpanel_send_bytes(client, request, NULL, 0) && vpanel_flush(client))
        while (!(answer = next_answer(client)) && !client->ended && receive(client)) {
        }
    return answer ? answer : "";
}

static bool send_transfer(vpanel_client *client, const char *first, const char *further,
                          const uint8_t *bytes, size_t count)
{
    for (; count > BYTES_IN_A_LINE; count -= BYTES_IN_A_LINE, bytes += BYTES_IN_A_LINE) {
        if (!vpanel_send_bytes(client, first, bytes, BYTES_IN_A_LINE))
            return false;
        first = further;
    }
    return vpanel_send_bytes(client, first, bytes, count);
}

bool vpanel_command(vpanel_client *client, const uint8_t *bytes, size_t count)
{
    return send_transfer(client, "cmd", "cmd", bytes, count);
}

bool vpanel_data(vpanel_client *client, const uint8_t *bytes, size_t count)
{
    return send_transfer(client, "data", "data", bytes, count);
}

bool vpanel_i2c_probe(vpanel_client *client, uint8_t address)
{
    char request[16];
    if (client->acknowledged != address) {
        snprintf(request, sizeof request, "probe %02X", address);
        client->acknowledged = strcmp(vpanel_ask(client, request), "ack") == 0 ? address : -1;
    }
    return client->acknowledged == address;
}

bool vpanel_i2c_write(vpanel_client *client, uint8_t address, const uint8_t *bytes, size_t count)
{
    char first[16], further[16];
    snprintf(first, sizeof first, "i2c %02X", address);
    snprintf(further, sizeof further, "i2c-more %02X", address);
    bool acknowledged = vpanel_i2c_probe(client, address);
    /* Sent even without an ACK, so that vpanel can report the wrong address. */
    return send_transfer(client, first, further, bytes, count) && acknowledged;
}

bool vpanel_i2c_read(vpanel_client *client, uint8_t address, uint8_t *bytes, size_t count)
{
    char request[48];
    snprintf(request, sizeof request, "i2c-read %02X %zu", address, count);
    const char *answer = vpanel_ask(client, request);
    return answer[0] == '=' && vpanel_bytes_of(answer, bytes, count) == count;
}

size_t vpanel_bytes_of(const char *line, uint8_t *bytes, size_t most)
{
    size_t count = 0;
    while (count < most && (line = strchr(line, ' ')) && *++line)
        bytes[count++] = (uint8_t)strtoul(line, NULL, 16);
    return count;
}
