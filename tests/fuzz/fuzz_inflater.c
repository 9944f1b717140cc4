/* A deflate stream, against zlib for as far as both get. */
#include "base/memory.h"
#include "capture/inflater.h"
#include "support.h"

#include <string.h>
#include <zlib.h>

enum { PIECE = 100000, MOST_PIECES = 20 };

static size_t give(void *file, void *bytes, size_t size)
{
    return fread(bytes, 1, size, file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static uint8_t ours[PIECE], theirs[PIECE];
    FILE *file = fmemopen((void *)data, size, "rb");
    z_stream z = {.next_in = (uint8_t *)data, .avail_in = (uInt)size};
    if (!file || inflateInit2(&z, -15) != Z_OK)
        abort();
    vp_inflater *inflater = vp_inflater_new(give, file);
    size_t count = PIECE;
    for (int i = 0; i < MOST_PIECES && count == PIECE; i++) {
        z.next_out = theirs, z.avail_out = PIECE;
        int status = inflate(&z, Z_NO_FLUSH);
        bool sound = vp_inflate(inflater, ours, PIECE, &count);
        if (status == Z_STREAM_END && (!sound || count != PIECE - z.avail_out))
            abort();
        count = sound ? VP_MIN(count, PIECE - z.avail_out) : 0;
        if (memcmp(ours, theirs, count) != 0)
            abort();
    }
    vp_inflater_free(inflater);
    inflateEnd(&z);
    fclose(file);
    return 0;
}
