/* Little-endian binary data from a member of an archive, or from a stretch of a file. */
#ifndef VP_STREAM_H
#define VP_STREAM_H

#include "capture/archive.h"

enum { VP_STREAM_BUFFER = 16 << 10 };

typedef struct {
    vp_input *input;
    vp_member *member; /* or NULL, to read the input itself */
    vp_label name;     /* of the member */
    vp_error *error;
    bool failed;     /* the error is set, and every read gives zeros */
    uint64_t offset; /* of the buffer's end */
    size_t at, size;
    uint8_t buffer[VP_STREAM_BUFFER];
} vp_stream;

void vp_stream_open(vp_stream *stream, vp_input *input, uint64_t offset, vp_error *error);
bool vp_stream_open_member(vp_stream *stream, vp_archive *archive, vp_input *input,
                           const char *name, vp_error *error);
void vp_stream_close(vp_stream *stream);

/* Whether there is another byte. */
bool vp_stream_more(vp_stream *stream);

/* Marks the stream as failed, with its position and `what` as the error. Returns false. */
bool vp_stream_damaged(vp_stream *stream, const char *what);

/* An unsigned number of 1 to 8 bytes. Reading past the end marks the stream as failed. */
uint64_t vp_stream_number(vp_stream *stream, int size);
double vp_stream_double(vp_stream *stream);

/* Reads `size` bytes, and tells whether they were these. */
bool vp_stream_matches(vp_stream *stream, const char *bytes, size_t size);

static inline uint64_t vp_stream_position(const vp_stream *stream)
{
    return stream->offset - (stream->size - stream->at);
}

#endif
