#include "packing/artwork.h"

#include "glass/look.h"
#include "glass/png_file.h"
#include "packing/arrays.h"
#include "packing/photo.h"

#include <stdlib.h>
#include <string.h>

#define NO_IMAGE "%s: this is no PNG, BMP, JPEG or XBM image; "

static void make_grey(vp_image *image)
{
    uint8_t *out = image->pixels;
    const uint8_t *in = image->pixels;
    for (size_t left = (size_t)image->width * (size_t)image->height; left--; in += 4) {
        uint8_t alpha = in[3];
        *out++ = (uint8_t)((299 * in[0] + 587 * in[1] + 114 * in[2] + 500) / 1000);
        *out++ = alpha;
    }
    image->channels = VP_ARTWORK_CHANNELS;
}

static bool decode_colours(const vp_file *file, vp_image *image, vp_error *error)
{
    vp_input input;
    vp_file_open(file, &input);
    bool ok = file->kind == VP_FILE_PNG ? vp_png_decode(&input, image, error)
                                        : vp_photo_decode(file, image, error);
    vp_input_close(&input);
    if (ok)
        make_grey(image);
    else
        vp_prefix_error(error, "%s", file->name);
    return ok;
}

static bool draw_xbm(const vp_file *file, const vp_array *bits, vp_image *image, vp_error *error)
{
    if (!bits->is_xbm)
        return VP_FAIL(error, NO_IMAGE "'vpanel unpack' shows an array like this one", file->name);
    if (bits->width > VP_IMAGE_SIDE_LIMIT || bits->height > VP_IMAGE_SIDE_LIMIT)
        return VP_FAIL(error, "%s: it is past the limit of %d pixels a side; scale it down",
                       file->name, VP_IMAGE_SIDE_LIMIT);
    size_t width = (size_t)bits->width, height = (size_t)bits->height;
    size_t word = (size_t)bits->word_size, stride = (width + 8 * word - 1) / (8 * word) * word;
    if (bits->count != stride * height)
        return VP_FAIL(error,
                       "%s: the array has %zu bytes, but an XBM of %zux%zu has %zu; correct the "
                       "size, or save it again",
                       file->name, bits->count, width, height, stride * height);
    *image = vp_image_new(bits->width, bits->height, VP_ARTWORK_CHANNELS);
    uint8_t *out = image->pixels;
    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            *out++ = bits->bytes[y * stride + x / 8] >> x % 8 & 1 ? UINT8_MAX : 0;
            *out++ = UINT8_MAX;
        }
    }
    return true;
}

static bool decode_xbm(const vp_file *file, vp_image *image, vp_error *error)
{
    vp_array bits;
    if (!vp_array_parse(file, NULL, &bits, error)) {
        if (bits.is_absent)
            vp_set_error(error, NO_IMAGE "save the picture as PNG", file->name);
        return false;
    }
    bool ok = draw_xbm(file, &bits, image, error);
    free(bits.bytes);
    return ok;
}

/* By the numbers of Exif: 2 to 4 mirror, and 5 to 8 exchange rows and columns too. */
static void orient(vp_image *image, int orientation)
{
    if (orientation == 1)
        return;
    bool exchange = orientation >= 5;
    bool mirror_x = strchr("2378", '0' + orientation), mirror_y = strchr("3467", '0' + orientation);
    vp_image turned = vp_image_new(exchange ? image->height : image->width,
                                   exchange ? image->width : image->height, VP_ARTWORK_CHANNELS);
    uint8_t *out = turned.pixels;
    for (int y = 0; y < turned.height; y++) {
        for (int x = 0; x < turned.width; x++, out += VP_ARTWORK_CHANNELS) {
            int from_x = exchange ? y : x, from_y = exchange ? x : y;
            size_t row = (size_t)(mirror_y ? image->height - 1 - from_y : from_y);
            size_t at = row * image->width + (mirror_x ? image->width - 1 - from_x : from_x);
            memcpy(out, image->pixels + at * VP_ARTWORK_CHANNELS, VP_ARTWORK_CHANNELS);
        }
    }
    vp_image_free(image);
    *image = turned;
}

bool vp_artwork_decode(const vp_file *file, int quarter_turns, vp_artwork *artwork, vp_error *error)
{
    static const int orientation_of_turns[] = {1, 6, 3, 8};
    *artwork = (vp_artwork){.is_stencil = file->kind == VP_FILE_TEXT};
    if (file->kind == VP_FILE_BINARY)
        return VP_FAIL(error, NO_IMAGE "save the picture as PNG", file->name);
    if (!(artwork->is_stencil ? decode_xbm : decode_colours)(file, &artwork->image, error))
        return false;
    orient(&artwork->image, vp_photo_orientation(file));
    orient(&artwork->image, orientation_of_turns[quarter_turns]);
    return true;
}
