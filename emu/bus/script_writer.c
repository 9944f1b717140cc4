#include "bus/script_writer.h"

#include "base/memory.h"
#include "base/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ROUGH_STEP (100 * VP_US)

void vp_write_hex(FILE *file, const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789ABCDEF";
    char text[3 * 256];
    for (size_t done = 0; done < count;) {
        size_t length = 0;
        for (; done < count && length < sizeof text; done++) {
            text[length++] = ' ';
            text[length++] = digits[bytes[done] >> 4];
            text[length++] = digits[bytes[done] & 15];
        }
        fwrite(text, 1, length, file);
    }
}

static void wait_until(vp_script_writer *writer, vp_time time)
{
    vp_time pause = time - writer->now;
    if (!writer->exact)
        pause = pause < ROUGH_STEP ? 0 : pause - pause % VP_US;
    if (pause <= 0)
        return;
    fprintf(writer->file, "wait %s\n", vp_exact_time_label(pause).text);
    writer->now += pause;
}

/* Writes a `clock` line if the current clock would give the transfer the wrong time. */
static void match_clock(vp_script_writer *writer, const vp_event *event)
{
    vp_time real = event->end - event->time, scripted = vp_event_duration(event, &writer->clocks);
    vp_time late = writer->now + scripted - event->end;
    bool fits =
        writer->exact ? late <= 0 && llabs(scripted - real) <= real / 50 : late < 10 * ROUGH_STEP;
    if (fits || real <= 0 || vp_event_pulses(event) == 0)
        return;
    bool i2c = vp_event_is_i2c(event);
    double *clock = i2c ? &writer->clocks.i2c_hertz : &writer->clocks.spi_hertz;
    double hertz = VP_MAX(ceil(vp_event_pulses(event) / (double)real * VP_SECOND), 1);
    if (hertz == *clock)
        return;
    *clock = hertz;
    fprintf(writer->file, "clock %s %.0fHz\n", i2c ? "i2c" : "spi", hertz);
}

static void write_transfer(vp_script_writer *writer, vp_event event)
{
    static const char *const words[] = {"cmd ",     "data",        "spi ",     "i2c",
                                        "i2c-read", "read-status", "read-data"};
    event.hertz = 0;
    match_clock(writer, &event);
    /* Commands act at the end of a transfer, so its end must have the right time. */
    vp_time duration = vp_event_duration(&event, &writer->clocks);
    wait_until(writer, event.end - duration);
    writer->now += duration;

    FILE *file = writer->file;
    fputs(words[event.kind], file);
    fputs(vp_event_is_i2c(&event) && event.continues ? "-more" : "", file);
    if (vp_event_is_i2c(&event))
        fprintf(file, " %02X", event.address);
    if (vp_event_is_read(&event))
        fprintf(file, event.bytes && event.count ? " %zu =" : " %zu", event.count);
    if (event.bytes)
        vp_write_hex(file, event.bytes, event.count);
    fputs(event.nacked ? "  # address not acknowledged\n" : "\n", file);
}

static void release(vp_script_writer *writer)
{
    if (writer->holding)
        write_transfer(writer, writer->held);
    writer->holding = false;
}

static void hold(vp_script_writer *writer, const vp_event *event)
{
    vp_event *held = &writer->held;
    bool joins = writer->holding && event->continues && event->kind == held->kind &&
                 event->address == held->address && held->count + event->count <= VP_WRITER_RUN &&
                 (!writer->exact || event->time - held->end < ROUGH_STEP);
    if (!joins) {
        release(writer);
        *held = *event;
        held->bytes = writer->bytes;
        held->count = 0;
        writer->holding = true;
    }
    if (event->count)
        memcpy(writer->bytes + held->count, event->bytes, event->count);
    held->count += event->count;
    held->end = event->end;
}

static void write_other(vp_script_writer *writer, const vp_event *event)
{
    wait_until(writer, event->time);
    if (event->kind == VP_EVENT_PIN)
        fprintf(writer->file, "pin %s %d\n", vp_word_at(VP_PIN_NAMES, (int)event->pin).text,
                event->level);
    else if (event->kind == VP_EVENT_TOUCH)
        fprintf(writer->file, "touch %s\n", vp_gesture_label(event->gesture).text);
    else
        fputs("reset\n", writer->file);
}

void vp_script_writer_add(vp_script_writer *writer, const vp_event *event)
{
    writer->latest = VP_MAX(writer->latest, event->end);
    if (event->kind > VP_EVENT_TOUCH)
        return;
    if (vp_event_is_transfer(event) && !vp_event_is_read(event)) {
        /* Longer runs are cut, so that every line stays within the limit of the reader. */
        size_t done = 0;
        do {
            vp_event piece = *event;
            piece.count = VP_MIN(event->count - done, (size_t)VP_WRITER_RUN);
            piece.bytes = piece.count ? event->bytes + done : NULL;
            piece.continues = event->continues || done;
            piece.time = done ? vp_event_time_of(event, done) : event->time;
            done += piece.count;
            piece.end = vp_event_time_of(event, done);
            hold(writer, &piece);
        } while (done < event->count);
        return;
    }
    release(writer);
    if (vp_event_is_read(event))
        write_transfer(writer, *event);
    else
        write_other(writer, event);
}

void vp_script_writer_finish(vp_script_writer *writer, vp_time end)
{
    release(writer);
    wait_until(writer, VP_MAX(end, writer->latest));
}
