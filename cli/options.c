/* A command's words to a session, and its --help. */
#include "cli.h"

#include <stdlib.h>
#include <string.h>

enum { HELP_COLUMN = 32, HELP_WIDTH = 100 };

typedef struct {
    const cli_command *command;
    cli_job *job;
    cli_option window[3];
} parser;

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

static int store_own(const cli_option *option, const char *value)
{
    const char **slot = option->given;
    while (option->repeats && *slot)
        slot++;
    if (slot - option->given == CLI_MOST_REPEATS)
        return cli_fail("--%s is given more than the limit of %d times", option->name,
                        CLI_MOST_REPEATS);
    *slot = value ? value : option->name;
    return CLI_GO_ON;
}

/* Takes the option at `words[*at]`, and its value. */
static int take_option(parser *p, int count, char **words, int *at)
{
    const char *word = words[*at], *value = strchr(word, '=');
    char name[40];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(word, "="), word);
    const char *bare = !strcmp(name, "-o")        ? "output"
                       : !strcmp(name, "--color") ? "colour"
                       : name[1] == '-'           ? name + 2
                                                  : "";
    const cli_option *own = find_own(p->command->own, bare);
    if (!own && p->command->has_window)
        own = find_own(p->window, bare);
    const vp_option_info *common = own ? NULL : find_common(p->command, bare);
    if (!own && !common)
        return cli_fail("%s is not an option of '%s'; 'vpanel %s --help' lists them", name,
                        p->command->name, p->command->name);
    const char *wanted = own ? own->value : common->value;
    if (value)
        value++;
    else if (wanted && *at + 1 < count && strncmp(words[*at + 1], "--", 2) != 0)
        value = words[++*at];
    if (!value != !wanted)
        return cli_fail("%s takes %s", name, wanted ? wanted : "no value");
    if (own)
        return store_own(own, value);
    if (!strcmp(bare, "panel"))
        p->job->panel = value;
    if (!strcmp(bare, "start"))
        p->job->start = value;
    vp_error error;
    return vp_set(p->job->session, bare, value, &error) ? CLI_GO_ON : cli_fail("%s", error.message);
}

/* The operands are gathered at the front of `words`, over what has been read. */
static int take_words(parser *p, int count, char **words)
{
    const cli_command *command = p->command;
    cli_job *job = p->job;
    bool options_ended = false;
    for (int at = 0, status; at < count; at++) {
        if (options_ended || words[at][0] != '-' || !words[at][1]) {
            words[job->operand_count++] = words[at];
            options_ended |= command->operands_end_options;
        } else if (!strcmp(words[at], "--")) {
            options_ended = true;
        } else if (!strcmp(words[at], "--help") || !strcmp(words[at], "-h")) {
            print_help(p);
            return CLI_FINE;
        } else if ((status = take_option(p, count, words, &at)) != CLI_GO_ON) {
            return status;
        }
    }
    words[job->operand_count] = NULL;
    if (job->operand_count < command->least_operands)
        return cli_fail("'%s' needs %s; see 'vpanel %s --help'", command->name, command->operands,
                        command->name);
    if (job->operand_count > command->most_operands)
        return cli_fail("'%s' is one word too many for '%s'; see 'vpanel %s --help'",
                        words[command->most_operands], command->name, command->name);
    return job->window && job->no_window
               ? cli_fail("--window and --no-window contradict each other; keep one")
               : CLI_GO_ON;
}

int cli_parse(const cli_command *command, int count, char **words, cli_job *job)
{
    *job = (cli_job){.session = vp_new(), .operands = words};
    parser p = {command,
                job,
                {{"window", NULL,
                  "open the window; the default if there is a display and no file is asked for",
                  &job->window},
                 {"no-window", NULL, "open none", &job->no_window}}};
    const char *update = getenv("VPANEL_UPDATE");
    vp_set_streams(job->session, stdout, stderr);
    if (update && !strcmp(update, "1"))
        vp_set(job->session, "update", NULL, &(vp_error){0});
    int status = take_words(&p, count, words);
    if (status != CLI_GO_ON)
        vp_close(job->session);
    return status;
}
