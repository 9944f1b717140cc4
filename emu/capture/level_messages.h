/* Messages that tell the user how a capture's levels were read. */
#ifndef VP_LEVEL_MESSAGES_H
#define VP_LEVEL_MESSAGES_H

#include "capture/channels.h"

/* Prints what was inferred, as --map and --spi options. */
void vp_say_inferred_options(const vp_reading *reading, const vp_channels *channels,
                             const vp_hints *hints, const vp_bus_guess *guess);

/* At the end: reports skipped clock pulses, glitches, and a missing D/C. */
void vp_say_signal_problems(const vp_reading *reading, const vp_hints *hints,
                            const vp_wires *wires);

#endif
