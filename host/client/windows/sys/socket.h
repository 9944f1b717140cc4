/* POSIX sockets on Winsock, as far as vpanel and its client use them. Put this file's parent folder
 * on the include path, and link ws2_32. In a file that includes it, `close` closes sockets only.
 * SPDX-License-Identifier: MIT */
#ifndef VPANEL_WINDOWS_SOCKET_H
#define VPANEL_WINDOWS_SOCKET_H

#include <ws2tcpip.h>

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { SOCK_NONBLOCK = 0x100, SOCK_CLOEXEC = 0, MSG_NOSIGNAL = 0, SHUT_WR = SD_SEND };

struct sockaddr_un {
    ADDRESS_FAMILY sun_family;
    char sun_path[108];
};

/* Sets errno after a failure. Codes that no caller tests for stay Winsock's own. */
static inline int winsock_result(int result)
{
    int cause = result < 0 ? WSAGetLastError() : 0;
    if (cause)
        errno = cause == WSAEWOULDBLOCK ? EAGAIN : cause == WSAEMFILE ? EMFILE : cause;
    return result;
}

static inline const char *winsock_strerror(int cause)
{
    switch (cause) {
    case WSAEACCES: return "Permission denied";
    case WSAEADDRINUSE: return "Address already in use";
    case WSAEADDRNOTAVAIL: return "Cannot assign requested address";
    case WSAEAFNOSUPPORT: return "On Windows, vpanel has only TCP";
    case WSAECONNREFUSED: return "Connection refused";
    default: return cause >= WSABASEERR ? "The network has failed" : strerror(cause);
    }
}

static inline void winsock_start(void)
{
    WSADATA unused;
    WSAStartup(MAKEWORD(2, 2), &unused);
}

/* The values of sockets fit in an int, as those of all handles do. */
static inline int winsock_with_flags(SOCKET made, int flags)
{
    u_long on = 1;
    if (winsock_result((int)made) < 0)
        return -1;
    SetHandleInformation((HANDLE)made, HANDLE_FLAG_INHERIT, 0);
    if (flags & SOCK_NONBLOCK)
        ioctlsocket(made, FIONBIO, &on);
    return (int)made;
}

static inline int winsock_socket(int family, int type, int protocol)
{
    winsock_start();
    WSASetLastError(WSAEAFNOSUPPORT);
    return winsock_with_flags(
        family == AF_UNIX ? INVALID_SOCKET : socket(family, type & ~SOCK_NONBLOCK, protocol), type);
}

/* Windows lets a port be used again at once. Its SO_REUSEADDR would take the port of a server. */
static inline int winsock_setsockopt(int socket, int level, int name, const void *value, int size)
{
    return level == SOL_SOCKET && name == SO_REUSEADDR
               ? 0
               : setsockopt((SOCKET)socket, level, name, (const char *)value, size);
}

/* Winsock signals that there is room again only after a send has failed for the lack of it. */
static inline int winsock_send(int socket, const char *bytes, size_t size, int flags)
{
    int done = 0, count = 0;
    while (done < (int)size &&
           (count = send((SOCKET)socket, bytes + done, (int)size - done, flags)) > 0)
        done += count;
    return done ? done : winsock_result(count);
}

#define socket(...) winsock_socket(__VA_ARGS__)
#define setsockopt(...) winsock_setsockopt(__VA_ARGS__)
#define send(...) winsock_send(__VA_ARGS__)
#define strerror(cause) winsock_strerror(cause)
#define accept4(socket, from, size, flags) winsock_with_flags(accept(socket, from, size), flags)
#define bind(...) winsock_result(bind(__VA_ARGS__))
#define listen(...) winsock_result(listen(__VA_ARGS__))
#define connect(...) winsock_result(connect(__VA_ARGS__))
#define recv(...) winsock_result(recv(__VA_ARGS__))
#define poll(...) winsock_result(WSAPoll(__VA_ARGS__))
#define getaddrinfo(...) (winsock_start(), getaddrinfo(__VA_ARGS__))
#define close(socket) closesocket(socket)
#define fcntl(descriptor, command, flags) ((void)0)
#define S_ISSOCK(mode) 0

#endif
