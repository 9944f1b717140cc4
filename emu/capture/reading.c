#include "capture/reading.h"

#include "capture/reader.h"

#include <string.h>
#include <sys/stat.h>

extern const vp_reader vp_sigrok_reader, vp_saleae_session_reader, vp_dsview_reader,
    vp_saleae_binary_reader, vp_kingst_reader, vp_vcd_reader, vp_saleae_table_reader,
    vp_analyzer_export_reader, vp_saleae_search_reader, vp_dsview_annotations_reader,
    vp_sigrok_annotations_reader, vp_sigrok_csv_reader, vp_waveforms_csv_reader,
    vp_timed_csv_reader, vp_script_reader;

/* The first reader that recognises a file reads it. */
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
                                           &vp_sigrok_csv_reader,
                                           &vp_waveforms_csv_reader,
                                           &vp_timed_csv_reader,
                                           &vp_script_reader,
                                           NULL};

enum { HEAD = 16384 };

static bool refuse_format(vp_reading *reading)
{
    char names[700] = "";
    for (size_t i = 0; readers[i]; i++)
        vp_append(names, sizeof names, i ? ", %s" : "%s", readers[i]->name);
    return VP_REFUSE(reading,
                     "it does not start like any format that vpanel reads; save or export "
                     "it as one of: %s",
                     names);
}

static bool read_with(const vp_reader *reader, vp_reading *reading)
{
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
    if (reader->is_heading)
        return vp_table_in(head, size, reader->is_heading);
    return reader->recognises && reader->recognises(head, size);
}

static const vp_reader *recognise(vp_input *input, bool as_text)
{
    if (as_text)
        vp_input_as_text(input);
    size_t size = vp_input_fill(input, HEAD);
    for (size_t i = 0; readers[i]; i++)
        if (readers[i]->is_text == as_text && starts_like(readers[i], vp_input_data(input), size))
            return readers[i];
    return NULL;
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
    const vp_reader *reader = recognise(input, false);
    if (!reader)
        reader = recognise(input, true);
    if (!reader)
        return refuse_format(reading);
    return read_with(reader, reading) && vp_input_sound(input, reading->error);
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
