#include "packing/target.h"

#include "base/memory.h"
#include "packing/frame.h"
#include "session/session.h"

#include <stdlib.h>
#include <string.h>

static bool fits(const vp_panel *panel, vp_pack_hints hints)
{
    vp_setup setup;
    if (hints.depth && hints.depth != vp_panel_depth(panel))
        return false;
    if (hints.width)
        return panel->width == hints.width && panel->height == hints.height;
    return vp_panel_setup(panel, false, &setup) && vp_frame_size(&setup) == hints.bytes;
}

/* Searches in the order of the registry, so that the most common controller wins. */
bool vp_pack_find_panel(vp_pack_hints hints, vp_panel *panel)
{
    for (int model = 0; model < vp_controller_count(); model++)
        for (int i = 0; vp_panel_built_in(i, panel); i++)
            if (panel->model == model && fits(panel, hints))
                return true;
    return false;
}

static bool name_a_panel(vp_session *session, vp_pack_hints hints, vp_error *error)
{
    vp_panel panel;
    if (vp_session_settings(session)->text[VP_TEXT_PANEL])
        return true;
    if (vp_session_has_started(session) || !vp_pack_find_panel(hints, &panel))
        return VP_FAIL(error, "its size does not tell the panel; name one with --panel ('vpanel "
                              "panels' lists them)");
    vp_session_say(session, "inferred from the size: --panel %s", panel.name.text);
    return vp_set(session, "panel", panel.name.text, error);
}

vp_pack_target *vp_pack_target_new(vp_session *session, const char *path, vp_pack_hints hints,
                                   vp_error *error)
{
    vp_session_name_source(session, path);
    if (!name_a_panel(session, hints, error)) {
        vp_prefix_error(error, "%s", vp_session_source(session));
        return NULL;
    }
    if (!vp_session_use_input(session, path, error) || !vp_start(session, error))
        return NULL;
    vp_pack_target *target = vp_alloc(sizeof *target);
    target->panel = vp_session_module(session)->panel;
    if (!vp_panel_setup(&target->panel, false, &target->setup)) {
        vp_set_error(error,
                     "%s: no setting of the %s puts the lines of this glass in order; check its "
                     "\"x\" and \"y\"",
                     vp_session_settings(session)->text[VP_TEXT_PANEL],
                     vp_panel_controller(&target->panel)->name);
        free(target);
        return NULL;
    }
    vp_layout_probe(&target->panel, &target->setup, &target->own);
    return target;
}

bool vp_pack_target_holds(const vp_pack_target *target, int width, int height)
{
    return width > 0 && height > 0 && width <= target->panel.width &&
           height <= target->panel.height;
}

typedef struct {
    vp_session *session;
    vp_dc argument_dc;
} session_writer;

static void write_to_session(void *context, const vp_call *call, const uint8_t *data, size_t count)
{
    const session_writer *writer = context;
    size_t as_commands = !call ? 0 : writer->argument_dc == VP_DATA ? 1 : call->count;
    if (call)
        vp_write_commands(writer->session, call->bytes, as_commands);
    if (!call || as_commands < call->count)
        vp_write_data(writer->session, call ? call->bytes + 1 : data,
                      call ? call->count - 1u : count);
}

void vp_pack_target_show(const vp_pack_target *target, const vp_picture *picture,
                         vp_session *session)
{
    uint8_t frame[VP_RAM_BYTES];
    vp_layout_pack(&target->own, picture, frame);
    session_writer writer = {session, target->setup.chip.controller->argument_dc};
    vp_frame_send(&target->setup, frame, (vp_frame_sink){&writer, write_to_session});
}
