/* A pseudo-terminal that takes the messages of the SSD7317Z vendor's firmware: 7E 63 and commands,
 * or 7E 64 and data. A message ends when the line falls silent. */
#ifndef VP_SERIAL_H
#define VP_SERIAL_H

#include "session/session.h"

/* The firmware waits one character, 87 us, which a desktop's scheduler cannot keep to. */
#define VP_SERIAL_SILENCE (2 * VP_MS)

enum { VP_SERIAL_BUFFER = 255 };

typedef struct {
    int descriptor, far_end; /* the latter is held open, so that clients may come and go */
    char path[64];
    uint8_t message[VP_SERIAL_BUFFER];
    size_t count; /* with the bytes that found no room */
} vp_serial;

bool vp_serial_open(vp_serial *serial, vp_error *error);
void vp_serial_close(vp_serial *serial);

/* Whether any bytes came. */
bool vp_serial_read(vp_serial *serial);
void vp_serial_end_message(vp_serial *serial, vp_session *session);

#endif
