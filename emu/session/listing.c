#include "session/listing.h"

#include "base/memory.h"
#include "bus/script.h"
#include "controllers/touch_text.h"

#include <string.h>

static vp_label range_label(const char *name, int first, int last)
{
    return first == last ? vp_label_of("%s %d", name, first)
                         : vp_label_of("%ss %d-%d", name, first, last);
}

static void flush_run(vp_listing *listing)
{
    vp_entry *run = &listing->run;
    char text[200] = "";
    if (!run->count)
        return;
    int bytes = vp_ram_bytes_per_column(listing->controller);
    vp_append(text, sizeof text, "%zu byte%s", run->count, vp_plural(run->count));
    if (listing->lost < run->count)
        vp_append(text, sizeof text, " to %s, %s",
                  range_label(vp_ram_line_name(listing->controller), listing->first_line,
                              listing->last_line)
                      .text,
                  range_label("column", listing->first_column / bytes, listing->last_column / bytes)
                      .text);
    if (listing->lost)
        vp_append(text, sizeof text, "; %zu of them never reach RAM", listing->lost);
    run->text = text;
    listing->emit(listing->context, run);
    *run = (vp_entry){0};
}

static vp_entry entry_of(const vp_event *event, const char *kind, const char *text)
{
    return (vp_entry){event->time,  event->origin,
                      kind,         vp_event_is_i2c(event) ? event->address : -1,
                      event->bytes, event->bytes ? event->count : 0,
                      .text = text};
}

static void emit(vp_listing *listing, vp_entry entry)
{
    flush_run(listing);
    listing->emit(listing->context, &entry);
}

void vp_listing_flush(vp_listing *listing, const vp_board *board)
{
    flush_run(listing);
    if (board && board->chip.pending_count)
        emit(listing, (vp_entry){board->command_time, board->command_origin, "command", -1,
                                 board->chip.pending, board->chip.pending_count,
                                 .text = "still waits for an argument"});
}

static void on_command(void *context, const vp_moment *moment, const vp_call *call)
{
    char text[300];
    vp_call_describe(call, text, sizeof text);
    vp_entry entry = entry_of(moment->event, "command", text);
    entry.time = moment->board->command_time;
    entry.origin = moment->board->command_origin;
    entry.bytes = call->bytes;
    entry.count = call->count;
    entry.call = call;
    emit(context, entry);
}

static void widen(vp_listing *listing, const vp_span *span)
{
    int more = (int)span->count - 1;
    listing->first_line = VP_MIN(listing->first_line, span->line);
    listing->first_column = VP_MIN(listing->first_column, span->column);
    listing->last_line = VP_MAX(listing->last_line, span->line + (span->vertical ? more : 0));
    listing->last_column = VP_MAX(listing->last_column, span->column + (span->vertical ? 0 : more));
}

static void on_data(void *context, const vp_moment *moment, const vp_span *span)
{
    vp_listing *listing = context;
    vp_entry *run = &listing->run;
    const vp_chip *chip = &moment->board->chip;
    bool lands = !span->lost && !span->refused;
    /* Frames that are streamed with no command between them still get a line each. */
    if (lands && span->line == listing->first_line && span->column == listing->first_column &&
        run->count > span->count && !moment->at)
        flush_run(listing);
    for (size_t done = 0; done < span->count;) {
        if (run->count + VP_MIN(span->count - done, VP_FOLD_LIMIT) > VP_FOLD_LIMIT)
            flush_run(listing);
        if (!run->count) {
            *run = entry_of(moment->event, "data", NULL);
            run->time = vp_event_time_of(moment->event, moment->at + done);
            run->bytes = listing->bytes;
            run->count = listing->lost = 0;
            listing->controller = vp_controller_of(chip);
            listing->first_line = listing->first_column = INT16_MAX;
            listing->last_line = listing->last_column = 0;
        }
        size_t count = VP_MIN(span->count - done, VP_FOLD_LIMIT);
        memcpy(listing->bytes + run->count, moment->event->bytes + moment->at + done, count);
        run->count += count;
        listing->lost += lands ? 0 : count;
        done += count;
    }
    if (lands)
        widen(listing, span);
}

static void on_control(void *context, const vp_moment *moment)
{
    const uint8_t *byte = moment->event->bytes + moment->at;
    if (!(*byte & VP_CONTROL_UNUSED))
        return;
    vp_entry entry = entry_of(moment->event, "i2c",
                              "taken as a control byte, though it is none of 00, 40, 80 and C0");
    entry.bytes = byte;
    entry.count = 1;
    emit(context, entry);
}

static vp_touch_port port_of(const vp_moment *moment)
{
    return vp_touch_port_of(moment->event->address, moment->board->chip.reg[VP_REG_TOUCH_ADDRESS]);
}

static void before_event(void *context, const vp_moment *moment)
{
    vp_listing *listing = context;
    const vp_event *event = moment->event;
    if (event->kind != VP_EVENT_I2C_WRITE || vp_board_target(moment->board, event) != VP_TO_TOUCH)
        return;
    if (event->continues)
        snprintf(listing->touch_text, sizeof listing->touch_text, "Touch: the transfer goes on");
    else
        vp_touch_describe_write(&moment->board->chip.touch, port_of(moment), event->bytes,
                                event->count, listing->touch_text, sizeof listing->touch_text);
}

static void list_read(vp_listing *listing, const vp_moment *moment, const vp_answer *answer)
{
    const vp_event *event = moment->event;
    bool ram = event->kind == VP_EVENT_DATA_READ ||
               (event->kind == VP_EVENT_I2C_READ && moment->board->i2c.dc == VP_DATA);
    vp_entry entry = entry_of(event, "read", ram ? "Read RAM" : "Read status");
    entry.bytes = event->bytes ? event->bytes : answer->bytes;
    entry.count = event->count;
    if (answer->target == VP_TO_TOUCH) {
        vp_touch touch = moment->board->chip.touch;
        touch.offset -= port_of(moment) == VP_TOUCH_LOADER ? (uint16_t)event->count : 0;
        vp_touch_describe_read(&touch, port_of(moment), entry.bytes, entry.count,
                               listing->touch_text, sizeof listing->touch_text);
        entry.text = listing->touch_text;
    }
    emit(listing, entry);
}

static void list_transfer(vp_listing *listing, const vp_moment *moment, const vp_answer *answer)
{
    const vp_event *event = moment->event;
    bool i2c = vp_event_is_i2c(event), read = vp_event_is_read(event);
    if (answer->target == VP_TO_NOBODY)
        emit(listing, entry_of(event,
                               read  ? "read"
                               : i2c ? "i2c"
                                     : "ignored",
                               moment->board->in_reset ? "ignored: RES is low"
                               : event->nacked         ? "not acknowledged"
                                                       : "not for this panel"));
    else if (read)
        list_read(listing, moment, answer);
    else if (answer->target == VP_TO_TOUCH)
        emit(listing, entry_of(event, "touch", listing->touch_text));
    else if (i2c && !event->count && !event->continues)
        emit(listing, entry_of(event, "i2c", "probe: the display is here"));
}

static void after_event(void *context, const vp_moment *moment, const vp_answer *answer)
{
    const vp_event *event = moment->event;
    if (vp_event_is_transfer(event))
        list_transfer(context, moment, answer);
    else if (event->kind == VP_EVENT_RESET)
        emit(context, entry_of(event, "pin", "RES pulse"));
    else if (event->kind == VP_EVENT_PIN)
        emit(context, entry_of(event, "pin",
                               vp_label_of("%s %s", vp_word_at(VP_PIN_NAMES, (int)event->pin).text,
                                           event->level ? "high" : "low")
                                   .text));
    else if (event->kind == VP_EVENT_TOUCH)
        emit(context, entry_of(event, "gesture", vp_gesture_label(event->gesture).text));
    else if (event->kind == VP_EVENT_FLAW && event->flaw == VP_FLAW_LOST_BITS)
        emit(context, entry_of(event, "capture",
                               vp_label_of("%zu bit%s that make no whole word", event->count,
                                           vp_plural(event->count))
                                   .text));
}

vp_watcher vp_listing_watcher(vp_listing *listing)
{
    return (vp_watcher){listing, before_event, on_control, on_command, on_data, after_event};
}
