/* The glass as the eye takes it in, scan after scan. */
#ifndef VP_EYE_H
#define VP_EYE_H

#include "glass/look.h"
#include "inspect/player.h"

typedef struct {
    vp_player player;
    vp_scan scan;
    uint64_t recent[VP_MAX_PIXELS]; /* OLED: a byte for each scan, the newest lowest */
    vp_light crystal;               /* LCD: how far each pixel has turned */
    vp_time last_scan;
} vp_eye;

/* Start `eye->player` first. It is quickest when the points follow each other closely. */
void vp_eye_look(vp_eye *eye, const vp_panel *panel, vp_point point, vp_light *light);

#endif
