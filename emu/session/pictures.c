#include "session/pictures.h"

#include "base/memory.h"
#include "base/output.h"
#include "glass/look.h"
#include "session/files.h"

#include <stdlib.h>
#include <string.h>

typedef struct vp_pending_picture {
    char *path;
    vp_snapshot *snapshot;
} pending_picture;

vp_snapshot *vp_snapshot_new(const vp_module *module)
{
    vp_snapshot *snapshot = vp_reserve(sizeof *snapshot);
    snapshot->chip = module->board.chip;
    vp_module_picture(module, &snapshot->picture);
    return snapshot;
}

bool vp_picture_may_replace(const char *path, const char *writer, vp_error *error)
{
    if (vp_word_index(path, "-|/dev/stdout|/dev/null") < 0 &&
        !vp_file_is_replaceable(path, "\x89PNG\r\n\x1A\n", ".png"))
        return VP_FAIL(error,
                       "%s: this is not a PNG file, so %s does not replace it; choose another name",
                       path, writer);
    return vp_output_possible(path, error);
}

static pending_picture *find(const vp_pending_pictures *pending, const char *path)
{
    for (size_t i = 0; i < pending->count; i++)
        if (strcmp(pending->items[i].path, path) == 0)
            return &pending->items[i];
    return NULL;
}

void vp_pending_add(vp_pending_pictures *pending, const char *path, const vp_module *module)
{
    pending_picture *item = find(pending, path);
    if (!item) {
        pending->items =
            vp_grow(pending->items, &pending->capacity, pending->count + 1, sizeof *item);
        item = &pending->items[pending->count++];
        *item = (pending_picture){vp_copy_text(path)};
    }
    free(item->snapshot);
    item->snapshot = vp_snapshot_new(module);
}

const vp_picture *vp_pending_find(const vp_pending_pictures *pending, const char *path)
{
    const pending_picture *item = find(pending, path);
    return item ? &item->snapshot->picture : NULL;
}

bool vp_pending_write(vp_pending_pictures *pending, const vp_panel *panel, vp_look look, int scale,
                      vp_error *error)
{
    bool written = true;
    for (size_t i = 0; written && i < pending->count; i++) {
        const vp_snapshot *snapshot = pending->items[i].snapshot;
        written = vp_write_look(pending->items[i].path, panel, &snapshot->chip, &snapshot->picture,
                                look, scale, error);
    }
    vp_pending_free(pending);
    return written;
}

void vp_pending_free(vp_pending_pictures *pending)
{
    for (size_t i = 0; i < pending->count; i++) {
        free(pending->items[i].path);
        free(pending->items[i].snapshot);
    }
    free(pending->items);
    *pending = (vp_pending_pictures){0};
}
