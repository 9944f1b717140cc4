#include "capture/backlog.h"

#include <string.h>

enum { BLOCK_ROWS = 1024 };

typedef struct {
    int64_t ticks[BLOCK_ROWS];
    uint32_t bits[BLOCK_ROWS];
} block;

bool vp_backlog_add(vp_backlog *backlog, vp_rows rows)
{
    if (backlog->count + rows.count > VP_BACKLOG_ROWS || rows.count % BLOCK_ROWS ||
        (!backlog->file && !(backlog->file = tmpfile())))
        return false;
    for (size_t at = 0; at < rows.count; at += BLOCK_ROWS) {
        block written;
        memcpy(written.ticks, rows.ticks + at, sizeof written.ticks);
        memcpy(written.bits, rows.bits + at, sizeof written.bits);
        if (fwrite(&written, sizeof written, 1, backlog->file) != 1)
            return false;
    }
    if (fflush(backlog->file) != 0)
        return false;
    backlog->count += rows.count;
    return true;
}

bool vp_backlog_feed(vp_backlog *backlog, vp_wires *wires, const vp_channel_map *map)
{
    bool ok = !backlog->count || fseek(backlog->file, 0, SEEK_SET) == 0;
    for (size_t at = 0; ok && at < backlog->count && !wires->stopped; at += BLOCK_ROWS) {
        block read;
        ok = fread(&read, sizeof read, 1, backlog->file) == 1;
        for (int bit = 0; ok && bit < VP_WATCHED; bit++)
            for (size_t i = 0; i < BLOCK_ROWS && at + i < backlog->high_until[bit]; i++)
                read.bits[i] |= (uint32_t)1 << bit;
        if (ok)
            vp_feed_rows(wires, map, (vp_rows){read.ticks, read.bits, BLOCK_ROWS});
    }
    vp_backlog_close(backlog);
    return ok;
}

void vp_backlog_close(vp_backlog *backlog)
{
    if (backlog->file)
        fclose(backlog->file);
    *backlog = (vp_backlog){0};
}
