#include "session/session.h"

#include "base/memory.h"
#include "session/state.h"

#include <stdlib.h>
#include <string.h>

const vp_settings *vp_session_settings(const vp_session *session)
{
    return &session->settings;
}

const vp_module *vp_session_module(const vp_session *session)
{
    return &session->module;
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

FILE *vp_session_results(const vp_session *session)
{
    const vp_settings *settings = &session->settings;
    for (int text = VP_TEXT_PNG; text < VP_TEXT_COUNT; text++)
        if (settings->text[text] && vp_word_index(settings->text[text], "-|/dev/stdout") >= 0)
            return session->diagnostics;
    return settings->format == VP_LIST_NOTHING ? session->results : session->diagnostics;
}

bool vp_session_use_file(vp_session *session, const char *path, vp_file_role role, vp_error *error)
{
    return vp_files_add(&session->files, path, role, error);
}

bool vp_session_use_input(vp_session *session, const char *path, vp_error *error)
{
    vp_file_role file = {VP_USE_INPUT, "the source of the traffic"}, folder = file;
    folder.pattern = "*digital_*.bin"; /* the channels of a Saleae export */
    bool allowed = vp_files_add(&session->files, path, file, error);
    return vp_files_add(&session->files, path, folder, error) && allowed;
}

void vp_session_name_source(vp_session *session, const char *name)
{
    free(session->run.source);
    session->run.source = vp_copy_text(strcmp(name, "-") == 0 ? "standard input" : name);
}

const char *vp_session_source(const vp_session *session)
{
    return session->run.source ? session->run.source : "the traffic";
}

uint32_t vp_session_add_site(vp_session *session, const char *chain)
{
    return vp_sites_add(&session->sources.locator.sites, chain);
}

bool vp_session_has_started(const vp_session *session)
{
    return session->started;
}

bool vp_session_is_over(const vp_session *session)
{
    return session->over;
}

void vp_session_stop(vp_session *session)
{
    session->over = session->cut_short = true;
}

bool vp_session_has_failed(const vp_session *session)
{
    return *session->run.failure.message;
}

bool vp_session_fail(vp_session *session, const vp_error *error)
{
    if (!vp_session_has_failed(session))
        session->run.failure = *error;
    session->over = true;
    return false;
}

void vp_session_lose_traffic(vp_session *session, const char *why)
{
    vp_set_error(&session->run.lost_traffic, "%s", why);
}

void vp_session_require_verdict(vp_session *session)
{
    session->run.requires_verdict = true;
}

void vp_session_program_ended(vp_session *session, const char *how, const char *failure)
{
    session->run.program = vp_label_of("%s", how);
    vp_set_error(&session->run.program_failure, "%s", failure ? failure : "");
}

void vp_session_terminate(vp_session *session, int signal_number)
{
    session->run.signal = signal_number;
}
