/* The Bus Pirate's terminal. It shows each transfer as typed, "I2C>[0x78 0 0xAF]", and then as
 * done, "WRITE: 0x78 ACK" or in version 5 "TX: 0x78 ACK". The second is read if the paste has it.
 */
#include "capture/reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_REPEATS = 65535 };

typedef struct {
    bool shows_results, wants_address, in_list;
} state;

static void take_byte(vp_log *log, state *s, int byte)
{
    if (s->wants_address)
        vp_log_begin_on_wire(log, byte);
    else
        vp_log_byte(log, byte);
    s->wants_address = false;
}

static long take_number(char **at)
{
    int letter = **at == '0' ? (*at)[1] | 0x20 : 0, radix = letter == 'b'   ? 2
                                                            : letter == 'x' ? 16
                                                                            : 10;
    long number = 0;
    *at += radix == 10 ? 0 : 2;
    for (int digit; (digit = vp_log_digits[(uint8_t) * *at]) && digit <= radix; ++*at)
        number = (number * radix + digit - 1) & 0xFFFFFF;
    return number;
}

static void read_typed(vp_log *log, state *s, char *at)
{
    while (*at && *at != '(') {
        if (*at > '9' && strchr("[]{}", *at)) {
            vp_log_end(log);
            s->wants_address = *at == '[' || *at == '{';
        }
        if (!isdigit((uint8_t)*at)) {
            at += at[1] == ':' ? 2 + strspn(at + 2, "0123456789") : 1;
            continue;
        }
        long byte = take_number(&at), times = 1;
        if (*at == ':' && isdigit((uint8_t) * ++at))
            times = take_number(&at);
        if (times > MOST_REPEATS)
            vp_log_lose(log);
        while (times <= MOST_REPEATS && times-- > 0)
            take_byte(log, s, (int)(byte & 0xFF));
    }
}

/* "0x78 ACK", "0x00 , 0x80 TIMES" */
static void read_result(vp_log *log, state *s, char *at)
{
    for (int last = 0; *at; at++) {
        if (*at == 'N' && at[1] == 'A' && log->is_open && !log->event.count)
            log->event.nacked = true;
        if (at[0] != '0' || (at[1] | 0x20) != 'x' || vp_hex_pair(at + 2) < 0)
            continue;
        long value = strtol(at, &at, 16);
        if (strncmp(at, " TIMES", 6) != 0)
            take_byte(log, s, last = (int)(value & 0xFF));
        else
            while (value <= MOST_REPEATS && --value > 0)
                take_byte(log, s, last);
        at--;
    }
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    if (!line) {
        s->wants_address = false;
        return;
    }
    bool is_list = vp_starts_with(line, "WRITE:") || vp_starts_with(line, "TX:") ||
                   vp_starts_with(line, "READ:") || vp_starts_with(line, "RX:") ||
                   (s->in_list && vp_starts_with(line, "0x"));
    s->in_list = is_list;
    if (is_list) {
        s->shows_results = true;
        read_result(log, s, line);
    } else if (vp_starts_with(line, "I2C>")) {
        if (!s->shows_results)
            read_typed(log, s, line + 4);
    } else if (vp_starts_with(line, "I2C ") && vp_find_text(line, " ST")) {
        vp_log_end(log);
        s->wants_address = vp_find_text(line, "START");
    }
}

static const vp_log_format format = {"I2C>|I2C START", sizeof(state), read_line,
                                     "paste the lines from I2C START to I2C STOP"};

const vp_reader vp_bus_pirate_reader = {.name = "Bus Pirate", .is_text = true, .log = &format};
