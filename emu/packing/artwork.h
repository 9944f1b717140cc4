/* A user's image, as brightness and opacity: two channels. */
#ifndef VP_ARTWORK_H
#define VP_ARTWORK_H

#include "packing/file.h"

enum { VP_GREY, VP_OPACITY, VP_ARTWORK_CHANNELS };

typedef struct {
    vp_image image;
    bool is_stencil; /* an XBM has no colours: white stands for its set bits, to be driven */
} vp_artwork;

/* PNG, BMP, JPEG or XBM, upright, and then turned clockwise. Free it with vp_image_free. */
bool vp_artwork_decode(const vp_file *file, int quarter_turns, vp_artwork *artwork,
                       vp_error *error);

#endif
