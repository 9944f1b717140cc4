#include "capture/analog.h"

#include "base/memory.h"

#include <errno.h>
#include <math.h>
#include <string.h>

enum { BINS = 256 };

#define LEAST_SWING 0.2F /* volts; less is the noise of an idle wire */
#define IDLE_HIGH 1.0F
#define HYSTERESIS 0.1F /* of the swing, to each side of its middle */

typedef struct {
    float falls_below, rises_above;
} thresholds;

static bool write_block(vp_analog *a)
{
    a->spool = a->spool ? a->spool : tmpfile();
    bool ok = a->spool && fwrite(a->block, sizeof *a->block, a->count, a->spool) == a->count &&
              fflush(a->spool) == 0;
    a->count = 0;
    return ok || VP_REFUSE(a->levels->reading, "cannot keep its samples in a temporary file: %s",
                           strerror(errno));
}

bool vp_analog_add(vp_analog *a, const vp_analog_sample *sample)
{
    bool is_first = !a->spool && !a->count;
    for (size_t i = 0; i < a->levels->channels.count; i++) {
        a->least[i] = is_first ? sample->volts[i] : VP_MIN(a->least[i], sample->volts[i]);
        a->most[i] = is_first ? sample->volts[i] : VP_MAX(a->most[i], sample->volts[i]);
    }
    a->block[a->count++] = *sample;
    return a->count < VP_ANALOG_BLOCK || write_block(a);
}

static size_t read_block(vp_analog *a)
{
    return a->count = fread(a->block, sizeof *a->block, VP_ANALOG_BLOCK, a->spool);
}

static double mean_bin(const uint64_t *counts, int first, int end)
{
    double sum = 0, total = 0;
    for (int bin = first; bin < end; bin++) {
        sum += (bin + 0.5) * (double)counts[bin];
        total += (double)counts[bin];
    }
    return total > 0 ? sum / total : first;
}

/* The two levels are the means of the samples below and above the point halfway between them. */
static thresholds find_thresholds(const uint64_t *counts, float least, float most)
{
    double low = 0, high = BINS;
    for (int round = 0; round < 8; round++) {
        int middle = (int)lround((low + high) / 2);
        low = mean_bin(counts, 0, middle);
        high = mean_bin(counts, middle, BINS);
    }
    float swing = (float)(high - low) * (most - least) / BINS;
    float middle = least + (float)(high + low) / 2 * (most - least) / BINS;
    if (swing < LEAST_SWING || swing < middle / 2)
        return middle > IDLE_HIGH ? (thresholds){-INFINITY, -INFINITY}
                                  : (thresholds){INFINITY, INFINITY};
    return (thresholds){middle - HYSTERESIS * swing, middle + HYSTERESIS * swing};
}

static void learn(vp_analog *a, thresholds *found)
{
    const vp_channels *channels = &a->levels->channels;
    uint64_t counts[VP_ANALOG_CHANNELS][BINS] = {{0}};
    char text[600] = "";
    for (rewind(a->spool); read_block(a);)
        for (size_t i = 0; i < channels->count; i++) {
            float scale = (BINS - 1) / VP_MAX(a->most[i] - a->least[i], 1e-6F);
            for (size_t at = 0; at < a->count; at++)
                counts[i][(int)((a->block[at].volts[i] - a->least[i]) * scale)]++;
        }
    for (size_t i = 0; i < channels->count; i++) {
        found[i] = find_thresholds(counts[i], a->least[i], a->most[i]);
        vp_append(text, sizeof text, "%s%s ", i ? "; " : "",
                  vp_quote(channels->items[i].name).text);
        if (isinf(found[i].rises_above))
            vp_append(text, sizeof text, "is idle");
        else
            vp_append(text, sizeof text, "is low below %.2f V and high above %.2f V",
                      found[i].falls_below, found[i].rises_above);
    }
    vp_say(a->levels->reading, "from the signal: %s", text);
}

static bool deliver(vp_analog *a, const thresholds *found)
{
    const vp_channels *channels = &a->levels->channels;
    uint32_t bits = 0, last = UINT32_MAX;
    int64_t tick = 0;
    for (rewind(a->spool); read_block(a);) {
        for (const vp_analog_sample *s = a->block; s < a->block + a->count; s++) {
            for (int bit = 0; bit < channels->watched_count; bit++) {
                int i = channels->watched[bit];
                if (s->volts[i] > found[i].rises_above)
                    bits |= 1U << bit;
                else if (s->volts[i] < found[i].falls_below)
                    bits &= ~(1U << bit);
            }
            tick = s->tick;
            if (bits != last && !vp_levels_row(a->levels, tick, last = bits))
                return false;
        }
    }
    return vp_levels_row(a->levels, tick, bits);
}

bool vp_analog_finish(vp_analog *a, bool ok)
{
    thresholds found[VP_ANALOG_CHANNELS] = {{0}};
    ok = ok && write_block(a);
    if (ok)
        learn(a, found);
    ok = ok && deliver(a, found);
    if (a->spool)
        fclose(a->spool);
    return ok;
}
