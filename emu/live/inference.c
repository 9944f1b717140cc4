#include "live/inference.h"

#include "live/bit_bang_search.h"

/* Traffic that shows no display within these limits is another device's, and is forgotten. */
enum { MOST_STEPS = 1 << 17, MOST_BYTES = 1 << 16, MOST_URGENT_SEARCHES = 256 };

static const vp_map *map_of(const vp_inference *inference)
{
    return &vp_session_settings(inference->traffic->session)->map;
}

void vp_inference_start(vp_inference *inference, vp_host_traffic *traffic)
{
    *inference = (vp_inference){traffic, .log.first_levels = traffic->levels};
    const vp_host_wiring *wiring = &traffic->wiring;
    const vp_map *map = map_of(inference);
    inference->is_over = vp_is_wired(wiring, VP_ROLE_CLK) || vp_is_wired(wiring, VP_ROLE_WR) ||
                         vp_is_wired(wiring, VP_ROLE_E) || map->spi.word_bits == 9 ||
                         map->spi.cs_high == 1;
}

static void play(vp_inference *inference, size_t steps)
{
    while (inference->played < steps) {
        const vp_host_step *step = &inference->log.steps[inference->played++];
        vp_host_traffic_step(inference->traffic, step,
                             inference->log.bytes + inference->played_bytes);
        inference->played_bytes += step->count;
    }
}

static void empty_log(vp_inference *inference)
{
    play(inference, inference->log.count);
    vp_host_log_clear(&inference->log, inference->traffic->levels, inference->traffic->driven);
    inference->played = inference->played_bytes = 0;
    inference->framing_tried = inference->bit_bang_tried = 0;
}

void vp_inference_end(vp_inference *inference)
{
    empty_log(inference);
    inference->is_over = true;
}

/* A search reads the whole log, so it waits until that has grown by a part. */
static bool is_due(vp_inference *inference, size_t *tried, size_t size, vp_urgency urgency)
{
    if (urgency != VP_NOW_OR_NEVER && size - *tried <= *tried / 4 &&
        !(urgency && size > *tried && inference->urgent_searches++ < MOST_URGENT_SEARCHES))
        return false;
    *tried = size;
    return true;
}

static vp_wiring_guess search(vp_inference *inference, vp_urgency urgency)
{
    const vp_host_log *log = &inference->log;
    const vp_host_wiring *wiring = &inference->traffic->wiring;
    vp_wiring_guess guess = {0}, other;
    bool is_bit_banged = vp_is_wired(wiring, VP_ROLE_CLK);
    /* Once there is an answer, new pin changes alone may matter: D/C is in them. */
    size_t size = is_bit_banged ? log->count : log->byte_count;
    if (inference->found && urgency)
        inference->framing_tried = 0;
    if (size && is_due(inference, &inference->framing_tried, size, urgency))
        guess = vp_find_framing(log, wiring, map_of(inference),
                                vp_pin_bit(wiring->pin[VP_ROLE_CS]) |
                                    vp_pin_bit(wiring->pin[VP_ROLE_DC]));
    if (inference->found || guess.found >= VP_FOUND_INIT ||
        !is_due(inference, &inference->bit_bang_tried, log->count, urgency))
        return guess;
    other = vp_find_bit_banged_bus(log, inference->traffic->pins, wiring, map_of(inference));
    return other.found > guess.found ? other : guess;
}

void vp_inference_try(vp_inference *inference, vp_urgency urgency)
{
    if (!vp_inference_holds(inference))
        return;
    vp_wiring_guess guess = search(inference, urgency);
    bool has_dc = *map_of(inference)->name[VP_ROLE_DC].text;
    vp_found needed = urgency == VP_NO_HURRY                  ? VP_FOUND_DISPLAY
                      : urgency == VP_TIME_GOES_ON && !has_dc ? VP_FOUND_INIT
                                                              : VP_FOUND_TRAFFIC;
    if (guess.found < needed)
        return;
    inference->found = guess.found;
    inference->traffic->wiring = guess.wiring;
    if (vp_is_wired(&guess.wiring, VP_ROLE_SCL) && !vp_is_wired(&guess.wiring, VP_ROLE_DC))
        return; /* the caller follows I2C */
    play(inference, urgency == VP_NOW_OR_NEVER ? inference->log.count : guess.steps);
    if (guess.found == VP_FOUND_ENOUGH)
        vp_inference_end(inference);
}

void vp_inference_step(vp_inference *inference, const vp_host_step *step, const uint8_t *bytes)
{
    const vp_host_log *log = &inference->log;
    const vp_map *map = map_of(inference);
    if (!inference->is_over && step->count && *map->name[VP_ROLE_DC].text &&
        *map->name[VP_ROLE_CS].text)
        vp_inference_end(inference);
    if (inference->is_over) {
        vp_host_traffic_step(inference->traffic, step, bytes);
        return;
    }
    vp_host_log_add(&inference->log, step, bytes);
    if (log->count < MOST_STEPS && log->byte_count < MOST_BYTES)
        return;
    inference->framing_tried = inference->bit_bang_tried = 0;
    vp_inference_try(inference, VP_TIME_GOES_ON);
    if (inference->found) {
        vp_inference_end(inference);
        return;
    }
    inference->traffic->wiring.ignores_spi = true;
    empty_log(inference);
    inference->traffic->wiring.ignores_spi = false;
}
