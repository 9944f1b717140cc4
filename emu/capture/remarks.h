/* What the user should know of how a capture's levels were read. */
#ifndef VP_REMARKS_H
#define VP_REMARKS_H

#include "capture/levels.h"

/* What was inferred, as the options that would have said the same. */
void vp_tell_guesses(const vp_levels *levels);

/* At the end: clock pulses that carried nothing for the display, glitches, and a missing D/C. */
void vp_tell_leftovers(const vp_levels *levels);

#endif
