#include "program.h"

#include "cli.h"
#include "session/session.h"
#include "unreached.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GRACE_MS = 1000, POLL_MS = 2 };

static void in_folder(const cli_program *program, const char *name, char path[PATH_MAX])
{
    snprintf(path, PATH_MAX, "%s/%s", program->folder, name);
}

/* A socket's path is short, and the loader splits its list at spaces and colons. */
static bool make_folder(cli_program *program)
{
    const char *temporary = getenv("TMPDIR");
    if (!temporary || *temporary != '/' || strlen(temporary) > sizeof program->folder - 20 ||
        strpbrk(temporary, " :"))
        temporary = "/tmp";
    snprintf(program->folder, sizeof program->folder, "%s/vpanel-XXXXXX", temporary);
    if (mkdtemp(program->folder))
        return true;
    program->folder[0] = '\0';
    return false;
}

static void add_shipped(const cli_program *program, const char *variable, const char *name,
                        bool in_front)
{
    char shipped[PATH_MAX], link[PATH_MAX], *list;
    const char *path = shipped, *old = getenv(variable);
    if (!cli_shipped(name, shipped))
        return;
    in_folder(program, basename(name), link);
    if (strpbrk(shipped, " :") && symlink(shipped, link) == 0)
        path = link;
    if (!old || !*old)
        setenv(variable, path, true);
    else if (asprintf(&list, "%s:%s", in_front ? path : old, in_front ? old : path) > 0)
        setenv(variable, list, true);
}

static void remove_folder(void *context)
{
    const cli_program *program = context;
    char path[PATH_MAX];
    static const char *const names[] = {"preload.so", "python",   "bin",       "socket",
                                        "failure",    "unserved", "no-filter", NULL};
    for (const char *const *name = names; *name; name++) {
        in_folder(program, *name, path);
        unlink(path);
    }
    rmdir(program->folder);
}

static vp_label socket_address(const cli_program *program)
{
    return vp_label_of("unix:%s/socket", program->folder);
}

static void prepare_program(void *context)
{
    cli_program *program = context;
    char path[PATH_MAX];
    in_folder(program, "failure", path);
    setenv("VPANEL_FAILURE_FILE", path, true);
    setenv("VPANEL_SOCKET", socket_address(program).text, true);
    if (program->preloads) {
        add_shipped(program, "LD_PRELOAD", "preload.so", false);
        add_shipped(program, "PYTHONPATH", "python", true);
        if (program->no_pi)
            setenv("VPANEL_NO_PI", "1", true);
        else if (getenv("PATH"))
            add_shipped(program, "PATH", "sysroot/bin", false);
        in_folder(program, "unserved", path);
        setenv("VPANEL_UNSERVED_FILE", path, true);
        cli_filter_load(&program->filter);
    }
}

static void exec_program(void *context)
{
    const cli_program *program = context;
    char path[PATH_MAX];
    int cause = cli_filter_start(&program->filter, program->words[0]);
    in_folder(program, "no-filter", path);
    FILE *file = cause ? fopen(path, "we") : NULL;
    if (file) {
        fputs(strerror(cause), file);
        fclose(file);
    }
    execvp(program->words[0], program->words);
}

static void accompany_program(void *context)
{
    cli_filter_serve(&((cli_program *)context)->filter);
}

static void resume_program(void *context, pid_t stopped, int status)
{
    const cli_filter *filter = &((cli_program *)context)->filter;
    if (filter->trace)
        filter->trace(stopped, status);
}

/* Where execvp will find it. */
static const char *find_program(const char *name, char path[PATH_MAX])
{
    for (const char *list = strchr(name, '/') ? NULL : getenv("PATH"); list && *list;
         list += *list == ':') {
        int length = (int)strcspn(list, ":");
        snprintf(path, PATH_MAX, "%.*s/%s", length, list, name);
        if (access(path, X_OK) == 0)
            return path;
        list += length;
    }
    return name;
}

bool cli_program_start(cli_program *program, vp_session *session, vp_live *live, vp_error *error)
{
    char path[PATH_MAX];
    const char *name = program->words[0];
    vp_session_program_ended(session, "not started", NULL);
    if (!vp_session_use_input(session, find_program(name, path), error))
        return false;
    if (!make_folder(program))
        return VP_FAIL(error, "cannot make a temporary folder: %s; set TMPDIR", strerror(errno));
    if (!vp_live_listen(live, socket_address(program).text, error))
        return false;
    int cause = cli_supervisor_start(
        &program->supervisor, (cli_supervised){program, prepare_program, exec_program,
                                               accompany_program, resume_program, remove_folder});
    bool is_here = cause == ENOENT && !strchr(name, '/') && access(name, X_OK) == 0;
    program->has_started = !cause;
    return !cause || VP_FAIL(error, "%s: cannot run it: %s; %s", name, strerror(cause),
                             is_here ? "put ./ before a program in this folder"
                                     : "check the path and that it is executable");
}

static bool ends_soon(const cli_supervisor *supervisor)
{
    for (int waited = 0; waited < GRACE_MS && !cli_supervisor_program_has_ended(supervisor);
         waited += POLL_MS)
        usleep(POLL_MS * 1000);
    return cli_supervisor_program_has_ended(supervisor);
}

/* Empty if there is no such file. */
static void read_text(const cli_program *program, const char *name, char *text, size_t size)
{
    char path[PATH_MAX];
    in_folder(program, name, path);
    FILE *file = *program->folder ? fopen(path, "re") : NULL;
    text[file ? fread(text, 1, size - 1, file) : 0] = '\0';
    if (file)
        fclose(file);
}

/* A runner writes why it fails to a file, so that the reason gets into the reports. */
static vp_error read_failure_file(const cli_program *program)
{
    char text[sizeof(vp_error)];
    vp_error failure;
    read_text(program, "failure", text, sizeof text);
    vp_set_error(&failure, "%s", vp_trim(text));
    return failure;
}

static void report_own_end(vp_session *session, int status, vp_error failure)
{
    const char *name = vp_session_source(session);
    int number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    vp_label how = !number                ? vp_label_of("exit status %d", WEXITSTATUS(status))
                   : sigabbrev_np(number) ? vp_label_of("signal SIG%s", sigabbrev_np(number))
                                          : vp_label_of("signal %d", number);
    bool is_bad_input = *failure.message && !number && WEXITSTATUS(status) == CLI_BAD_INPUT;
    if (!*failure.message && number)
        vp_set_error(&failure, "%s was killed by signal %d (%s)", name, number, strsignal(number));
    else if (!*failure.message)
        vp_set_error(&failure, "%s failed with %s", name, how.text);
    vp_session_program_ended(session, how.text, status && !is_bad_input ? failure.message : NULL);
    if (is_bad_input)
        vp_session_fail(session, &failure);
}

/* No signal from vpanel causes these. */
static bool is_crash(int status)
{
    int number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    return number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGILL;
}

void cli_program_end(cli_program *program, vp_session *session, vp_live *live, bool had_signal)
{
    cli_supervisor *supervisor = &program->supervisor;
    /* A program that has lost its panel is not at fault for how it then ends. One on virtual time
     * is told that the run is over, and must end well. */
    bool by_itself = cli_supervisor_program_has_ended(supervisor);
    vp_live_outcome outcome = vp_live_close(live);
    by_itself = by_itself || (outcome.virtual_time && ends_soon(supervisor));
    vp_error failure = read_failure_file(program);
    char unserved[1 << 14], no_filter[128], path[PATH_MAX];
    read_text(program, "unserved", unserved, sizeof unserved);
    read_text(program, "no-filter", no_filter, sizeof no_filter);
    int status = cli_supervisor_end(supervisor);
    if (*program->folder)
        remove_folder(program);
    if (!program->has_started)
        return;
    if (*no_filter && !outcome.virtual_time)
        vp_session_say(session,
                       "seccomp user notification is not available here (%s), so only "
                       "calls through the shared C library reach the panel, and those of static "
                       "binaries and Go do not",
                       no_filter);
    if (program->preloads)
        cli_say_why_unreached(session, find_program(program->words[0], path), outcome.clients,
                              unserved);
    int number = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    bool is_stop = number == SIGINT || number == SIGTERM || number == SIGHUP || number == SIGQUIT;
    if (had_signal && (number ? is_stop : !outcome.virtual_time))
        by_itself = false;
    if (by_itself || is_crash(status))
        report_own_end(session, status, failure);
    else
        vp_session_program_ended(session, "stopped by vpanel", NULL);
}
