/* Open files, and the drivers behind them. A driver returns a negative errno, as in the kernel. */
#ifndef FILES_H
#define FILES_H

#include "caller.h"

#include <errno.h>
#include <sys/types.h>

typedef struct file file;

typedef struct {
    size_t state_size;
    long (*open)(file *self);
    long (*read)(file *self, caller *from, size_t count);
    long (*write)(file *self, caller *from, size_t count);
    long (*ioctl)(file *self, caller *from, unsigned request);
    void (*release)(file *self);
    enum { OFFSETS_REFUSED, OFFSETS_IGNORED, OFFSETS_USED } offsets; /* of pread and pwrite */
} driver;

/* Records that wait to be read. */
typedef struct {
    uint8_t *records;
    size_t size, capacity, count;
} queue;

struct file {
    int socket;
    const driver *driver; /* NULL until it is opened */
    dev_t device;
    int access;
    int64_t position;
    void *state; /* the driver's own, zeroed */
    queue events;
};

/* The open files in the order of their opening; NULL past the last. */
file *file_at(size_t index);
file *file_add(int socket);
void file_remove(file *self);
long file_bind_driver(file *self, const driver *kind, int access);

/* A file that the caller did not open by name. `descriptor` is the caller's end. */
file *file_make(const driver *kind, int *descriptor);

void queue_prepare(queue *events, size_t record_size, size_t capacity);
void file_queue_event(file *self, const void *record, bool drop_oldest);
void file_clear_events(file *self, caller *from);
long file_read_events(file *self, caller *from, size_t count);

#endif
