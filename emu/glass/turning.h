/* Quarter turns clockwise, in place. A negative count turns the other way. */
#ifndef VP_TURNING_H
#define VP_TURNING_H

#include "glass/panel.h"

void vp_turn_image(vp_image *image, int turns);
void vp_turn_picture(vp_picture *picture, int turns);

#endif
