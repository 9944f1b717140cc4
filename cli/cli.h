/* What the commands share. */
#ifndef CLI_H
#define CLI_H

#include "command_line.h"
#include "vpanel_live.h"

#include <limits.h>

/* CLI_GO_ON is no exit status. */
enum { CLI_GO_ON = -1, CLI_FINE, CLI_DIFFERS, CLI_BAD_INPUT, CLI_PROGRAM_FAILED };
enum { CLI_MOST_REPEATS = 32 };

/* An option of one command alone. */
typedef struct {
    const char *name;  /* NULL ends a list */
    const char *value; /* what it takes, or NULL for a switch */
    const char *help;
    const char **given; /* gets the value, or for a switch its name */
    bool repeats;       /* `given` is then a zeroed list of CLI_MOST_REPEATS + 1 */
} cli_option;

typedef struct {
    const char *name, *operands, *about;
    const cli_option *own;
    /* The session's options that it takes: names of groups or of options, as in "|Judging|png|". */
    const char *common;
    int least_operands, most_operands;
    bool has_window;
    bool operands_end_options; /* the words after the first operand are a program's */
} cli_command;

typedef struct {
    vp_session *session;
    char **operands; /* ends with NULL */
    int operand_count;
    const char *window, *no_window; /* as given */
    bool is_live;
} cli_job;

/* Prints "vpanel: MESSAGE" on standard error, and returns CLI_BAD_INPUT. */
int cli_fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The message of the last call of cli_fail. */
const char *cli_last_failure(void);

/* The path of a file or folder that is shipped in lib/vpanel; false if this build lacks it. */
bool cli_shipped(const char *name, char path[PATH_MAX]);

/* CLI_GO_ON with a new session that is not started, or the exit status after an error or --help. */
int cli_parse(const cli_command *command, int count, char **words, cli_job *job);

/* What the last call of cli_parse has read. */
const cli_line *cli_parsed_line(void);

/* Finishes the session, prints its outcome as the last line, and returns the exit status. With
 * `may_draw`, it first draws the glass if no file shows it. */
int cli_finish(cli_job *job, bool may_draw);

/* The same after an error. Every error of a job ends here, so that its reports tell of it. */
int cli_refuse(cli_job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* ---- window.c ---- */

typedef struct cli_window cli_window;

/* Call it before any traffic. CLI_GO_ON leaves a window in `*window` if one was asked for or is the
 * default, else NULL. */
int cli_window_open(cli_job *job, cli_window **window);

/* `keys` lists "KEY=PIN", and ends with NULL. Returns CLI_GO_ON unless a key is unknown. */
int cli_window_bind(cli_job *job, cli_window *window, const char **keys);

/* Both return when the user closes the window or asks it for something else, and the second also
 * when the run is over. The first needs a finished session. */
void cli_window_replay(cli_window *window, const char *path);
void cli_window_live(cli_window *window, vp_live *live, const char *title);

/* Call it between cli_finish and vp_close. After a program that has ended by itself, it first goes
 * on showing the run until the user closes the window. */
void cli_window_close(cli_window *window);

/* Shows the window with nothing in it. False if there is no display. */
bool cli_window_open_empty(void);

/* Runs each command that the user asks the window for, and closes it. `status` is that of the first
 * command, and the result is the exit status. */
int cli_window_run_requests(int status, int (*run)(int count, char **words));

/* ---- Each command gets the words that follow its name, and returns the exit status. ---- */

int cli_replay(int count, char **words);
int cli_decode(int count, char **words);
int cli_serve(int count, char **words);
int cli_run(int count, char **words);
int cli_firmware(int count, char **words);
int cli_avr(int count, char **words);
int cli_cc(int count, char **words);
int cli_pack(int count, char **words);
int cli_unpack(int count, char **words);

#endif
