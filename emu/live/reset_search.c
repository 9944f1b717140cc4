#include "live/reset_search.h"

#include <string.h>

/* An LED that blinks is on for longer. A pin that starts low, as a port's set-up leaves it, is a
 * reset only if the program then waits. */
#define LONGEST_PULSE (250 * VP_MS)
#define SHORTEST_PULSE VP_US
#define SHORTEST_WAIT VP_MS
#define LONGEST_START_UP VP_SECOND /* from the reset to the first command */

void vp_reset_search_change(vp_reset_search *search, const vp_host_step *step)
{
    vp_pin_set pin = vp_pin_bit(step->pin);
    search->moved_twice |= search->moved & pin;
    search->moved |= pin;
    if (!step->level) {
        search->fell[step->pin] = step->time;
        search->fell_from_high |= search->driven_high & pin;
    } else {
        vp_time length = step->time - search->fell[step->pin];
        bool fits = search->fell_from_high & pin
                        ? length >= SHORTEST_PULSE && length <= LONGEST_PULSE
                        : length >= SHORTEST_WAIT;
        search->pulsed = vp_with_level(search->pulsed, step->pin, fits && (search->low & pin));
        search->rose[step->pin] = step->time;
        search->driven_high |= pin;
    }
    search->low = vp_with_level(search->low, step->pin, !step->level);
}

static int best_of(const vp_reset_search *search, vp_pin_set set)
{
    int best = VP_UNSET;
    for (set &= set & search->fell_from_high ? search->fell_from_high : set; set; set &= set - 1)
        if (best == VP_UNSET || search->rose[__builtin_ctzll(set)] > search->rose[best])
            best = __builtin_ctzll(set);
    return best;
}

static bool begins_an_init(const vp_event *event)
{
    static const uint8_t openings[] = {0xAE, 0xE2, 0xFD};
    size_t at = event->kind == VP_EVENT_I2C_WRITE;
    return event->kind != VP_EVENT_DATA && !vp_event_is_read(event) && !event->continues &&
           event->count > at && memchr(openings, event->bytes[at], sizeof openings);
}

bool vp_reset_search_transfer(vp_reset_search *search, const vp_event *event, vp_pin_set taken)
{
    vp_pin_set pulsed = search->pulsed & ~search->low & ~search->selects,
               moved = search->moved & search->candidates;
    bool is_reset = false;
    if (!search->has_traffic) {
        /* Most I2C modules have no reset pin. */
        for (pulsed &= vp_event_is_i2c(event) ? search->fell_from_high : pulsed; pulsed;
             pulsed &= pulsed - 1)
            if (event->time - search->rose[__builtin_ctzll(pulsed)] <= LONGEST_START_UP)
                search->candidates |= pulsed & -pulsed;
    } else if (moved) {
        search->candidates &= ~moved | (begins_an_init(event) ? pulsed : 0);
        is_reset = moved & vp_pin_bit(best_of(search, search->candidates & ~taken));
    }
    search->has_traffic = true;
    search->moved = search->moved_twice = 0;
    return is_reset;
}

int vp_reset_pin(const vp_reset_search *search, vp_pin_set taken)
{
    return best_of(search, search->candidates & ~taken & ~search->moved_twice);
}
