/* Persistence of vision: the mean light of an OLED over its last scans, and the slow response of an
 * LCD. */
#ifndef VP_PERSISTENCE_H
#define VP_PERSISTENCE_H

#include "glass/look.h"
#include "inspect/player.h"

typedef struct {
    vp_player player;
    vp_scan scan;
    uint64_t recent[VP_MAX_PIXELS]; /* OLED: a byte for each scan, the newest lowest */
    vp_light crystal;               /* LCD: how far each pixel has turned */
    vp_time last_scan;
} vp_persistence;

/* Start `self->player` first. It is quickest when the points follow each other closely. */
void vp_persistence_light(vp_persistence *self, const vp_panel *panel, vp_point point,
                          vp_light *light);

#endif
