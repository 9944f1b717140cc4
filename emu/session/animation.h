/* The sequence of pictures for --gif and --frames. */
#ifndef VP_ANIMATION_H
#define VP_ANIMATION_H

#include "session/module.h"
#include "session/settings.h"

enum { VP_ANIMATION_LIMIT = 10000 };

typedef struct vp_animation vp_animation;

/* The settings and the module must outlive it. */
vp_animation *vp_animation_open(const vp_settings *settings, const vp_module *module,
                                vp_error *error);

/* When the glass next changes with no traffic, or VP_NEVER. Call vp_animation_on_time then. */
vp_time vp_animation_due(const vp_animation *animation);

void vp_animation_on_time(vp_animation *animation, vp_time time);
void vp_animation_on_frame(vp_animation *animation, vp_time time);
void vp_animation_on_traffic(vp_animation *animation);

/* Whether pictures were left out because of the limit. */
bool vp_animation_is_cut(const vp_animation *animation);

/* Also reports a frame that could not be written earlier. */
bool vp_animation_finish(vp_animation *animation, vp_error *error);

void vp_animation_free(vp_animation *animation);

#endif
