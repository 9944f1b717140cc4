/* A module as data: which pad drives which line of the glass, its straps and its colours. */
#ifndef VP_PANEL_H
#define VP_PANEL_H

#include "base/text.h"
#include "controllers/pads.h"

enum { VP_MAX_PIXELS = 256 * 128, VP_MAX_HEIGHT = 160, VP_MAX_ZONES = 4, VP_MAX_KEYS = 4 };

typedef struct {
    uint8_t red, green, blue;
} vp_colour;

typedef struct {
    int from_row;
    int gap; /* dark rows above it, which cost no pixel */
    vp_colour colour;
} vp_zone;

/* The pad behind each line of the glass, from the top or the left. */
typedef struct {
    int count;
    bool paired; /* each line is driven by `pad` and by the next pad */
    uint16_t pad[VP_MAX_SEGS];
} vp_axis;

typedef struct {
    vp_label name, description;
    int model;
    vp_straps straps;
    int width, height;
    vp_axis seg, com;
    bool portrait; /* x runs along the COM pads */
    int turns;     /* from --rotate: quarter turns clockwise of the pictures in files */

    uint8_t addresses[4]; /* that it may be strapped to, the usual one first; 0 for none */
    vp_colour background;
    vp_zone zones[VP_MAX_ZONES];
    int zone_count;
    uint8_t outside_keys[VP_MAX_KEYS]; /* from left to right; 0 for none */
} vp_panel;

/* Levels from 0 to 15, row by row. */
typedef struct {
    int width, height;
    uint8_t level[VP_MAX_PIXELS];
} vp_picture;

/* A built-in name, or the path of a panel file. */
bool vp_panel_load(vp_panel *panel, const char *name, vp_error *error);

/* `source` names the text in messages. */
bool vp_panel_parse(vp_panel *panel, const char *source, const char *json, vp_error *error);

/* The built-in panels in the order of their names. Returns false when `index` is past the last. */
bool vp_panel_built_in(int index, vp_panel *panel);

/* A name such as "blue", or "#RRGGBB". */
bool vp_parse_colour(const char *text, vp_colour *colour, vp_error *error);

static inline const vp_controller *vp_panel_controller(const vp_panel *panel)
{
    return vp_controller_at(panel->model);
}

static inline size_t vp_picture_size(const vp_picture *picture)
{
    return (size_t)picture->width * (size_t)picture->height;
}

/* The level of position `at` along the SEG axis, given the levels on all SEG pads. */
static inline uint8_t vp_panel_level(const vp_panel *panel, const uint8_t *pads, int at)
{
    int pad = panel->seg.pad[at];
    /* Unverified: two pads of one pixel show their mean. */
    return panel->seg.paired ? (pads[pad] + pads[pad + 1]) / 2 : pads[pad];
}

/* How much RAM the glass shows: the bytes of one line (page or row), and the number of lines. */
int vp_panel_line_bytes(const vp_panel *panel);
int vp_panel_lines(const vp_panel *panel);

void vp_panel_power_on(const vp_panel *panel, vp_chip *chip, uint32_t noise_seed);

void vp_panel_show(const vp_panel *panel, const vp_pads *pads, vp_picture *picture);

/* The settled picture. */
void vp_panel_picture(const vp_panel *panel, const vp_chip *chip, vp_picture *picture);

/* Non-zero where the glass shows RAM that was never written. */
void vp_panel_unwritten(const vp_panel *panel, const vp_chip *chip, vp_picture *picture);

#endif
