#include "base/input.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Small reads keep the work in the cache. MARGIN has room for one chunk converted to UTF-8. */
enum { FIRST_CHUNK = 4 << 10, CHUNK = 64 << 10, SLACK = 128, MARGIN = 2 * CHUNK };

/* The buffer grows only for a long line. */
static void make_room(vp_input *input, size_t more)
{
    size_t needed = input->end + more;
    if (needed <= input->capacity)
        return;
    input->capacity = needed + needed / 2;
    char *larger = vp_alloc(input->capacity + SLACK);
    if (input->buffer)
        memcpy(larger, input->buffer, input->end);
    free(input->buffer);
    input->buffer = larger;
}

bool vp_input_open(vp_input *input, const char *path, vp_error *error)
{
    bool standard = strcmp(path, "-") == 0;
    int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    int cause = errno; /* Windows cannot open a folder at all */
    bool is_known = (descriptor < 0 ? stat(path, &status) : fstat(descriptor, &status)) == 0;
    if (is_known && S_ISDIR(status.st_mode)) {
        if (descriptor >= 0)
            close(descriptor);
        return VP_FAIL(error, "%s: this is a folder; name a file in it", path);
    }
    if (descriptor < 0 || !is_known)
        return VP_FAIL(error, "%s: cannot open it: %s; check the path", path, strerror(cause));
    *input = (vp_input){.name = standard ? "standard input" : path, .descriptor = descriptor};
    make_room(input, MARGIN);
    input->seekable = S_ISREG(status.st_mode) && lseek(descriptor, 0, SEEK_CUR) == 0;
    input->size = input->seekable ? (uint64_t)status.st_size : 0;
    return true;
}

void vp_input_open_memory(vp_input *input, const char *name, const void *bytes, size_t size)
{
    *input =
        (vp_input){.name = name, .descriptor = -1, .memory = bytes, .size = size, .seekable = true};
    make_room(input, 1);
}

void vp_input_close(vp_input *input)
{
    if (input->descriptor >= 0)
        close(input->descriptor);
    free(input->buffer);
    free(input->wide);
}

size_t vp_input_read_at(vp_input *input, uint64_t offset, void *bytes, size_t count)
{
    if (input->progress)
        input->progress(input->progress_context, offset, input->size);
    if (input->descriptor < 0) {
        if (offset >= input->size)
            return 0;
        count = VP_MIN(count, input->size - offset);
        memcpy(bytes, input->memory + offset, count);
        return count;
    }
    ssize_t got = input->seekable ? pread(input->descriptor, bytes, count, (off_t)offset)
                                  : read(input->descriptor, bytes, count);
    if (got < 0 && errno != EINTR) /* a signal ends the input, but is not an error */
        input->failure = errno;
    return got < 0 ? 0 : (size_t)got;
}

static size_t fetch(vp_input *input, void *bytes)
{
    /* The first read is small, because an archive needs only its signature in the buffer. */
    size_t count =
        vp_input_read_at(input, input->offset, bytes, input->offset ? CHUNK : FIRST_CHUNK);
    input->offset += count;
    input->exhausted = count == 0;
    return count;
}

static void put_utf8(vp_input *input, uint32_t code)
{
    int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    input->buffer[input->end++] = (char)(more ? 0xFF80 >> more | code >> 6 * more : code);
    while (more--)
        input->buffer[input->end++] = (char)(0x80 | (code >> 6 * more & 0x3F));
}

static void convert_wide(vp_input *input)
{
    int high = input->encoding == VP_UTF16_LE;
    size_t at = 0;
    for (; at + 2 <= input->wide_count; at += 2) {
        uint32_t code = input->wide[at + high] << 8 | input->wide[at + !high];
        if (code >= 0xD800 && code < 0xDC00) {
            if (at + 4 > input->wide_count)
                break;
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (input->wide[at + high] & 3) << 8 |
                              input->wide[at + !high]);
        }
        put_utf8(input, code);
    }
    input->wide_count -= at;
    memmove(input->wide, input->wide + at, input->wide_count);
}

size_t vp_input_fill(vp_input *input, size_t wanted)
{
    wanted = VP_MIN(wanted, (size_t)VP_LINE_LIMIT + 1);
    while (input->end - input->start < wanted && !input->exhausted) {
        memmove(input->buffer, vp_input_data(input), input->end - input->start);
        input->end -= input->start;
        input->start = 0;
        make_room(input, input->descriptor < 0 ? VP_MIN(2 * input->size, MARGIN) : MARGIN);
        if (input->encoding == VP_BYTES) {
            input->end += fetch(input, input->buffer + input->end);
        } else {
            input->wide_count += fetch(input, input->wide + input->wide_count);
            convert_wide(input);
        }
        input->buffer[input->end] = '\0';
    }
    return input->end - input->start;
}

bool vp_input_read(vp_input *input, void *bytes, size_t count)
{
    if (vp_input_fill(input, count) < count)
        return false;
    memcpy(bytes, vp_input_data(input), count);
    vp_input_skip(input, count);
    return true;
}

static vp_encoding encoding_of(const uint8_t *head, size_t size)
{
    if (size < 4)
        return VP_BYTES;
    if ((head[0] == 0xFF && head[1] == 0xFE) || (head[0] && !head[1] && head[2] && !head[3]))
        return VP_UTF16_LE;
    if ((head[0] == 0xFE && head[1] == 0xFF) || (!head[0] && head[1] && !head[2] && head[3]))
        return VP_UTF16_BE;
    return VP_BYTES;
}

void vp_input_as_text(vp_input *input)
{
    size_t size = vp_input_fill(input, 4);
    input->encoding = encoding_of((uint8_t *)vp_input_data(input), size);
    if (input->encoding != VP_BYTES) {
        input->wide = vp_alloc(size + CHUNK + 4);
        memcpy(input->wide, vp_input_data(input), size);
        input->wide_count = size;
        input->start = input->end = 0;
        make_room(input, 2 * size);
        convert_wide(input);
        input->buffer[input->end] = '\0';
    }
    while (vp_input_fill(input, 3) >= 3 && memcmp(vp_input_data(input), "\xEF\xBB\xBF", 3) == 0)
        vp_input_skip(input, 3);
}

bool vp_input_line(vp_input *input, char **line, vp_error *error)
{
    *line = NULL;
    if (input->after_return && vp_input_fill(input, 1) && *vp_input_data(input) == '\n')
        vp_input_skip(input, 1);
    size_t length = 0, available;
    do {
        available = vp_input_fill(input, length + 1);
        length += strcspn(vp_input_data(input) + length, "\r\n");
    } while (length == available && length <= VP_LINE_LIMIT && !input->exhausted);
    char *text = vp_input_data(input);
    /* Ctrl-Z is how DOS tools mark the end of a file. */
    if (available == 0 || (available == 1 && *text == '\x1A'))
        return vp_input_sound(input, error);
    input->line++;
    if (length > VP_LINE_LIMIT)
        return VP_FAIL_AT_LINE(
            input, error,
            "the line is longer than the limit of 1 MiB; split it into shorter lines");
    if (length < available && !text[length])
        return VP_FAIL_AT_LINE(input, error,
                               "a zero byte, so the file is damaged or is not text; save it again");
    input->after_return = text[length] == '\r';
    input->lacks_line_end = length == available;
    text[length] = '\0';
    vp_input_skip(input, VP_MIN(length + 1, available));
    *line = text;
    return true;
}

bool vp_input_rest(vp_input *input, char **text, vp_error *error)
{
    if (vp_input_fill(input, VP_LINE_LIMIT + 1) > VP_LINE_LIMIT)
        return VP_FAIL(error, "%s: the file is larger than the limit of 1 MiB", input->name);
    *text = vp_input_data(input);
    return vp_input_sound(input, error);
}

bool vp_input_make_seekable(vp_input *input, vp_error *error)
{
    if (input->seekable)
        return true;
    FILE *spool = tmpfile();
    bool ok = spool != NULL;
    for (size_t count; ok && (count = vp_input_fill(input, 1)); vp_input_skip(input, count))
        ok = fwrite(vp_input_data(input), 1, count, spool) == count;
    ok = ok && fflush(spool) == 0 && dup2(fileno(spool), input->descriptor) >= 0;
    if (!ok)
        vp_set_error(error, "%s: cannot keep a temporary copy: %s; give it as a file", input->name,
                     strerror(errno));
    if (spool)
        fclose(spool);
    input->seekable = true;
    input->size = input->offset;
    return ok && vp_input_sound(input, error);
}

bool vp_input_sound(const vp_input *input, vp_error *error)
{
    return !input->failure ||
           VP_FAIL(error, "%s: cannot read it: %s", input->name, strerror(input->failure));
}

bool vp_input_blame_line(const vp_input *input, vp_error *error)
{
    vp_prefix_error(error, "%s: line %" PRIu64, input->name, input->line);
    return false;
}
