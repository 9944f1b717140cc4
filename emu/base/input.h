/* The one place where files are read: buffering, text encodings and line ends. */
#ifndef VP_INPUT_H
#define VP_INPUT_H

#include "base/text.h"

enum { VP_LINE_LIMIT = 1 << 20 };

typedef enum { VP_BYTES, VP_UTF16_LE, VP_UTF16_BE } vp_encoding;

typedef struct {
    const char *name;      /* for messages */
    int descriptor;        /* -1 for memory */
    const uint8_t *memory; /* the whole input, if it is not a file */
    uint64_t size;         /* 0 when unknown, as for a pipe */
    uint64_t offset;       /* of the next byte to fetch */
    bool seekable, exhausted;
    int failure; /* errno of a failed read */

    char *buffer; /* always ends in a zero byte, with spare bytes after it for wide loads */
    size_t start, end, capacity;
    vp_encoding encoding;
    uint8_t *wide; /* UTF-16 that is fetched and not yet converted */
    size_t wide_count;
    bool after_return;   /* a line feed that follows belongs to the last line */
    uint64_t line;       /* the number of the line last returned */
    bool lacks_line_end; /* the input ends within that line */

    void (*progress)(void *context, uint64_t done, uint64_t total);
    void *progress_context;
} vp_input;

/* "-" is standard input. */
bool vp_input_open(vp_input *input, const char *path, vp_error *error);
void vp_input_open_memory(vp_input *input, const char *name, const void *bytes, size_t size);
void vp_input_close(vp_input *input);

/* Buffers at least `wanted` bytes (up to the line limit) unless the input ends first. Returns
 * how many are at vp_input_data. */
size_t vp_input_fill(vp_input *input, size_t wanted);

static inline char *vp_input_data(const vp_input *input)
{
    return input->buffer + input->start;
}

static inline void vp_input_skip(vp_input *input, size_t count)
{
    input->start += count;
}

/* Copies the next `count` bytes; false if the input ends first. */
bool vp_input_read(vp_input *input, void *bytes, size_t count);

/* Call before the first read: drops a byte-order mark and delivers UTF-16 as UTF-8. */
void vp_input_as_text(vp_input *input);

/* The next line without its end, writable until the next call; NULL at the end of the input. */
bool vp_input_line(vp_input *input, char **line, vp_error *error);

/* The rest of the input, as one string. */
bool vp_input_rest(vp_input *input, char **text, vp_error *error);

/* Random access, for archives. A pipe is first copied to a temporary file. */
bool vp_input_make_seekable(vp_input *input, vp_error *error);
size_t vp_input_read_at(vp_input *input, uint64_t offset, void *bytes, size_t count);

/* False if a read has failed. */
bool vp_input_sound(const vp_input *input, vp_error *error);

/* Puts the file name and the current line number before the message. Returns false. */
bool vp_input_blame_line(const vp_input *input, vp_error *error);

#define VP_FAIL_AT_LINE(input, error, ...)                                                         \
    (vp_set_error(error, __VA_ARGS__), vp_input_blame_line(input, error), false)

#endif
