/* The same picture must give the same bytes, so this leaves compression to libpng and zlib. The
 * output of ISA-L's faster compressor depends on the address of its state, which varies by run. */
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "glass/png_file.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint8_t *bytes;
    size_t size, capacity;
} buffer;

static void append(png_structp png, png_bytep bytes, size_t count)
{
    buffer *file = png_get_io_ptr(png);
    file->bytes = vp_grow(file->bytes, &file->capacity, file->size + count, 1);
    memcpy(file->bytes + file->size, bytes, count);
    file->size += count;
}

static void flush_nothing(png_structp png) {}

static void write_rows(png_structp png, const vp_bands *bands, uint8_t *band, size_t stride)
{
    for (int y = 0; y < bands->image.height; y++) {
        int in_band = y % bands->band_height;
        if (bands->draw_next && !in_band)
            bands->draw_next(bands->context, band);
        png_write_row(png, band + (size_t)in_band * stride);
    }
}

static bool encode(png_structp png, png_infop info, const vp_bands *bands, uint8_t *band,
                   size_t stride)
{
    const vp_image *image = &bands->image;
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, 8,
                 image->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    /* With the defaults, the picture would take longer than decoding a capture. */
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_NONE);
    png_set_compression_level(png, 1);
    png_set_compression_window_bits(png, 13);
    png_set_compression_mem_level(png, 5);
    png_write_info(png, info);
    write_rows(png, bands, band, stride);
    png_write_end(png, NULL);
    return true;
}

bool vp_png_write_bands(const char *path, const vp_bands *bands, vp_error *error)
{
    buffer file = {0};
    size_t stride = (size_t)bands->image.width * (size_t)bands->image.channels;
    uint8_t *band = bands->draw_next ? vp_alloc(stride * (size_t)bands->band_height) : NULL;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, append, flush_nothing);
    bool encoded = info && encode(png, info, bands, band ? band : bands->image.pixels, stride);
    png_destroy_write_struct(&png, &info);
    free(band);
    bool written = encoded ? vp_output_write(path, file.bytes, file.size, error)
                           : VP_FAIL(error, "%s: out of memory; choose a smaller --scale", path);
    free(file.bytes);
    return written;
}

bool vp_png_write(const char *path, const vp_image *image, vp_error *error)
{
    return vp_png_write_bands(path, &(vp_bands){*image, image->height}, error);
}
