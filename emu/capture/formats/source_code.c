/* Source code in C, C++, Python or Rust. It is read as a whole, and never compiled or run; see
 * capture/program. Each byte is an event with the line that it stands in. */
#include "base/memory.h"
#include "capture/program/customary_names.h"
#include "capture/program/program.h"
#include "capture/reader.h"
#include "capture/tidy.h"

#include <stdlib.h>

enum { LISTED = 6, RUN = 256 };

/* Names for a remark, each once. */
typedef struct {
    const vp_token *names[LISTED];
    int count;
    char text[600];
} name_list;

typedef struct {
    vp_reading *reading;
    name_list commands, data, skipped, guessed, unknown;
    bool continues;
} sender;

static void read_text(vp_program *program, const char *text)
{
    char *copy = vp_copy_text(text);
    vp_tidy_characters(copy);
    vp_tidy_margins(copy);
    vp_program_read(program, copy);
    free(copy);
}

static bool recognises(const char *head, size_t size)
{
    if (!strpbrk(head, "({[,") || strlen(head) < size)
        return false;
    vp_program program;
    read_text(&program, head);
    bool found = program.sends.count || program.missing;
    vp_program_free(&program);
    return found;
}

static void list_name(name_list *list, const vp_token *name, vp_label text)
{
    for (int i = 0; i < VP_MIN(list->count, LISTED); i++)
        if (vp_same_token(list->names[i], name) &&
            (!vp_token_in(name, "if for while switch") || list->names[i] == name))
            return;
    if (list->count < LISTED)
        list->names[list->count] = name;
    if (list->count <= LISTED)
        vp_append(list->text, sizeof list->text, "%s%s", list->count ? ", " : "",
                  list->count < LISTED ? text.text : "and more");
    list->count += list->count <= LISTED;
}

static void list_doubt(sender *s, const vp_cell *cell)
{
    const vp_token *cause = cell->value.cause ? cell->value.cause : cell->at;
    vp_label text =
        vp_label_of("%.40s in line %d", vp_quote(vp_token_label(cause).text).text, cell->at->line);
    if (cause->doubt || vp_token_in(cause, "if else elif for while switch match")) {
        text = vp_label_of("line %d for the condition in line %d", cell->at->line,
                           cause->doubt ? cause->doubt : cause->line);
        if (strstr(s->guessed.text, strstr(text.text, " for")))
            return;
    }
    list_name(cell->value.certainty == VP_GUESSED ? &s->guessed : &s->unknown, cause, text);
}

static void list_sender(sender *s, const vp_send *send)
{
    bool is_data = send->kind == VP_SEND_DATA || send->kind == VP_SEND_I2C_DATA;
    if (send->by && send->kind != VP_SEND_I2C_CONTROL)
        list_name(is_data ? &s->data : &s->commands, send->by,
                  vp_label_of("%.40s", vp_token_label(send->by).text));
}

static void skip_call(sender *s, const vp_token *name)
{
    vp_label key = vp_name_key(name);
    list_name(&s->skipped, name,
              vp_label_of("%.40s (line %d)", vp_token_label(name).text, name->line));
    if (!vp_key_has(key.text, "reset rst init begin clear cls fill update refresh draw show flush "
                              "text string char high$ low$ clock$ select cs$ res$"))
        vp_tell_doubt(s->reading, VP_DOUBT_SKIPPED_CODE);
}

/* Sends the known bytes that follow in one line, or else one byte. Moves `*at` past them. */
static bool send_bytes(sender *s, const vp_send **at, const vp_send *end)
{
    const vp_send *first = *at;
    vp_value value = first->cell.value;
    uint8_t bytes[RUN];
    vp_event event = {first->kind == VP_SEND_COMMAND ? VP_EVENT_COMMAND
                      : first->kind == VP_SEND_DATA  ? VP_EVENT_DATA
                                                     : VP_EVENT_I2C_WRITE,
                      VP_UNTIMED, .origin = {VP_AT_LINE, first->cell.at->line}, .bytes = bytes};
    do {
        list_sender(s, *at);
        bytes[event.count++] = (uint8_t)(*at)++->cell.value.number;
    } while (*at < end && event.count < RUN && !s->reading->lacks_dc &&
             value.certainty == VP_KNOWN && (*at)->cell.value.certainty == VP_KNOWN &&
             (*at)->cell.at->line == first->cell.at->line &&
             ((*at)->kind == first->kind ||
              (vp_event_is_i2c(&event) && (*at)->kind >= VP_SEND_I2C_CONTROL &&
               (*at)->kind <= VP_SEND_I2C_DATA)));
    if (value.certainty != VP_KNOWN)
        list_doubt(s, &first->cell);
    if (value.certainty == VP_GUESSED)
        vp_tell_doubt(s->reading, VP_DOUBT_GUESSED_BYTE);
    if (value.certainty == VP_UNKNOWN) {
        bool is_data = first->kind == VP_SEND_DATA || first->kind == VP_SEND_I2C_DATA;
        int byte = vp_tell_doubt(s->reading, VP_DOUBT_UNKNOWN_BYTE);
        if (byte < 0) {
            vp_tell_doubt(s->reading, is_data ? VP_DOUBT_LOST_PIXELS : VP_DOUBT_LOST_COMMANDS);
            return true;
        }
        bytes[0] = (uint8_t)byte;
    }
    if (vp_event_is_i2c(&event)) {
        event.address = VP_USUAL_ADDRESS;
        event.continues = s->continues;
        s->continues = true;
    }
    return s->reading->sink.take(s->reading->sink.context, &event, s->reading->error);
}

static bool send_all(sender *s, const vp_sends *sends)
{
    const vp_reading *reading = s->reading;
    bool ok = true;
    for (const vp_send *at = sends->items, *end = at + sends->count; ok && at < end;) {
        vp_event wait = {VP_EVENT_WAIT, VP_UNTIMED, .origin = {VP_AT_LINE, at->cell.at->line}};
        if (at->kind == VP_SEND_WAIT) {
            wait.duration = at++->cell.value.number * VP_US;
            ok = reading->sink.take(reading->sink.context, &wait, reading->error);
        } else if (at->kind == VP_SEND_NOTHING) {
            skip_call(s, at++->by);
        } else if (at->kind == VP_SEND_I2C_START) {
            s->continues = false;
            at++;
        } else {
            ok = send_bytes(s, &at, end);
        }
    }
    return ok;
}

static void tell_what_was_read(const sender *s, const vp_program *program)
{
    const vp_reading *reading = s->reading;
    const vp_send_counts *counts = &program->counts;
    char text[sizeof(vp_error)] = "";
    vp_append(text, sizeof text, "read %s",
              vp_word_at("C|Python|Rust", (int)program->language).text);
    if (program->function)
        vp_append(text, sizeof text, " from %s()", vp_token_label(program->function).text);
    if (counts->commands)
        vp_append(text, sizeof text, ": %zu command byte%s from %s%s", counts->commands,
                  vp_plural(counts->commands), program->is_table ? "the table " : "",
                  s->commands.count
                      ? s->commands.text
                      : vp_label_of("in line %d", program->sends.items->cell.at->line).text);
    if (counts->data)
        vp_append(text, sizeof text, "; %zu data byte%s from %s", counts->data,
                  vp_plural(counts->data), s->data.text);
    vp_say(reading, "%s%s", text, program->is_table ? ", and no other code" : "");
    if (program->has_other_code)
        vp_tell_doubt(reading, VP_DOUBT_SKIPPED_CODE);
    if (s->skipped.count)
        vp_say(reading, "passed over the calls %s", s->skipped.text);
    if (program->other_init_line)
        vp_say(reading, "passed over another init near line %d; paste that alone to check it",
               program->other_init_line);
    if (s->guessed.count)
        vp_say(reading, "the text does not settle these, so they are guesses: %s", s->guessed.text);
    if (s->unknown.count)
        vp_say(reading,
               "cannot work out %s; an argument gets the panel's usual value, and other bytes are "
               "left out. Paste the definitions too",
               s->unknown.text);
    if (program->is_cut) {
        vp_say(reading, "the code does more than the limit allows, so its end is passed over");
        vp_tell_doubt(reading, VP_DOUBT_LOST_COMMANDS);
    }
}

static bool read_code(vp_reading *reading)
{
    char *text;
    if (!vp_input_rest(reading->input, &text, reading->error))
        return false;
    vp_program program;
    sender s = {reading};
    read_text(&program, text);
    reading->pasted = VP_PASTED_CODE;
    reading->lacks_dc = program.is_table || program.sends.has_command_lists;
    bool ok =
        program.sends.count
            ? send_all(&s, &program.sends)
            : VP_REFUSE(reading,
                        "it looks like source code, but its commands are made of names that "
                        "it does not define, such as %s; paste their definitions too",
                        vp_quote(program.missing ? vp_token_label(program.missing).text : "").text);
    if (ok)
        tell_what_was_read(&s, &program);
    vp_program_free(&program);
    return ok;
}

const vp_reader vp_source_code_reader = {
    .name = "source code", .recognises = recognises, .is_text = true, .read = read_code};
