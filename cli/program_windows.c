/* On Windows the program is always a firmware runner, and its socket is a port on loopback. A job
 * object ends it even if vpanel is killed. */
#include "program.h"

#include "cli.h"
#include "session/session.h"

#include <windows.h>

enum { GRACE_MS = 1000, LONGEST_COMMAND_LINE = 32767 };

static struct {
    HANDLE job, process, end_watch;
    char failure_file[PATH_MAX];
} child;

/* In the form that the C library splits again: backslashes count double only before a quote. */
static void append_quoted(char *line, const char *word)
{
    vp_append(line, LONGEST_COMMAND_LINE, "%s\"", *line ? " " : "");
    for (; *word; word++) {
        char next = word[strspn(word, "\\")];
        bool is_escaped = *word == '"' || (*word == '\\' && (next == '"' || !next));
        vp_append(line, LONGEST_COMMAND_LINE, "%s%c", is_escaped ? "\\" : "", *word);
    }
    vp_append(line, LONGEST_COMMAND_LINE, "\"");
}

static void CALLBACK on_end(void *live, BOOLEAN timed_out)
{
    vp_live_conclude(live);
}

static bool start_in_job(char **words)
{
    char line[LONGEST_COMMAND_LINE] = "";
    for (char **word = words; *word; word++)
        append_quoted(line, *word);
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits = {.BasicLimitInformation.LimitFlags =
                                                       JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE |
                                                       JOB_OBJECT_LIMIT_DIE_ON_UNHANDLED_EXCEPTION};
    STARTUPINFOA startup = {sizeof startup, .dwFlags = STARTF_USESTDHANDLES,
                            .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
                            .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
                            .hStdError = GetStdHandle(STD_ERROR_HANDLE)};
    PROCESS_INFORMATION started;
    /* In a group of its own it gets no Ctrl-C. If vpanel has no console, it must not open one. */
    DWORD flags =
        CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP | (GetConsoleCP() ? 0 : DETACHED_PROCESS);
    fflush(NULL);
    if (!CreateProcessA(words[0], line, NULL, NULL, TRUE, flags, NULL, NULL, &startup, &started))
        return false;
    child.process = started.hProcess;
    child.job = CreateJobObjectA(NULL, NULL);
    SetInformationJobObject(child.job, JobObjectExtendedLimitInformation, &limits, sizeof limits);
    AssignProcessToJobObject(child.job, child.process);
    ResumeThread(started.hThread);
    CloseHandle(started.hThread);
    return true;
}

bool cli_program_start(cli_program *program, vp_session *session, vp_live *live, vp_error *error)
{
    char folder[PATH_MAX];
    vp_session_program_ended(session, "not started", NULL);
    if (!vp_session_use_input(session, program->words[0], error) ||
        !vp_live_listen(live, "0", error))
        return false;
    if (!GetTempPathA(sizeof folder, folder) ||
        !GetTempFileNameA(folder, "vp", 0, child.failure_file))
        return VP_FAIL(error, "cannot make a temporary file (error %lu); set TEMP", GetLastError());
    SetEnvironmentVariableA("VPANEL_FAILURE_FILE", child.failure_file);
    SetEnvironmentVariableA("VPANEL_SOCKET", vp_live_address(live));
    program->has_started = start_in_job(program->words);
    if (!program->has_started)
        return VP_FAIL(error, "%s: cannot run it (error %lu); unpack the zip again",
                       program->words[0], GetLastError());
    RegisterWaitForSingleObject(&child.end_watch, child.process, on_end, live, INFINITE,
                                WT_EXECUTEONLYONCE);
    return true;
}

static bool ends_within(DWORD milliseconds)
{
    return child.process && WaitForSingleObject(child.process, milliseconds) == WAIT_OBJECT_0;
}

/* A runner writes why it fails to a file, so that the reason gets into the reports. */
static vp_error take_failure_file(void)
{
    char text[sizeof(vp_error)] = "";
    vp_error failure;
    FILE *file = fopen(child.failure_file, "r");
    if (file) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
        unlink(child.failure_file);
    }
    vp_set_error(&failure, "%s", vp_trim(text));
    return failure;
}

static void report_own_end(vp_session *session, DWORD status, vp_error failure)
{
    vp_label how =
        vp_label_of(status > UINT8_MAX ? "exception 0x%08lX" : "exit status %lu", status);
    bool is_bad_input = *failure.message && status == CLI_BAD_INPUT;
    if (!*failure.message)
        vp_set_error(&failure, "%s failed with %s", vp_session_source(session), how.text);
    vp_session_program_ended(session, how.text, status && !is_bad_input ? failure.message : NULL);
    if (is_bad_input)
        vp_session_fail(session, &failure);
}

void cli_program_end(cli_program *program, vp_session *session, vp_live *live, bool had_signal)
{
    if (child.end_watch)
        UnregisterWaitEx(child.end_watch, INVALID_HANDLE_VALUE);
    bool by_itself = ends_within(0);
    vp_live_outcome outcome = vp_live_close(live);
    by_itself = by_itself || (outcome.virtual_time && ends_within(GRACE_MS));
    DWORD status = 0;
    if (program->has_started) {
        GetExitCodeProcess(child.process, &status);
        CloseHandle(child.job);
        ends_within(GRACE_MS);
        CloseHandle(child.process);
    }
    vp_error failure = take_failure_file();
    memset(&child, 0, sizeof child);
    if (by_itself)
        report_own_end(session, status, failure);
    else if (program->has_started)
        vp_session_program_ended(session, "stopped by vpanel", NULL);
}
