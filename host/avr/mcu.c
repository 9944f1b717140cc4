#include "mcu.h"

#include "base/memory.h"
#include "base/text.h"
#include "runner/link.h"

#include <avr_eeprom.h>
#include <avr_watchdog.h>
#include <stdlib.h>
#include <string.h>

/* All that an instruction can address. libsimavr makes a wild access before it reports one. */
enum { DATA_SPACE = 1 << 16, FLASH_SPACE = (1 << 24) + 1024 };

#define DEFAULT_MCU "atmega328p"

extern avr_kind_t *avr_kind[];

static vp_label crash_cause;

static void take_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    static const char *const causes[][2] = {
        {"Invalid write", "it wrote outside the RAM"},
        {"Invalid read", "it read outside the RAM"},
        {"Invalid Opcode", "it executed an invalid instruction"}};
    for (size_t i = 0; avr && level == LOG_ERROR && i < VP_COUNT(causes); i++)
        if (!crash_cause.text[0] && strstr(format, causes[i][0])) {
            crash_cause = vp_label_of("at 0x%X %s", (unsigned)avr->pc, causes[i][1]);
            avr->state = cpu_Crashed;
        }
}

const char *mcu_crash_cause(void)
{
    return crash_cause.text[0] ? crash_cause.text : "it jumped past the end of the flash";
}

static const avr_kind_t *kind_named(const char *name)
{
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        for (size_t i = 0; i < VP_COUNT((*kind)->names) && (*kind)->names[i]; i++)
            if (vp_same_word((*kind)->names[i], name))
                return *kind;
    return NULL;
}

static const avr_kind_t *choose_kind(const firmware *image, const char *path, const char *name,
                                     vp_error *error)
{
    bool is_chosen = strcmp(name, "auto") != 0;
    const char *wanted = is_chosen ? name : image->mcu[0] ? image->mcu : DEFAULT_MCU;
    const avr_kind_t *kind = kind_named(wanted), *built_for = kind_named(image->mcu);
    if (!kind) {
        vp_set_error(error, "%s: simavr has no MCU %s; --mcu takes one of:", path,
                     vp_quote(wanted).text);
        for (avr_kind_t **each = avr_kind; *each; each++)
            vp_append(error->message, sizeof error->message, " %s", (*each)->names[0]);
    } else if (built_for && built_for != kind) {
        vp_set_error(error, "%s was built for the %s, not the %s; leave out --mcu", path,
                     image->mcu, wanted);
        return NULL;
    }
    return kind;
}

static uint8_t *widen(uint8_t *memory, size_t used, size_t size)
{
    uint8_t *wider = memcpy(vp_alloc(size), memory, used);
    free(memory);
    return wider;
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {}

avr_t *mcu_make(const firmware *image, const char *path, const char *name, uint32_t hertz,
                vp_error *error)
{
    avr_global_logger_set(take_log);
    const avr_kind_t *kind = choose_kind(image, path, name, error);
    if (!kind)
        return NULL;
    avr_t *avr = kind->make();
    avr_init(avr);
    if (image->flash_end > avr->flashend + 1) {
        vp_set_error(error,
                     "%s needs %u bytes of flash, but the %s has %u; name its MCU with --mcu", path,
                     image->flash_end, avr->mmcu, avr->flashend + 1);
        return NULL;
    }
    avr->data = widen(avr->data, avr->ramend + 1U, DATA_SPACE);
    avr->flash = widen(avr->flash, avr->flashend + 3, FLASH_SPACE);
    memcpy(avr->flash, image->flash, image->flash_end);
    avr_eeprom_desc_t eeprom = {(uint8_t *)image->eeprom, 0,
                                VP_MIN(image->eeprom_end, avr->e2end + 1)};
    if (eeprom.size)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
    avr->pc = avr->reset_pc = image->flash_start;
    avr->frequency = hertz;
    avr->vcc = avr->avcc = avr->aref = 5000;
    avr->sleep = skip_sleep; /* vpanel sets the pace */
    return avr;
}

avr_io_t *mcu_part(avr_t *avr, const char *kind, const avr_io_t *after)
{
    avr_io_t *part = after ? after->next : avr->io_port;
    while (part && strcmp(part->kind, kind) != 0)
        part = part->next;
    return part;
}

void mcu_take_writes(avr_t *avr, avr_io_addr_t address, avr_io_write_t write)
{
    avr->io[AVR_DATA_TO_IO(address)].w.c = write;
}

void mcu_on_reset(avr_t *avr, avr_io_t *hook, void (*reset)(avr_io_t *hook))
{
    *hook = (avr_io_t){.kind = "vpanel", .reset = reset};
    avr_register_io(avr, hook);
    reset(hook);
}

bool mcu_is_powered_down(avr_t *avr, avr_regbit_t bit, const char *peripheral)
{
    if (!avr_regbit_get(avr, bit))
        return false;
    link_finding(link_site(), "peripheral-setup",
                 "%s is used while the power reduction register stops its clock | clear PR%s first",
                 peripheral, peripheral);
    return true;
}

bool mcu_has_halted(avr_t *avr)
{
    static const uint8_t jump_to_itself[] = {0xFF, 0xCF}; /* where exit() ends */
    const avr_watchdog_t *watchdog = (avr_watchdog_t *)mcu_part(avr, "watchdog", NULL);
    if (avr->sreg[S_I] || (watchdog && avr_regbit_get(avr, watchdog->wde)))
        return false;
    return avr->state == cpu_Done ||
           (avr->pc < avr->flashend && memcmp(avr->flash + avr->pc, jump_to_itself, 2) == 0);
}
