/* A client of `vpanel serve` and `vpanel run`, to be copied into a project with vpanel_client.c.
 * It needs C99 and POSIX sockets, and allocates nothing. One thread at a time may use a client.
 * SPDX-License-Identifier: MIT */
#ifndef VPANEL_CLIENT_H
#define VPANEL_CLIENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { VPANEL_CLIENT_BUFFER = 1 << 16 };

typedef struct {
    /* These may be set after vpanel_connect. */
    bool buffered; /* writes wait for a request, vpanel_flush or a full buffer */
    void (*notice)(void *context, const char *line); /* pin, gpio, serial and wire lines */
    void *context;

    char error[256]; /* the first thing that went wrong; a NACK is not an error */
    bool ended;      /* vpanel sent `end`, or disconnected */

    int socket;
    int acknowledged; /* the address whose ACK is cached, or -1 */
    size_t out_count, in_start, in_end;
    char out[VPANEL_CLIENT_BUFFER], in[VPANEL_CLIENT_BUFFER];
} vpanel_client;

/* The address is PORT, HOST:PORT or unix:PATH; NULL takes it from VPANEL_SOCKET. */
bool vpanel_connect(vpanel_client *client, const char *address);

/* Returns once the panel has taken everything that was sent. */
void vpanel_disconnect(vpanel_client *client);

/* SPI or parallel, with D/C low and high. */
bool vpanel_command(vpanel_client *client, const uint8_t *bytes, size_t count);
bool vpanel_data(vpanel_client *client, const uint8_t *bytes, size_t count);

/* One transfer with a 7-bit address. Returns false on a NACK. */
bool vpanel_i2c_write(vpanel_client *client, uint8_t address, const uint8_t *bytes, size_t count);
bool vpanel_i2c_read(vpanel_client *client, uint8_t address, uint8_t *bytes, size_t count);

/* Whether the address would be acknowledged. This causes no traffic. */
bool vpanel_i2c_probe(vpanel_client *client, uint8_t address);

/* Any line that has no answer, such as "reset" or "wait 100ms". */
bool vpanel_send(vpanel_client *client, const char *format, ...)
#ifdef __GNUC__
    __attribute__((format(printf, 2, 3)))
#endif
    ;

/* `start` and then the bytes, as one line. */
bool vpanel_send_bytes(vpanel_client *client, const char *start, const uint8_t *bytes,
                       size_t count);

/* Sends a request and returns its answer, which lasts until the next call; "" on failure. */
const char *vpanel_ask(vpanel_client *client, const char *request);

bool vpanel_flush(vpanel_client *client);

/* Passes on the notices that have arrived, and waits this long for the first. */
bool vpanel_poll(vpanel_client *client, int milliseconds);

/* Parses the bytes after the first word of "= 06 00" or "serial 68 69". Returns their count. */
size_t vpanel_bytes_of(const char *line, uint8_t *bytes, size_t most);

#ifdef __cplusplus
}
#endif

#endif
