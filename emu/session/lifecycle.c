/* Opens, configures and closes a session. */
#include "base/memory.h"
#include "base/output.h"
#include "glass/png_file.h"
#include "session/flow.h"
#include "session/result_files.h"
#include "session/session.h"
#include "session/startup.h"
#include "session/state.h"

#include <stdlib.h>
#include <string.h>

const char *vp_version(void)
{
    return VP_VERSION;
}

vp_session *vp_new(void)
{
    vp_session *session = vp_alloc(sizeof *session);
    session->settings = vp_default_settings();
    session->findings.disabled = session->settings.disabled;
    session->expectations =
        (vp_expectations){&session->settings, &session->module, &session->findings, &session->files,
                          &session->sources};
    session->sources.checks = &session->checks;
    session->run = (vp_run_facts){&session->settings, &session->module, &session->findings,
                                  &session->expectations};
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

/* It is better to find a missing or damaged picture before a long run than after it. */
static bool check_expected(const vp_settings *settings, vp_error *error)
{
    const char *path = settings->text[VP_TEXT_EXPECT];
    if (!path || strcmp(path, "-") == 0)
        return true;
    if (settings->update)
        return vp_picture_may_replace(path, "--update", error);
    vp_image image;
    bool readable = vp_png_read(path, &image, error);
    vp_image_free(&image);
    if (!readable && strstr(error->message, "cannot open"))
        vp_append(error->message, sizeof error->message, ", or make the picture with --update");
    return readable;
}

static bool load_scenario(vp_session *session, vp_error *error)
{
    const char *path = session->settings.text[VP_TEXT_SCRIPT];
    vp_error warning = {""};
    if (path && !session->scenario)
        session->scenario = vp_scenario_load(path, &session->expectations,
                                             vp_session_scenario_hooks(session), &warning, error);
    if (*warning.message)
        vp_session_say(session, "%s", warning.message);
    return !path || session->scenario;
}

bool vp_start(vp_session *session, vp_error *error)
{
    vp_settings *settings = &session->settings;
    if (session->started)
        return true;
    if (!vp_settings_add_files(settings, &session->files, error) ||
        !vp_settings_validate(settings, error) || !vp_start_provisionally(session, error) ||
        !check_expected(settings, error) || !load_scenario(session, error))
        return false;
    vp_outdate_result_files(&session->run, &session->files);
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

void vp_close(vp_session *session)
{
    if (!session)
        return;
    vp_expectations_free(&session->expectations);
    vp_pending_free(&session->screenshots);
    vp_animation_free(session->animation);
    vp_transcript_free(&session->transcript);
    vp_scenario_free(session->scenario);
    vp_checks_free(session->checks);
    vp_tape_free(&session->held);
    vp_module_free(&session->module);
    vp_locator_free(&session->sources.locator);
    vp_files_free(&session->files);
    vp_settings_free(&session->settings);
    free(session->run.source);
    free(session->answer);
    free(session->final_picture);
    free(session);
}
