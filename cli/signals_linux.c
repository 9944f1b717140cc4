#include "signals.h"

#include "session/session.h"

#include <errno.h>

static vp_session *volatile current_session;
static vp_live *volatile current_live;
static const cli_supervisor *volatile current_supervisor;
static volatile sig_atomic_t had_ctrl_c, had_termination;

static void on_signal(int number)
{
    int saved = errno;
    had_ctrl_c |= number == SIGINT;
    if (number != SIGINT && number != SIGCHLD && current_session) {
        vp_session_terminate(current_session, number);
        had_termination = true;
    }
    if (number != SIGCHLD && current_live)
        vp_live_interrupt(current_live);
    else if (current_live && cli_supervisor_program_has_ended(current_supervisor))
        vp_live_conclude(current_live);
    errno = saved;
}

static void handle(int number, int flags)
{
    struct sigaction before;
    sigaction(number, &(struct sigaction){.sa_handler = on_signal, .sa_flags = flags}, &before);
    if (number == SIGHUP && before.sa_handler == SIG_IGN) /* under nohup */
        sigaction(number, &before, NULL);
}

static void handle_termination(int flags)
{
    handle(SIGTERM, flags);
    handle(SIGHUP, flags);
    handle(SIGQUIT, flags);
}

void cli_catch_termination(vp_session *session)
{
    current_session = session;
    handle_termination(SA_RESETHAND);
}

void cli_catch_ctrl_c(void)
{
    handle(SIGINT, SA_RESETHAND);
}

void cli_signals_end_live(vp_live *live, const cli_supervisor *supervisor)
{
    current_live = NULL;
    current_supervisor = supervisor;
    current_live = live;
    handle_termination(SA_RESTART);
    handle(SIGINT, SA_RESTART);
    handle(SIGCHLD, SA_RESTART);
    if (live && had_termination)
        vp_live_interrupt(live);
}

bool cli_had_signal(void)
{
    return had_ctrl_c || had_termination;
}

void cli_ignore_signals(void)
{
    current_session = NULL;
}
