/* The calling side of devices/calls.h. These functions return a negative errno on failure. */
#ifndef PRELOAD_CALLER_H
#define PRELOAD_CALLER_H

#include "preload.h"

#include <sys/uio.h>

/* Another process, for which this one makes a call. NULL always stands for this process. */
typedef struct process {
    bool (*copy)(const struct process *self, void *here, uint64_t there, size_t size,
                 bool to_there);
    int (*install)(const struct process *self, int descriptor); /* returns its number there */
    long (*wait)(const struct process *self, int descriptor);   /* until it is readable */
} process;

/* An open device, as a descriptor of this process, and whose pointers the calls on it carry. */
typedef struct {
    int descriptor;
    const process *owner;
} device;

long device_open(dev_t number, int flags);
dev_t device_number(int descriptor);

/* `kind` is CALL_READ or CALL_WRITE, and `offset` may be AT_POSITION. */
long device_transfer(device self, call_kind kind, const struct iovec *parts, long count,
                     int64_t offset);
long device_seek(device self, int64_t offset, int whence);
long device_ioctl(device self, unsigned request, uint64_t argument);

/* Whether one of the drivers could know this ioctl. */
bool is_device_request(unsigned request);

/* Whether the descriptor is a device. The quick way misses one that was passed over a socket. */
bool is_device(int descriptor);
bool is_device_quickly(int descriptor);

#endif
