/* libpng frames the chunks and ISA-L compresses the rows: zlib would take longer over the picture
 * than all the rest takes over a capture. */
#include "base/memory.h"
#include "base/output.h"
#include "base/text.h"
#include "glass/png_file.h"

#include <isa-l/igzip_lib.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    struct isal_zstream stream;
    uint8_t workspace[ISAL_DEF_LVL1_SMALL];
    uint8_t packed[1 << 14];
    uint8_t row[]; /* behind its filter byte; then a band */
} packer;

static void pack(png_structp png, packer *p, size_t count, bool last)
{
    struct isal_zstream *stream = &p->stream;
    stream->next_in = p->row;
    stream->avail_in = (uint32_t)count;
    stream->end_of_stream = last;
    for (bool more = true; more;) {
        if (isal_deflate(stream) != COMP_OK)
            png_error(png, "compression failed");
        more = last ? stream->internal_state.state != ZSTATE_END : stream->avail_in > 0;
        if (stream->avail_out == 0 || (last && !more)) {
            png_write_chunk(png, (png_const_bytep) "IDAT", p->packed,
                            sizeof p->packed - stream->avail_out);
            stream->next_out = p->packed;
            stream->avail_out = sizeof p->packed;
        }
    }
}

static void write_rows(png_structp png, packer *p, const vp_bands *bands, size_t stride)
{
    const vp_image *image = &bands->image;
    uint8_t *band = bands->draw_next ? p->row + 1 + stride : image->pixels;
    isal_deflate_init(&p->stream);
    p->stream.gzip_flag = IGZIP_ZLIB;
    p->stream.level = 1;
    p->stream.level_buf = p->workspace;
    p->stream.level_buf_size = sizeof p->workspace;
    p->stream.next_out = p->packed;
    p->stream.avail_out = sizeof p->packed;
    for (int y = 0; y < image->height; y++) {
        int in_band = y % bands->band_height;
        if (bands->draw_next && !in_band)
            bands->draw_next(bands->context, band);
        const uint8_t *row = band + (size_t)in_band * stride;
        bool repeats = in_band && memcmp(row, row - stride, stride) == 0;
        p->row[0] = repeats ? PNG_FILTER_VALUE_UP : PNG_FILTER_VALUE_NONE;
        if (repeats)
            memset(p->row + 1, 0, stride);
        else
            memcpy(p->row + 1, row, stride);
        pack(png, p, stride + 1, y == image->height - 1);
    }
}

static bool encode(png_structp png, png_infop info, packer *p, const vp_bands *bands, size_t stride)
{
    const vp_image *image = &bands->image;
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_IHDR(png, info, (png_uint_32)image->width, (png_uint_32)image->height, 8,
                 image->channels == 1 ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB,
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    write_rows(png, p, bands, stride);
    png_write_chunk(png, (png_const_bytep) "IEND", NULL, 0);
    return true;
}

bool vp_png_write_bands(const char *path, const vp_bands *bands, vp_error *error)
{
    char *bytes = NULL;
    size_t size = 0, stride = (size_t)bands->image.width * (size_t)bands->image.channels;
    FILE *memory = open_memstream(&bytes, &size);
    packer *p = vp_reserve(sizeof *p + 1 +
                           stride * (size_t)(bands->draw_next ? 1 + bands->band_height : 1));
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, memory);
    bool encoded = memory && info && encode(png, info, p, bands, stride);
    png_destroy_write_struct(&png, &info);
    free(p);
    encoded = memory && fclose(memory) == 0 && encoded;
    bool written = encoded ? vp_output_write(path, bytes, size, error)
                           : VP_FAIL(error, "%s: out of memory; choose a smaller --scale", path);
    free(bytes);
    return written;
}

bool vp_png_write(const char *path, const vp_image *image, vp_error *error)
{
    return vp_png_write_bands(path, &(vp_bands){*image, image->height}, error);
}
