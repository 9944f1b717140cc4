#include "detect.h"

#include "base/memory.h"
#include "bus.h"
#include "core.h"
#include "cpu.h"
#include "families.h"
#include "memory.h"
#include "models.h"
#include "nvic.h"
#include "runner/system.h"

#include <ctype.h>
#include <stdio.h>

#define NAME_LENGTH (sizeof "STM32F1" - 1)
#define FAMILY_LIST "F0, F1, F3, F4, G0, G4, L0 and L4"

/* Firmware sets its peripherals up long before this time. */
#define TRIAL_TIME (300 * MILLISECOND)

static const chip_family *family_named(const char *name)
{
    for (const chip_family *each = families; each < families + FAMILY_COUNT; each++)
        if (vp_starts_with(name, each->name))
            return each;
    return NULL;
}

/* The part of a start-up or driver file's name that tells the chip, such as "stm32f1xx.c". */
static const char *chip_in_sources(void)
{
    static const char *const prefixes[] = {"system_stm32", "startup_stm32", "stm32"};
    for (size_t i = 0; i < VP_COUNT(prefixes); i++)
        for (size_t source = 0; source < memory.file.source_count; source++) {
            const char *name = memory.file.sources[source];
            for (const char *slash; (slash = strpbrk(name, "/\\"));)
                name = slash + 1;
            const char *chip = name + strlen(prefixes[i]) - strlen("stm32");
            if (vp_starts_with(name, prefixes[i]) && strlen(chip) > NAME_LENGTH &&
                (chip > name || vp_find_text(chip, "x_hal") || vp_find_text(chip, "x_rcc")))
                return chip;
        }
    return NULL;
}

/* The letter after the package's, as the 8 in STM32F103C8; 0 if the name does not tell. */
static uint32_t flash_size_of(const char *chip)
{
    static const char codes[] = "3468BZCDEFGHI";
    static const uint16_t kibibytes[] = {8,   16,  32,  64,   128,  192, 256,
                                         384, 512, 768, 1024, 1536, 2048};
    const char *code = strlen(chip) > 10 ? strchr(codes, toupper((uint8_t)chip[10])) : NULL;
    return code ? kibibytes[code - codes] * 1024U : 0;
}

static bool stack_fits(const chip_family *candidate)
{
    uint32_t stack = memory_vector(0);
    return stack - RAM_BASE <= candidate->ram_size || stack - CCM_BASE <= candidate->ccm_size;
}

static bool check_fit(const chip_family *chosen, const char *chip, vp_error *error)
{
    enum { L0_EEPROM = 0x80000 };
    uint32_t named = flash_size_of(chip), size = named ? named : chosen->flash_size;
    bool ends_in_eeprom = chosen == family_named("STM32L0") && memory.image_end > L0_EEPROM;
    if (memory.image_end > (ends_in_eeprom ? chosen->flash_size : size))
        return VP_FAIL(error, "%s needs %u bytes of flash, but the %s has %u; check --mcu",
                       memory.file.name, memory.image_end, vp_quote(chip).text, size);
    return stack_fits(chosen) ||
           VP_FAIL(error, "%s has its stack at 0x%08X, where the %s has no RAM; check --mcu",
                   memory.file.name, memory_vector(0), chosen->name);
}

static int count_irqs(void)
{
    int count = 0;
    for (int number = FIRST_IRQ; number < EXCEPTION_COUNT; number++) {
        uint32_t entry = memory_vector(number);
        if (entry && (!(entry & 1) || entry - FLASH_BASE > memory.image_end))
            break;
        count = entry ? number - FIRST_IRQ + 1 : count;
    }
    return count;
}

static void end_trial(void *unused)
{
    core_end(RUN_FINE, "");
}

/* Runs the start of the image with nothing connected. In the right family, it switches each
 * peripheral's clock on and then writes to that peripheral. */
static int score(const chip_family *candidate)
{
    timed_alarm end = {end_trial, .ignores_clock = true};
    vp_error error;
    int points = 0;
    if (!check_fit(candidate, candidate->name, &error) || !cpu_power_on(candidate, &error))
        return 0;
    alarm_set(&end, TRIAL_TIME);
    cpu_run();
    alarm_cancel(&end);
    for (const peripheral *unit = NULL; (unit = bus_next(unit));)
        if (unit->at->model && unit->base >> 29 == 2 &&
            (unit->at->bus || unit->model == &rcc_model))
            points += !unit->is_written         ? 2 * unit->has_lost_writes
                      : unit->connected_version ? 16
                                                : 8;
    if (points) /* these only decide between families that are alike */
        points += 2 * (core.status == RUN_FINE) +
                  (candidate->least_irqs && count_irqs() >= candidate->least_irqs);
    cpu_power_off();
    return points;
}

static const chip_family *best_by_trial(void)
{
    const chip_family *best = NULL;
    int best_points = 0;
    for (const chip_family *each = families; each < families + FAMILY_COUNT; each++) {
        int points = score(each);
        if (points > best_points) {
            best = each;
            best_points = points;
        }
    }
    return best;
}

const chip_family *detect_family(const char *mcu, vp_error *error)
{
    const char *name = memory.file.name, *built_for = chip_in_sources();
    bool is_given = strcmp(mcu, "auto") != 0;
    const chip_family *by_symbols = built_for ? family_named(built_for) : NULL;
    const chip_family *chosen = is_given    ? family_named(mcu)
                                : built_for ? by_symbols
                                            : best_by_trial();
    if (!chosen && (is_given || built_for))
        vp_set_error(
            error,
            "%s: vpanel does not simulate the %s; of the STM32 it has the families " FAMILY_LIST,
            name,
            is_given ? vp_quote(mcu).text : vp_quote(vp_label_of("%.7s", built_for).text).text);
    else if (!chosen)
        vp_set_error(error,
                     "%s uses no peripheral of the STM32 families " FAMILY_LIST
                     "; if it is for one of them, name its chip, as in --mcu stm32f103c8",
                     name);
    else if (by_symbols && by_symbols != chosen)
        vp_set_error(error, "%s was built for the %s, not the %s; leave out --mcu", name,
                     by_symbols->name, chosen->name);
    else if (check_fit(chosen, is_given ? mcu : chosen->name, error)) {
        if (!is_given)
            fprintf(stderr, "vpanel: running it as an %s, as %s\n", chosen->name,
                    built_for ? "its symbols say"
                              : "the registers that it uses suggest; --mcu names another chip");
        return chosen;
    }
    return NULL;
}
