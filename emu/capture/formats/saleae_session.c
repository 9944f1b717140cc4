/* Saleae Logic 2 sessions (.sal): a ZIP of `meta.json` and a list of run lengths for each channel.
 * Saleae does not document the format, so any version but the two known ones is refused, and every
 * chunk's runs have to add up. Analog members are left out. */
#include "capture/reader.h"
#include "capture/tracks.h"

#include <cJSON.h>
#include <stdlib.h>

enum { DEVICE_CHANNELS = 64, SESSION_TYPE = 100 };

typedef struct {
    vp_track track;
    uint64_t version, chunks_left;
    double sample_rate;
    int64_t run_end, chunk_end;
    uint64_t runs_end; /* in the stream */
    /* Version 1 gives a chunk's first level behind its runs, so a second stream looks ahead. */
    vp_stream ahead;
} channel_track;

static vp_label member_of(int number)
{
    return vp_label_of("digital-%d.bin", number);
}

static void skip_to(vp_stream *stream, uint64_t position)
{
    while (!stream->failed && vp_stream_position(stream) < position)
        vp_stream_number(stream, 1);
}

static void read_header(channel_track *t, vp_reading *reading, int number)
{
    vp_stream *stream = &t->track.stream;
    if (!vp_stream_open_member(stream, reading->archive, reading->input, member_of(number).text,
                               reading->error))
        return;
    bool known = vp_stream_matches(stream, "<SALEAE>", 8);
    t->version = vp_stream_number(stream, 4);
    known &= vp_stream_number(stream, 4) == SESSION_TYPE && (t->version == 1 || t->version == 2);
    if (!known && !stream->failed)
        stream->failed = !VP_REFUSE(reading,
                                    "member %s is of a version that vpanel does not know; in Logic "
                                    "2 choose File > Export Raw Data, as CSV or binary",
                                    member_of(number).text);
    vp_stream_number(stream, 1);
    t->sample_rate = vp_stream_double(stream);
    skip_to(stream, vp_stream_position(stream) + 16); /* the time of day */
    for (int option = 0; option < 2; option++)
        if (vp_stream_number(stream, 1))
            vp_stream_number(stream, 8);
    t->chunks_left = vp_stream_number(stream, 8);
    if (!(t->sample_rate >= 1 && t->sample_rate <= 1e12))
        vp_stream_damaged(stream, "the sample rate is impossible");
}

/* Version 1 ends a chunk with an index of (sample, byte, level). Returns the first level. */
static bool read_index(vp_stream *stream)
{
    bool first_level = false;
    uint64_t entries = vp_stream_number(stream, 8);
    for (uint64_t i = 0; i < entries && !stream->failed; i++) {
        skip_to(stream, vp_stream_position(stream) + 16);
        bool level = vp_stream_number(stream, 4);
        first_level = i ? first_level : level;
    }
    return first_level;
}

static void read_run(channel_track *t)
{
    vp_stream *stream = &t->track.stream;
    uint64_t byte = vp_stream_number(stream, 1), length = byte & 0x3F;
    for (bool more = byte & 0x40; more && length >> 54 == 0; more = byte & 0x80) {
        byte = vp_stream_number(stream, 1);
        length = length << 7 | (byte & 0x7F);
    }
    t->run_end = t->track.tick + (int64_t)length + 1;
    uint64_t position = vp_stream_position(stream);
    if (t->run_end > t->chunk_end || position > t->runs_end ||
        (t->run_end == t->chunk_end) != (position == t->runs_end))
        vp_stream_damaged(stream, "the runs of a chunk do not add up");
}

static void enter_chunk(channel_track *t)
{
    vp_stream *stream = &t->track.stream;
    t->track.ended = t->chunks_left-- == 0;
    if (t->track.ended)
        return;
    uint64_t begin = vp_stream_number(stream, 8), end = vp_stream_number(stream, 8);
    if (t->version == 1)
        skip_to(stream, vp_stream_position(stream) + 24);
    else
        t->track.level = vp_stream_number(stream, 2);
    uint64_t size = vp_stream_number(stream, 8);
    if (begin > end || end > VP_TICK_LIMIT || size > VP_TICK_LIMIT) {
        vp_stream_damaged(stream, "the bounds of a chunk are impossible");
        return;
    }
    t->runs_end = vp_stream_position(stream) + size;
    t->track.tick = t->run_end = (int64_t)begin;
    t->chunk_end = (int64_t)end;
    if (t->version == 1 && !stream->failed) {
        skip_to(&t->ahead, t->runs_end);
        t->track.level = read_index(&t->ahead);
        stream->failed = t->ahead.failed;
    }
    if (begin < end)
        read_run(t);
}

static void open_track(vp_track *track, const vp_channel *channel, void *context)
{
    channel_track *t = (channel_track *)track;
    vp_reading *reading = context;
    read_header(t, reading, channel->number);
    if (t->version == 1 && !track->stream.failed)
        track->stream.failed =
            !vp_stream_open_member(&t->ahead, reading->archive, reading->input,
                                   member_of(channel->number).text, reading->error);
    if (!track->stream.failed)
        enter_chunk(t);
}

static void advance(vp_track *track)
{
    channel_track *t = (channel_track *)track;
    track->tick = t->run_end;
    if (t->run_end < t->chunk_end) {
        track->level = !track->level;
        read_run(t);
        return;
    }
    if (t->version == 1)
        read_index(&track->stream);
    enter_chunk(t);
}

static void close_track(vp_track *track)
{
    vp_stream_close(&((channel_track *)track)->ahead);
}

static const cJSON *item(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool is_number(const cJSON *value, int number)
{
    return cJSON_IsNumber(value) && value->valuedouble == number;
}

static vp_label name_of(const cJSON *data, int number)
{
    const cJSON *row;
    cJSON_ArrayForEach(row, item(data, "rowsSettings"))
    {
        const cJSON *channel = item(row, "channel");
        const char *name = cJSON_GetStringValue(item(row, "name")),
                   *type = cJSON_GetStringValue(item(channel, "type"));
        if (name && !(type && vp_same_word(type, "analog")) &&
            (is_number(item(channel, "deviceChannel"), number) ||
             is_number(item(channel, "index"), number)))
            return vp_label_of("%s", name);
    }
    return vp_label_of("Channel %d", number);
}

/* The settings of the session's own analyzers say which channel is which. */
static int role_of(const cJSON *data, int number)
{
    const cJSON *analyzer, *setting;
    cJSON_ArrayForEach(analyzer, item(data, "analyzers"))
    {
        cJSON_ArrayForEach(setting, item(analyzer, "settings"))
        {
            static const int roles[] = {VP_ROLE_SCL, VP_ROLE_SDA, VP_ROLE_CLK, VP_ROLE_MOSI,
                                        VP_ROLE_CS};
            const char *title = cJSON_GetStringValue(item(setting, "title"));
            int index = title ? vp_word_index(title, "SCL|SDA|Clock|MOSI|Enable") : -1;
            if (index >= 0 && is_number(item(item(setting, "setting"), "value"), number))
                return roles[index];
        }
    }
    return VP_UNSET;
}

static bool declare_channels(vp_levels *levels, const cJSON *data)
{
    for (int number = 0; number < DEVICE_CHANNELS; number++) {
        if (!vp_archive_has(levels->reading->archive, member_of(number).text))
            continue;
        vp_channel *channel = vp_levels_declare(levels, name_of(data, number).text, number);
        if (!channel)
            return false;
        channel->role = role_of(data, number);
    }
    return true;
}

static bool read_levels(vp_levels *levels)
{
    static const vp_track_format format = {sizeof(channel_track), open_track, advance, close_track};
    vp_reading *reading = levels->reading;
    char *text = vp_archive_text(reading->archive, "meta.json", reading->error);
    if (!text)
        return false;
    cJSON *meta = cJSON_Parse(text);
    bool ok = meta ? declare_channels(levels, item(meta, "data"))
                   : VP_REFUSE(reading, "member meta.json is damaged; save the session again");
    cJSON_Delete(meta);
    free(text);

    channel_track first = {.sample_rate = 1};
    if (ok && levels->channels.count)
        read_header(&first, reading, levels->channels.items[0].number);
    vp_stream_close(&first.track.stream);
    return ok && !first.track.stream.failed && vp_levels_start_sampled(levels, first.sample_rate) &&
           vp_merge_tracks(levels, &format, reading);
}

const vp_reader vp_saleae_session_reader = {
    .name = "Saleae .sal", .member = "meta.json", .read_levels = read_levels};
