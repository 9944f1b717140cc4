/* Decides whether there is a window, loads its module, and runs the commands that it asks for. */
#include "../gui/module.h"
#include "cli.h"
#include "file_kind.h"
#include "session/session.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>

struct cli_window {
    const gui_module *module; /* NULL until the window is open */
    vp_session *session;      /* that is attached, or NULL */
    char *text;
    bool has_program, outlives_the_run, was_shown;

    cli_line line; /* of the latest command */
    char *watched[GUI_WATCHED_FILES];
    bool is_rerun; /* the window has asked for this command, with `request` */
    gui_request request;
    vp_error error; /* to show with it */
};

static cli_window only;

static bool has_display(void)
{
    char path[PATH_MAX];
    return cli_has_display(cli_shipped(cli_window_file, path) ? path : NULL);
}

static bool open_module(vp_error *error)
{
    char path[PATH_MAX];
    if (only.module)
        return true;
    if (!cli_shipped(cli_window_file, path))
        return VP_FAIL(error, "this build lacks it; %s",
                       cli_advice_for_missing("libsdl2-dev and libsdl2-ttf-dev").message);
    const gui_module *module = cli_load_symbol(path, GUI_MODULE_NAME, error);
    if (!module)
        return false;
    only.module = module->open(error) ? module : NULL;
    return only.module != NULL;
}

static void set_watched(const cli_job *job)
{
    char *const *text = job ? vp_session_settings(job->session)->text : NULL;
    const char *paths[GUI_WATCHED_FILES] = {0};
    if (job) {
        paths[0] = text[VP_TEXT_PANEL];
        paths[1] = text[VP_TEXT_SCRIPT];
        paths[2] = text[VP_TEXT_EXPECT];
        paths[3] = job->operands[0];
    }
    /* An interpreter's script. Any other word may name a file that the program writes. */
    for (int i = 1; job && i < job->operand_count && !paths[4]; i++)
        if (strrchr(job->operands[i], '.') && !strcmp(strrchr(job->operands[i], '.'), ".py"))
            paths[4] = job->operands[i];
    for (int i = 0; i < GUI_WATCHED_FILES; i++) {
        free(only.watched[i]);
        only.watched[i] = paths[i] ? strdup(paths[i]) : NULL;
    }
}

static void attach(vp_session *session, bool can_repeat)
{
    uint8_t strap = vp_session_settings(session)->address;
    only.text = only.line.count ? cli_line_text(&only.line) : NULL;
    gui_command command = {only.text, strap,
                           .error = *only.error.message ? only.error.message : NULL,
                           .can_repeat = can_repeat,
                           .keeps_cursor = only.is_rerun && only.request.kind < GUI_OPEN_FILE};
    memcpy(command.watched, only.watched, sizeof command.watched);
    only.module->attach(only.session = session, &command);
}

static void detach(void)
{
    only.module->detach();
    only.session = NULL;
    free(only.text);
}

int cli_window_open(cli_job *job, cli_window **window)
{
    vp_error error;
    bool is_default = !job->no_window && !vp_has_outputs(job->session) &&
                      vp_session_settings(job->session)->fail_on == VP_UNSET && has_display();
    *window = NULL;
    if (job->no_window || !(job->window || is_default || only.module))
        return CLI_GO_ON;
    if (!open_module(&error)) {
        if (job->window)
            return cli_refuse(job, "--window: cannot open a window: %s", error.message);
        cli_fail("going on without a window: %s", error.message);
        return CLI_GO_ON;
    }
    cli_line_free(&only.line);
    only.line = cli_line_with(cli_parsed_line(), "update", ""); /* a later run must not write */
    only.has_program = job->operand_count > 0;
    only.outlives_the_run = false;
    set_watched(job);
    attach(job->session, !only.has_program || strcmp(job->operands[0], "-") != 0);
    *window = &only;
    return CLI_GO_ON;
}

int cli_window_bind(cli_job *job, cli_window *window, const char **keys)
{
    for (; *keys; keys++)
        if (!window->module->bind(*keys))
            return cli_refuse(
                job, "--key: '%s' names no key; write one such as a, 5, space, enter or left",
                *keys);
    return CLI_GO_ON;
}

/* After an error in what the user has asked for, the window stays if that helps to correct it: the
 * file can change again, or its channels can get other roles. */
static bool is_worth_showing(const cli_window *window)
{
    vp_status status = vp_get_outcome(window->session)->status;
    if (status != VP_BAD_INPUT)
        return status < VP_TERMINATED;
    return window->is_rerun && vp_session_has_started(window->session) &&
           (window->request.kind == GUI_RELOAD || window->module->has_channels());
}

void cli_window_replay(cli_window *window, const char *path)
{
    window->was_shown = is_worth_showing(window);
    if (window->was_shown)
        window->module->replay(path);
}

void cli_window_live(cli_window *window, vp_live *live, const char *title)
{
    /* A server only ends when it is told to; a program may end by itself. */
    window->outlives_the_run =
        window->module->live(live, title, window->has_program) && window->has_program;
    window->was_shown = true;
}

void cli_window_close(cli_window *window)
{
    if (!window)
        return;
    if (window->outlives_the_run && (window->was_shown = is_worth_showing(window)))
        window->module->review();
    detach();
}

static void show_empty_window(void)
{
    vp_session *session = vp_open(NULL, &(vp_error){0});
    cli_line line = only.line;
    only.line = (cli_line){0};
    attach(session, true);
    only.line = line;
    only.module->replay("");
    detach();
    vp_close(session);
}

bool cli_window_open_empty(void)
{
    if (!has_display() || !open_module(&(vp_error){0}))
        return false;
    cli_leave_own_terminal();
    show_empty_window();
    return true;
}

static cli_line requested_line(const gui_request *request)
{
    char demo[PATH_MAX] = "";
    cli_line line = {0};
    if (request->kind < GUI_OPEN_FILE)
        return cli_line_with(&only.line, request->kind == GUI_SET_OPTION ? request->name : "update",
                             request->value);
    const char *path = request->value;
    if (request->kind == GUI_OPEN_DEMO)
        path = cli_shipped("demo.sr", demo) ? demo : "demo.sr";
    cli_line_add(&line, cli_command_for_file(path));
    cli_line_add(&line, path);
    return line;
}

/* False if it has failed before the window could show it. */
static bool run_line(const cli_line *line, int (*run)(int count, char **words), int *status)
{
    cli_line copy = cli_line_with(line, "update", "");
    char **words = calloc(copy.count + 1, sizeof *words); /* the parser moves the words about */
    only.was_shown = false;
    if (words) {
        memcpy(words, copy.words, copy.count * sizeof *words);
        *status = run((int)copy.count, words);
    }
    free(words);
    cli_line_free(&copy);
    vp_set_error(&only.error, "%s", only.was_shown ? "" : cli_last_failure());
    return only.was_shown || *status >= VP_TERMINATED;
}

int cli_window_run_requests(int status, int (*run)(int count, char **words))
{
    bool shows_first_file = true; /* another file does not change the exit status */
    int latest = status;
    unsetenv("VPANEL_UPDATE");
    while (only.module && only.module->request() && latest < VP_TERMINATED) {
        only.request = *only.module->request();
        only.is_rerun = true;
        cli_line before = cli_line_with(&only.line, "update", "");
        cli_line wanted = requested_line(&only.request);
        bool is_reload = only.request.kind == GUI_RELOAD,
             is_new = only.request.kind >= GUI_OPEN_FILE;
        bool is_shown = run_line(&wanted, run, &latest);
        shows_first_file &= !(is_shown && is_new);
        only.request.kind = GUI_SET_OPTION; /* going back keeps the cursor */
        if (!is_shown &&
            (is_reload || !before.count || !strcmp(before.words[before.count - 1], "-") ||
             !run_line(&before, run, &latest)))
            show_empty_window();
        *only.error.message = '\0';
        status = shows_first_file && before.count ? latest : status;
        cli_line_free(&before);
        cli_line_free(&wanted);
    }
    if (only.module)
        only.module->close();
    cli_line_free(&only.line);
    set_watched(NULL);
    return status;
}
