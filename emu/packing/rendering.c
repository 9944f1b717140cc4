#include "packing/rendering.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { WHITE = UINT8_MAX };

/* The part of the picture that the image takes: whole pixels, which may lie outside it. */
static vp_rect place(const vp_image *image, vp_fit fit, int width, int height)
{
    double across = (double)width / image->width, down = (double)height / image->height;
    if (fit != VP_STRETCH)
        across = down = fit == VP_CONTAIN ? fmin(across, down)
                        : fit == VP_COVER ? fmax(across, down)
                                          : 1;
    vp_rect box = {0, 0, (int)fmax(round(image->width * across), 1),
                   (int)fmax(round(image->height * down), 1)};
    box.x = (width - box.width) / 2;
    box.y = (height - box.height) / 2;
    return box;
}

/* How much of pixel `at` lies between two edges. */
static double overlap(int at, double from, double to)
{
    return fmin(at + 1, to) - fmax(at, from);
}

/* From 0 to WHITE: the mean over the part of the image behind one pixel of the box. */
static float mean_drive(const vp_image *image, bool dark_drives, vp_rect box, int x, int y)
{
    if (x < 0 || y < 0 || x >= box.width || y >= box.height)
        return 0;
    double left = (double)x * image->width / box.width,
           top = (double)y * image->height / box.height;
    double right = (x + 1.0) * image->width / box.width;
    double bottom = (y + 1.0) * image->height / box.height, sum = 0;
    for (int row = (int)top; row < bottom; row++) {
        const uint8_t *pixel =
            image->pixels + ((size_t)row * image->width + (size_t)left) * VP_ARTWORK_CHANNELS;
        double line = 0;
        for (int column = (int)left; column < right; column++, pixel += VP_ARTWORK_CHANNELS) {
            int drive = dark_drives ? WHITE - pixel[VP_GREY] : pixel[VP_GREY];
            bool inner = column >= left && column + 1 <= right;
            line += drive * pixel[VP_OPACITY] * (inner ? 1 : overlap(column, left, right));
        }
        sum += line * overlap(row, top, bottom);
    }
    return (float)round(sum / WHITE / ((right - left) * (bottom - top)));
}

/* The 8 x 8 Bayer matrix, strictly between 0 and 1. */
static float bayer(int x, int y)
{
    int rank = 0;
    for (int bit = 0; bit < 3; bit++)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return ((float)rank + 0.5f) / 64;
}

static void diffuse(float *errors, const vp_picture *picture, vp_dither dither, int at, float error)
{
    static const struct {
        int right, down, sixteenths;
    } shares[][7] = {
        [VP_FLOYD] = {{1, 0, 7}, {-1, 1, 3}, {0, 1, 5}, {1, 1, 1}},
        [VP_ATKINSON] = {{1, 0, 2}, {2, 0, 2}, {-1, 1, 2}, {0, 1, 2}, {1, 1, 2}, {0, 2, 2}},
        [VP_ORDERED] = {{0}},
    };
    for (int i = 0; shares[dither][i].sixteenths; i++) {
        int x = at % picture->width + shares[dither][i].right;
        int y = at / picture->width + shares[dither][i].down;
        if (x >= 0 && x < picture->width && y < picture->height)
            errors[y * picture->width + x] += error * (float)shares[dither][i].sixteenths / 16;
    }
}

void vp_render(const vp_artwork *artwork, const vp_rendering *how, bool has_greys, bool is_lcd,
               vp_picture *picture)
{
    bool dark_drives = (is_lcd && !artwork->is_stencil) != how->invert;
    vp_rect box = place(&artwork->image, how->fit, picture->width, picture->height);
    int steps = has_greys && !how->threshold ? VP_FULL : 1;
    float step = (float)WHITE / (float)steps;
    float cut = (float)(dark_drives ? WHITE + 1 - how->threshold : how->threshold);
    float *errors = vp_alloc(vp_picture_size(picture) * sizeof *errors);
    for (int at = 0; at < picture->width * picture->height; at++) {
        int x = at % picture->width, y = at / picture->width;
        float drive = mean_drive(&artwork->image, dark_drives, box, x - box.x, y - box.y);
        if (drive > 0 && drive < WHITE) /* so that no dots stray into margins and solid areas */
            drive += errors[at];
        float rounding = how->dither == VP_ORDERED ? bayer(x, y) : 0.5f;
        int level = how->threshold ? drive >= cut : (int)floorf(drive / step + rounding);
        level = VP_MAX(0, VP_MIN(level, steps));
        diffuse(errors, picture, how->dither, at, drive - (float)level * step);
        picture->level[at] = (uint8_t)(level * VP_FULL / steps);
    }
    free(errors);
}
