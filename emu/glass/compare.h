/* The glass against an expected picture. */
#ifndef VP_COMPARE_H
#define VP_COMPARE_H

#include "glass/panel.h"

#define VP_LEVELS_ADVICE "write it with --look levels, or replace it with --update"

enum { VP_MAX_REGIONS = 16 };

typedef struct {
    vp_rect only[VP_MAX_REGIONS], ignored[VP_MAX_REGIONS];
    int only_count, ignored_count;
    int levels;   /* by how much a pixel may be off and still be equal */
    int pixels;   /* how many may differ */
    double share; /* the same as a share of those compared */
} vp_tolerance;

typedef struct {
    vp_picture picture;
    bool counts[VP_MAX_PIXELS];
    int levels, pixels; /* as in vp_tolerance */
    int turns;          /* of the file; `picture` and `counts` are as the glass is */
    bool is_shaded;     /* the file is not made of flat squares of the 16 levels */
} vp_expected;

/* Fails if the regions leave nothing to compare. */
bool vp_expected_set(vp_expected *expected, const vp_picture *picture,
                     const vp_tolerance *tolerance, vp_error *error);

/* Any PNG of the panel's size or a whole multiple of it. */
bool vp_expected_read(vp_expected *expected, const char *path, const vp_panel *panel,
                      const vp_tolerance *tolerance, vp_error *error);

static inline bool vp_pixel_differs(const vp_expected *expected, size_t at, int level)
{
    int distance = expected->picture.level[at] - level;
    return expected->counts[at] & ((distance > expected->levels) | (-distance > expected->levels));
}

int vp_count_differences(const vp_expected *expected, const vp_picture *actual);

static inline bool vp_matches(const vp_expected *expected, const vp_picture *actual)
{
    return vp_count_differences(expected, actual) <= expected->pixels;
}

/* Expected, actual and their difference, side by side under captions. */
vp_image vp_draw_difference(const vp_expected *expected, const vp_picture *actual);

/* Only the expected picture, or only the difference. */
vp_image vp_draw_comparison_part(const vp_expected *expected, const vp_picture *actual,
                                 bool difference, int scale);

#endif
