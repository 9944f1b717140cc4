#include "glass/turning.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void vp_turn_image(vp_image *image, int turns)
{
    if (!(turns & 3) || !image->pixels)
        return;
    ptrdiff_t width = image->width, last_row = width * (image->height - 1);
    /* Where the new top left lies in the old image, and the way to the right and down from it. */
    const ptrdiff_t walks[4][3] = {{0, 1, width},
                                   {last_row, -width, 1},
                                   {last_row + width - 1, -1, -width},
                                   {width - 1, width, -1}};
    const ptrdiff_t *walk = walks[turns & 3];
    size_t channels = (size_t)image->channels, size = channels * (size_t)(last_row + width);
    uint8_t *old = memcpy(vp_reserve(size), image->pixels, size), *to = image->pixels;
    if (turns & 1)
        *image = (vp_image){image->height, image->width, image->channels, image->pixels};
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++, to += channels)
            memcpy(to, old + channels * (size_t)(walk[0] + x * walk[1] + y * walk[2]), channels);
    free(old);
}

void vp_turn_picture(vp_picture *picture, int turns)
{
    vp_image view = {picture->width, picture->height, 1, picture->level};
    vp_turn_image(&view, turns);
    picture->width = view.width;
    picture->height = view.height;
}
