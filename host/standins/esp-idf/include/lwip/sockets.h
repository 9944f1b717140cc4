/* The PC's declarations. libc.c keeps the program off the PC's network. */
#ifndef VPS_LWIP_SOCKETS_H
#define VPS_LWIP_SOCKETS_H

#include <arpa/inet.h>
#include <errno.h>
#include <esp_err.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <unistd.h>

__BEGIN_DECLS

#define closesocket close
#define inet_ntoa_r(address, text, room) inet_ntop(AF_INET, &(address), text, room)

__END_DECLS

#endif
