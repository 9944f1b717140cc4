#include "capture/stream.h"

#include <inttypes.h>
#include <string.h>

void vp_stream_open(vp_stream *stream, vp_input *input, uint64_t offset, vp_error *error)
{
    *stream = (vp_stream){.input = input, .error = error, .offset = offset};
}

bool vp_stream_open_member(vp_stream *stream, vp_archive *archive, vp_input *input,
                           const char *name, vp_error *error)
{
    vp_stream_open(stream, input, 0, error);
    stream->name = vp_label_of("member %s, ", name);
    stream->member = vp_member_open(archive, name, error);
    stream->failed = !stream->member;
    return !stream->failed;
}

void vp_stream_close(vp_stream *stream)
{
    vp_member_close(stream->member);
    stream->member = NULL;
}

bool vp_stream_more(vp_stream *stream)
{
    if (stream->at < stream->size || stream->failed)
        return !stream->failed;
    stream->at = 0;
    if (stream->member) {
        stream->failed = !vp_member_read(stream->member, stream->buffer, sizeof stream->buffer,
                                         &stream->size, stream->error);
    } else {
        stream->size =
            vp_input_read_at(stream->input, stream->offset, stream->buffer, sizeof stream->buffer);
        stream->failed = !vp_input_sound(stream->input, stream->error);
    }
    stream->offset += stream->size;
    return stream->size && !stream->failed;
}

bool vp_stream_damaged(vp_stream *stream, const char *what)
{
    if (!stream->failed)
        vp_set_error(stream->error,
                     "%s: %sbyte %" PRIu64 ": %s, so the file is cut short or damaged; save it "
                     "again, or export it as CSV",
                     stream->input->name, stream->name.text, vp_stream_position(stream), what);
    stream->failed = true;
    return false;
}

uint64_t vp_stream_number(vp_stream *stream, int size)
{
    uint64_t number = 0;
    for (int i = 0; i < size; i++) {
        if (!vp_stream_more(stream))
            return vp_stream_damaged(stream, "the data ends early");
        number |= (uint64_t)stream->buffer[stream->at++] << 8 * i;
    }
    return number;
}

double vp_stream_double(vp_stream *stream)
{
    uint64_t bits = vp_stream_number(stream, sizeof bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool vp_stream_matches(vp_stream *stream, const char *bytes, size_t size)
{
    bool same = true;
    for (size_t i = 0; i < size; i++)
        same &= vp_stream_number(stream, 1) == (uint8_t)bytes[i];
    return same && !stream->failed;
}
