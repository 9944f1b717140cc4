/* Where each pixel of a picture lies in a run of bytes: a panel's own layout, which is found by
 * trying its model, and the layouts that converters write. */
#ifndef VP_LAYOUT_H
#define VP_LAYOUT_H

#include "glass/setup.h"

enum { VP_OWN_LAYOUT = 0, VP_XBM_LAYOUT = 2, VP_LAYOUT_COUNT = 11 };

/* After "panel" come pairs that differ only inside a byte, with the more common one first. */
#define VP_LAYOUT_NAMES                                                                            \
    "panel|rows-msb|rows-lsb|pages-lsb|pages-msb|columns-lsb|columns-msb|strips-msb|strips-lsb|"   \
    "planes-msb|planes-lsb"

typedef enum { VP_ROWS, VP_PAGES, VP_COLUMNS, VP_STRIPS, VP_PLANES } vp_order;

typedef struct {
    int width, height;
    int depth;     /* bits a pixel */
    int word_size; /* rows are padded to this many bytes */
} vp_shape;

typedef struct {
    int kind; /* its place in VP_LAYOUT_NAMES */
    vp_shape shape;
    size_t size;
    uint32_t copy_xor; /* if two pads drive a pixel, each bit has a copy at source ^ copy_xor */
    /* For each pixel and each bit of its level: 8 x byte + bit. With fewer than four bits a pixel,
     * the same bit appears more than once. */
    uint32_t source[VP_MAX_PIXELS][VP_LEVEL_BITS];
} vp_layout_map;

vp_order vp_layout_order(int kind);
int vp_panel_depth(const vp_panel *panel);

/* Of the full frame that vp_frame_send takes. */
void vp_layout_probe(const vp_panel *panel, const vp_setup *setup, vp_layout_map *own);

/* A layout for a shape that fits the glass; false if it cannot hold that depth. The panel's own
 * keeps the bytes under the top left corner of the glass, as a smaller window would; the others
 * need no `own`. */
bool vp_layout_make(const vp_layout_map *own, int kind, vp_shape shape, vp_layout_map *map);

/* The first named layout that is the same as this one, or VP_OWN_LAYOUT. */
int vp_layout_identify(const vp_layout_map *map);

/* "rows, left pixel in bit 7" */
vp_label vp_layout_describe(int kind, int depth);

/* Packing leaves what the picture does not cover undriven. */
void vp_layout_pack(const vp_layout_map *map, const vp_picture *picture, uint8_t *bytes);
void vp_layout_unpack(const vp_layout_map *map, const uint8_t *bytes, vp_picture *picture);

#endif
