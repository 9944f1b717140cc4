#include "cli.h"
#include "file_kind.h"
#include "system.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static int list_panels(int count, char **words)
{
    static const cli_command command = {
        "panels", "", "Lists the built-in panels, by the names that --panel takes."};
    cli_job job;
    int status = cli_parse(&command, count, words, &job);
    if (status != CLI_GO_ON)
        return status;
    vp_close(job.session);
    vp_panel_info info;
    for (int i = 0; vp_built_in_panel(i, &info); i++)
        printf("%-19s %-8s %3d x %-3d  %s\n", info.name, info.controller, info.width, info.height,
               info.description);
    return CLI_FINE;
}

static int explain(int count, char **words)
{
    static const cli_command command = {
        "explain", "[ID]",
        "Prints what a finding means and how to mend it; without an id, lists them all.",
        .most_operands = 1};
    cli_job job;
    int status = cli_parse(&command, count, words, &job);
    if (status != CLI_GO_ON)
        return status;
    vp_close(job.session);
    return vp_explain(job.operands[0], stdout)
               ? CLI_FINE
               : cli_fail("'%s' is not a finding; 'vpanel explain' lists them", job.operands[0]);
}

typedef int command_function(int count, char **words);

static const struct {
    const char *name, *operands, *summary;
    command_function *run;
} commands[] = {
    {"replay", "FILE", "play a capture or bus script onto the glass", cli_replay},
    {"decode", "FILE", "list the traffic with each command's meaning", cli_decode},
    {"serve", "", "take traffic from a socket", cli_serve},
    {"run", "-- PROGRAM...", "run a program with the panel in place of its hardware", cli_run},
    {"firmware", "IMAGE", "run an AVR or STM32 image with the panel wired to it", cli_firmware},
    {"avr", "IMAGE", "another name for 'firmware'", cli_avr},
    {"cc", "SOURCES...", "build STM32, Arduino or Pico sources for 'run'", cli_cc},
    {"pack", "IMAGE", "turn a picture into the panel's bytes", cli_pack},
    {"unpack", "FILE", "show such bytes on the glass", cli_unpack},
    {"panels", "", "list the built-in panels", list_panels},
    {"explain", "[ID]", "say what a finding means", explain},
};

#define COMMAND_COUNT (sizeof commands / sizeof *commands)

static command_function *command_named(const char *name)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (!strcmp(name, commands[i].name))
            return commands[i].run;
    return NULL;
}

static void print_help(FILE *file)
{
    fputs("Usage: vpanel COMMAND [OPTIONS]\n       vpanel FILE\n       vpanel    (opens the "
          "window)\n\n"
          "Shows what a small display would show, and says why a picture is wrong.\n\nCommands:\n",
          file);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(file, "  %-8s %-14s %s\n", commands[i].name, commands[i].operands,
                commands[i].summary);
    fputs("\nExamples:\n"
          "  vpanel replay capture.sr --png glass.png\n"
          "  vpanel run --panel NAME --expect menu.png -- ./my-driver\n\n"
          "Exit status:\n"
          "  0  fine\n"
          "  1  a picture or an answer differs, a finding fails, or nothing was checked\n"
          "  2  wrong usage or unreadable input\n"
          "  3  the program under 'run' failed\n"
          "  128 + N  vpanel was terminated by signal N\n\n"
          "'vpanel COMMAND --help' lists a command's options; 'vpanel --version' says what this "
          "build has.\n",
          file);
}

static int print_version(void)
{
    char path[PATH_MAX];
    printf("vpanel %s\n", vp_version());
    if (!cli_shipped(cli_window_file, path))
        puts("This build lacks the window, which needs SDL2 and SDL2_ttf.");
    if (!cli_shipped("vpanel-avr", path))
        puts("This build lacks 'avr', which needs libsimavr.");
    if (!cli_shipped("vpanel-cortex-m", path))
        puts("This build lacks STM32 images, which need Unicorn and libdw.");
    return CLI_FINE;
}

static int dispatch(int count, char **words)
{
    if (!count && cli_window_open_empty())
        return CLI_FINE;
    if (!count) {
        print_help(stderr);
        return CLI_BAD_INPUT;
    }
    bool wants_help =
        !strcmp(words[0], "help") || !strcmp(words[0], "--help") || !strcmp(words[0], "-h");
    if (wants_help && count == 1) {
        print_help(stdout);
        return CLI_FINE;
    }
    if (!strcmp(words[0], "--version") || !strcmp(words[0], "-V"))
        return print_version();
    command_function *run = command_named(words[wants_help]);
    if (run)
        return wants_help ? run(1, (char *[]){"--help", NULL}) : run(count - 1, words + 1);
    if (!wants_help &&
        (access(words[0], F_OK) == 0 || strpbrk(words[0], "./") || !strcmp(words[0], "-")))
        return command_named(cli_command_for_file(words[0]))(count, words);
    return cli_fail("'%s' is not a command%s; 'vpanel --help' lists them", words[wants_help],
                    *words[0] == '-' ? ", and options follow the command" : "");
}

int main(int argc, char **argv)
{
    cli_prepare_terminal();
    int status = cli_window_run_requests(dispatch(argc - 1, argv + 1), dispatch);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status < CLI_BAD_INPUT)
        return cli_fail("cannot write to standard output: %s", strerror(errno));
    return status;
}
