#include "capture/log.h"

#include "base/memory.h"
#include "capture/tidy.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LEARNED_FROM = 256 << 10 };

const uint8_t vp_log_digits[256] = {
    ['0'] = 1, 2,  3,  4,  5,  6,          7,  8,  9,  10, ['A'] = 11,
    12,        13, 14, 15, 16, ['a'] = 11, 12, 13, 14, 15, 16};

static void send(vp_log *log, vp_event event)
{
    const vp_reading *reading = log->reading;
    if (event.time != VP_UNTIMED) { /* a log's times may overlap or go back */
        vp_time duration = VP_MAX(event.end - event.time, 0);
        event.time = VP_MIN(VP_MAX(event.time, log->latest), VP_TIME_LIMIT);
        log->latest = event.end = VP_MIN(event.time + duration, VP_TIME_LIMIT);
    }
    if (!log->is_trial && !log->failed)
        log->failed = !reading->sink.take(reading->sink.context, &event, reading->error);
}

static void count_loss(vp_log *log, vp_doubt doubt, int64_t line)
{
    if (!log->cuts++)
        log->first_cut_line = (uint64_t)line;
    if (!log->is_trial)
        vp_tell_doubt(log->reading, doubt);
}

void vp_log_lose(vp_log *log)
{
    count_loss(log, VP_DOUBT_LOST_COMMANDS, (int64_t)log->reading->input->line);
}

/* Lost pixels are made dark, so that what follows lands in the right place. */
static void make_up_for_cut(vp_log *log)
{
    vp_event *event = &log->event;
    bool is_for_display = event->kind == VP_EVENT_I2C_WRITE && (event->address | 3) == 0x3F;
    if (event->count >= log->true_count || !is_for_display || event->continues)
        return;
    size_t control = 0;
    while (control + 2 < event->count && log->bytes[control] & 0x80)
        control += 2;
    bool has_pixels = event->count && (log->bytes[control] & 0xC0) == 0x40 &&
                      log->true_count <= VP_LOG_TRANSFER_LIMIT;
    count_loss(log, has_pixels ? VP_DOUBT_LOST_PIXELS : VP_DOUBT_LOST_COMMANDS,
               event->origin.number);
    if (has_pixels) {
        memset(log->bytes + event->count, 0, log->true_count - event->count);
        event->count = log->true_count;
    }
}

void vp_log_make_room(vp_log *log)
{
    send(log, log->event);
    log->event.count = 0;
    log->event.continues = true;
}

void vp_log_end(vp_log *log)
{
    if (!log->is_open)
        return;
    make_up_for_cut(log);
    if (log->is_guessed && !log->is_trial)
        vp_tell_doubt(log->reading, VP_DOUBT_GUESSED_BYTE);
    if (vp_event_is_read(&log->event) && !log->event.count) {
        log->event.bytes = NULL;
        log->event.count = log->true_count;
    }
    if (vp_event_is_read(&log->event))
        log->event.count = VP_MIN(log->event.count, VP_READ_LIMIT);
    send(log, log->event);
    log->transfers++;
    log->event.count = 0;
    log->is_open = false;
}

void vp_log_begin(vp_log *log, vp_event_kind kind, int address)
{
    vp_log_end(log);
    log->event = (vp_event){kind, VP_UNTIMED, .bytes = log->bytes, .address = address & 0x7F,
                            .origin = {VP_AT_LINE, (int64_t)log->reading->input->line}};
    log->true_count = 0;
    log->is_guessed = false;
    log->is_open = true;
}

static void run(vp_log *log, const vp_log_format *format, void *state)
{
    char *line = NULL;
    log->bytes = vp_reserve(VP_LOG_TRANSFER_LIMIT);
    do {
        log->failed = !vp_input_line(log->reading->input, &line, log->reading->error);
        if (line)
            vp_tidy_characters(line);
        format->read_line(log, state, line ? vp_skip_line_prefix(line) : NULL);
    } while (line && !log->failed);
    if (line)
        format->read_line(log, state, NULL);
    vp_log_end(log);
    free(log->bytes);
}

/* Returns whether it has found the format. */
static bool try_on(const vp_log_format *format, void *state, const char *head, size_t size,
                   bool is_learning)
{
    vp_input input;
    vp_error ignored;
    vp_input_open_memory(&input, "", head, size);
    vp_log log = {&(vp_reading){.input = &input, .error = &ignored}, is_learning, true};
    run(&log, format, state);
    vp_input_close(&input);
    return log.transfers || log.is_sure;
}

static bool has_mark(const char *head, const char *marks)
{
    for (int i = 0; *vp_word_at(marks, i).text; i++)
        if (vp_find_text(head, vp_word_at(marks, i).text))
            return true;
    return false;
}

bool vp_log_recognises(const vp_log_format *format, const char *head, size_t size)
{
    if (format->marks && !has_mark(head, format->marks))
        return false;
    void *state = vp_alloc(format->state_size + 1);
    bool found = try_on(format, state, head, size, true);
    free(state);
    return found;
}

bool vp_read_log(vp_reading *reading, const vp_log_format *format)
{
    void *state = vp_alloc(format->state_size + 1);
    size_t size = vp_input_fill(reading->input, LEARNED_FROM);
    try_on(format, state, vp_input_data(reading->input), size, true);
    reading->pasted = VP_PASTED_LOG;
    vp_log log = {reading};
    run(&log, format, state);
    free(state);
    if (log.failed)
        return false;
    if (!log.transfers)
        return VP_REFUSE(reading, "it lists no transfer with its bytes; %s", format->remedy);
    if (log.cuts)
        vp_say(reading,
               "%" PRIu64 " transfer%s cut short or cannot be read, the first in line %" PRIu64
               ". That is the log's gap and not the driver's; %s",
               log.cuts, log.cuts == 1 ? " is" : "s are", log.first_cut_line, format->remedy);
    return true;
}
