#include "base/output.h"

#include "base/system.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, vp_error *error)
{
    return VP_FAIL(error, "%s: cannot write it: %s; choose another place", path, strerror(errno));
}

bool vp_output_possible(const char *path, vp_error *error)
{
    struct stat status;
    char folder[PATH_MAX];
    if (strcmp(path, "-") == 0)
        return true;
    if (stat(path, &status) == 0) {
        errno = EISDIR;
        return (!S_ISDIR(status.st_mode) && access(path, W_OK) == 0) || cannot_write(path, error);
    }
    if (errno != ENOENT || !*path)
        return cannot_write(path, error);
    snprintf(folder, sizeof folder, "%.*s.", (int)(vp_file_name(path) - path), path);
    return access(folder, W_OK) == 0 || cannot_write(path, error);
}

bool vp_output_open(vp_output *output, const char *path, vp_error *error)
{
    *output = (vp_output){.path = path};
    if (!vp_output_possible(path, error))
        return false;
    output->file = tmpfile();
    if (output->file)
        fcntl(fileno(output->file), F_SETFD, FD_CLOEXEC);
    return output->file || cannot_write(path, error);
}

static bool copy_and_flush(FILE *from, FILE *to)
{
    char block[1 << 14];
    for (size_t count; (count = fread(block, 1, sizeof block, from));)
        if (fwrite(block, 1, count, to) != count)
            return false;
    return !ferror(from) && fflush(to) == 0;
}

static bool copy_to_path(FILE *from, const char *path, const char *mode)
{
    FILE *to = fopen(path, mode);
    if (!to)
        return false;
    bool copied = copy_and_flush(from, to);
    return fclose(to) == 0 && copied;
}

static bool publish(FILE *from, const char *path)
{
    struct stat old;
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0)
        return copy_and_flush(from, stdout);
    bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return copy_to_path(from, path, "wb");

    char real[PATH_MAX], draft[PATH_MAX + 32];
    if (exists && realpath(path, real)) /* a link stays a link */
        path = real;
    snprintf(draft, sizeof draft, "%s.%ld~", path, (long)getpid());
    if (copy_to_path(from, draft, "wbx") && (!exists || chmod(draft, old.st_mode & 0777) == 0) &&
        rename(draft, path) == 0)
        return true;
    int cause = errno;
    unlink(draft);
    errno = cause;
    return false;
}

bool vp_output_commit(vp_output *output, vp_error *error)
{
    bool done = (!ferror(output->file) && fseek(output->file, 0, SEEK_SET) == 0 &&
                 publish(output->file, output->path)) ||
                cannot_write(output->path, error);
    vp_output_discard(output);
    return done;
}

void vp_output_discard(vp_output *output)
{
    if (output->file)
        fclose(output->file);
    output->file = NULL;
}

bool vp_output_write(const char *path, const void *bytes, size_t size, vp_error *error)
{
    vp_output output = {path, fmemopen((void *)bytes, size, "rb")};
    return output.file ? vp_output_commit(&output, error) : cannot_write(path, error);
}
