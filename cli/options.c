/* Parses the words of a command into a session, and prints its --help. */
#include "cli.h"

#include "session/session.h"

#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 32, HELP_WIDTH = 100 };

typedef struct {
    const cli_command *command;
    cli_job *job;
    cli_option window[3];
    bool has_separator; /* "--" has been read */
} parser;

static cli_line parsed_line;

const cli_line *cli_parsed_line(void)
{
    return &parsed_line;
}

static bool lists(const char *list, const char *word)
{
    char wrapped[64];
    snprintf(wrapped, sizeof wrapped, "|%s|", word);
    return list && strstr(list, wrapped);
}

static bool takes(const cli_command *command, const vp_option_info *info)
{
    return lists(command->common, info->group) || lists(command->common, info->name);
}

static void print_option(const char *name, const char *value, const char *help)
{
    int used = printf("  --%s %s", name, value ? value : "");
    for (int room = HELP_WIDTH - HELP_COLUMN; *help; used = 0) {
        int length = (int)strlen(help);
        if (length > room)
            for (length = room; length && help[length] != ' ';)
                length--;
        printf("%*s%.*s\n", used < HELP_COLUMN - 1 ? HELP_COLUMN - used : 2, "", length, help);
        help += length + (help[length] == ' ');
    }
}

static void print_help(const parser *p)
{
    const cli_command *command = p->command;
    const char *group = "";
    printf("Usage: vpanel %s%s %s\n\n%s\n", command->name, command->common ? " [OPTIONS]" : "",
           command->operands, command->about);
    if (command->own || command->has_window)
        puts("\nOptions:");
    for (const cli_option *option = command->own; option && option->name; option++)
        print_option(option->name, option->value, option->help);
    for (const cli_option *option = p->window; command->has_window && option->name; option++)
        print_option(option->name, option->value, option->help);
    const vp_option_info *info;
    for (int i = 0; (info = vp_option_at(i)); i++) {
        if (!takes(command, info))
            continue;
        if (strcmp(group, info->group) != 0)
            printf("\n%s:\n", group = info->group);
        print_option(info->name, info->value, info->help);
    }
}

static const cli_option *find_own(const cli_option *options, const char *name)
{
    for (; options && options->name; options++)
        if (!strcmp(options->name, name))
            return options;
    return NULL;
}

static const vp_option_info *find_common(const cli_command *command, const char *name)
{
    const vp_option_info *info;
    for (int i = 0; (info = vp_option_at(i)); i++)
        if (!strcmp(info->name, name) && takes(command, info))
            break;
    return info;
}

static bool store_own(const cli_option *option, const char *value, vp_error *error)
{
    const char **slot = option->given;
    while (option->repeats && *slot)
        slot++;
    if (slot - option->given == CLI_MOST_REPEATS)
        return VP_FAIL(error, "--%s is given more than the limit of %d times", option->name,
                       CLI_MOST_REPEATS);
    *slot = value ? value : option->name;
    return true;
}

static vp_label option_name(const char *word)
{
    return vp_label_of("%.*s", (int)strcspn(word, "="), word);
}

/* Takes the option at `words[*at]`, and its value. */
static bool take_option(parser *p, int count, char **words, int *at, vp_error *error)
{
    const char *value = strchr(words[*at], '=');
    vp_label name = option_name(words[*at]);
    const char *bare = !strcmp(name.text, "-o")        ? "output"
                       : !strcmp(name.text, "--color") ? "colour"
                       : name.text[1] == '-'           ? name.text + 2
                                                       : "";
    const cli_option *own = find_own(p->command->own, bare);
    if (!own && p->command->has_window)
        own = find_own(p->window, bare);
    const vp_option_info *common = own ? NULL : find_common(p->command, bare);
    if (!own && !common)
        return VP_FAIL(error, "%s is not an option of '%s'; 'vpanel %s --help' lists them",
                       name.text, p->command->name, p->command->name);
    const char *wanted = own ? own->value : common->value;
    if (value)
        value++;
    else if (wanted && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        value = words[++*at];
    if (!value != !wanted)
        return VP_FAIL(error, "%s takes %s", name.text, wanted ? wanted : "no value");
    cli_line_add_option(&parsed_line, bare, value);
    return own ? store_own(own, value, error) : vp_set(p->job->session, bare, value, error);
}

/* An option after the name of a program belongs to the program. If it asks for a check, it was most
 * likely meant for vpanel, and the run would pass without that check. */
static bool check_program_word(const parser *p, const char *word, vp_error *error)
{
    vp_label name = option_name(word);
    if (!vp_starts_with(word, "--") || !find_common(p->command, name.text + 2))
        return true;
    bool asks_for_check = lists("|expect|script|fail-on|junit|", name.text + 2);
    if (p->has_separator && !asks_for_check)
        return true;
    vp_set_error(error, "%s comes after the program's name, so the program gets it; put it before",
                 name.text);
    vp_append(error->message, sizeof error->message, " the name if it is for vpanel%s",
              p->has_separator ? "" : ", or put -- before the name if it is for the program");
    if (asks_for_check && !p->has_separator)
        return false;
    vp_session_say(p->job->session, "%s", error->message);
    return true;
}

/* Any operand may name a file that the run reads, also in the form --NAME=FILE. */
static bool take_operand(parser *p, char **words, char *word, vp_error *error)
{
    cli_job *job = p->job;
    const char *value = *word == '-' ? strchr(word, '=') : NULL;
    words[job->operand_count++] = word;
    return vp_session_use_input(job->session, value ? value + 1 : word, error) &&
           (!p->command->operands_end_options || check_program_word(p, word, error));
}

static bool check_operands(const parser *p, vp_error *error)
{
    const cli_command *command = p->command;
    const cli_job *job = p->job;
    if (job->operand_count < command->least_operands)
        return VP_FAIL(error, "'%s' needs %s; see 'vpanel %s --help'", command->name,
                       command->operands, command->name);
    if (job->operand_count > command->most_operands)
        return VP_FAIL(error, "'%s' is one word too many for '%s'; see 'vpanel %s --help'",
                       job->operands[command->most_operands], command->name, command->name);
    return !job->window || !job->no_window ||
           VP_FAIL(error, "--window and --no-window contradict each other; keep one");
}

/* The operands are gathered at the front of `words`. It goes on after an error, because a later
 * option may name a report that has to tell of the error. */
static int take_words(parser *p, int count, char **words)
{
    cli_job *job = p->job;
    vp_error error;
    for (int at = 0; at < count; at++) {
        bool options_ended =
            p->has_separator || (job->operand_count && p->command->operands_end_options);
        bool taken = true;
        if (options_ended || words[at][0] != '-' || !words[at][1]) {
            taken = take_operand(p, words, words[at], &error);
        } else if (!strcmp(words[at], "--")) {
            p->has_separator = true;
        } else if (!strcmp(words[at], "--help") || !strcmp(words[at], "-h")) {
            print_help(p);
            return CLI_FINE;
        } else {
            taken = take_option(p, count, words, &at, &error);
        }
        if (!taken)
            vp_session_fail(job->session, &error);
    }
    words[job->operand_count] = NULL;
    if (job->operand_count &&
        (p->command->operands_end_options || (words[0][0] == '-' && words[0][1])))
        cli_line_add(&parsed_line, "--");
    for (int i = 0; i < job->operand_count; i++)
        cli_line_add(&parsed_line, words[i]);
    if (!check_operands(p, &error))
        vp_session_fail(job->session, &error);
    return vp_session_has_failed(job->session) ? cli_finish(job, false) : CLI_GO_ON;
}

int cli_parse(const cli_command *command, int count, char **words, cli_job *job)
{
    *job = (cli_job){.session = vp_new(), .operands = words};
    parser p = {
        command,
        job,
        {{"window", NULL,
          "open the window; the default if there is a display, and no file or verdict is asked for",
          &job->window},
         {"no-window", NULL, "open none", &job->no_window}}};
    const char *update = getenv("VPANEL_UPDATE");
    cli_line_free(&parsed_line);
    cli_line_add(&parsed_line, command->name);
    vp_set_streams(job->session, stdout, stderr);
    if (update && !strcmp(update, "1"))
        vp_set(job->session, "update", NULL, &(vp_error){0});
    int status = take_words(&p, count, words);
    if (status != CLI_GO_ON)
        vp_close(job->session);
    return status;
}
