/* The picture files that scripts and --update write. An existing file is replaced only at the end,
 * when it is known that no later line reads it and that the run may write it. */
#ifndef VP_PICTURES_H
#define VP_PICTURES_H

#include "session/module.h"

/* The glass at one moment. */
typedef struct {
    vp_chip chip;
    vp_picture picture;
} vp_snapshot;

typedef struct {
    struct vp_pending_picture *items;
    size_t count, capacity;
} vp_pending_pictures;

vp_snapshot *vp_snapshot_new(const vp_module *module);

/* Refuses a path that holds anything but a PNG file. `writer` is for the message. */
bool vp_picture_may_replace(const char *path, const char *writer, vp_error *error);

/* Keeps the glass as it is now, for this path. */
void vp_pending_add(vp_pending_pictures *pending, const char *path, const vp_module *module);

/* The picture that is kept for this path, or NULL. */
const vp_picture *vp_pending_find(const vp_pending_pictures *pending, const char *path);

/* Both leave the list empty. */
bool vp_pending_write(vp_pending_pictures *pending, const vp_panel *panel, vp_look look, int scale,
                      vp_error *error);
void vp_pending_free(vp_pending_pictures *pending);

#endif
