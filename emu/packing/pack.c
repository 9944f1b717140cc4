/* An image to bytes. */
#include "base/memory.h"
#include "base/output.h"
#include "packing/options.h"
#include "packing/writers.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { IMAGE_LIMIT_IN_MIB = 256 };

static bool check_options(const vp_packing *packing, vp_error *error)
{
    if (packing->name && !vp_is_identifier(packing->name))
        return VP_FAIL(
            error,
            "--name: %s is no C name that a program may define; start with a letter, use only "
            "letters, digits and underscores, and avoid the reserved words of C and C++",
            vp_quote(packing->name).text);
    if (packing->layout == VP_AUTO_LAYOUT)
        return VP_FAIL(error, "--layout: auto is for 'unpack'; name a layout, or leave it out");
    return packing->format != VP_AS_SCRIPT || packing->layout <= VP_OWN_LAYOUT ||
           VP_FAIL(error, "--layout: a bus script has the panel's layout; use --format c or bin");
}

static bool check_output(vp_session *session, const vp_packing *packing, vp_error *error)
{
    if (strcmp(packing->output, "-") == 0 && packing->format == VP_AS_BINARY &&
        isatty(STDOUT_FILENO))
        return VP_FAIL(error, "--format bin would garble the terminal; name a file with -o");
    return vp_session_use_file(session, packing->output, (vp_file_role){VP_USE_OUTPUT, "--output"},
                               error) &&
           vp_output_possible(packing->output, error);
}

static bool choose_layout(const vp_pack_target *target, const vp_packing *packing,
                          const vp_image *image, vp_layout_map *map, vp_error *error)
{
    vp_shape shape = target->own.shape;
    if (packing->over_i2c && !target->panel.addresses[0])
        return VP_FAIL(error, "--bus: the %s has no I2C; use --bus spi",
                       vp_panel_controller(&target->panel)->name);
    if (packing->width) {
        shape.width = packing->width == VP_SIZE_OF_IMAGE ? image->width : packing->width;
        shape.height = packing->width == VP_SIZE_OF_IMAGE ? image->height : packing->height;
    }
    if (!vp_pack_target_holds(target, shape.width, shape.height))
        return VP_FAIL(error, "--size: %dx%d is larger than the glass, %dx%d; make it smaller",
                       shape.width, shape.height, target->panel.width, target->panel.height);
    return vp_layout_make(&target->own, VP_MAX(packing->layout, VP_OWN_LAYOUT), shape, map) ||
           VP_FAIL(error, "--layout: planes need a panel with 16 levels; choose another");
}

static bool write_bytes(const vp_pack_target *target, const vp_packing *packing, const char *path,
                        const vp_layout_map *map, const vp_picture *picture, vp_error *error)
{
    vp_output output;
    if (!vp_output_open(&output, packing->output, error))
        return false;
    if (packing->format == VP_AS_SCRIPT)
        map = &target->own;
    uint8_t *bytes = vp_alloc(map->size);
    vp_layout_pack(map, picture, bytes);
    if (packing->format == VP_AS_BINARY)
        fwrite(bytes, 1, map->size, output.file);
    else if (packing->format == VP_AS_SCRIPT)
        vp_write_frame_script(output.file, target, bytes, packing->over_i2c);
    else
        vp_write_array(output.file, target, map,
                       packing->name ? packing->name : vp_array_name_for(path).text, bytes);
    free(bytes);
    return vp_output_commit(&output, error);
}

static bool all_alike(const uint8_t *items, size_t count, size_t size)
{
    return memcmp(items, items + size, (count - 1) * size) == 0;
}

static void warn_about_result(const vp_session *session, const vp_packing *packing,
                              const vp_image *image, const vp_picture *picture)
{
    if (image->width != picture->width || image->height != picture->height)
        vp_session_say(session, "the image is %dx%d; fitted to %dx%d with --fit %s", image->width,
                       image->height, picture->width, picture->height,
                       vp_word_at(VP_FIT_NAMES, (int)packing->rendering.fit).text);
    if (all_alike(picture->level, vp_picture_size(picture), 1) &&
        !all_alike(image->pixels, (size_t)image->width * (size_t)image->height,
                   VP_ARTWORK_CHANNELS))
        vp_session_say(session,
                       "every pixel came out alike; try --invert, --threshold or --dither");
}

static bool pack_artwork(vp_session *session, const char *path, const vp_packing *packing,
                         const vp_artwork *artwork, vp_error *error)
{
    const vp_image *image = &artwork->image;
    vp_pack_target *target =
        vp_pack_target_new(session, path, (vp_pack_hints){image->width, image->height}, error);
    vp_layout_map *map = vp_alloc(sizeof *map);
    bool ok = target && choose_layout(target, packing, image, map, error);
    if (ok) {
        vp_picture picture = {map->shape.width, map->shape.height};
        vp_render(artwork, &packing->rendering, map->shape.depth > 1,
                  vp_panel_controller(&target->panel)->is_lcd, &picture);
        warn_about_result(session, packing, image, &picture);
        vp_pack_target_show(target, &picture, session);
        ok = write_bytes(target, packing, path, map, &picture, error);
    }
    free(map);
    free(target);
    return ok;
}

bool vp_pack(vp_session *session, const char *path, const vp_pack_options *options, vp_error *error)
{
    vp_packing packing;
    vp_file file = {0};
    vp_artwork artwork = {0};
    bool ok = vp_packing_parse(options, &packing, error) && check_options(&packing, error) &&
              check_output(session, &packing, error) &&
              vp_file_read(path, IMAGE_LIMIT_IN_MIB, &file, error) &&
              vp_artwork_decode(&file, packing.quarter_turns, &artwork, error) &&
              pack_artwork(session, path, &packing, &artwork, error);
    vp_image_free(&artwork.image);
    free(file.bytes);
    return ok;
}
