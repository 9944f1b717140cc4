#include "packing/photo.h"

#include "base/memory.h"
#include "glass/png_file.h"

#include <stdlib.h>
#include <string.h>

/* Compiled in, because one more shared library would slow every start of the program. The static
 * analyzer gets the declarations only: its warnings about the library are not ours to fix. */
#ifndef __clang_analyzer__
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#endif
#define STBI_ONLY_BMP
#define STBI_ONLY_JPEG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_MAX_DIMENSIONS VP_IMAGE_SIDE_LIMIT
#pragma GCC diagnostic ignored "-Wunused-function"
#include <stb/stb_image.h>

enum { HUFFMAN_TABLES = 0xC4, APP1 = 0xE1, END_OF_IMAGE = 0xFFD9 };

/* stb_image pads a truncated file with zeros. Reading through this detects that. */
typedef struct {
    const vp_file *file;
    size_t at;
    bool ran_out;
} reader;

static int on_read(void *context, char *bytes, int wanted)
{
    reader *self = context;
    size_t count = VP_MIN((size_t)wanted, self->file->size - self->at);
    memcpy(bytes, self->file->bytes + self->at, count);
    self->at += count;
    self->ran_out |= count == 0;
    return (int)count;
}

static void on_skip(void *context, int count)
{
    reader *self = context;
    self->at = VP_MIN(self->at + (size_t)count, self->file->size);
}

static int on_end(void *context)
{
    const reader *self = context;
    return self->at == self->file->size;
}

typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool big_endian;
} span;

/* 0 if it lies outside. */
static uint32_t number_at(span from, size_t at, size_t size)
{
    uint32_t number = 0;
    for (size_t i = 0; at + size <= from.size && i < size; i++)
        number = number << 8 | from.bytes[at + (from.big_endian ? i : size - 1 - i)];
    return number;
}

static int orientation_in(span tiff)
{
    enum { ENTRY_SIZE = 12, ORIENTATION_TAG = 0x112 };
    size_t directory = number_at(tiff, 4, 4);
    for (size_t i = 0; i < number_at(tiff, directory, 2); i++) {
        size_t entry = directory + 2 + i * ENTRY_SIZE;
        uint32_t value = number_at(tiff, entry + 8, 2);
        if (number_at(tiff, entry, 2) == ORIENTATION_TAG && value >= 1 && value <= 8)
            return (int)value;
    }
    return 1;
}

/* The next JPEG segment of a kind from `*at` on, without its marker and length. */
static bool next_segment(const vp_file *file, uint8_t wanted, size_t *at, span *segment)
{
    span jpeg = {file->bytes, file->kind == VP_FILE_JPEG ? file->size : 0, true};
    while (*at + 4 <= jpeg.size) {
        uint32_t marker = number_at(jpeg, *at, 2);
        if (marker < 0xFFC0 || marker == 0xFFFF || (marker >= 0xFFD0 && marker <= 0xFFD8)) {
            ++*at; /* coded pixels, filling, or a marker that stands alone */
            continue;
        }
        if (marker == END_OF_IMAGE)
            break;
        size_t start = *at + 4, end = VP_MIN(*at + 2 + number_at(jpeg, *at + 2, 2), jpeg.size);
        *at = VP_MAX(start, end);
        *segment = (span){jpeg.bytes + start, *at - start};
        if ((uint8_t)marker == wanted)
            return true;
    }
    return false;
}

int vp_photo_orientation(const vp_file *file)
{
    static const char exif[] = "Exif\0";
    span segment;
    for (size_t at = 0; next_segment(file, APP1, &at, &segment);) {
        if (segment.size > sizeof exif && memcmp(segment.bytes, exif, sizeof exif) == 0) {
            const uint8_t *tiff = segment.bytes + sizeof exif;
            return orientation_in((span){tiff, segment.size - sizeof exif, *tiff == 'M'});
        }
    }
    return 1;
}

/* stb_image 2.27 overruns its tables if a damaged file claims more than 256 codes for one. */
static bool huffman_tables_fit(const vp_file *file)
{
    enum { CODE_LENGTHS = 16, MOST_CODES = 256 };
    span segment;
    for (size_t at = 0; next_segment(file, HUFFMAN_TABLES, &at, &segment);) {
        for (size_t table = 0, codes; table < segment.size; table += 1 + CODE_LENGTHS + codes) {
            codes = 0;
            for (size_t length = 1; length <= CODE_LENGTHS; length++)
                codes += number_at(segment, table + length, 1);
            if (codes > MOST_CODES || table + 1 + CODE_LENGTHS + codes > segment.size)
                return false;
        }
    }
    return true;
}

bool vp_photo_decode(const vp_file *file, vp_image *image, vp_error *error)
{
    const char *format = file->kind == VP_FILE_BMP ? "BMP" : "JPEG";
    stbi_io_callbacks callbacks = {on_read, on_skip, on_end};
    reader source = {file};
    int stored_channels;
    *image = (vp_image){.channels = 4};
    if (!huffman_tables_fit(file))
        return VP_FAIL(error, "the JPEG file is cut short or damaged; save it again");
    image->pixels = stbi_load_from_callbacks(&callbacks, &source, &image->width, &image->height,
                                             &stored_channels, image->channels);
    if (image->pixels && !source.ran_out && image->width > 0 && image->height > 0)
        return true;
    const char *reason = image->pixels ? "no pixels" : stbi_failure_reason();
    vp_image_free(image);
    if (source.ran_out)
        return VP_FAIL(error, "the %s file is cut short; save it again", format);
    if (reason && strcmp(reason, "too large") == 0)
        return VP_FAIL(error, "it is past the limit of %d pixels a side; scale it down",
                       VP_IMAGE_SIDE_LIMIT);
    return VP_FAIL(error, "the %s file is damaged or of a rare kind (%s); save it as PNG", format,
                   reason ? reason : "unknown");
}
