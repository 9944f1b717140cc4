/* The binary export of Saleae Logic 2, versions 0 and 1: a folder with one list of toggle times for
 * each channel, in `digital_N.bin`. The files hold no names. Analog files are left out. */
#include "base/memory.h"
#include "capture/reader.h"
#include "capture/tracks.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Rounding to this keeps the edges of one sample together. */
#define TICK_SECONDS 1e-10
#define MAGIC "<SALEAE>"

enum { DEVICE_CHANNELS = 64, PATH_SIZE = 4400 };

typedef struct {
    vp_reading *reading;
    char names[DEVICE_CHANNELS][256]; /* of the files */
} folder;

typedef struct {
    vp_track track;
    vp_input input;
    char path[PATH_SIZE];
    uint64_t version, chunks_left, toggles_left;
    int64_t chunk_end;
} channel_track;

static int64_t read_time(vp_stream *stream)
{
    double ticks = vp_stream_double(stream) / TICK_SECONDS;
    return fabs(ticks) < (double)VP_TICK_LIMIT ? llround(ticks)
                                               : vp_stream_damaged(stream, "a time is impossible");
}

static void enter_chunk(channel_track *t)
{
    vp_stream *stream = &t->track.stream;
    t->track.tick = t->chunk_end;
    t->track.ended = t->chunks_left-- == 0;
    if (t->track.ended)
        return;
    t->track.level = vp_stream_number(stream, 4);
    if (t->version == 1)
        vp_stream_double(stream); /* the sample rate */
    t->track.tick = read_time(stream);
    t->chunk_end = read_time(stream);
    t->toggles_left = vp_stream_number(stream, 8);
}

static void open_track(vp_track *track, const vp_channel *channel, void *context)
{
    channel_track *t = (channel_track *)track;
    const folder *f = context;
    const vp_input *whole = f->reading->input;
    vp_stream *stream = &track->stream;
    snprintf(t->path, sizeof t->path, "%s/%s", whole->name, f->names[channel->number]);
    stream->failed = !vp_input_open(&t->input, t->path, f->reading->error);
    if (stream->failed)
        return;
    if (channel->bit == 0) { /* all files are read at the same pace */
        t->input.progress = whole->progress;
        t->input.progress_context = whole->progress_context;
    }
    vp_stream_open(stream, &t->input, 0, f->reading->error);
    bool known = vp_stream_matches(stream, MAGIC, strlen(MAGIC));
    t->version = vp_stream_number(stream, 4);
    known &= vp_stream_number(stream, 4) == 0 && t->version <= 1;
    if (!known && !stream->failed)
        stream->failed = !VP_FAIL(f->reading->error,
                                  "%s: it is not a digital export of Logic 2 in version 0 or 1; "
                                  "export the capture as CSV",
                                  t->path);
    t->chunks_left = t->version ? vp_stream_number(stream, 8) : 1;
    enter_chunk(t);
}

static void advance(vp_track *track)
{
    channel_track *t = (channel_track *)track;
    if (!t->toggles_left) {
        t->chunk_end = VP_MAX(t->chunk_end, track->tick);
        enter_chunk(t);
        return;
    }
    t->toggles_left--;
    track->tick = read_time(&track->stream);
    track->level = !track->level;
}

static void close_track(vp_track *track)
{
    if (track->stream.input)
        vp_input_close(track->stream.input);
}

/* The N of a name that ends in "digital_N.bin", or -1. */
static int number_of(const char *name)
{
    const char *digits = vp_find_text(name, "digital_");
    if (!digits || name[0] == '.') /* macOS adds "._" files on other file systems */
        return -1;
    digits += strlen("digital_");
    char *end;
    long number = strtol(digits, &end, 10);
    return end > digits && vp_same_word(end, ".bin") && number >= 0 && number < DEVICE_CHANNELS
               ? (int)number
               : -1;
}

static bool list_files(folder *f)
{
    DIR *directory = opendir(f->reading->input->name);
    if (!directory)
        return VP_REFUSE(f->reading, "cannot open it: %s; check the path", strerror(errno));
    int twice = -1;
    for (const struct dirent *entry; (entry = readdir(directory));) {
        int number = number_of(entry->d_name);
        if (number < 0)
            continue;
        twice = f->names[number][0] ? number : twice;
        snprintf(f->names[number], sizeof f->names[number], "%s", entry->d_name);
    }
    closedir(directory);
    return twice < 0 || VP_REFUSE(f->reading,
                                  "two of its files end in digital_%d.bin; keep each export in a "
                                  "folder of its own",
                                  twice);
}

static bool read_folder(vp_levels *levels)
{
    static const vp_track_format format = {sizeof(channel_track), open_track, advance, close_track};
    folder f = {levels->reading};
    if (!list_files(&f))
        return false;
    for (int number = 0; number < DEVICE_CHANNELS; number++)
        if (f.names[number][0] &&
            !vp_levels_declare(levels, vp_label_of("Channel %d", number).text, number))
            return false;
    if (!levels->channels.count)
        return VP_REFUSE(levels->reading,
                         "this is a folder, but not a Saleae binary export (it has no "
                         "digital_0.bin or the like); name a file in it");
    return vp_levels_start(levels, (vp_time_base){TICK_SECONDS}) &&
           vp_merge_tracks(levels, &format, &f);
}

static bool read_levels(vp_levels *levels)
{
    if (levels->reading->is_folder)
        return read_folder(levels);
    return VP_REFUSE(levels->reading,
                     "it is one channel of a Saleae binary export; name the folder "
                     "that holds all of the digital_N.bin files");
}

static bool recognises(const char *head, size_t size)
{
    return strncmp(head, MAGIC, strlen(MAGIC)) == 0;
}

const vp_reader vp_saleae_binary_reader = {
    .name = "Saleae binary export", .recognises = recognises, .read_levels = read_levels};
