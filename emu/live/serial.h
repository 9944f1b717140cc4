/* A pseudo-terminal that takes the messages of a module vendor's demo firmware: 7E 63 and
 * commands, or 7E 64 and data. A message ends when the line falls silent. */
#ifndef VP_SERIAL_H
#define VP_SERIAL_H

#include "session/session.h"

/* The firmware waits one character, 87 us, which is too short for a desktop's scheduler. */
#define VP_SERIAL_SILENCE (2 * VP_MS)

enum { VP_SERIAL_BUFFER = 255 };

typedef struct {
    int descriptor, far_end; /* far_end stays open, so that clients can reconnect */
    char path[64];
    uint8_t message[VP_SERIAL_BUFFER];
    size_t count; /* includes the bytes that did not fit */
} vp_serial;

bool vp_serial_open(vp_serial *serial, vp_error *error);
void vp_serial_close(vp_serial *serial);

/* Whether any bytes came. */
bool vp_serial_read(vp_serial *serial);
void vp_serial_end_message(vp_serial *serial, vp_session *session);

#endif
