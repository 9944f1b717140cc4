/* An animation with true delays. */
#ifndef VP_GIF_FILE_H
#define VP_GIF_FILE_H

#include "glass/panel.h"

typedef struct vp_gif vp_gif;

/* `path` must outlive it. */
vp_gif *vp_gif_open(const char *path, const vp_panel *panel, vp_look look, vp_error *error);

/* The image shows from `time` on. Viewers slow down anything under 20 ms, so a picture that is
 * replaced sooner is left out. All images have one size. */
void vp_gif_add(vp_gif *gif, const vp_image *image, vp_time time);

/* Both free the animation. vp_gif_finish needs at least one image. */
bool vp_gif_finish(vp_gif *gif, vp_time end, vp_error *error);
void vp_gif_discard(vp_gif *gif);

#endif
