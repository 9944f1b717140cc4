/* A session from its options to its first traffic. */
#include "session/session.h"

#include "base/memory.h"
#include "glass/png_file.h"
#include "session/guess.h"
#include "session/scenario.h"

#include <stdlib.h>
#include <string.h>

#define PROVISIONAL_PANEL "ssd1306-128x64"

const char *vp_version(void)
{
    return VP_VERSION;
}

vp_session *vp_new(void)
{
    vp_session *session = vp_alloc(sizeof *session);
    session->settings = vp_default_settings();
    session->findings.disabled = session->settings.disabled;
    return session;
}

bool vp_set(vp_session *session, const char *option, const char *value, vp_error *error)
{
    if (session->started)
        return VP_FAIL(error, "set --%s before the session starts", option);
    return vp_settings_set(&session->settings, option, value, error);
}

void vp_set_streams(vp_session *session, FILE *results, FILE *diagnostics)
{
    session->results = results;
    session->diagnostics = diagnostics;
}

bool vp_has_outputs(const vp_session *session)
{
    for (int text = VP_TEXT_SCRIPT; text < VP_TEXT_COUNT; text++)
        if (session->settings.text[text])
            return true;
    return false;
}

void vp_session_say(const vp_session *session, const char *format, ...)
{
    vp_error remark;
    va_list arguments;
    va_start(arguments, format);
    vp_set_error_from_list(&remark, format, arguments);
    va_end(arguments);
    if (session->diagnostics)
        fprintf(session->diagnostics, "vpanel: %s\n", remark.message);
}

bool vp_session_fail(vp_session *session, const vp_error *error)
{
    if (!session->failed)
        session->failure = *error;
    session->failed = session->over = true;
    return false;
}

static bool power_on(vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    if (settings->has_colour)
        session->panel.zones[0].colour = settings->colour;
    vp_board_power_on(&session->board, &session->panel, settings->seed);
    session->board.address = settings->address;
    const vp_controller *controller = vp_panel_controller(&session->panel);
    bool provisional = session->holding && !settings->text[VP_TEXT_PANEL];
    return provisional || !settings->address ||
           (settings->address >= controller->first_address &&
            settings->address <= controller->last_address) ||
           VP_FAIL(error, "--address: the %s can only be strapped to %02X to %02X",
                   controller->name, controller->first_address, controller->last_address);
}

/* A missing or foreign picture is better found before a long run than after it. */
static bool check_expected(const vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    const char *path = settings->text[VP_TEXT_EXPECT];
    if (!path || settings->update || strcmp(path, "-") == 0)
        return !path || vp_output_possible(path, error);
    vp_image image;
    bool sound = vp_png_read(path, &image, error);
    vp_image_free(&image);
    if (!sound && strstr(error->message, "cannot open"))
        vp_append(error->message, sizeof error->message, ", or make the picture with --update");
    return sound;
}

bool vp_start(vp_session *session, vp_error *error)
{
    char **text = session->settings.text;
    if (session->started)
        return true;
    session->holding = true;
    if (!vp_settings_settle(&session->settings, error) ||
        !vp_panel_load(&session->panel,
                       text[VP_TEXT_PANEL] ? text[VP_TEXT_PANEL] : PROVISIONAL_PANEL, error) ||
        !power_on(session, error) || !check_expected(session, error))
        return false;
    if (text[VP_TEXT_SCRIPT] &&
        !(session->scenario = vp_scenario_load(text[VP_TEXT_SCRIPT], error)))
        return false;
    session->answer = vp_alloc(VP_READ_LIMIT);
    return session->started = true;
}

vp_session *vp_open(const char *panel, vp_error *error)
{
    vp_session *session = vp_new();
    if ((!panel || vp_set(session, "panel", panel, error)) && vp_start(session, error))
        return session;
    vp_close(session);
    return NULL;
}

static void guess_panel(vp_session *session)
{
    const char *expect = session->settings.text[VP_TEXT_EXPECT];
    vp_image shape = {0};
    vp_guess guess;
    if (expect && !session->settings.update && strcmp(expect, "-") != 0)
        vp_png_read(expect, &shape, &(vp_error){0});
    vp_guess_panel(&session->held, &shape, &guess);
    vp_image_free(&shape);
    session->panel = guess.panel;
    session->panel_is_guessed = true;
    if (session->settings.format == VP_LIST_BUS || (session->live && !session->held.count))
        return;
    if (!guess.has_evidence)
        vp_session_say(session, "no display traffic tells the panel; assuming --panel %s",
                       guess.panel.name.text);
    else
        vp_session_say(session,
                       "inferred from the traffic: --panel %s%s%s%s. Naming the panel makes the "
                       "checks sharper: a guess takes the init at its word",
                       guess.panel.name.text, *guess.rivals ? " (it could as well be " : "",
                       guess.rivals, *guess.rivals ? ")" : "");
}

static void assume_init(vp_session *session)
{
    vp_start_state start = session->settings.start;
    bool may = start == VP_START_AUTO && !session->live &&
               (session->from_capture || session->panel_is_guessed);
    session->after_init =
        start == VP_START_RUNNING || (may && vp_begins_after_init(&session->held, &session->panel));
    if (!session->after_init)
        return;
    vp_assume_init(&session->held, &session->panel, &session->board.chip);
    if (start == VP_START_AUTO)
        vp_session_say(session,
                       "the traffic begins after the init; assuming the usual set-up of %s "
                       "(--start running). If the driver sends no init, use --start power-on",
                       session->panel.name.text);
}

static bool module_acknowledges(const vp_session *session)
{
    for (size_t i = 0; session->from_capture && i < session->held.count; i++) {
        vp_event event = vp_tape_at(&session->held, i);
        if (vp_event_is_i2c(&event) && !event.continues && !event.nacked &&
            vp_board_may_own(&session->board, event.address))
            return true;
    }
    return false;
}

static void watch(vp_session *session, vp_watcher watcher)
{
    session->watchers.list[session->watchers.count++] = watcher;
}

static vp_script_writer *new_writer(const vp_session *session, FILE *file, bool exact)
{
    if (session->after_init)
        fputs("start running\n", file);
    vp_script_writer *writer = vp_alloc(sizeof *writer);
    writer->file = file;
    writer->exact = exact;
    return writer;
}

static void start_listing(vp_session *session)
{
    vp_list_format format = session->settings.format;
    if (format == VP_LIST_NOTHING || !session->results)
        return;
    if (format == VP_LIST_BUS) {
        session->lister = new_writer(session, session->results, false);
        return;
    }
    session->listing = vp_alloc(sizeof *session->listing);
    session->listing->emit = format == VP_LIST_JSON ? vp_print_entry_as_json : vp_print_entry;
    session->listing->context = session->results;
    watch(session, vp_listing_watcher(session->listing));
}

static bool start_outputs(vp_session *session, vp_error *error)
{
    const vp_settings *settings = &session->settings;
    char *const *text = settings->text;
    if (settings->scanned)
        session->watchers.scan = vp_alloc(sizeof(vp_scan));
    if (text[VP_TEXT_EXPECT] || text[VP_TEXT_SCRIPT]) {
        session->first_board = vp_alloc(sizeof(vp_board));
        *session->first_board = session->board;
    }
    if (text[VP_TEXT_RECORD]) {
        if (!vp_output_open(&session->record, text[VP_TEXT_RECORD], error))
            return false;
        fprintf(session->record.file, "# Recorded on --panel %s\n", session->panel.name.text);
        session->recorder = new_writer(session, session->record.file, true);
    }
    if (!text[VP_TEXT_GIF] && !text[VP_TEXT_FRAMES])
        return true;
    session->filmed = vp_alloc(sizeof(vp_picture));
    return (session->film = vp_film_open(settings, &session->panel, error)) != NULL;
}

void vp_session_settle(vp_session *session)
{
    vp_error error;
    if (!session->holding || !session->started)
        return;
    vp_time now = session->board.chip.now;
    bool was_over = session->over;
    session->holding = false;
    if (!session->settings.text[VP_TEXT_PANEL])
        guess_panel(session);
    bool sound = power_on(session, &error);
    session->board.heeds_nacks = module_acknowledges(session);
    assume_init(session);
    session->frames.finished = vp_session_frame_finished;
    session->frames.context = session;
    watch(session, vp_frames_start(&session->frames, &session->panel));
    session->checks =
        vp_checks_new(&session->panel, &session->board, session->after_init, &session->findings);
    watch(session, vp_checks_watcher(session->checks));
    start_listing(session);
    if (!sound || !start_outputs(session, &error))
        vp_session_fail(session, &error);

    vp_host host = session->host; /* the outputs up to now are in its past */
    session->host = (vp_host){host.context, .drive = host.drive};
    session->over = session->failed;
    for (size_t i = 0; i < session->held.count; i++) {
        vp_event event = vp_tape_at(&session->held, i);
        vp_session_take(session, &event);
    }
    if (session->live)
        vp_session_wait_until(session, now);
    session->over |= was_over;
    session->host = host;
    vp_tape_free(&session->held);
}

void vp_session_picture(const vp_session *session, vp_picture *picture)
{
    vp_pads pads;
    if (session->watchers.scan)
        vp_scan_picture(session->watchers.scan, &session->board.chip, &pads);
    else
        vp_chip_drive(&session->board.chip, &pads);
    vp_panel_show(&session->panel, &pads, picture);
}

void vp_close(vp_session *session)
{
    if (!session)
        return;
    for (size_t i = 0; i < session->verdict_count; i++)
        free(session->verdicts[i].repair);
    if (session->film)
        vp_film_discard(session->film);
    vp_output_discard(&session->record);
    vp_scenario_free(session->scenario);
    vp_checks_free(session->checks);
    vp_tape_free(&session->held);
    vp_tape_free(&session->history);
    vp_settings_free(&session->settings);
    void *parts[] = {session->source,
                     session->answer,
                     session->listing,
                     session->recorder,
                     session->lister,
                     session->filmed,
                     session->first_board,
                     session->verdicts,
                     session->watchers.scan,
                     session->pictured_chip,
                     session};
    for (size_t i = 0; i < VP_COUNT(parts); i++)
        free(parts[i]);
}
