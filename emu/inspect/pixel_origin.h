/* Which byte of the traffic a pixel of RAM comes from. */
#ifndef VP_PIXEL_ORIGIN_H
#define VP_PIXEL_ORIGIN_H

#include "inspect/player.h"

/* Finds the byte that wrote a pixel, at the position of `cursor`. This overwrites `scratch_player`.
 */
vp_pixel_story vp_find_pixel_origin(const vp_player *cursor, vp_player *scratch_player,
                                    vp_pixel_bit pixel, vp_point *written);

#endif
