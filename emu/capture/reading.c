#include "capture/reading.h"

#include "base/memory.h"
#include "bus/script.h"
#include "capture/markdown.h"
#include "capture/reader.h"
#include "capture/refusal.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

extern const vp_reader vp_sigrok_reader, vp_saleae_session_reader, vp_dsview_reader,
    vp_saleae_binary_reader, vp_kingst_reader, vp_vcd_reader, vp_saleae_table_reader,
    vp_analyzer_export_reader, vp_saleae_search_reader, vp_dsview_annotations_reader,
    vp_sigrok_annotations_reader, vp_sigrok_csv_reader, vp_waveforms_csv_reader,
    vp_timed_csv_reader, vp_script_reader, vp_vivado_ila_reader, vp_oscilloscope_reader,
    vp_beagle_reader, vp_esphome_reader, vp_ftrace_reader, vp_strace_reader, vp_i2c_tools_reader,
    vp_bus_pirate_reader, vp_sniffer_reader, vp_source_code_reader, vp_hex_dump_reader;

/* The first reader that recognises a file reads it. The last ones take the most. */
static const vp_reader *const readers[] = {&vp_sigrok_reader,
                                           &vp_saleae_session_reader,
                                           &vp_dsview_reader,
                                           &vp_saleae_binary_reader,
                                           &vp_kingst_reader,
                                           &vp_vcd_reader,
                                           &vp_saleae_table_reader,
                                           &vp_analyzer_export_reader,
                                           &vp_saleae_search_reader,
                                           &vp_dsview_annotations_reader,
                                           &vp_sigrok_annotations_reader,
                                           &vp_vivado_ila_reader,
                                           &vp_oscilloscope_reader,
                                           &vp_sigrok_csv_reader,
                                           &vp_waveforms_csv_reader,
                                           &vp_beagle_reader,
                                           &vp_esphome_reader,
                                           &vp_ftrace_reader,
                                           &vp_strace_reader,
                                           &vp_bus_pirate_reader,
                                           &vp_sniffer_reader,
                                           &vp_i2c_tools_reader,
                                           &vp_source_code_reader,
                                           &vp_hex_dump_reader,
                                           &vp_timed_csv_reader,
                                           &vp_script_reader,
                                           NULL};

enum { HEAD = 16384, BLOCK_LIMIT = 200, LEAST_LOG_LINES = 4 };

static bool refuse_format(vp_reading *reading)
{
    size_t size = vp_input_fill(reading->input, 1);
    return VP_REFUSE(reading,
                     "it does not start like any format that vpanel reads; it looks like %s",
                     vp_describe_unread(reading->archive ? "PK\3\4" : vp_input_data(reading->input),
                                        reading->archive ? 4 : size));
}

static bool read_with(const vp_reader *reader, vp_reading *reading)
{
    if (reader->log)
        return vp_read_log(reading, reader->log);
    if (reader->read_decoded)
        return vp_read_decoded(reading, reader->read_decoded, reader->state_size);
    return reader->read ? reader->read(reading) : vp_read_levels(reading, reader->read_levels);
}

static bool read_archive(vp_reading *reading)
{
    reading->archive = vp_archive_open(reading->input, reading->error);
    if (!reading->archive)
        return false;
    size_t i = 0;
    while (readers[i] &&
           !(readers[i]->member && vp_archive_has(reading->archive, readers[i]->member)))
        i++;
    bool done = readers[i] ? read_with(readers[i], reading) : refuse_format(reading);
    vp_archive_close(reading->archive);
    reading->archive = NULL;
    return done;
}

static bool starts_like(const vp_reader *reader, const char *head, size_t size)
{
    if (reader->log)
        return vp_log_recognises(reader->log, head, size);
    if (reader->is_heading)
        return vp_table_in(head, size, reader->is_heading);
    return reader->recognises && reader->recognises(head, size);
}

static const vp_reader *recognise(const char *head, size_t size, bool is_text)
{
    for (size_t i = 0; readers[i]; i++)
        if (readers[i]->is_text == is_text && starts_like(readers[i], head, size))
            return readers[i];
    return NULL;
}

/* Whether the first lines are all valid in a bus script. Its comments may look like anything. */
static bool is_script(const char *head)
{
    int valid = 0;
    for (size_t length; valid < 8 && *(head += strspn(head, "\r\n")); head += length) {
        vp_event event;
        length = strcspn(head, "\r\n");
        if (!head[length] && valid)
            break;
        char *line = strndup(head, length);
        bool parses = line && vp_script_parse(line, &event, &(vp_error){0});
        free(line);
        if (!parses)
            return false;
        valid += event.kind != VP_EVENT_NOTHING;
    }
    return valid;
}

/* Only the readers of pastes can tell their format among other text. */
static const vp_reader *recognise_paste(const char *text, size_t size)
{
    for (size_t i = 0; readers[i]; i++)
        if ((readers[i]->log || readers[i] == &vp_source_code_reader) &&
            starts_like(readers[i], text, size))
            return readers[i];
    return NULL;
}

static size_t count_lines(const char *first, const char *end)
{
    size_t lines = 0;
    for (; first < end; first++)
        lines += *first == '\n' || (*first == '\r' && first[1] != '\n');
    return lines;
}

static const vp_reader *recognise_block(vp_code_block block)
{
    char *text = vp_keep_code_blocks(block.first, &block, 1);
    size_t size = strlen(text);
    const vp_reader *reader = is_script(text) ? &vp_script_reader : recognise(text, size, true);
    /* These two take almost any table or line. */
    if ((reader == &vp_script_reader && !is_script(text)) ||
        (reader == &vp_timed_csv_reader && count_lines(text, text + size) < 20))
        reader = NULL;
    free(text);
    return reader;
}

/* Returns the blocks of one format, or NULL. A log shows what really happened, so it goes before
 * code. Code may have its definitions in a block of their own, so it gets all unknown blocks. */
static char *choose_blocks(vp_reading *reading, const char *text, const vp_reader **chosen)
{
    vp_code_block blocks[BLOCK_LIMIT];
    const vp_reader *formats[BLOCK_LIMIT];
    size_t count = 0, kept = 0, longest = 0;
    bool has_code = false;
    for (const char *at = text; count < BLOCK_LIMIT && vp_next_code_block(&at, &blocks[count]);
         count++) {
        const vp_reader *format = formats[count] = recognise_block(blocks[count]);
        size_t lines = count_lines(blocks[count].first, blocks[count].end) + 1;
        has_code |= format == &vp_source_code_reader;
        if (format && format != &vp_source_code_reader && lines > longest) {
            *chosen = format;
            longest = lines;
        }
    }
    if (!longest || (has_code && longest <= LEAST_LOG_LINES))
        *chosen = &vp_source_code_reader;
    char lines[200] = "";
    for (size_t i = 0; i < count; i++) {
        bool may_join = (*chosen)->log || *chosen == &vp_source_code_reader;
        if ((formats[i] ? formats[i] : &vp_source_code_reader) != *chosen || (kept && !may_join))
            continue;
        if (formats[i] && strlen(lines) < 100)
            vp_append(lines, sizeof lines, "%s%zu", *lines ? ", " : "",
                      count_lines(text, blocks[i].first) + 1);
        blocks[kept++] = blocks[i];
    }
    char *code = kept ? vp_keep_code_blocks(text, blocks, kept) : NULL;
    if (code && !longest && !starts_like(*chosen, code, strlen(code))) {
        free(code);
        return NULL;
    }
    if (code)
        vp_say(reading, "reading the code blocks%s%s (%s), and passing over the other text",
               *lines ? " that begin in line " : "", lines, (*chosen)->name);
    return code;
}

static bool read_text(vp_reading *reading)
{
    vp_input *input = reading->input, blocks;
    vp_input_as_text(input);
    vp_input_fill(input, HEAD);
    const char *head = vp_input_data(input);
    if (is_script(head))
        return read_with(&vp_script_reader, reading);
    const vp_reader *reader = NULL;
    if (vp_next_code_block(&head, &(vp_code_block){0}) &&
        vp_input_fill(input, SIZE_MAX) <= VP_LINE_LIMIT) {
        char *code = choose_blocks(reading, vp_input_data(input), &reader);
        if (code) {
            vp_input_open_memory(reading->input = &blocks, input->name, code, strlen(code));
            bool done = read_with(reader, reading);
            reading->input = input;
            vp_input_close(&blocks);
            free(code);
            return done;
        }
    }
    size_t size = vp_input_fill(input, HEAD);
    reader = recognise(vp_input_data(input), size, true);
    /* A paste may have much else before its traffic. */
    bool is_weak = !reader || reader == &vp_script_reader;
    if (is_weak && vp_input_fill(input, VP_LINE_LIMIT) > size) {
        size = vp_input_fill(input, 1);
        const vp_reader *later = recognise_paste(vp_input_data(input), size);
        reader = later ? later : reader;
    }
    return reader ? read_with(reader, reading) : refuse_format(reading);
}

bool vp_read_capture(vp_reading *reading)
{
    vp_input *input = reading->input;
    size_t size = vp_input_fill(input, 4);
    if (!vp_input_sound(input, reading->error))
        return false;
    if (!size)
        return VP_REFUSE(reading, "it is empty; check that the capture was saved");
    if (size >= 4 && memcmp(vp_input_data(input), "PK\3\4", 4) == 0)
        return read_archive(reading);
    size = vp_input_fill(input, HEAD);
    const vp_reader *reader = recognise(vp_input_data(input), size, false);
    return (reader ? read_with(reader, reading) : read_text(reading)) &&
           vp_input_sound(input, reading->error);
}

bool vp_read_path(const char *path, vp_reading *reading)
{
    vp_input input;
    struct stat status;
    reading->is_folder =
        strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    if (reading->is_folder)
        vp_input_open_memory(&input, path, NULL, 0);
    else if (!vp_input_open(&input, path, reading->error))
        return false;
    input.progress = reading->progress;
    input.progress_context = reading->sink.context;
    reading->input = &input;
    bool done = reading->is_folder ? read_with(&vp_saleae_binary_reader, reading)
                                   : vp_read_capture(reading);
    reading->input = NULL;
    vp_input_close(&input);
    return done;
}
