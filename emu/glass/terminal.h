#ifndef VP_TERMINAL_H
#define VP_TERMINAL_H

#include "glass/panel.h"

#include <stdio.h>

/* Two pixels a character: in the glass's colours on a terminal, else as plain blocks in a frame. */
void vp_terminal_draw(FILE *file, const vp_panel *panel, const vp_chip *chip,
                      const vp_picture *picture);

#endif
