/* DSView sessions (.dsl), versions 2 and 3: a ZIP of an INI `header` and, for each channel, blocks
 * `L-<channel>/<block>` of eight samples a byte. Oscilloscope sessions are left out. */
#include "base/memory.h"
#include "base/units.h"
#include "capture/ini.h"
#include "capture/reader.h"
#include "capture/tracks.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    vp_reading *reading;
    double sample_rate;
    long long samples, blocks;
} header;

typedef struct {
    vp_track track;
    const header *header;
    int number;
    long long block;
    uint64_t word; /* the samples from `word_tick` on */
    int64_t word_tick;
    int word_size;
} channel_track;

static vp_label block_name(int number, long long block)
{
    return vp_label_of("L-%d/%lld", number, block);
}

static bool open_block(channel_track *t)
{
    vp_reading *reading = t->header->reading;
    vp_stream_close(&t->track.stream);
    return vp_stream_open_member(&t->track.stream, reading->archive, reading->input,
                                 block_name(t->number, t->block++).text, reading->error);
}

/* Blocks are joined by their real sizes: saving between cursors shortens the first. */
static bool next_word(channel_track *t)
{
    vp_stream *stream = &t->track.stream;
    t->word_tick += t->word_size;
    t->word_size = 0;
    while (!vp_stream_more(stream)) {
        bool is_there =
            vp_archive_has(t->header->reading->archive, block_name(t->number, t->block).text);
        bool is_needed = t->block < t->header->blocks && t->word_tick < t->header->samples;
        if (stream->failed || !(is_there || is_needed) || !open_block(t))
            return false;
    }
    size_t size = VP_MIN(stream->size - stream->at, sizeof t->word);
    memcpy(&t->word, stream->buffer + stream->at, size);
    stream->at += size;
    t->word_size = 8 * (int)size;
    return true;
}

static void open_track(vp_track *track, const vp_channel *channel, void *context)
{
    channel_track *t = (channel_track *)track;
    t->header = context;
    t->number = channel->number;
    track->ended = !open_block(t) || !next_word(t);
    track->level = t->word & 1;
}

static void advance(vp_track *track)
{
    channel_track *t = (channel_track *)track;
    uint64_t same = track->level ? ~(uint64_t)0 : 0;
    uint64_t changes = (t->word ^ same) & ~(uint64_t)0 << (track->tick - t->word_tick);
    while (!(changes &= ~(uint64_t)0 >> (64 - t->word_size)) && next_word(t))
        changes = t->word ^ same;
    int64_t tick = t->word_tick + (changes ? __builtin_ctzll(changes) : 0);
    track->ended = !changes || tick >= t->header->samples;
    track->tick = VP_MIN(tick, t->header->samples);
    track->level ^= !track->ended;
}

static bool read_header(vp_levels *levels, header *h, char *text)
{
    const char *key, *value;
    while (vp_ini_next(&text, &key, &value)) {
        int probe = vp_ini_probe_number(key);
        if (probe >= 0 && vp_archive_has(h->reading->archive, block_name(probe, 0).text) &&
            !vp_levels_declare(levels, value, probe))
            return false;
        if (vp_same_word(key, "samplerate") && !vp_parse_hertz(value, &h->sample_rate))
            h->sample_rate = 0;
        if (vp_same_word(key, "total samples") &&
            !vp_parse_integer(value, 1, VP_TICK_LIMIT, &h->samples))
            h->samples = VP_TICK_LIMIT;
        if (vp_same_word(key, "total blocks") && !vp_parse_integer(value, 0, INT32_MAX, &h->blocks))
            h->blocks = 0;
    }
    return levels->channels.count ||
           VP_REFUSE(h->reading,
                     "it has no logic channels in the layout of DSView's file versions 2 "
                     "and 3; open it in DSView and export it as VCD or CSV");
}

static bool read_levels(vp_levels *levels)
{
    static const vp_track_format format = {sizeof(channel_track), open_track, advance};
    header h = {levels->reading, .samples = VP_TICK_LIMIT};
    char *text = vp_archive_text(h.reading->archive, "header", h.reading->error);
    bool ok = text && read_header(levels, &h, text);
    free(text);
    return ok && vp_levels_start_sampled(levels, h.sample_rate) &&
           vp_merge_tracks(levels, &format, &h);
}

const vp_reader vp_dsview_reader = {
    .name = "DSView .dsl", .member = "header", .read_levels = read_levels};
