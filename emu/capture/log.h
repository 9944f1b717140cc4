/* Logs and dumps: transfers among lines about other things. A format reads one tidied line at a
 * time. It first runs over the start of the file to learn its habits, and then over all of it. */
#ifndef VP_LOG_H
#define VP_LOG_H

#include "capture/context.h"

enum { VP_LOG_TRANSFER_LIMIT = 1 << 16, VP_USUAL_ADDRESS = 0x3C };

typedef struct {
    vp_reading *reading;
    bool is_learning; /* in the first run */
    bool is_trial;    /* nothing is sent or said */
    bool failed;      /* the error is set */
    bool is_sure;     /* set by the format: it is this format, even with no transfer */

    bool is_open;
    vp_event event;
    size_t true_count; /* of the open transfer, if the log states it */
    bool is_guessed;   /* the bytes depend on a condition */
    uint8_t *bytes;
    uint64_t transfers, cuts, first_cut_line;
    vp_time latest; /* the end of the last event that had a time */
} vp_log;

typedef struct {
    const char *marks; /* "one|two": the start of such a file has one of these; NULL for any file */
    size_t state_size;
    /* `state` starts zeroed, and is kept from run to run. `line` is NULL at the end of a run. */
    void (*read_line)(vp_log *log, void *state, char *line);
    const char *remedy; /* how to record the transfers whole */
} vp_log_format;

bool vp_log_recognises(const vp_log_format *format, const char *head, size_t size);
bool vp_read_log(vp_reading *reading, const vp_log_format *format);

/* Each ends the transfer before it. A transfer stays open until then, so that a later line can
 * set `event.nacked`. The address has 7 bits. */
void vp_log_begin(vp_log *log, vp_event_kind kind, int address);
void vp_log_end(vp_log *log);

/* Begins with the first byte on the wire: an address and the R/W bit. */
static inline void vp_log_begin_on_wire(vp_log *log, int byte)
{
    vp_log_begin(log, byte & 1 ? VP_EVENT_I2C_READ : VP_EVENT_I2C_WRITE, byte >> 1);
}

void vp_log_make_room(vp_log *log);

static inline void vp_log_byte(vp_log *log, int byte)
{
    if (log->event.count == VP_LOG_TRANSFER_LIMIT)
        vp_log_make_room(log);
    log->bytes[log->event.count] = (uint8_t)byte;
    log->event.count += log->is_open;
}

/* The present line has traffic that cannot be read. */
void vp_log_lose(vp_log *log);

/* For each character its value as a hexadecimal digit plus one, or 0. */
extern const uint8_t vp_log_digits[256];

/* The byte that two hexadecimal digits stand for, or -1. */
static inline int vp_hex_pair(const char *text)
{
    int high = vp_log_digits[(uint8_t)text[0]], low = high ? vp_log_digits[(uint8_t)text[1]] : 0;
    return low ? (high - 1) << 4 | (low - 1) : -1;
}

#endif
