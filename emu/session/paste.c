#include "session/paste.h"

#include "base/memory.h"
#include "glass/setup.h"
#include "session/test_card.h"

#include <stdlib.h>
#include <string.h>

/* The argument that the chip waits for, as the panel's right init has it. */
static int usual_argument(const vp_module *module)
{
    const vp_chip *chip = &module->board.chip;
    const vp_command *command =
        vp_controller_command(chip->controller, chip->reg[VP_REG_COMMAND_SET], chip->pending[0]);
    if (!chip->pending_count || !command)
        return -1;
    vp_setup *setup = vp_reserve(sizeof *setup);
    vp_panel_setup(&module->panel, false, setup);
    int byte = vp_call_from_registers(&setup->chip, command).bytes[chip->pending_count];
    free(setup);
    return byte;
}

static void open_guess(vp_paste *paste, const vp_module *module)
{
    bool is_argument = module->board.chip.pending_count;
    vp_time first = is_argument ? module->board.command_time : vp_module_now(module);
    bool joins = paste->guess_count == VP_DOUBT_LIMIT ||
                 (paste->guess_count && paste->guesses[paste->guess_count - 1].last >= first);
    if (!joins)
        paste->guesses[paste->guess_count++].first = first;
    paste->has_open_guess = true;
    paste->may_lack_commands |= !is_argument;
}

int vp_paste_doubt(vp_paste *paste, const vp_module *module, vp_doubt doubt)
{
    int byte = doubt == VP_DOUBT_UNKNOWN_BYTE ? usual_argument(module) : -1;
    if (doubt == VP_DOUBT_GUESSED_BYTE || byte >= 0)
        open_guess(paste, module);
    paste->may_lack_commands |= doubt == VP_DOUBT_SKIPPED_CODE;
    paste->lost_pixels |= doubt == VP_DOUBT_LOST_PIXELS;
    paste->lost_commands |= doubt == VP_DOUBT_LOST_COMMANDS;
    return byte;
}

void vp_paste_note(vp_paste *paste, const vp_module *module, const vp_event *event)
{
    if (paste->has_open_guess)
        paste->guesses[paste->guess_count - 1].last = vp_module_now(module);
    paste->has_open_guess = false;
    if (vp_event_is_transfer(event))
        paste->last_origin = event->origin;
}

/* An init often ends by clearing RAM, and that is no picture. A log shows the true glass then. */
static bool has_picture(const vp_paste *paste, const vp_chip *chip)
{
    uint8_t bits = 0;
    for (size_t i = 0; i < vp_ram_size(chip->controller); i++)
        bits |= chip->ram.written[i] & (paste->kind == VP_PASTED_CODE ? chip->ram.cells[i] : 0xFF);
    return bits;
}

void vp_paste_complete(vp_paste *paste, const vp_module *module, vp_sink sink)
{
    const vp_chip *chip = &module->board.chip;
    vp_event model = {VP_EVENT_COMMAND, VP_UNTIMED, .origin = paste->last_origin};
    paste->end = vp_module_now(module);
    paste->may_lack_commands |= chip->pending_count > 0; /* it stops within a command */
    paste->has_card = vp_module_has_traffic(module) && !has_picture(paste, chip) &&
                      !(paste->kind == VP_PASTED_LOG && paste->lost_pixels) && !chip->pending_count;
    if (!paste->has_card)
        return;
    vp_send_test_card(&module->panel, chip, model, sink);
    if (chip->reg[VP_REG_ON])
        return;
    vp_call on = vp_call_setting(chip, VP_REG_ON, 1);
    model.bytes = on.bytes;
    model.count = on.count;
    sink.take(sink.context, &model, &(vp_error){0});
    paste->was_switched_on = true;
    paste->may_lack_commands |= vp_chip_darkness(chip) != VP_SHOWING; /* it is no whole init */
}

static bool is_about_what_is_left_out(const vp_paste *paste, const vp_finding_entry *entry)
{
    vp_finding_kind kind = entry->key.kind;
    bool is_about_time = kind == VP_SHORT_RESET || kind == VP_CLOCK_TOO_FAST ||
                         kind == VP_TEARING || kind == VP_SCROLL_TOO_SOON ||
                         kind == VP_TOUCH_READ_PAUSE;
    bool is_about_card = kind == VP_WRITE_WHILE_SCROLLING || kind == VP_FRAME_LENGTH ||
                         kind == VP_STALE_WINDOW || kind == VP_WINDOW_SIZE ||
                         kind == VP_ADDRESSING_MODE || kind == VP_COLUMN_OFFSET;
    return is_about_time || (kind == VP_UNINITIALISED_RAM && paste->has_card) ||
           (is_about_card && paste->has_card && entry->location.time >= paste->end);
}

/* It says that a command is missing, or that two commands do not agree. */
static bool rests_on_other_commands(const vp_finding_entry *entry)
{
    vp_finding_kind kind = entry->key.kind;
    return kind == VP_POWER_SEQUENCE || kind == VP_DISPLAY_NEVER_ON || kind == VP_MIRRORED ||
           kind == VP_ADDRESSING_MODE || strstr(entry->finding.message, "the reset value");
}

static bool depends_on_doubt(const vp_paste *paste, const vp_finding_entry *entry)
{
    for (int i = 0; i < paste->guess_count; i++)
        if (entry->location.time >= paste->guesses[i].first &&
            entry->location.time < paste->guesses[i].last)
            return true;
    return paste->lost_commands || entry->key.kind == VP_UNINITIALISED_RAM ||
           (paste->lost_pixels &&
            (entry->key.kind == VP_FRAME_LENGTH || entry->key.kind == VP_I2C_WRITE_TRUNCATED ||
             entry->key.kind == VP_INCOMPLETE_COLUMN)) ||
           ((paste->may_lack_commands || paste->was_switched_on) && rests_on_other_commands(entry));
}

void vp_paste_amend_findings(const vp_paste *paste, vp_findings *findings)
{
    if (!paste->kind)
        return;
    for (int i = findings->count; i--;) {
        vp_finding_entry *entry = &findings->items[i];
        if (is_about_what_is_left_out(paste, entry)) {
            vp_findings_remove(findings, entry);
        } else if (entry->finding.severity > VP_NOTE && entry->key.kind != VP_UNKNOWN_CONTROLLER &&
                   depends_on_doubt(paste, entry)) {
            entry->finding.severity = VP_NOTE;
            vp_append(entry->finding.message, sizeof entry->finding.message,
                      "; but this depends on what the paste does not show");
        }
    }
    if (paste->was_switched_on && !vp_is_unknown_controller(findings)) {
        bool is_sure = !paste->may_lack_commands && !paste->lost_commands;
        vp_finding *f = vp_add_finding(
            findings, (vp_finding_key){VP_DISPLAY_NEVER_ON}, is_sure ? VP_WARNING : VP_NOTE,
            (vp_location){.time = paste->end, .origin = paste->last_origin});
        vp_set_message(f, "the paste ends with the display off; vpanel has switched it on for the "
                          "test card");
        vp_set_fix(f, "send AF at the end of the init, unless other code does that");
    }
    vp_findings_sort(findings);
}
