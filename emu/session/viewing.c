/* The public functions that read the glass and the findings. */
#include "base/memory.h"
#include "glass/look.h"
#include "glass/terminal.h"
#include "session/flow.h"
#include "session/state.h"

static void describe(const vp_panel *panel, vp_panel_info *info)
{
    *info = (vp_panel_info){.controller = vp_panel_controller(panel)->name,
                            .width = panel->width,
                            .height = panel->height};
    snprintf(info->name, sizeof info->name, "%s", panel->name.text);
    snprintf(info->description, sizeof info->description, "%s", panel->description.text);
}

bool vp_built_in_panel(int index, vp_panel_info *info)
{
    vp_panel panel;
    if (!vp_panel_built_in(index, &panel))
        return false;
    describe(&panel, info);
    return true;
}

void vp_describe_panel(vp_session *session, vp_panel_info *info)
{
    vp_session_settle(session);
    describe(&session->module.panel, info);
}

int vp_level_at(vp_session *session, int x, int y)
{
    vp_picture picture;
    vp_session_settle(session);
    if (x < 0 || y < 0 || x >= session->module.panel.width || y >= session->module.panel.height)
        return -1;
    vp_module_picture(&session->module, &picture);
    return picture.level[y * picture.width + x];
}

vp_image vp_draw(vp_session *session, vp_look look, int scale)
{
    vp_picture picture;
    vp_session_settle(session);
    vp_module_picture(&session->module, &picture);
    return vp_draw_look(&session->module.panel, &session->module.board.chip, &picture, look,
                        VP_MAX(0, VP_MIN(scale, VP_MAX_SCALE)));
}

void vp_draw_in_terminal(vp_session *session, FILE *file)
{
    if (session->final_picture)
        vp_terminal_draw(file, &session->module.panel, &session->final_picture->chip,
                         &session->final_picture->picture);
}

uint64_t vp_frame_count(const vp_session *session)
{
    return session->module.frames.count;
}

const vp_finding *vp_finding_at(const vp_session *session, int index)
{
    return index >= 0 && index < session->findings.count ? &session->findings.items[index].finding
                                                         : NULL;
}
