#ifndef VP_PNG_FILE_H
#define VP_PNG_FILE_H

#include "base/input.h"

enum { VP_IMAGE_SIDE_LIMIT = 8192 };

/* Any PNG as 8-bit red, green and blue. What is transparent comes out black. */
bool vp_png_read(const char *path, vp_image *image, vp_error *error);

/* The same from an open input, with alpha as a fourth channel. The message names no file. */
bool vp_png_decode(vp_input *input, vp_image *image, vp_error *error);

bool vp_png_write(const char *path, const vp_image *image, vp_error *error);

/* An image that is drawn a band at a time: the pages of a whole one cost more than drawing it. */
typedef struct {
    vp_image image; /* with no pixels, unless it is one band that is drawn already */
    int band_height;
    void (*draw_next)(void *context, uint8_t *band);
    void *context;
} vp_bands;

bool vp_png_write_bands(const char *path, const vp_bands *bands, vp_error *error);

#endif
