/* From an image to the levels of a glass: fitting, inversion, threshold and dithering. */
#ifndef VP_RENDERING_H
#define VP_RENDERING_H

#include "glass/panel.h"
#include "packing/artwork.h"

#define VP_FIT_NAMES "contain|cover|stretch|none"
#define VP_DITHER_NAMES "none|floyd|atkinson|ordered"

typedef enum { VP_CONTAIN, VP_COVER, VP_STRETCH, VP_UNSCALED } vp_fit;
typedef enum { VP_NO_DITHER, VP_FLOYD, VP_ATKINSON, VP_ORDERED } vp_dither;

typedef struct {
    vp_fit fit;
    vp_dither dither;
    int threshold; /* the least brightness that is white; 0 rounds to the nearest level */
    bool invert;
} vp_rendering;

/* Fills a picture whose size is set. Margins and what is transparent stay undriven. */
void vp_render(const vp_artwork *artwork, const vp_rendering *how, bool has_greys, bool is_lcd,
               vp_picture *picture);

#endif
