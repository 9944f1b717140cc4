#include "session/startup.h"

#include "base/memory.h"
#include "glass/png_file.h"
#include "glass/turning.h"
#include "session/guess.h"
#include "session/session.h"
#include "session/state.h"

#include <string.h>

static bool power_on(vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    session->module.panel.turns = settings->turns;
    if (settings->has_colour)
        session->module.panel.zones[0].colour = settings->colour;
    vp_board_power_on(&session->module.board, &session->module.panel, settings->seed);
    session->module.board.address = settings->address;
    const vp_controller *controller = vp_panel_controller(&session->module.panel);
    bool provisional = session->module.is_provisional && !settings->text[VP_TEXT_PANEL];
    return provisional || !settings->address ||
           (settings->address >= controller->first_address &&
            settings->address <= controller->last_address) ||
           VP_FAIL(error, "--address: the %s can only be strapped to %02X to %02X",
                   controller->name, controller->first_address, controller->last_address);
}

bool vp_start_provisionally(vp_session *session, vp_error *error)
{
    const char *name = session->settings.text[VP_TEXT_PANEL];
    session->module.is_provisional = true;
    return vp_panel_load(&session->module.panel, name ? name : vp_default_panel(), error) &&
           power_on(session, error);
}

static void guess_panel(vp_session *session)
{
    const char *expect = session->settings.text[VP_TEXT_EXPECT];
    vp_image shape = {0};
    vp_guess guess;
    if (expect && !session->settings.update && strcmp(expect, "-") != 0)
        vp_png_read(expect, &shape, &(vp_error){0});
    vp_turn_image(&shape, -session->settings.turns);
    vp_guess_panel(&session->held, &shape, &guess);
    vp_image_free(&shape);
    session->guess = guess;
    session->module.panel = guess.panel;
    session->module.panel_is_guessed = true;
    if (session->settings.format == VP_LIST_BUS || (session->run.is_live && !session->held.count))
        return;
    if (!guess.has_evidence || guess.unknown_controller)
        vp_session_say(session,
                       "the traffic does not show which panel it is for; assuming --panel %s",
                       guess.panel.name.text);
    else
        vp_session_say(session,
                       "inferred from the traffic: --panel %s%s%s%s. The panel was guessed from "
                       "the init, so a wrong init can look right; pass --panel",
                       guess.panel.name.text, *guess.rivals ? " (it could as well be " : "",
                       guess.rivals, *guess.rivals ? ")" : "");
}

static void assume_init(vp_session *session)
{
    vp_start_state start = session->settings.start;
    bool may = start == VP_START_AUTO && !session->run.is_live &&
               (session->from_capture || session->module.panel_is_guessed);
    session->module.init_is_assumed =
        start == VP_START_RUNNING ||
        (may && vp_begins_after_init(&session->held, &session->module.panel));
    if (!session->module.init_is_assumed)
        return;
    vp_assume_init(&session->held, &session->module.panel, &session->module.board.chip);
    if (start == VP_START_AUTO)
        vp_session_say(session,
                       "the traffic begins after the init; assuming the usual set-up of %s "
                       "(--start running). If the driver sends no init, use --start power-on",
                       session->module.panel.name.text);
}

static bool module_acknowledges(const vp_session *session)
{
    for (size_t i = 0; session->from_capture && i < session->held.count; i++) {
        vp_event event = vp_tape_at(&session->held, i);
        if (vp_event_is_i2c(&event) && !event.continues && !event.nacked &&
            vp_board_may_own(&session->module.board, event.address))
            return true;
    }
    return false;
}

static bool get_other_panel(void *context, int index, const vp_tape *traffic, vp_panel *panel,
                            vp_board *board)
{
    const vp_session *session = context;
    if (index + 1 >= session->guess.plausible_count ||
        !vp_panel_built_in(session->guess.plausible[index + 1], panel))
        return false;
    vp_board_power_on(board, panel, session->settings.seed);
    board->address = session->settings.address;
    board->heeds_nacks = session->module.board.heeds_nacks;
    if (session->module.init_is_assumed)
        vp_assume_init(traffic, panel, &board->chip);
    return true;
}

static bool start_watchers(vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    char *const *text = settings->text;
    vp_module *module = &session->module;
    vp_module_watch(module, vp_frames_start(&module->frames, &module->panel));
    session->checks =
        vp_checks_new(&module->panel, &module->board, module->init_is_assumed, &session->findings);
    if (module->panel_is_guessed)
        vp_checks_set_other_panels(session->checks, (vp_other_panels){session, get_other_panel});
    vp_module_watch(module, vp_checks_recorder(session->checks));
    vp_module_watch(module, vp_checks_watcher(session->checks));
    if (settings->scanned)
        module->watchers.scan = vp_alloc(sizeof(vp_scan));
    if (text[VP_TEXT_EXPECT] || text[VP_TEXT_SCRIPT]) {
        module->first_board = vp_alloc(sizeof(vp_board));
        *module->first_board = module->board;
    }
    if (!vp_transcript_start(&session->transcript, settings, module, session->results, error))
        return false;
    return (!text[VP_TEXT_GIF] && !text[VP_TEXT_FRAMES]) ||
           (session->animation = vp_animation_open(settings, module, error));
}

bool vp_start_for_held_traffic(vp_session *session, vp_error *error)
{
    session->module.is_provisional = false;
    if (!session->settings.text[VP_TEXT_PANEL])
        guess_panel(session);
    bool is_powered = power_on(session, error);
    session->module.board.heeds_nacks = module_acknowledges(session);
    assume_init(session);
    return start_watchers(session, error) && is_powered;
}
