#include "base/input.h"
#include "glass/look.h"
#include "glass/png_file.h"

#include <png.h>

enum { SIGNATURE = 8 };

static void on_error(png_structp png, const char *message)
{
    vp_set_error(png_get_error_ptr(png), "the PNG file is cut short or damaged (%s); save it again",
                 message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message) {}

static void on_read(png_structp png, png_bytep bytes, size_t count)
{
    if (!vp_input_read(png_get_io_ptr(png), bytes, count))
        png_error(png, "it ends early");
}

/* No gamma is applied: a stored grey is a level, whatever an editor has tagged the file with. */
static bool decode(png_structp png, png_infop info, vp_image *image, vp_error *error)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_read_info(png, info);
    png_uint_32 width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    if (width > VP_IMAGE_SIDE_LIMIT || height > VP_IMAGE_SIDE_LIMIT)
        return VP_FAIL(error, "it is %ux%u, past the limit of %d pixels a side; scale it down",
                       width, height, VP_IMAGE_SIDE_LIMIT);
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    *image = vp_image_new((int)width, (int)height, 4);
    while (passes--)
        for (size_t y = 0; y < height; y++)
            png_read_row(png, image->pixels + 4 * y * width, NULL);
    return true;
}

static void drop_alpha(vp_image *image)
{
    uint8_t *pixels = image->pixels;
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height; i++)
        for (size_t part = 0, alpha = pixels[4 * i + 3]; part < 3; part++)
            pixels[3 * i + part] = (uint8_t)(pixels[4 * i + part] * alpha / 255);
    image->channels = 3;
}

bool vp_png_decode(vp_input *input, vp_image *image, vp_error *error)
{
    *image = (vp_image){0};
    if (vp_input_fill(input, SIGNATURE) < SIGNATURE ||
        png_sig_cmp((png_const_bytep)vp_input_data(input), 0, SIGNATURE) != 0)
        return VP_FAIL(error, "this is not a PNG file; save the picture as PNG");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    png_set_read_fn(png, input, on_read);
    bool ok = decode(png, info, image, error);
    png_destroy_read_struct(&png, &info, NULL);
    if (!ok)
        vp_image_free(image);
    return ok;
}

bool vp_png_read(const char *path, vp_image *image, vp_error *error)
{
    vp_input input;
    *image = (vp_image){0};
    if (!vp_input_open(&input, path, error))
        return false;
    bool ok = vp_png_decode(&input, image, error);
    vp_input_close(&input);
    if (ok)
        drop_alpha(image);
    else
        vp_prefix_error(error, "%s", path);
    return ok;
}
