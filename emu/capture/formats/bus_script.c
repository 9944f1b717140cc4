/* Bus scripts. The language itself is in bus/script.c. */
#include "bus/script.h"
#include "capture/reader.h"

#include <string.h>

/* One valid line is enough, so that a typing mistake in the first line gets a clear message. */
static bool recognises(const char *head, size_t size)
{
    bool only_comments = strlen(head) == size;
    for (const char *line = head; *(line += strspn(line, " \t\r\n\xC2\xA0"));
         line += strcspn(line, "\r\n")) {
        if (vp_script_knows(line))
            return true;
        only_comments = only_comments && *line == '#';
    }
    return only_comments;
}

static bool read_script(vp_reading *reading)
{
    vp_input *input = reading->input;
    char *line;
    vp_error warning = {""};
    reading->is_script = true;
    while (vp_input_line(input, &line, reading->error)) {
        if (!line) {
            if (warning.message[0])
                vp_say(reading, "%s", warning.message);
            return true;
        }
        vp_script_check_end(input, line, &warning);
        vp_event event;
        if (!vp_script_parse(line, &event, reading->error))
            return vp_input_blame_line(input, reading->error);
        event.origin = (vp_origin){VP_AT_LINE, (int64_t)input->line};
        if (event.kind != VP_EVENT_NOTHING &&
            !reading->sink.take(reading->sink.context, &event, reading->error))
            return vp_input_blame_line(input, reading->error);
    }
    return false;
}

const vp_reader vp_script_reader = {
    .name = "bus script", .recognises = recognises, .is_text = true, .read = read_script};
