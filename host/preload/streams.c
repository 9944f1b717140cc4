/* stdio on a device. The C library's own reads and writes would bypass descriptors.c. */
#include "caller.h"
#include "paths.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int descriptor;
    char buffer[4096]; /* the block size of a device, which decides the size of each write */
} device_stream;

static ssize_t read_stream(void *self, char *bytes, size_t count)
{
    return read(((device_stream *)self)->descriptor, bytes, count);
}

static ssize_t write_stream(void *self, const char *bytes, size_t count)
{
    size_t done = 0;
    for (ssize_t part; done < count; done += (size_t)part)
        if ((part = write(((device_stream *)self)->descriptor, bytes + done, count - done)) <= 0)
            break;
    return (ssize_t)done;
}

static int seek_stream(void *self, off64_t *offset, int whence)
{
    *offset = lseek64(((device_stream *)self)->descriptor, *offset, whence);
    return *offset < 0 ? -1 : 0;
}

static int close_stream(void *self)
{
    int result = close(((device_stream *)self)->descriptor);
    free(self);
    return result;
}

EXPORT FILE *fdopen(int descriptor, const char *mode)
{
    if (!is_device_quickly(descriptor))
        return REAL(fdopen)(descriptor, mode);
    device_stream *self = malloc(sizeof *self);
    cookie_io_functions_t calls = {read_stream, write_stream, seek_stream, close_stream};
    FILE *stream = self ? fopencookie(self, mode, calls) : NULL;
    if (!stream) {
        free(self);
        return NULL;
    }
    self->descriptor = stream->_fileno = descriptor; /* for fileno */
    setvbuf(stream, self->buffer, _IOFBF, sizeof self->buffer);
    return stream;
}

static FILE *open_stream(FILE *(*real)(const char *, const char *), const char *path,
                         const char *mode)
{
    node found;
    if (!find_own_node(AT_FDCWD, path, true, &found)) {
        FILE *stream = real(path, mode);
        note_if_hardware(path, stream);
        return stream;
    }
    int access = strchr(mode, '+') ? O_RDWR : mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    int descriptor =
        (int)with_errno(node_open(&found, access | (strchr(mode, 'e') ? O_CLOEXEC : 0)));
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, mode);
    if (descriptor >= 0 && !stream)
        close(descriptor);
    return stream;
}

EXPORT FILE *fopen(const char *path, const char *mode)
{
    return open_stream(REAL(fopen), path, mode);
}

EXPORT FILE *fopen64(const char *path, const char *mode)
{
    return open_stream(REAL(fopen64), path, mode);
}
