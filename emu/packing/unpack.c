/* Bytes to the glass. */
#include "base/memory.h"
#include "packing/interpret.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>

enum { FILE_LIMIT_IN_MIB = 16 };

static bool load_array(const char *path, const vp_packing *packing, vp_file *file, vp_array *array,
                       vp_error *error)
{
    if (!vp_file_read(path, FILE_LIMIT_IN_MIB, file, error))
        return false;
    bool is_dump = file->kind == VP_FILE_BINARY || vp_has_extension(path, "bin");
    if (!is_dump && file->kind != VP_FILE_TEXT)
        return VP_FAIL(error, "%s: this is an image; 'vpanel pack' turns it into bytes",
                       file->name);
    if (!is_dump && !vp_array_parse(file, packing->name, array, error)) {
        vp_panel panel; /* a frame may happen to consist of letters and spaces */
        is_dump =
            array->is_absent && vp_pack_find_panel((vp_pack_hints){.bytes = file->size}, &panel);
        if (!is_dump)
            return false;
    }
    if (is_dump) {
        *array = (vp_array){file->bytes, file->size, .word_size = 1};
        file->bytes = NULL;
    }
    if ((size_t)packing->skip >= array->count)
        return VP_FAIL(error, "%s: --skip leaves none of its %zu bytes; make it smaller",
                       file->name, array->count);
    array->count -= (size_t)packing->skip;
    memmove(array->bytes, array->bytes + packing->skip, array->count);
    return true;
}

static void report_layout(FILE *file, const vp_array *array, const vp_pack_target *target,
                          const vp_interpretation *found)
{
    int depth = found->shape.depth, own_depth = target->own.shape.depth;
    int own = vp_layout_identify(&target->own);
    vp_label own_words = vp_layout_describe(own, own_depth);
    vp_label words = vp_layout_describe(found->guessed, depth);
    vp_label name = vp_word_at(VP_LAYOUT_NAMES, found->guessed);
    if (found->guessed == VP_OWN_LAYOUT || (found->guessed == own && depth == own_depth))
        fprintf(file, "Shown in the panel's layout: %s.\n", own_words.text);
    else if (found->shown == VP_OWN_LAYOUT)
        fprintf(file,
                "Shown as the panel takes them: %s.\n"
                "They look like another layout: %s. Add --layout %s to see them so.\n",
                own_words.text, words.text, name.text);
    else
        fprintf(file,
                "Shown as %s%s (--layout %s).\n"
                "The panel takes another layout, so a driver has to convert them: %s%s.\n",
                array->is_xbm ? "an XBM: " : "", words.text, name.text, own_words.text,
                depth == own_depth ? ""
                : own_depth == 1   ? ", 1 bit a pixel"
                                   : ", 4 bits a pixel");
}

static void report(FILE *file, const vp_array *array, const vp_packing *packing,
                   const vp_pack_target *target, const vp_interpretation *found)
{
    fprintf(file, "%s%s%zu byte%s, %dx%d pixels of %d bit%s.", array->name.text,
            *array->name.text ? ": " : "", array->count, vp_plural(array->count),
            found->shape.width, found->shape.height, found->shape.depth,
            vp_plural((uint64_t)found->shape.depth));
    if (found->frames > 1)
        fprintf(file,
                " This is picture %d of %zu (--frame), unless --size, --depth or --panel is off.",
                packing->frame + 1, found->frames);
    if (array->arrays > 1)
        fprintf(file, " The file has %d arrays (--name).", array->arrays);
    fputc('\n', file);
    report_layout(file, array, target, found);
}

static bool show(vp_session *session, const char *path, const vp_packing *packing,
                 const vp_array *array, vp_error *error)
{
    vp_pack_hints hints = {array->width, array->height, array->depth, array->count};
    vp_panel panel;
    if (!vp_pack_find_panel(hints, &panel))
        hints = (vp_pack_hints){.bytes = array->count};
    vp_pack_target *target = vp_pack_target_new(session, path, hints, error);
    if (!target)
        return false;
    vp_interpretation found;
    bool ok = vp_interpret(array, packing, target, &found, error);
    if (ok) {
        for (size_t i = 0; packing->rendering.invert && i < vp_picture_size(&found.picture); i++)
            found.picture.level[i] ^= VP_FULL;
        if (vp_session_results(session))
            report(vp_session_results(session), array, packing, target, &found);
        vp_pack_target_show(target, &found.picture, session);
    } else {
        vp_prefix_error(error, "%s%s%s", vp_session_source(session), *array->name.text ? ": " : "",
                        array->name.text);
    }
    free(target);
    return ok;
}

bool vp_unpack(vp_session *session, const char *path, const vp_pack_options *options,
               vp_error *error)
{
    vp_packing packing;
    vp_file file = {0};
    vp_array array = {0};
    bool ok = vp_packing_parse(options, &packing, error) &&
              load_array(path, &packing, &file, &array, error) &&
              show(session, path, &packing, &array, error);
    free(array.bytes);
    free(file.bytes);
    return ok;
}
