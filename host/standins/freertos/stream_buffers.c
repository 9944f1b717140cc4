/* Stream buffers, and message buffers, which store a length before each message. */
#include <standin/kernel.h>
#include <stdlib.h>
#include <string.h>

/* The receiver waits for `count`, and the sender for `size`. */
struct StreamBufferDef_t {
    size_t size, count, trigger, header_size;
    uint8_t bytes[];
};

StreamBufferHandle_t vps_stream_new(size_t size, size_t trigger, BaseType_t has_messages)
{
    StreamBufferHandle_t stream = vps_allocate(sizeof *stream + size);
    *stream = (struct StreamBufferDef_t){size, 0, trigger, has_messages ? sizeof(uint32_t) : 0};
    return stream;
}

void vStreamBufferDelete(StreamBufferHandle_t stream)
{
    free(stream);
}

size_t xStreamBufferBytesAvailable(StreamBufferHandle_t stream)
{
    vps_kernel_require(stream, "of a stream buffer");
    vps_kernel_enter();
    return stream->count;
}

size_t xStreamBufferSpacesAvailable(StreamBufferHandle_t stream)
{
    size_t count = xStreamBufferBytesAvailable(stream);
    return stream->size - count;
}

BaseType_t xStreamBufferReset(StreamBufferHandle_t stream)
{
    stream->count -= xStreamBufferBytesAvailable(stream);
    return pdPASS;
}

size_t vps_stream_send(StreamBufferHandle_t stream, const void *bytes, size_t count,
                       TickType_t ticks, BaseType_t *woken)
{
    size_t room = xStreamBufferSpacesAvailable(stream), needed = count + stream->header_size;
    vps_wait_reason reason = {&stream->size, "room in a stream buffer"};
    vps_time deadline = vps_deadline(ticks);
    while (room < needed && stream->count && vps_block(&reason, deadline))
        room = stream->size - stream->count;
    if (room < needed && stream->header_size)
        return 0;
    count = count < room ? count : room;
    memcpy(stream->bytes + stream->count, &(uint32_t){(uint32_t)count}, stream->header_size);
    memcpy(stream->bytes + stream->count + stream->header_size, bytes, count);
    stream->count += stream->header_size + count;
    if (stream->count >= stream->trigger)
        vps_wake_first(&stream->count);
    vps_kernel_leave(woken);
    return count;
}

size_t vps_stream_receive(StreamBufferHandle_t stream, void *bytes, size_t room, TickType_t ticks,
                          BaseType_t *woken)
{
    if (!xStreamBufferBytesAvailable(stream))
        vps_block(&(vps_wait_reason){&stream->count, "bytes in a stream buffer"},
                  vps_deadline(ticks));
    if (!stream->count)
        return 0;
    uint32_t count = (uint32_t)(stream->count < room ? stream->count : room);
    memcpy(&count, stream->bytes, stream->header_size);
    if (count > room)
        return 0;
    memcpy(bytes, stream->bytes + stream->header_size, count);
    stream->count -= stream->header_size + count;
    memmove(stream->bytes, stream->bytes + stream->header_size + count, stream->count);
    vps_wake_first(&stream->size);
    vps_kernel_leave(woken);
    return count;
}
