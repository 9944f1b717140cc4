/* The kernel's trace events: "i2c_write: i2c-1 #0 a=03c f=0000 l=2 [00-af]", i2c_result and
 * smbus_write. The text has at most 64 bytes of a write. */
#include "capture/reader.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    bool has_i2c_events; /* they then repeat the SMBus events */
} state;

static long field(const char *text, const char *name, int radix)
{
    const char *at = strstr(text, name);
    return at ? strtol(at + strlen(name), NULL, radix) : -1;
}

static void read_bytes(vp_log *log, const char *text, int skipped)
{
    long length = field(text, " l=", 10) - skipped;
    log->true_count = log->event.count + (size_t)(length > 0 ? length : 0);
    const char *at = strchr(text, '[');
    for (int byte; at && (byte = vp_hex_pair(at + 1)) >= 0;
         at = at[3] == '-' || at[3] == ' ' ? at + 3 : NULL)
        if (skipped-- <= 0)
            vp_log_byte(log, byte);
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    const char *text = line ? strstr(line, " i2c-") : NULL;
    if (!text)
        return;
    const char *event = text;
    while (event > line && event[-1] == ' ')
        event--;
    while (event > line && event[-1] != ' ')
        event--;
    int address = (int)(field(text, " a=", 16) & 0xFFF);
    bool is_write = vp_starts_with(event, "i2c_write:");
    if (is_write || vp_starts_with(event, "i2c_read:")) {
        s->has_i2c_events = true;
        vp_log_begin(log, is_write ? VP_EVENT_I2C_WRITE : VP_EVENT_I2C_READ, address);
        read_bytes(log, text, 0);
    } else if (vp_starts_with(event, "smbus_write:") && !s->has_i2c_events) {
        vp_log_begin(log, VP_EVENT_I2C_WRITE, address);
        if (!strstr(text, " QUICK"))
            vp_log_byte(log, (int)(field(text, " c=", 16) & 0xFF));
        read_bytes(log, text, strstr(text, " I2C_BLOCK") != NULL); /* its count is not sent */
    } else if (strstr(event, "_result:")) {
        log->event.nacked |= strstr(text, " ret=-") || strstr(text, " res=-");
        vp_log_end(log);
    }
}

static const vp_log_format format = {
    "i2c_write:|smbus_write:", sizeof(state), read_line,
    "the kernel prints 64 bytes of a write, so use 'vpanel run' or 'strace -xx -s 9999'"};

const vp_reader vp_ftrace_reader = {.name = "ftrace", .is_text = true, .log = &format};
