/* Two channels are I2C if their transfers end where whole bytes do. */
#include "capture/inference/search.h"

enum { LEAST_CLOCK_EDGES = 18, DISPLAY_SCORE = 4 };

static vp_candidate rate_candidate(const vp_search_input *input, int scl, int sda, bool is_named)
{
    vp_candidate candidate = {vp_empty_channel_map()};
    candidate.map.bit[VP_ROLE_SCL] = scl;
    candidate.map.bit[VP_ROLE_SDA] = sda;
    vp_decode_counts counts = vp_test_decode(input, &candidate.map, input->wiring);
    /* One transfer in nine ends cleanly by chance, so a few count only if all are clean. */
    unsigned rises = input->edges[scl] / 2;
    bool all_clean =
        !counts.odd_ends && counts.stray_clocks <= 1 && counts.clean_ends + 1 >= counts.transfers;
    bool whole = counts.clean_ends >= 4 + 4 * counts.odd_ends || (counts.clean_ends && all_clean);
    candidate.bytes = counts.bytes;
    candidate.is_bus = whole && 9 * counts.bytes > rises / 2;
    /* A short simulation may clear the bus with nine pulses first, and end before its STOP. */
    unsigned least_bytes = is_named || (counts.clean_ends && counts.stray_clocks <= 10) ? 2 : 16;
    candidate.is_display =
        counts.display_transfers &&
        (candidate.is_bus ||
         (!counts.odd_ends && counts.display_transfers == counts.transfers &&
          9 * counts.bytes + counts.stray_clocks + 18 > rises && counts.bytes > least_bytes) ||
         (counts.display_transfers >= 3 && 8 * counts.display_transfers > counts.transfers));
    candidate.is_bus |= candidate.is_display;
    candidate.score = candidate.is_display ? DISPLAY_SCORE : candidate.is_bus;
    return candidate;
}

vp_candidate vp_find_i2c(const vp_search_input *input, const vp_channel_map *map)
{
    uint32_t available = vp_free_channels(input, map);
    uint32_t clocks = vp_possible_channels(input, map, VP_ROLE_SCL, available);
    uint32_t lines = vp_possible_channels(input, map, VP_ROLE_SDA, available);
    vp_candidate best = {*map};
    for (int scl = 0; scl < VP_WATCHED; scl++) {
        if (!(clocks >> scl & 1) || input->edges[scl] < LEAST_CLOCK_EDGES)
            continue;
        for (int sda = 0; sda < VP_WATCHED; sda++) {
            if (!(lines >> sda & 1) || sda == scl || input->edges[sda] > 2 * input->edges[scl])
                continue;
            vp_candidate candidate = rate_candidate(input, scl, sda, vp_has_role(map, VP_ROLE_SCL));
            if (!candidate.is_bus || candidate.score < best.score ||
                (candidate.score == best.score && candidate.bytes <= best.bytes))
                continue;
            best = candidate;
            best.map = *map;
            best.map.bit[VP_ROLE_SCL] = scl;
            best.map.bit[VP_ROLE_SDA] = sda;
        }
    }
    return best;
}
