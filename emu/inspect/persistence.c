#include "inspect/persistence.h"

#include "base/memory.h"
#include "controllers/timing.h"

#include <math.h>
#include <string.h>

enum { SCANS_KEPT = 8, LONGEST_CYCLE = 4, MANY_CHANGES = 4, BRIGHTEST = 255 };

#define EVERY_SCAN 0x0101010101010101u
#define EXPOSURE (VP_SECOND / 60) /* one picture of the monitor */
#define FUSION (50 * VP_MS)       /* a slower cycle is seen as blinking */
#define CRYSTAL_TIME (70 * VP_MS) /* Unverified: usual for STN glass at room temperature */
#define MIN_PERIOD VP_MS
#define PERIOD_WHEN_OFF (10 * VP_MS)

static vp_time period_of(const vp_chip *chip)
{
    return chip->reg[VP_REG_ON] ? VP_MAX(vp_chip_frame_period(chip), MIN_PERIOD) : PERIOD_WHEN_OFF;
}

static void take_scan(vp_persistence *self, const vp_panel *panel, bool is_first)
{
    const vp_chip *chip = &self->player.board.chip;
    vp_pads pads;
    vp_picture picture;
    float tones[VP_LEVELS];
    vp_scan_picture(&self->scan, chip, &pads);
    vp_panel_show(panel, &pads, &picture);
    vp_chip_tones(chip, tones);
    size_t count = vp_picture_size(&picture);
    if (vp_panel_controller(panel)->is_lcd) {
        float share = is_first ? 1 : 1 - expf((float)(self->last_scan - chip->now) / CRYSTAL_TIME);
        for (size_t i = 0; i < count; i++) {
            float target = tones[picture.level[i]],
                  left = (self->crystal.drive[i] - target) * (1 - share);
            self->crystal.drive[i] = fabsf(left) < 1e-3f ? target : target + left;
        }
    } else {
        uint8_t coded[VP_LEVELS]; /* as square roots, so that dim levels stay different */
        for (int level = 0; level < VP_LEVELS; level++)
            coded[level] = (uint8_t)lroundf(sqrtf(tones[level]) * BRIGHTEST);
        for (size_t i = 0; i < count; i++)
            self->recent[i] = is_first ? coded[picture.level[i]] * EVERY_SCAN
                                       : self->recent[i] << 8 | coded[picture.level[i]];
    }
    self->last_scan = chip->now;
}

/* Fast flicker is shown as its mean. Anything else is averaged over one monitor frame only, because
 * a longer time would smear movement. */
static int scans_seen(uint64_t recent, vp_time period)
{
    for (int cycle = 1; cycle <= LONGEST_CYCLE && cycle * period <= FUSION; cycle++)
        if (!((recent ^ recent >> 8 * cycle) << 8 * cycle))
            return cycle;
    int changes = 0;
    for (uint64_t steps = (recent ^ recent >> 8) << 8; steps; steps >>= 8)
        changes += (steps & 0xFF) != 0;
    if (changes >= MANY_CHANGES && 2 * period <= FUSION)
        return SCANS_KEPT;
    return (int)VP_MAX(1, VP_MIN((EXPOSURE + period / 2) / period, SCANS_KEPT));
}

static float mean_light(uint64_t recent, int scans)
{
    unsigned sum = 0;
    for (int i = 0; i < scans; i++, recent >>= 8)
        sum += (recent & 0xFF) * (recent & 0xFF);
    return (float)sum / (float)(scans * BRIGHTEST * BRIGHTEST);
}

static vp_time end_of_next_scan(const vp_persistence *self)
{
    const vp_chip *chip = &self->player.board.chip;
    if (!chip->reg[VP_REG_ON])
        return VP_MAX(self->last_scan + PERIOD_WHEN_OFF, chip->now);
    vp_time end = chip->frame_start + chip->timing.scan - 1;
    while (end < VP_MAX(chip->now, self->last_scan + MIN_PERIOD))
        end += vp_chip_frame_period(chip);
    return end;
}

void vp_persistence_light(vp_persistence *self, const vp_panel *panel, vp_point point,
                          vp_light *light)
{
    vp_player *player = &self->player;
    const vp_chip *chip = &player->board.chip;
    bool is_lcd = vp_panel_controller(panel)->is_lcd;
    vp_time memory = is_lcd ? 6 * CRYSTAL_TIME : 3 * FUSION;
    if (!vp_player_is_before(player, point) || point.time - chip->now > memory) {
        vp_point start = vp_journal_at_time(player->journal, point.time - memory);
        player->watchers.scan = NULL;
        vp_player_seek(player, start.step <= point.step ? start : point);
        memset(&self->scan, 0, sizeof self->scan);
        player->watchers.scan = &self->scan;
        take_scan(self, panel, true);
    }
    for (vp_time end; (end = end_of_next_scan(self)) < point.time;) {
        vp_player_run(player, vp_journal_at_time(player->journal, end));
        take_scan(self, panel, false);
    }
    vp_player_run(player, point);
    vp_time period = period_of(chip);
    for (int i = 0; i < panel->width * panel->height; i++)
        light->drive[i] = is_lcd ? self->crystal.drive[i]
                                 : mean_light(self->recent[i], scans_seen(self->recent[i], period));
}
