/* Levels to an image: plain greys, or the glass as the eye sees it. */
#ifndef VP_LOOK_H
#define VP_LOOK_H

#include "glass/panel.h"

enum { VP_MAX_SCALE = 32 };

/* How strongly each pixel is driven, from 0 to 1: light on an OLED, darkness on an LCD. */
typedef struct {
    float drive[VP_MAX_PIXELS];
} vp_light;

vp_image vp_image_new(int width, int height, int channels);

void vp_light_of(const vp_picture *picture, const float tones[VP_LEVELS], vp_light *light);

/* Each returns a new image, for vp_image_free. */
vp_image vp_draw_levels(const vp_picture *picture, int scale);
vp_image vp_draw_glass(const vp_panel *panel, const vp_light *light, int scale);

/* A scale of 0 is the look's usual one. The image is turned by the panel's `turns`. */
vp_image vp_draw_look(const vp_panel *panel, const vp_chip *chip, const vp_picture *picture,
                      vp_look look, int scale);

/* The same as a PNG file. */
bool vp_write_look(const char *path, const vp_panel *panel, const vp_chip *chip,
                   const vp_picture *picture, vp_look look, int scale, vp_error *error);

/* How bright the middle of a pixel looks at a drive, both from 0 to 1. */
float vp_glass_brightness(const vp_panel *panel, float drive);

/* The colour of a zone at a brightness from 0 to 1. Every pixel of the glass look is one of these.
 */
vp_colour vp_glass_colour(const vp_panel *panel, int zone, float brightness);

#endif
