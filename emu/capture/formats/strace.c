/* strace of a program that sets an address with the ioctl I2C_SLAVE and then calls write. The
 * ioctls I2C_RDWR and I2C_SMBUS show only a pointer, so their bytes are lost. */
#include "capture/display_bytes.h"
#include "capture/reader.h"

#include <stdlib.h>
#include <string.h>

enum { DESCRIPTORS = 1024, SLAVE = 0x703, SLAVE_FORCE = 0x706, RDWR = 0x707, SMBUS = 0x720 };

typedef struct {
    uint8_t address[DESCRIPTORS]; /* 0 if it is no I2C device */
    bool sets_addresses;
} state;

static int take_escape(const char **text)
{
    static const char letters[] = "abtnvfr";
    const char *at = ++*text;
    int value = *at == 'x' ? vp_hex_pair(at + 1) : -1;
    if (value >= 0) {
        *text += 3;
        return value;
    }
    for (value = 0; *text < at + 3 && **text >= '0' && **text <= '7';)
        value = value * 8 + *(*text)++ - '0';
    if (*text > at || !*at)
        return value & 0xFF;
    const char *letter = strchr(letters, *(*text)++);
    return letter ? '\a' + (int)(letter - letters) : (uint8_t)*at;
}

static long request_of(const char *text)
{
    const char *parts = strstr(text, "_IOC_NONE, 0x7, ");
    if (parts)
        return 0x700 + (strtol(parts + strlen("_IOC_NONE, 0x7, "), NULL, 0) & 0xFF);
    return strstr(text, "I2C_SLAVE")   ? SLAVE
           : strstr(text, "I2C_RDWR")  ? RDWR
           : strstr(text, "I2C_SMBUS") ? SMBUS
                                       : strtol(text, NULL, 0);
}

static void read_ioctl(vp_log *log, state *s, uint8_t *address, const char *text)
{
    long request = request_of(text);
    const char *last = strrchr(text, ',');
    if ((request == SLAVE || request == SLAVE_FORCE) && last) {
        *address = (uint8_t)(strtol(last + 1, NULL, 0) & 0x7F);
        s->sets_addresses = log->is_sure = true;
    } else if (request == RDWR || request == SMBUS) {
        log->is_sure = true;
        if (request == RDWR || (*address | 3) == 0x3F)
            vp_log_lose(log);
    }
}

static void read_write(vp_log *log, const state *s, uint8_t *address, const char *at)
{
    if (*at++ != '"' || (!*address && (s->sets_addresses || address - s->address <= 2)))
        return;
    vp_log_begin(log, VP_EVENT_I2C_WRITE, *address ? *address : VP_USUAL_ADDRESS);
    while (*at && *at != '"')
        vp_log_byte(log, *at == '\\' ? take_escape(&at) : (uint8_t)*at++);
    const char *length = strchr(at, ',');
    log->true_count = length ? strtoul(length + 1, NULL, 10) : log->event.count + 1;
    log->event.nacked = strstr(at, "= -1");
    if (*address)
        return;
    /* The paste begins after the ioctl. */
    log->is_open = log->event.count > 1 && !(log->bytes[0] & 0x7F) &&
                   (vp_is_init_command(log->bytes[1]) || log->bytes[1] == 0x21);
    *address = log->is_open ? VP_USUAL_ADDRESS : 0;
    if (log->is_open)
        vp_say(log->reading, "the log does not show the address; taking descriptor %d for %02X",
               (int)(address - s->address), *address);
}

static void read_line(vp_log *log, void *self, char *line)
{
    state *s = self;
    char *open = line ? strchr(line, '(') : NULL, *rest;
    if (!line)
        memset(s->address, 0, sizeof s->address);
    if (!open || open - line < 5)
        return;
    unsigned long descriptor = strtoul(open + 1, &rest, 10);
    if (rest == open + 1 || descriptor >= DESCRIPTORS)
        return;
    rest += strcspn(rest, ",");
    rest += strspn(rest, ", ");
    if (!memcmp(open - 5, "write", 5))
        read_write(log, s, &s->address[descriptor], rest);
    else if (!memcmp(open - 5, "ioctl", 5))
        read_ioctl(log, s, &s->address[descriptor], rest);
    else if (!memcmp(open - 5, "close", 5))
        s->address[descriptor] = 0;
}

static const vp_log_format format = {
    ") = |)  ", sizeof(state), read_line,
    "record it with 'strace -xx -s 9999'. That cannot show the bytes of I2C_RDWR and I2C_SMBUS, so "
    "run such a program with 'vpanel run'"};

const vp_reader vp_strace_reader = {.name = "strace", .is_text = true, .log = &format};
