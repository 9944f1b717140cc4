#include "packing/photo.h"

#include "base/memory.h"
#include "glass/png_file.h"

#include <stdlib.h>
#include <string.h>

/* Compiled in, because one more shared library would slow every start of the program. The static
 * analyzer gets the declarations only: the library is not ours to mend. */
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

/* stb_image pads a file that is cut short with zeros; reading through this tells. */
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

bool vp_photo_decode(const vp_file *file, vp_image *image, vp_error *error)
{
    const char *format = file->kind == VP_FILE_BMP ? "BMP" : "JPEG";
    stbi_io_callbacks callbacks = {on_read, on_skip, on_end};
    reader source = {file};
    int stored_channels;
    *image = (vp_image){.channels = 4};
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

int vp_photo_orientation(const vp_file *file)
{
    enum { APP1 = 0xFFE1, START_OF_SCAN = 0xFFDA, TIFF_START = 10 };
    span jpeg = {file->bytes, file->kind == VP_FILE_JPEG ? file->size : 0, true};
    uint32_t marker;
    for (size_t at = 2, end; (marker = number_at(jpeg, at, 2)) > 0xFF00 && marker != START_OF_SCAN;
         at = end) {
        end = at + 2 + number_at(jpeg, at + 2, 2);
        if (marker == APP1 && end <= jpeg.size && end > at + TIFF_START &&
            memcmp(jpeg.bytes + at + 4, "Exif\0", 6) == 0) {
            const uint8_t *tiff = jpeg.bytes + at + TIFF_START;
            return orientation_in((span){tiff, end - at - TIFF_START, *tiff == 'M'});
        }
    }
    return 1;
}
