/* KingstVIS sessions (.kvdat): XML settings, then for each channel a list of the sample numbers at
 * which it toggles. The analyzers in the settings are left out. */
#include "base/memory.h"
#include "capture/reader.h"
#include "capture/tracks.h"

#include <stdlib.h>
#include <string.h>

#define SETTINGS_END "</settings>"

enum { DEVICE_CHANNELS = 256, NUMBER_SIZE = 5 };

typedef struct {
    vp_reading *reading;
    struct {
        uint64_t offset, count;
        bool first_level;
    } lists[DEVICE_CHANNELS];
} session;

typedef struct {
    vp_track track;
    uint64_t left;
} channel_track;

static void open_track(vp_track *track, const vp_channel *channel, void *context)
{
    const session *s = context;
    vp_stream_open(&track->stream, s->reading->input, s->lists[channel->number].offset,
                   s->reading->error);
    ((channel_track *)track)->left = s->lists[channel->number].count;
    track->level = s->lists[channel->number].first_level;
    track->ended = !s->lists[channel->number].count;
}

/* The last number of a list is the capture's length, not a toggle. */
static void advance(vp_track *track)
{
    track->tick = (int64_t)vp_stream_number(&track->stream, NUMBER_SIZE);
    track->ended = --((channel_track *)track)->left == 0;
    track->level ^= !track->ended;
}

static vp_label name_of(const char *settings, int number)
{
    vp_label tag = vp_label_of("<chnShowName%d>", number);
    const char *name = strstr(settings, tag.text);
    name = name ? name + strlen(tag.text) : "";
    int length = (int)strcspn(name, "<");
    return length ? vp_label_of("%.*s", length, name) : vp_label_of("Channel %d", number);
}

static bool find_lists(vp_levels *levels, session *s, vp_stream *stream, const char *settings)
{
    vp_input *input = s->reading->input;
    while (vp_stream_more(stream)) {
        bool marked = vp_stream_matches(stream, "##D", 4);
        int number = (int)vp_stream_number(stream, 1);
        if (!marked || s->lists[number].offset)
            return vp_stream_damaged(stream, "no further channel starts here");
        s->lists[number].first_level = vp_stream_number(stream, 3);
        uint64_t count = s->lists[number].count = vp_stream_number(stream, 8);
        uint64_t offset = s->lists[number].offset = vp_stream_position(stream);
        if (stream->failed || offset > input->size || count > (input->size - offset) / NUMBER_SIZE)
            return vp_stream_damaged(stream, "a channel is longer than the file");
        if (!vp_levels_declare(levels, name_of(settings, number).text, number))
            return false;
        vp_stream_open(stream, input, offset + count * NUMBER_SIZE, stream->error);
    }
    return !stream->failed;
}

static bool read_session(vp_levels *levels, const char *settings)
{
    static const vp_track_format format = {sizeof(channel_track), open_track, advance};
    session s = {levels->reading};
    const char *end = strstr(settings, SETTINGS_END);
    if (!end)
        return VP_REFUSE(s.reading,
                         "its settings do not end within the limit of 1 MiB, so the file "
                         "is cut short or damaged; save it again");
    end += strlen(SETTINGS_END);
    end += strspn(end, "\r\n");
    vp_stream stream;
    vp_stream_open(&stream, s.reading->input, (uint64_t)(end - settings), s.reading->error);
    if (!vp_stream_more(&stream))
        return VP_REFUSE(s.reading, "it holds KingstVIS settings and no samples; save the data "
                                    "(.kvdat), not the settings");
    if (!vp_stream_matches(&stream, "kvdat\0\0", 8))
        return vp_stream_damaged(&stream, "no samples follow the settings");
    vp_stream_number(&stream, 8); /* the length, which every list repeats */
    uint64_t sample_rate = vp_stream_number(&stream, 8);
    vp_stream_number(&stream, 8);
    vp_stream_number(&stream, 8);
    return find_lists(levels, &s, &stream, settings) &&
           vp_levels_start_sampled(levels, (double)sample_rate) &&
           vp_merge_tracks(levels, &format, &s);
}

static bool read_levels(vp_levels *levels)
{
    vp_input *input = levels->reading->input;
    vp_input_fill(input, VP_LINE_LIMIT);
    char *settings = vp_copy_text(vp_input_data(input));
    bool ok =
        vp_input_make_seekable(input, levels->reading->error) && read_session(levels, settings);
    free(settings);
    return ok;
}

static bool recognises(const char *head, size_t size)
{
    return vp_starts_with(head, "<?xml") && strstr(head, "<settings>");
}

const vp_reader vp_kingst_reader = {
    .name = "Kingst .kvdat", .recognises = recognises, .read_levels = read_levels};
