#include "caller.h"

#include "base/memory.h"

#include <string.h>
#include <unistd.h>

enum { PACKET_LIMIT = 1 << 16 };

void caller_step(caller *to, step_kind kind, uint64_t address, int64_t size)
{
    step_packet step = {kind, address, size, to->site};
    send(to->steps, &step, sizeof step, MSG_NOSIGNAL);
}

bool caller_fetch(caller *from, void *bytes, uint64_t address, size_t size)
{
    if (size && address == from->address && size <= from->prefix_size) {
        memcpy(bytes, from->prefix, size);
        return true;
    }
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = VP_MIN(size - done, PACKET_LIMIT);
        caller_step(from, STEP_FETCH, address + done, (int64_t)piece);
        if (recv(from->steps, (char *)bytes + done, piece, MSG_TRUNC) != (ssize_t)piece)
            return false;
    }
    return true;
}

void caller_store(caller *to, uint64_t address, const void *bytes, size_t size)
{
    for (size_t done = 0, piece; done < size; done += piece) {
        piece = VP_MIN(size - done, PACKET_LIMIT);
        caller_step(to, STEP_STORE, address + done, (int64_t)piece);
        send(to->steps, (const char *)bytes + done, piece, MSG_NOSIGNAL);
    }
}

void caller_install(caller *to, uint64_t address, int descriptor)
{
    step_packet step = {STEP_INSTALL, address};
    struct msghdr message = {.msg_iov = &(struct iovec){&step, sizeof step}, .msg_iovlen = 1};
    attachment room;
    attach(&message, &room, descriptor);
    sendmsg(to->steps, &message, MSG_NOSIGNAL);
    close(descriptor);
}
