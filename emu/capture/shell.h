/* As much of a shell as scripts of i2cset lines use: variables, functions and `for` loops. It only
 * lists the commands, and runs none. */
#ifndef VP_SHELL_H
#define VP_SHELL_H

#include "base/text.h"

enum { VP_SHELL_NAMES = 64, VP_SHELL_WORDS = 8200 };

typedef struct {
    char **words;
    int count;
    uint64_t line;
    bool is_guessed; /* it is under a condition, or in a loop of unknown length */
} vp_shell_command;

typedef struct {
    char *text;
    uint64_t line;
} vp_shell_statement;

typedef struct {
    void (*take)(void *context, const vp_shell_command *command);
    void *context;
    bool is_cut; /* a limit was passed, so commands are missing */

    /* The rest is private, and starts zeroed. */
    struct {
        vp_label name;
        char *value;
        size_t first, end; /* the statements of a function */
    } names[VP_SHELL_NAMES];
    int name_count, open_blocks, depth, conditions;
    vp_shell_statement *statements;
    size_t count, capacity, done;
    bool keeps_statements, joins_next, has_called;
    long work;
} vp_shell;

void vp_shell_line(vp_shell *shell, char *line, uint64_t number);

/* Reads what is left of an unfinished block, frees the shell's memory, and makes it as new. */
void vp_shell_finish(vp_shell *shell);

#endif
