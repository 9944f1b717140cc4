/* The panel that a conversion is for, with its init and its layout. */
#ifndef VP_TARGET_H
#define VP_TARGET_H

#include "packing/layout.h"
#include "vpanel.h"

typedef struct {
    vp_panel panel;
    vp_setup setup;
    vp_layout_map own;
} vp_pack_target;

/* Used to choose a panel if none is named: a picture's size, or else a frame's bytes. */
typedef struct {
    int width, height, depth; /* 0 if unknown */
    size_t bytes;
} vp_pack_hints;

/* Starts the session. `path` is the input, which no output may overwrite. Free it with free. */
vp_pack_target *vp_pack_target_new(vp_session *session, const char *path, vp_pack_hints hints,
                                   vp_error *error);

/* The first built-in panel that the hints fit. */
bool vp_pack_find_panel(vp_pack_hints hints, vp_panel *panel);

bool vp_pack_target_holds(const vp_pack_target *target, int width, int height);

/* Sends the init and a frame with this picture at the top left. */
void vp_pack_target_show(const vp_pack_target *target, const vp_picture *picture,
                         vp_session *session);

#endif
