/* The console's events arrive in a thread of their own. */
#include "signals.h"

#include "session/session.h"

#include <windows.h>

enum { CLOSING_GRACE_MS = 4000 }; /* Windows ends the process when the handler returns */

static SRWLOCK lock = SRWLOCK_INIT;
static vp_session *current_session;
static vp_live *current_live;
static bool catches_ctrl_c, had_termination;
static volatile bool had_ctrl_c;

static BOOL WINAPI on_event(DWORD event)
{
    bool is_ctrl_c = event == CTRL_C_EVENT;
    AcquireSRWLockExclusive(&lock);
    bool is_caught = current_live || (is_ctrl_c ? catches_ctrl_c && !had_ctrl_c
                                                : current_session && !had_termination);
    had_ctrl_c |= is_ctrl_c;
    if (!is_ctrl_c && current_session) {
        vp_session_terminate(current_session, SIGTERM);
        had_termination = true;
    }
    if (current_live)
        vp_live_interrupt(current_live);
    ReleaseSRWLockExclusive(&lock);
    if (is_caught && !is_ctrl_c && event != CTRL_BREAK_EVENT)
        Sleep(CLOSING_GRACE_MS);
    return is_caught;
}

static void set_session(vp_session *session)
{
    static bool is_installed;
    is_installed = is_installed || SetConsoleCtrlHandler(on_event, TRUE);
    AcquireSRWLockExclusive(&lock);
    current_session = session;
    ReleaseSRWLockExclusive(&lock);
}

void cli_catch_termination(vp_session *session)
{
    set_session(session);
}

void cli_catch_ctrl_c(void)
{
    catches_ctrl_c = true;
}

/* program_windows.c watches for the end of the program. */
void cli_signals_end_live(vp_live *live, const cli_supervisor *supervisor)
{
    AcquireSRWLockExclusive(&lock);
    current_live = live;
    if (live && had_termination)
        vp_live_interrupt(live);
    ReleaseSRWLockExclusive(&lock);
}

bool cli_had_signal(void)
{
    return had_ctrl_c || had_termination;
}

void cli_ignore_signals(void)
{
    set_session(NULL);
}
