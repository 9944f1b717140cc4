/* vp_pack_options, parsed. */
#ifndef VP_PACKING_OPTIONS_H
#define VP_PACKING_OPTIONS_H

#include "packing/layout.h"
#include "packing/rendering.h"
#include "vpanel_pack.h"

typedef enum { VP_AS_C, VP_AS_BINARY, VP_AS_SCRIPT } vp_pack_format;
enum { VP_NO_LAYOUT = -1, VP_AUTO_LAYOUT = VP_LAYOUT_COUNT, VP_SIZE_OF_IMAGE = -1 };

typedef struct {
    const char *name, *output;
    vp_pack_format format;
    bool over_i2c;
    vp_rendering rendering;
    int quarter_turns;
    int layout;
    int width, height, depth; /* 0 when not given */
    int skip, frame;          /* the first frame is 0 */
} vp_packing;

bool vp_packing_parse(const vp_pack_options *options, vp_packing *packing, vp_error *error);

#endif
