/* A parsed command line that the window can change, print and run again. */
#ifndef CLI_COMMAND_LINE_H
#define CLI_COMMAND_LINE_H

#include <stdbool.h>
#include <stddef.h>

/* Empty when zeroed. It owns its words: the command, the options as "--NAME" or "--NAME=VALUE",
 * "--" if that is needed, and the operands. NULL follows the last. */
typedef struct {
    char **words;
    size_t count, capacity;
} cli_line;

void cli_line_add(cli_line *line, const char *word);
void cli_line_add_option(cli_line *line, const char *name, const char *value);

/* A copy without the option `name`. With a value that is not empty, the option is set to it. */
cli_line cli_line_with(const cli_line *line, const char *name, const char *value);

/* As a shell needs it. The caller frees the text. */
char *cli_line_text(const cli_line *line);

void cli_line_free(cli_line *line);

#endif
