/* sigrok sessions (.sr), versions 1 and 2: a ZIP of INI `metadata` and raw samples, either in one
 * member or in chunks numbered from 1. Analog members are left out. */
#include "base/memory.h"
#include "base/units.h"
#include "capture/ini.h"
#include "capture/levels.h"
#include "capture/pump.h"

#include <stdlib.h>

enum { UNIT_LIMIT = 128 };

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

static bool read_samples(vp_levels *levels, const metadata *meta)
{
    vp_reading *reading = levels->reading;
    const char *name = meta->member.text;
    size_t unit = (size_t)meta->unit, size = 0;
    size_t chunks = vp_archive_has(reading->archive, name)
                        ? 0
                        : vp_archive_count(reading->archive, vp_label_of("%s-", name).text);
    vp_pump *pump = vp_pump_start(reading->archive, reading->input, name, chunks, unit);
    const uint8_t *piece;
    bool sound;
    do
        sound = vp_pump_next(pump, &piece, &size, reading->error) &&
                vp_levels_samples(levels, piece, size / unit, (int)unit);
    while (sound && size);
    vp_pump_stop(pump);
    return sound;
}

static bool read_levels(vp_levels *levels)
{
    metadata meta = {0};
    char *text = vp_archive_text(levels->reading->archive, "metadata", levels->reading->error);
    bool sound = text && read_metadata(levels, text, &meta);
    free(text);
    return sound && vp_levels_start_sampled(levels, meta.sample_rate) &&
           read_samples(levels, &meta);
}

const vp_reader vp_sigrok_reader = {
    .name = "sigrok .sr", .member = "metadata", .read_levels = read_levels};
