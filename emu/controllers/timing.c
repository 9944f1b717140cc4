#include "controllers/timing.h"

#include "base/memory.h"
#include "controllers/ram.h"

static vp_time scroll_interval(const vp_chip *chip)
{
    return chip->scroll.frames_per_step * vp_chip_frame_period(chip);
}

vp_time vp_chip_last_scroll_step(const vp_chip *chip, vp_time time)
{
    if (!chip->scroll.running || !chip->reg[VP_REG_ON])
        return 0;
    return time - (chip->scroll.elapsed + time - chip->now) % scroll_interval(chip);
}

static void run_scroll(vp_chip *chip, vp_time passed)
{
    vp_scroll *scroll = &chip->scroll;
    vp_time interval = scroll_interval(chip);
    /* Unverified: the first step comes one whole interval after the start. */
    scroll->elapsed += passed;
    int64_t steps = scroll->elapsed / interval;
    if (!steps)
        return;
    scroll->elapsed %= interval;
    if (scroll->direction)
        vp_ram_shift(chip, scroll->area, steps * scroll->direction, true);
    int rows = chip->reg[VP_REG_SCROLL_ROWS];
    if (rows)
        scroll->row_position = (scroll->row_position + steps % rows * scroll->rows_per_step) % rows;
}

void vp_chip_advance(vp_chip *chip, vp_time now)
{
    vp_time passed = now - chip->now;
    if (passed <= 0)
        return;
    chip->now = now;
    if (!chip->reg[VP_REG_ON]) /* Unverified: no frames pass while the display is off. */
        return;
    vp_time period = vp_chip_frame_period(chip);
    if (now - chip->frame_start >= period) {
        vp_time frames = (now - chip->frame_start) / period;
        chip->frames += (uint64_t)frames;
        chip->frame_start += frames * period;
    }
    if (chip->scroll.running)
        run_scroll(chip, passed);
}

static vp_time rescale(vp_time span, vp_time from, vp_time to)
{
    return (vp_time)((double)span / (double)from * (double)to);
}

void vp_chip_retime(vp_chip *chip)
{
    vp_timing timing = vp_controller_of(chip)->timing(chip);
    if (timing.scan == chip->nominal.scan && timing.blank == chip->nominal.blank)
        return;
    vp_time old = vp_chip_frame_period(chip), period = timing.scan + timing.blank;
    /* The frame in progress, and the wait for a scroll step, keep the share that is done. */
    if (old && chip->reg[VP_REG_ON])
        chip->frame_start = chip->now - rescale(chip->now - chip->frame_start, old, period);
    if (old)
        chip->scroll.elapsed = rescale(chip->scroll.elapsed, old, period);
    chip->timing = chip->nominal = timing;
}

int vp_chip_steps_scanned(const vp_chip *chip, vp_time time)
{
    int steps = vp_controller_of(chip)->scan_steps(chip);
    vp_time into = time - chip->frame_start;
    /* A step reads its row when it begins, just after a write at the same instant. */
    return into >= chip->timing.scan
               ? steps
               : (int)((into * steps + chip->timing.scan - 1) / chip->timing.scan);
}

static bool fr_runs(const vp_chip *chip)
{
    return chip->reg[VP_REG_ON] && vp_controller_of(chip)->has_fr;
}

bool vp_chip_fr(const vp_chip *chip)
{
    /* Unverified: FR is low while the display is off, and first rises one scan after AF. */
    return fr_runs(chip) && chip->now - chip->frame_start >= chip->timing.scan;
}

vp_time vp_chip_next_fr(const vp_chip *chip, bool level)
{
    if (!fr_runs(chip))
        return VP_NEVER;
    vp_time period = vp_chip_frame_period(chip);
    vp_time edge = chip->frame_start + (level ? chip->timing.scan : period);
    return edge > chip->now ? edge : edge + period;
}

/* A measured time replaces the computed one unless it is too far off to be the same thing. */
static vp_time believable(vp_time measured, vp_time known, vp_time nominal)
{
    return measured > nominal / 2 && measured < nominal * 2 ? measured : known;
}

void vp_chip_follow_fr(vp_chip *chip, bool level)
{
    if (!fr_runs(chip))
        return;
    vp_timing *timing = &chip->timing;
    vp_time since_fall = chip->fr_fell ? chip->now - chip->fr_fell : 0;
    if (level) {
        timing->scan = believable(since_fall, timing->scan, chip->nominal.scan);
        chip->frame_start = chip->now - timing->scan;
        return;
    }
    /* The model may have begun this frame a moment ago by itself. */
    chip->frames += chip->now - chip->frame_start >= timing->scan / 2;
    timing->blank = believable(since_fall - timing->scan, timing->blank, chip->nominal.blank);
    chip->frame_start = chip->fr_fell = chip->now;
}

static uint64_t frames_per_fade_step(const vp_chip *chip)
{
    return 8 * (uint64_t)(chip->reg[VP_REG_FADE_INTERVAL] + 1);
}

int vp_chip_fade(const vp_chip *chip)
{
    /* Unverified: 16 steps each way. */
    uint64_t steps = (chip->frames - chip->fade_start) / frames_per_fade_step(chip);
    if (chip->reg[VP_REG_FADE_MODE] == VP_FADE_OUT)
        return (int)VP_MIN(steps, VP_FADE_STEPS);
    if (chip->reg[VP_REG_FADE_MODE] != VP_BLINK)
        return 0;
    int phase = (int)(steps % (VP_FADE_STEPS + VP_FADE_STEPS));
    return phase <= VP_FADE_STEPS ? phase : 2 * VP_FADE_STEPS - phase;
}

vp_time vp_chip_next_animation(const vp_chip *chip)
{
    vp_time next = VP_NEVER, period = vp_chip_frame_period(chip);
    if (!chip->reg[VP_REG_ON])
        return next;
    if (chip->scroll.running)
        next = chip->now + VP_MAX(scroll_interval(chip) - chip->scroll.elapsed, 1);
    int mode = chip->reg[VP_REG_FADE_MODE];
    if (mode == VP_BLINK || (mode == VP_FADE_OUT && vp_chip_fade(chip) < VP_FADE_STEPS)) {
        uint64_t length = frames_per_fade_step(chip);
        uint64_t frames_left = length - (chip->frames - chip->fade_start) % length;
        next = VP_MIN(next, chip->frame_start + (vp_time)frames_left * period);
    }
    return next;
}
