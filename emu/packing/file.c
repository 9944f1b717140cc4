#include "packing/file.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { SNIFFED = 1 << 16, BMP_HEADERS = 26 };

bool vp_has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && vp_same_word(dot + 1, extension);
}

void vp_file_open(const vp_file *file, vp_input *input)
{
    vp_input_open_memory(input, file->name, file->bytes, file->size);
    if (file->kind == VP_FILE_TEXT)
        vp_input_as_text(input);
}

/* A pale picture has few control characters either, but it lacks the commas and spaces of a list.
 */
static bool is_text(const vp_file *file)
{
    vp_input input;
    vp_input_open_memory(&input, file->name, file->bytes, file->size);
    vp_input_as_text(&input);
    size_t count = vp_input_fill(&input, SNIFFED), controls = 0, separators = 0, letters = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t c = (uint8_t)vp_input_data(&input)[i];
        if (c == ',' || c == ' ' || (c >= '\t' && c <= '\r'))
            separators++;
        else if (c < ' ')
            controls += c != '\x1A';
        else
            letters += c < 0x7F;
    }
    vp_input_close(&input);
    /* Too long for a frame, and not a control character: source code, however it is spaced. */
    if (file->size > VP_LINE_LIMIT && !controls && (letters + separators) * 10 >= count * 9)
        return true;
    return controls * 50 <= separators && separators * 50 >= letters && letters * 20 >= count;
}

static bool starts_with(const vp_file *file, const char *signature)
{
    return file->size >= strlen(signature) &&
           memcmp(file->bytes, signature, strlen(signature)) == 0;
}

static vp_file_kind kind_of(const vp_file *file)
{
    if (starts_with(file, "\x89PNG\r\n\x1A\n"))
        return VP_FILE_PNG;
    if (starts_with(file, "\xFF\xD8\xFF") && file->size > 3 && file->bytes[3] >= 0xC0)
        return VP_FILE_JPEG;
    /* The size of its second header fits one byte. */
    if (starts_with(file, "BM") && file->size >= BMP_HEADERS && file->bytes[14] &&
        memcmp(file->bytes + 15, "\0\0\0", 3) == 0)
        return VP_FILE_BMP;
    return is_text(file) ? VP_FILE_TEXT : VP_FILE_BINARY;
}

bool vp_file_read(const char *path, int limit_in_mib, vp_file *file, vp_error *error)
{
    vp_input input;
    size_t capacity = 0, limit = (size_t)limit_in_mib << 20;
    *file = (vp_file){0};
    if (!vp_input_open(&input, path, error))
        return false;
    file->name = input.name;
    bool fits = input.size <= limit;
    for (size_t count; fits && (count = vp_input_fill(&input, 1)); vp_input_skip(&input, count)) {
        file->bytes = vp_grow(file->bytes, &capacity, file->size + count, 1);
        memcpy(file->bytes + file->size, vp_input_data(&input), count);
        file->size += count;
        fits = file->size <= limit;
    }
    bool ok =
        vp_input_sound(&input, error) &&
        (fits || VP_FAIL(error, "%s: the file is larger than the limit of %d MiB; cut it down",
                         file->name, limit_in_mib)) &&
        (file->size || VP_FAIL(error, "%s: the file is empty; save it again", file->name));
    vp_input_close(&input);
    if (ok)
        file->kind = kind_of(file);
    return ok;
}
