/* Two channels are I2C if their transfers end where whole bytes do. */
#include "capture/inference/trial.h"

enum { LEAST_CLOCK_EDGES = 18, DISPLAY_SCORE = 4 };

static vp_verdict judge(const vp_evidence *evidence, int scl, int sda)
{
    vp_verdict verdict = {vp_empty_cast()};
    verdict.cast.bit[VP_ROLE_SCL] = scl;
    verdict.cast.bit[VP_ROLE_SDA] = sda;
    vp_trial trial = vp_try_cast(evidence, &verdict.cast, evidence->wiring);
    /* By chance one transfer in nine ends cleanly, so a few prove it only if nothing else is amiss.
     */
    unsigned rises = evidence->edges[scl] / 2;
    bool spotless =
        !trial.odd_ends && trial.stray_clocks <= 1 && trial.clean_ends + 1 >= trial.transfers;
    bool whole = trial.clean_ends >= 4 + 4 * trial.odd_ends || (trial.clean_ends && spotless);
    verdict.bytes = trial.bytes;
    verdict.is_bus = whole && 9 * trial.bytes > rises / 2;
    verdict.is_display =
        trial.display_transfers &&
        (verdict.is_bus ||
         (!trial.odd_ends && trial.display_transfers == trial.transfers &&
          9 * trial.bytes > rises - trial.stray_clocks - 18 && trial.bytes > 16) ||
         (trial.display_transfers >= 3 && 8 * trial.display_transfers > trial.transfers));
    verdict.is_bus |= verdict.is_display;
    verdict.score = verdict.is_display ? DISPLAY_SCORE : verdict.is_bus;
    return verdict;
}

vp_verdict vp_find_i2c(const vp_evidence *evidence, const vp_cast *cast)
{
    uint32_t available = vp_free_channels(evidence, cast);
    uint32_t clocks = vp_candidates(evidence, cast, VP_ROLE_SCL, available);
    uint32_t lines = vp_candidates(evidence, cast, VP_ROLE_SDA, available);
    vp_verdict best = {*cast};
    for (int scl = 0; scl < VP_WATCHED; scl++) {
        if (!(clocks >> scl & 1) || evidence->edges[scl] < LEAST_CLOCK_EDGES)
            continue;
        for (int sda = 0; sda < VP_WATCHED; sda++) {
            if (!(lines >> sda & 1) || sda == scl ||
                evidence->edges[sda] > 2 * evidence->edges[scl])
                continue;
            vp_verdict verdict = judge(evidence, scl, sda);
            if (!verdict.is_bus || verdict.score < best.score ||
                (verdict.score == best.score && verdict.bytes <= best.bytes))
                continue;
            best = verdict;
            best.cast = *cast;
            best.cast.bit[VP_ROLE_SCL] = scl;
            best.cast.bit[VP_ROLE_SDA] = sda;
        }
    }
    return best;
}
