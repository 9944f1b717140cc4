/* The commands that take live traffic. */
#include "live.h"

#include "controllers/registry.h"
#include "session/session.h"
#include "signals.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define USUAL_PORT "7317"

/* An address that vpanel has chosen also goes to standard output, for the script that started it.
 */
static void announce(const char *what, const char *where, bool is_chosen)
{
    fprintf(stderr, "vpanel: %s %s\n", what, where);
    if (is_chosen && !isatty(STDOUT_FILENO)) {
        puts(where);
        fflush(stdout);
    }
}

static bool start_listening(const cli_live_job *job, vp_live *live, vp_error *error)
{
    const char *address = job->listen || job->serial ? job->listen : USUAL_PORT;
    if ((address && !vp_live_listen(live, address, error)) ||
        (job->serial && !vp_live_open_serial(live, error)))
        return false;
    if (address)
        announce("listening on", vp_live_address(live),
                 !strcmp(strrchr(address, ':') ? strrchr(address, ':') + 1 : address, "0"));
    if (job->serial)
        announce("serial port", vp_live_serial_path(live), true);
    return true;
}

static int take_traffic(cli_live_job *job, cli_window *window)
{
    vp_error error;
    vp_session *session = job->job.session;
    cli_program *program = &job->program;
    unsigned flags = (job->once ? VP_LIVE_ONCE : 0) |
                     (window || job->real_time ? VP_LIVE_REAL_TIME : 0) |
                     (program->words ? VP_LIVE_OWN_PROGRAM : 0);
    cli_catch_termination(session);
    vp_live *live = vp_live_new(session, job->name, flags, &error);
    if (!live)
        return cli_refuse(&job->job, "%s", error.message);
    cli_signals_end_live(live, &program->supervisor);
    bool began = program->words ? cli_program_start(program, session, live, &error)
                                : start_listening(job, live, &error);
    if (!began)
        vp_session_fail(session, &error);
    if (began && window) {
        cli_window_live(window, live, job->name);
        if (vp_live_step(live, 0))
            vp_live_interrupt(live);
    }
    while (vp_live_step(live, -1))
        continue;
    cli_signals_end_live(NULL, NULL);
    if (program->words)
        cli_program_end(program, session, live, cli_had_signal());
    else if (vp_live_close(live).bad_input && job->once)
        vp_session_require_verdict(session);
    return cli_finish(&job->job, !window);
}

int cli_go_live(cli_live_job *job)
{
    cli_window *window = NULL;
    job->job.is_live = true;
    int status = CLI_GO_ON;
    for (const char **key = job->keys; *key && status == CLI_GO_ON; key++)
        if (!**key || !strchr(*key + 1, '=') || (*key)[strlen(*key) - 1] == '=')
            status = cli_refuse(&job->job, "--key: '%s' needs the form KEY=PIN, as in --key a=PD2",
                                *key);
    if (status == CLI_GO_ON)
        status = cli_window_open(&job->job, &window);
    if (status == CLI_GO_ON && window)
        status = cli_window_bind(&job->job, window, job->keys);
    if (status == CLI_GO_ON)
        status = take_traffic(job, window);
    cli_window_close(window);
    vp_close(job->job.session);
    return status;
}

int cli_serve(int count, char **words)
{
    cli_live_job live = {.name = "socket"};
    const cli_option own[] = {
        {"listen", "PORT|HOST:PORT|unix:PATH",
         "where; default " USUAL_PORT " on loopback, and 0 is any free port", &live.listen},
        {"once", NULL, "end when the first client leaves", &live.once},
        {"serial", NULL, "open a pseudo-terminal for a module vendor's 7E 63 and 7E 64 messages",
         &live.serial},
        CLI_REAL_TIME_OPTION(live),
        CLI_KEY_OPTION(live),
        {0}};
    const cli_command command = {
        "serve",
        "",
        "Takes traffic from a socket, as lines of the script language, until Ctrl-C.",
        own,
        CLI_LIVE_OPTIONS,
        .has_window = true};
    vp_error error;
    int status = cli_parse(&command, count, words, &live.job);
    if (status != CLI_GO_ON)
        return status;
    const vp_settings *settings = vp_session_settings(live.job.session);
    /* The vendor's firmware has set its panel up before it takes a message. */
    if (live.serial && !settings->text[VP_TEXT_PANEL])
        vp_set(live.job.session, "panel", vp_serial_panel(), &error);
    if (live.serial && settings->start == VP_START_AUTO)
        vp_set(live.job.session, "start", "running", &error);
    return cli_go_live(&live);
}

int cli_run(int count, char **words)
{
    cli_live_job live = {0};
    const char *no_pi = NULL;
    const cli_option own[] = {
        {"no-pi", NULL, "do not look like a Raspberry Pi to the program", &no_pi},
        {"serial", NULL,
         "give a program from 'vpanel cc' a pseudo-terminal as its UART, in place of standard I/O",
         &live.serial},
        CLI_REAL_TIME_OPTION(live),
        CLI_KEY_OPTION(live),
        {0}};
    const cli_command command = {
        "run",
        "-- PROGRAM [ARGS...]",
        "Runs a Linux program with the panel at /dev/i2c-N, /dev/spidevB.C and /dev/gpiochipN, or "
        "a program\n"
        "that 'vpanel cc' has built. --map wires its pins, as in --map dc=24,res=25.",
        own,
        CLI_LIVE_OPTIONS,
        1,
        INT_MAX,
        .has_window = true,
        .operands_end_options = true};
    int status = cli_parse(&command, count, words, &live.job);
    if (status != CLI_GO_ON)
        return status;
    vp_error error;
    if (!cli_can_host_programs("run", &error)) {
        status = cli_refuse(&live.job, "%s", error.message);
        vp_close(live.job.session);
        return status;
    }
    if (live.serial) { /* the other end of the port runs in real time */
        setenv("VPANEL_SERIAL", "pty", true);
        live.real_time = live.serial;
    }
    live.name = live.job.operands[0];
    live.program = (cli_program){live.job.operands, .preloads = true, .no_pi = no_pi};
    return cli_go_live(&live);
}
