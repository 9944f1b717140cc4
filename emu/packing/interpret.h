/* How a run of bytes is to be read as a picture: its size, depth and layout. */
#ifndef VP_INTERPRET_H
#define VP_INTERPRET_H

#include "packing/arrays.h"
#include "packing/options.h"
#include "packing/target.h"

typedef struct {
    vp_shape shape;
    size_t frames;
    int shown;   /* the layout that was asked for, or else the panel's if the count allows it */
    int guessed; /* the same, unless the bytes clearly look like another */
    vp_picture picture;
} vp_interpretation;

/* The message does not name the file. */
bool vp_interpret(const vp_array *array, const vp_packing *packing, const vp_pack_target *target,
                  vp_interpretation *result, vp_error *error);

#endif
