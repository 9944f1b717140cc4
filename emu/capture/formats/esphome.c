/* ESPHome's log at the level VERY_VERBOSE: "[VV][i2c.idf:231]: 0x3C TX 00AF". A failure is logged
 * after its write. Old releases have a line for the address, and one for each byte. */
#include "capture/reader.h"

#include <string.h>

enum { LOGGER_BUFFER = 440 }; /* characters of a message that always fit the logger's 512 */

typedef struct {
    bool may_wrap;
} state;

/* The bytes may have dots or spaces between them, and their count in brackets behind. */
static void read_bytes(vp_log *log, const char *at)
{
    for (int byte; (byte = vp_hex_pair(at)) >= 0;
         at += 2 + (at[2] == '.' || at[2] == ' ' || at[2] == ':'))
        vp_log_byte(log, byte);
    if (vp_log_digits[(uint8_t)*at] || *at == '.')
        log->true_count = log->event.count + 1;
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    const char *tag = line ? strstr(line, "][i2c") : NULL, *text = tag ? strstr(tag, "]: ") : NULL;
    if (line && !tag && s->may_wrap && !line[strspn(line, "0123456789ABCDEFabcdef ")]) {
        read_bytes(log, line);
        return;
    }
    s->may_wrap = false;
    if (!text)
        return;
    text += 2 + strspn(text + 2, " ");
    const char *hex = strstr(text, "0x");
    int byte = hex ? vp_hex_pair(hex + 2) : -1;
    if (hex == text && byte >= 0 && hex[4] == ' ' && hex[5] && hex[6] == 'X') {
        vp_log_begin(log, hex[5] == 'T' ? VP_EVENT_I2C_WRITE : VP_EVENT_I2C_READ, byte);
        read_bytes(log, hex + 7 + (hex[7] == ' '));
        s->may_wrap = true;
        if (2 * log->event.count > LOGGER_BUFFER && strlen(tag) < 512 && strlen(tag) > 480)
            log->true_count = log->event.count + 1;
    } else if (vp_starts_with(text, "TX ") && strstr(text, "failed")) {
        log->event.nacked = true;
    } else if (vp_starts_with(text, "Beginning Transmission") && byte >= 0) {
        vp_log_begin(log, VP_EVENT_I2C_WRITE, byte);
    } else if (vp_starts_with(text, "Writing 0b") && byte >= 0) {
        vp_log_byte(log, byte);
    } else if (vp_starts_with(text, "Transmission ended")) {
        log->event.nacked = byte == 2;
        vp_log_end(log);
    }
}

static const vp_log_format format = {"][i2c", sizeof(state), read_line,
                                     "give the logger a larger tx_buffer_size"};

const vp_reader vp_esphome_reader = {.name = "ESPHome log", .is_text = true, .log = &format};
