/* Which byte of the traffic a pixel of RAM comes from. */
#ifndef VP_WRITER_H
#define VP_WRITER_H

#include "inspect/player.h"

/* Of a place that has been written, as `cursor` finds it. `errand` is used up in the search. */
vp_pixel_story vp_find_writer(const vp_player *cursor, vp_player *errand, vp_pixel_bit pixel,
                              vp_point *written);

#endif
