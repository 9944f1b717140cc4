/* Turns voltages into levels. The thresholds come from the whole signal, so the samples wait in a
 * temporary file. */
#ifndef VP_ANALOG_H
#define VP_ANALOG_H

#include "capture/levels.h"

#include <stdio.h>

enum { VP_ANALOG_CHANNELS = 8, VP_ANALOG_BLOCK = 1024 };

typedef struct {
    int64_t tick;
    float volts[VP_ANALOG_CHANNELS];
} vp_analog_sample;

/* Set `levels`, declare the channels and call vp_levels_start first. The rest starts zeroed. */
typedef struct {
    vp_levels *levels;
    FILE *spool;
    vp_analog_sample block[VP_ANALOG_BLOCK];
    size_t count;
    float least[VP_ANALOG_CHANNELS], most[VP_ANALOG_CHANNELS];
} vp_analog;

bool vp_analog_add(vp_analog *analog, const vp_analog_sample *sample);

/* Delivers the levels if `ok`, and closes the file. */
bool vp_analog_finish(vp_analog *analog, bool ok);

#endif
