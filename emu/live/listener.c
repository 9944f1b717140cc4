#include "live/listener.h"

#include "base/text.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#define UNIX_PREFIX "unix:"

static int new_socket(int family)
{
    return socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
}

static bool bind_to(vp_listener *listener, const struct sockaddr *address, socklen_t size,
                    vp_error *error)
{
    int descriptor = new_socket(address->sa_family), yes = 1;
    setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    if (descriptor >= 0 && bind(descriptor, address, size) == 0 &&
        listen(descriptor, SOMAXCONN) == 0) {
        listener->descriptor = descriptor;
        return true;
    }
    vp_set_error(error, "cannot listen there: %s; choose another address", strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return false;
}

/* Probes the file with a datagram socket. A live server refuses that for its wrong type, and so
 * does not see a new client. */
static void remove_if_stale(const struct sockaddr_un *address)
{
    struct stat status;
    if (lstat(address->sun_path, &status) != 0 || !S_ISSOCK(status.st_mode))
        return;
    int probe = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return;
    if (connect(probe, (const struct sockaddr *)address, sizeof *address) != 0 &&
        errno == ECONNREFUSED)
        unlink(address->sun_path);
    close(probe);
}

static bool open_unix(vp_listener *listener, const char *path, vp_error *error)
{
    struct sockaddr_un address = {AF_UNIX};
    if (!*path || strlen(path) >= sizeof address.sun_path)
        return VP_FAIL(error, "the path must have 1 to %zu characters",
                       sizeof address.sun_path - 1);
    memcpy(address.sun_path, path, strlen(path));
    remove_if_stale(&address);
    snprintf(listener->address, sizeof listener->address, UNIX_PREFIX "%s", path);
    return bind_to(listener, (struct sockaddr *)&address, sizeof address, error);
}

static void name_tcp(vp_listener *listener)
{
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    char host[64] = "", port[8] = "";
    getsockname(listener->descriptor, (struct sockaddr *)&bound, &size);
    getnameinfo((struct sockaddr *)&bound, size, host, sizeof host, port, sizeof port,
                NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(listener->address, sizeof listener->address,
             bound.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port);
    listener->is_exposed = !vp_starts_with(host, "127.") && strcmp(host, "::1") != 0;
}

static bool open_tcp(vp_listener *listener, const char *address, vp_error *error)
{
    const char *colon = strrchr(address, ':'), *port = colon ? colon + 1 : address;
    int bracket = *address == '[';
    long long number;
    if (!vp_parse_integer(port, 0, 65535, &number) || (colon && colon - address < 2 * bracket))
        return VP_FAIL(error, "write PORT, HOST:PORT or unix:PATH, with a port from 0 to 65535");
    vp_label host =
        vp_label_of("%.*s", colon ? (int)(colon - address) - 2 * bracket : 0, address + bracket);
    bool is_local = !*host.text || vp_same_word(host.text, "localhost");
    struct addrinfo wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int status = getaddrinfo(is_local ? "127.0.0.1" : host.text, port, &wanted, &found);
    if (status != 0)
        return VP_FAIL(error, "%s; give an address of this machine", gai_strerror(status));
    bool bound = bind_to(listener, found->ai_addr, found->ai_addrlen, error);
    freeaddrinfo(found);
    if (bound)
        name_tcp(listener);
    return bound;
}

bool vp_listener_open(vp_listener *listener, const char *address, vp_error *error)
{
    if (vp_starts_with(address, UNIX_PREFIX)
            ? open_unix(listener, address + strlen(UNIX_PREFIX), error)
            : open_tcp(listener, address, error))
        return true;
    *listener = (vp_listener){.descriptor = -1};
    vp_prefix_error(error, "--listen %s", address);
    return false;
}

void vp_listener_close(vp_listener *listener)
{
    if (listener->descriptor < 0)
        return;
    close(listener->descriptor);
    listener->descriptor = -1;
    if (vp_starts_with(listener->address, UNIX_PREFIX))
        unlink(listener->address + strlen(UNIX_PREFIX));
}
