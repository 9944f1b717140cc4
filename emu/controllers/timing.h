/* Frames, FR, scrolling and fading. They are computed from the time, so a year costs as much as a
 * second. */
#ifndef VP_TIMING_H
#define VP_TIMING_H

#include "controllers/controller.h"

enum { VP_FADE_OUT = 2, VP_BLINK = 3, VP_FADE_STEPS = 16 };

/* Time never runs backwards: an earlier `now` changes nothing. */
void vp_chip_advance(vp_chip *chip, vp_time now);

/* Takes the frame period from the registers, after a command may have changed it. */
void vp_chip_retime(vp_chip *chip);

static inline vp_time vp_chip_frame_period(const vp_chip *chip)
{
    return chip->timing.scan + chip->timing.blank;
}

/* How many steps of the present frame's scan have had their turn by `time`. */
int vp_chip_steps_scanned(const vp_chip *chip, vp_time time);

bool vp_chip_fr(const vp_chip *chip);

/* When FR next goes to `level`, or VP_NEVER. */
vp_time vp_chip_next_fr(const vp_chip *chip, bool level);

/* Takes a captured FR edge at the present time, and corrects the model's phase and period. */
void vp_chip_follow_fr(vp_chip *chip, bool level);

/* The time of the last scroll step up to a future `time`. If there is none, it is not after now. */
vp_time vp_chip_last_scroll_step(const vp_chip *chip, vp_time time);

/* When scrolling or fading next changes the picture, or VP_NEVER. */
vp_time vp_chip_next_animation(const vp_chip *chip);

/* How far a fade has dimmed the glass, from 0 to VP_FADE_STEPS. */
int vp_chip_fade(const vp_chip *chip);

#endif
