#include "live/serial.h"

#include "base/memory.h"
#include "live/pseudo_terminal.h"

#include <unistd.h>

enum { START = 0x7E, COMMANDS = 0x63, DATA = 0x64, HEADER = 2 };

bool vp_serial_open(vp_serial *serial, vp_error *error)
{
    return vp_open_pseudo_terminal(&serial->descriptor, &serial->far_end, serial->path,
                                   sizeof serial->path, error);
}

void vp_serial_close(vp_serial *serial)
{
    if (serial->descriptor >= 0)
        close(serial->descriptor);
    if (serial->far_end >= 0)
        close(serial->far_end);
}

bool vp_serial_read(vp_serial *serial)
{
    uint8_t bytes[4096];
    ssize_t count = serial->descriptor < 0 ? 0 : read(serial->descriptor, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++, serial->count++)
        if (serial->count < VP_SERIAL_BUFFER)
            serial->message[serial->count] = bytes[i];
    return count > 0;
}

void vp_serial_end_message(vp_serial *serial, vp_session *session)
{
    const uint8_t *message = serial->message;
    size_t count = VP_MIN(serial->count, VP_SERIAL_BUFFER);
    if (serial->count > count)
        vp_session_say(session,
                       "a serial message of %zu bytes lost all past the %d of the firmware's "
                       "buffer; pause between messages",
                       serial->count, VP_SERIAL_BUFFER);
    serial->count = 0;
    if (count > HEADER && message[0] == START && (message[1] == COMMANDS || message[1] == DATA))
        (message[1] == DATA ? vp_write_data : vp_write_commands)(session, message + HEADER,
                                                                 count - HEADER);
    else if (count)
        vp_session_say(session,
                       "ignored the serial message %s; one starts with 7E 63 or 7E 64, and has at "
                       "least one more byte",
                       vp_hex(message, count).text);
}
