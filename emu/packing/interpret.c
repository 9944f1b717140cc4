#include "packing/interpret.h"

#include "base/memory.h"
#include "packing/layout_guess.h"

#include <stdlib.h>

enum { LONGEST_HEADER = 16 };

typedef struct {
    const vp_array *array;
    const vp_packing *packing;
    const vp_pack_target *target;
    int forced;         /* the one layout that may be shown, or VP_NO_LAYOUT */
    vp_layout_map *map; /* the one that was tried last */
    vp_interpretation *result;
} search;

/* The first layout of this shape that the bytes fill once, or with `many` several times. */
static bool try_shape(search *s, vp_shape shape, bool many)
{
    size_t count = s->array->count;
    for (int kind = 0; kind < VP_LAYOUT_COUNT; kind++) {
        if ((s->forced != VP_NO_LAYOUT && kind != s->forced) ||
            !vp_layout_make(&s->target->own, kind, shape, s->map))
            continue;
        if (many ? count % s->map->size == 0 : count == s->map->size) {
            *s->result = (vp_interpretation){shape, count / s->map->size, kind, kind};
            return true;
        }
    }
    return false;
}

/* Several frames at the panel's depth are more likely than one at a greater depth. */
static bool try_size(search *s, int width, int height, bool many)
{
    int own_depth = s->target->own.shape.depth;
    int stated = s->packing->depth ? s->packing->depth : s->array->is_xbm ? 1 : s->array->depth;
    bool is_stated = stated == 1 || stated == 2 || stated == 4 || stated == 8;
    vp_shape shape = {width, height, is_stated ? stated : own_depth, s->array->word_size};
    if (!vp_pack_target_holds(s->target, width, height))
        return false;
    if (try_shape(s, shape, false) || (many && try_shape(s, shape, true)))
        return true;
    for (shape.depth = 1; !is_stated && shape.depth <= 8; shape.depth *= 2)
        if (try_shape(s, shape, false))
            return true;
    return false;
}

/* A size in a comment may be that of something else, so it counts only if the bytes fill it. */
static bool find_shape(search *s)
{
    const vp_array *array = s->array;
    const vp_panel *panel = &s->target->panel;
    if (s->packing->width > 0)
        return try_size(s, s->packing->width, s->packing->height, true);
    if (array->is_xbm)
        return try_size(s, array->width, array->height, false);
    bool full_frame = array->count == s->target->own.size && !array->depth;
    bool too_large = array->width > panel->width || array->height > panel->height;
    if (too_large && array->count != s->target->own.size &&
        array->count == (size_t)(array->width + 7) / 8 * (size_t)array->height)
        return false;
    return (full_frame && try_size(s, panel->width, panel->height, false)) ||
           try_size(s, array->width, array->height, true) ||
           try_size(s, panel->width, panel->height, true);
}

static bool explain_wrong_size(const search *s, vp_error *error)
{
    const vp_array *array = s->array;
    const vp_panel *panel = &s->target->panel;
    size_t count = array->count, frame = s->target->own.size;
    bool sized = s->packing->width > 0;
    int width = sized ? s->packing->width : array->width;
    int height = sized ? s->packing->height : array->height;
    vp_panel other;
    if (width > panel->width || height > panel->height)
        return VP_FAIL(error,
                       "its size, %dx%d, is larger than the glass of %s; name another --panel%s",
                       width, height, panel->name.text,
                       array->is_xbm ? ", or scale it with 'vpanel pack'" : " or --size");
    if (sized || array->is_xbm || s->forced != VP_NO_LAYOUT || s->packing->depth)
        return VP_FAIL(
            error, "%zu bytes do not fill %dx%d pixels; check the size, the depth and the layout",
            count, sized || array->is_xbm ? width : panel->width,
            sized || array->is_xbm ? height : panel->height);
    vp_set_error(error, "%zu byte%s, but a frame of %s has %zu; ", count, vp_plural(count),
                 panel->name.text, frame);
    if (count > frame && count - frame <= LONGEST_HEADER)
        vp_append(error->message, sizeof error->message, "if a header comes first, add --skip %zu",
                  count - frame + (size_t)s->packing->skip);
    else if (vp_pack_find_panel((vp_pack_hints){.bytes = count}, &other))
        vp_append(error->message, sizeof error->message,
                  "that is a frame of --panel %s, or give "
                  "a smaller picture's --size WxH",
                  other.name.text);
    else
        vp_append(error->message, sizeof error->message,
                  "for a smaller picture, give its --size WxH");
    return false;
}

static bool read_picture(search *s, vp_error *error)
{
    vp_interpretation *result = s->result;
    size_t size = s->array->count / result->frames, frame = (size_t)s->packing->frame;
    if (frame >= result->frames)
        return VP_FAIL(error, "it holds %zu picture%s; --frame counts from 1 to that",
                       result->frames, vp_plural(result->frames));
    const uint8_t *bytes = s->array->bytes + frame * size;
    if (s->forced == VP_NO_LAYOUT)
        result->guessed = vp_guess_layout(s->map, bytes);
    if (result->shown != VP_OWN_LAYOUT || s->packing->layout == VP_AUTO_LAYOUT)
        result->shown = result->guessed;
    vp_layout_make(&s->target->own, result->shown, result->shape, s->map);
    vp_layout_unpack(s->map, bytes, &result->picture);
    return true;
}

bool vp_interpret(const vp_array *array, const vp_packing *packing, const vp_pack_target *target,
                  vp_interpretation *result, vp_error *error)
{
    search s = {array, packing, target, packing->layout, vp_alloc(sizeof *s.map), result};
    if (packing->layout == VP_NO_LAYOUT && array->is_xbm)
        s.forced = VP_XBM_LAYOUT;
    else if (packing->layout == VP_AUTO_LAYOUT)
        s.forced = VP_NO_LAYOUT;
    bool ok = find_shape(&s) ? read_picture(&s, error) : explain_wrong_size(&s, error);
    free(s.map);
    return ok;
}
