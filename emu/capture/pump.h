/* Reads members of an archive one after another, as a series of pieces. Where there is much to
 * inflate and an idle processor, another thread keeps some pieces ahead of the caller. */
#ifndef VP_PUMP_H
#define VP_PUMP_H

#include "capture/archive.h"

typedef struct vp_pump vp_pump;

/* The members `name`-1 to `name`-`chunks`, or `name` itself if `chunks` is 0. Every piece but
 * the last is a whole number of `unit` bytes. Leave the archive alone until vp_pump_stop. */
vp_pump *vp_pump_start(vp_archive *archive, vp_input *input, const char *name, size_t chunks,
                       size_t unit);

/* The next piece, valid until the next call; its size is 0 at the end. */
bool vp_pump_next(vp_pump *pump, const uint8_t **bytes, size_t *size, vp_error *error);

void vp_pump_stop(vp_pump *pump);

#endif
