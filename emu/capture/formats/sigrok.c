/* sigrok sessions (.sr), versions 1 and 2: a ZIP of INI `metadata` and raw samples, either in one
 * member or in chunks numbered from 1. Analog members are left out. */
#include "base/memory.h"
#include "base/units.h"
#include "capture/ini.h"
#include "capture/reader.h"

#include <stdlib.h>
#include <string.h>

/* A piece is small enough to stay in the L2 cache between inflating and decoding. */
enum { UNIT_LIMIT = 128, PIECE = 256 << 10 };

typedef struct {
    vp_label member;
    long long unit;
    double sample_rate;
} metadata;

static bool read_metadata(vp_levels *levels, char *text, metadata *meta)
{
    const char *key, *value, *names[8 * UNIT_LIMIT] = {0};
    while (vp_ini_next(&text, &key, &value)) {
        int probe = vp_ini_probe_number(key);
        if (probe >= 1 && probe <= (int)VP_COUNT(names))
            names[probe - 1] = value;
        else if (vp_same_word(key, "capturefile"))
            meta->member = vp_label_of("%.30s", value);
        else if (vp_same_word(key, "unitsize") &&
                 !vp_parse_integer(value, 1, UNIT_LIMIT, &meta->unit))
            return VP_REFUSE(levels->reading,
                             "metadata: unitsize %s is not from 1 to the limit of %d",
                             vp_quote(value).text, UNIT_LIMIT);
        else if (vp_same_word(key, "samplerate") && !vp_parse_hertz(value, &meta->sample_rate))
            meta->sample_rate = 0;
    }
    if (!meta->member.text[0] || !meta->unit)
        return VP_REFUSE(levels->reading,
                         "metadata: no logic data is named; capture with logic channels");
    for (int bit = 0; bit < 8 * meta->unit; bit++)
        if (names[bit] && !vp_levels_declare(levels, names[bit], bit))
            return false;
    return true;
}

/* `*held` bytes of an unfinished sample stay at the start of the piece for the next member. */
static bool read_member(vp_levels *levels, const char *name, size_t unit, uint8_t *piece,
                        size_t *held)
{
    vp_error *error = levels->reading->error;
    vp_member *member = vp_member_open(levels->reading->archive, name, error);
    bool ok = member != NULL;
    for (size_t count = 1; ok && count;) {
        ok = vp_member_read(member, piece + *held, PIECE - *held, &count, error);
        size_t size = *held + count;
        ok = ok && vp_levels_samples(levels, piece, size / unit, (int)unit);
        *held = size % unit;
        memmove(piece, piece + size - *held, *held);
    }
    vp_member_close(member);
    return ok;
}

static bool read_samples(vp_levels *levels, const metadata *meta)
{
    vp_archive *archive = levels->reading->archive;
    const char *name = meta->member.text;
    uint8_t *piece = vp_reserve(PIECE);
    size_t held = 0, chunks = vp_archive_count(archive, vp_label_of("%s-", name).text);
    bool ok = true;
    if (vp_archive_has(archive, name) || !chunks)
        ok = read_member(levels, name, (size_t)meta->unit, piece, &held);
    else
        for (size_t chunk = 1; ok && chunk <= chunks; chunk++)
            ok = read_member(levels, vp_label_of("%s-%zu", name, chunk).text, (size_t)meta->unit,
                             piece, &held);
    free(piece);
    return ok;
}

static bool read_levels(vp_levels *levels)
{
    metadata meta = {0};
    char *text = vp_archive_text(levels->reading->archive, "metadata", levels->reading->error);
    bool ok = text && read_metadata(levels, text, &meta);
    free(text);
    return ok && vp_levels_start_sampled(levels, meta.sample_rate) && read_samples(levels, &meta);
}

const vp_reader vp_sigrok_reader = {
    .name = "sigrok .sr", .member = "metadata", .read_levels = read_levels};
