#include "files.h"

#include "base/memory.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

static file **files;
static size_t file_count, file_capacity;

file *file_at(size_t index)
{
    return index < file_count ? files[index] : NULL;
}

file *file_add(int socket)
{
    files = vp_grow(files, &file_capacity, file_count + 1, sizeof(file *));
    file *self = files[file_count++] = vp_alloc(sizeof *self);
    self->socket = socket;
    return self;
}

void file_remove(file *self)
{
    size_t index = 0;
    while (files[index] != self)
        index++;
    memmove(files + index, files + index + 1, (--file_count - index) * sizeof(file *));
    if (self->driver && self->driver->release)
        self->driver->release(self);
    close(self->socket);
    free(self->events.records);
    free(self->state);
    free(self);
}

long file_bind_driver(file *self, const driver *kind, int access)
{
    self->driver = kind;
    self->access = access;
    self->state = vp_alloc(kind->state_size);
    return kind->open ? kind->open(self) : 0;
}

file *file_make(const driver *kind, int *descriptor)
{
    int pair[2];
    uint64_t number;
    struct sockaddr_un name;
    if (getrandom(&number, sizeof number, 0) != sizeof number ||
        socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair) != 0)
        return NULL;
    if (bind(pair[0], (struct sockaddr *)&name, devices_address(&name, number)) != 0) {
        close(pair[0]);
        close(pair[1]);
        return NULL;
    }
    file *self = file_add(pair[0]);
    file_bind_driver(self, kind, O_RDONLY);
    *descriptor = pair[1];
    return self;
}

void queue_prepare(queue *events, size_t record_size, size_t capacity)
{
    *events = (queue){vp_alloc(record_size * capacity), record_size, capacity};
}

static void queue_drop(queue *events, size_t count)
{
    events->count -= count;
    memmove(events->records, events->records + count * events->size, events->count * events->size);
}

/* The socket holds one packet for as long as there are events, which is what poll sees. */
void file_queue_event(file *self, const void *record, bool drop_oldest)
{
    queue *events = &self->events;
    if (events->count == 0)
        send(self->socket, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (events->count == events->capacity && drop_oldest)
        queue_drop(events, 1);
    if (events->count < events->capacity)
        memcpy(events->records + events->count++ * events->size, record, events->size);
}

void file_clear_events(file *self, caller *from)
{
    if (self->events.count)
        caller_step(from, STEP_UNREADY, 0, 0);
    self->events.count = 0;
}

long file_read_events(file *self, caller *from, size_t count)
{
    queue *events = &self->events;
    if (count < events->size)
        return -EINVAL;
    if (events->count == 0)
        return -EAGAIN;
    size_t taken = VP_MIN(events->count, count / events->size);
    caller_store(from, from->address, events->records, taken * events->size);
    if (taken == events->count)
        file_clear_events(self, from);
    else
        queue_drop(events, taken);
    return (long)(taken * events->size);
}
