/* The command that runs a firmware image. Each kind of MCU has a runner: a program of its own. */
#include "base/input.h"
#include "base/units.h"
#include "live.h"
#include "system.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const char *program, *mcus, *packages;
} runner;

static const runner avr = {"vpanel-avr", "'avr'", "libsimavr-dev and libelf-dev"};
static const runner stm32 = {"vpanel-cortex-m", "STM32 images", "libunicorn-dev and libdw-dev"};

/* An STM32's vector table starts with a stack in RAM and an odd address. */
static bool is_vector_table(const uint8_t start[8])
{
    return (start[3] == 0x20 || start[3] == 0x10) && start[2] < 0x10 && start[0] % 4 == 0 &&
           start[4] & 1;
}

/* Its flash is at 0x08000000, and also at 0. */
static bool is_stm32_hex(vp_input *input)
{
    enum { DATA_AT = sizeof ":LLAAAATT" - 1, LINES_TO_LOOK_AT = 8 };
    vp_error error;
    char *line;
    vp_input_as_text(input);
    while (input->line < LINES_TO_LOOK_AT && vp_input_line(input, &line, &error) && line) {
        uint8_t start[8] = {0};
        line = vp_trim(line);
        for (size_t i = 0; i < 2 * sizeof start && DATA_AT + i < strlen(line); i++)
            start[i / 2] = (uint8_t)(start[i / 2] << 4 | (vp_hex_digit(line[DATA_AT + i]) & 15));
        if ((vp_starts_with(line, ":02000004") && start[0]) ||
            (vp_starts_with(line, ":") && strlen(line) > DATA_AT &&
             vp_starts_with(line + 3, "000000") && is_vector_table(start)))
            return true;
    }
    return false;
}

/* The runner checks the file; this only looks at its start. A pipe can be read only once. */
static const runner *runner_for(const char *path, const char *mcu)
{
    enum { MACHINE_AT = 18, ARM = 40 };
    struct stat file;
    vp_input input;
    vp_error error;
    if (strcmp(mcu, "auto") != 0)
        return vp_starts_with(mcu, "stm32") ? &stm32 : &avr;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode) || !vp_input_open(&input, path, &error))
        return &avr;
    bool is_stm32 = false;
    if (vp_input_fill(&input, MACHINE_AT + 1) > MACHINE_AT) {
        const uint8_t *start = (const uint8_t *)vp_input_data(&input);
        is_stm32 = memcmp(start, "\177ELF", 4) == 0
                       ? start[MACHINE_AT] == ARM
                       : is_vector_table(start) || is_stm32_hex(&input);
    }
    vp_input_close(&input);
    return is_stm32 ? &stm32 : &avr;
}

static int run_image(const char *name, int count, char **words)
{
    cli_live_job live = {0};
    const char *mcu = "auto", *clock = NULL;
    const cli_option own[] = {
        {"mcu", "NAME", "the chip, as stm32f103c8 or atmega2560; default what the image tells",
         &mcu},
        {"clock", "RATE", "an AVR's clock, default 16MHz; an STM32's crystal, default guessed",
         &clock},
        {"serial", NULL, "give the firmware a pseudo-terminal as its UART", &live.serial},
        CLI_REAL_TIME_OPTION(live),
        CLI_KEY_OPTION(live),
        {0}};
    const cli_command command = {
        name,
        "IMAGE",
        "Runs an .elf, .hex or .bin for an AVR or an STM32, with the panel on its I2C, its SPI or "
        "plain pins.\nThe wiring is inferred; --map sets it, as in --map dc=PB1,cs=PB2.",
        own,
        CLI_LIVE_OPTIONS,
        1,
        1,
        .has_window = true};
    char program[PATH_MAX], hertz_text[24];
    double hertz = 0;
    int status = cli_parse(&command, count, words, &live.job);
    if (status != CLI_GO_ON)
        return status;
    const runner *chosen = runner_for(live.job.operands[0], mcu);
    if (!cli_shipped(chosen->program, program))
        status = cli_refuse(&live.job, "this build lacks %s; %s", chosen->mcus,
                            cli_advice_for_missing(chosen->packages).message);
    else if (clock && (!vp_parse_hertz(clock, &hertz) || hertz < 1e3 || hertz > 1e9))
        status = cli_refuse(
            &live.job, "--clock: '%s' is not a rate from 1kHz to 1GHz; write one such as 16MHz",
            clock);
    if (status != CLI_GO_ON) {
        vp_close(live.job.session);
        return status;
    }
    if (live.serial) { /* the other end of the port runs in real time */
        setenv("VPANEL_SERIAL", "pty", true);
        live.real_time = live.serial;
    }
    snprintf(hertz_text, sizeof hertz_text, "%.0f", hertz);
    live.name = live.job.operands[0];
    char *runner_words[] = {program, live.job.operands[0], (char *)mcu, hertz_text, NULL};
    live.program.words = runner_words;
    return cli_go_live(&live);
}

int cli_avr(int count, char **words)
{
    return run_image("avr", count, words);
}

int cli_firmware(int count, char **words)
{
    return run_image("firmware", count, words);
}
