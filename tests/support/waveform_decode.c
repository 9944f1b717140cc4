#include "support/waveform.h"

#include "base/memory.h"
#include "capture/levels.h"
#include "support/unit.h"

#include <string.h>

#define SAMPLE_RATE 10e6

typedef struct {
    const waveform *wave;
    wave_delivery delivery;
    wave_result *result;
} job;

static void add(transcript *got, unsigned token)
{
    if (got->count < WAVE_TOKENS)
        got->tokens[got->count++] = (uint16_t)token;
}

static bool take(void *context, const vp_event *event, vp_error *error)
{
    wave_result *result = ((job *)context)->result;
    result->checksum = result->checksum * 31 + (uint64_t)(event->time + 7 * event->end) +
                       event->count + event->kind;
    if (event->kind == VP_EVENT_FLAW) {
        result->flaws[event->flaw]++;
        result->last_flaw = *event;
    }
    if (!vp_event_is_transfer(event) || (vp_event_is_i2c(event) && event->address != 0x3C))
        return true;
    if (vp_event_is_i2c(event) && !event->continues)
        add(&result->got, ADDRESS_TOKEN | event->address);
    for (size_t i = 0; i < event->count; i++)
        add(&result->got, event->kind << 8 | event->bytes[i]);
    return true;
}

static void say(void *context, const char *remark)
{
    wave_result *result = ((job *)context)->result;
    vp_append(result->remarks, sizeof result->remarks, "%s\n", remark);
}

static bool deliver_changes(vp_levels *levels, const waveform *wave)
{
    bool sound = vp_levels_start(levels, (vp_time_base){1e-9});
    for (size_t at = 0; sound && at < wave->count; at++) {
        if (at && at + 1 < wave->count && wave->samples[at] == wave->samples[at - 1])
            continue;
        uint32_t bits = 0;
        for (int bit = 0; bit < WAVE_CHANNELS; bit++)
            bits |= (wave->samples[at] >> levels->channels.watched[bit] & 1) << bit;
        sound = vp_levels_row(levels, (int64_t)at * (int64_t)(1e9 / SAMPLE_RATE), bits);
    }
    return sound;
}

static bool deliver(vp_levels *levels)
{
    const job *j = levels->reading->sink.context;
    const waveform *wave = j->wave;
    for (int i = 0; i < WAVE_CHANNELS; i++)
        vp_levels_declare(levels, wave->names[i] ? wave->names[i] : vp_label_of("D%d", i).text, i);
    if (j->delivery == AS_CHANGES)
        return deliver_changes(levels, wave);
    uint64_t seed = wave->seed;
    bool sound = vp_levels_start_sampled(levels, SAMPLE_RATE);
    for (size_t at = 0, size = wave->count; sound && at < wave->count; at += size) {
        if (j->delivery == AS_PIECES)
            size = 1 + random_below(&seed, 1u << random_below(&seed, 14));
        size = VP_MIN(size, wave->count - at);
        sound = vp_levels_samples(levels, (const uint8_t *)(wave->samples + at), size, WAVE_UNIT);
    }
    return sound;
}

bool wave_decode(const waveform *wave, wave_delivery delivery, const char *map, const char *spi,
                 wave_result *result)
{
    memset(result, 0, sizeof *result);
    vp_map parsed;
    assert_true(vp_map_parse(&parsed, map, spi, &result->error));
    vp_reading reading = {.input = &(vp_input){.name = "waveform"},
                          .map = &parsed,
                          .sink = {&(job){wave, delivery, result}, take},
                          .say = say,
                          .error = &result->error};
    return vp_read_levels(&reading, deliver);
}

bool same_traffic(const transcript *a, const transcript *b)
{
    return a->count == b->count && memcmp(a->tokens, b->tokens, a->count * sizeof *a->tokens) == 0;
}
