/* Gathers data into bursts, with the commands that positioned each. burst_rules.c judges them. */
#include "checks/rules.h"

#include <stdlib.h>

#define PAUSE (5 * VP_MS)
#define LONG_PAUSE (100 * VP_MS) /* more than a slow driver needs within one frame */
enum { FIRST_PAGE = 0xB0, LAST_PAGE = 0xBF };

void vp_bursts_start(vp_checks *checks)
{
    checks->bursts.now.number = 1;
    if (!vp_controller_command(checks->controller, 0, FIRST_PAGE) ||
        !checks->controller->page_mode_is_full_width)
        return;
    vp_chip *chip = vp_alloc(sizeof *chip);
    vp_panel_power_on(checks->panel, chip, 0);
    vp_call mode = vp_call_setting(chip, VP_REG_MODE, VP_HORIZONTAL);
    vp_chip_execute(chip, &mode);
    vp_chip_write(chip, VP_COMMAND, (uint8_t[]){FIRST_PAGE + 1}, 1);
    checks->bursts.pointers_need_page_mode = chip->line != 1;
    free(chip);
}

static void end_piece(vp_burst *burst)
{
    if (burst->piece == burst->last_piece && !burst->repeated_piece)
        burst->repeated_piece = burst->piece;
    burst->last_piece = burst->piece;
    burst->piece = 0;
}

static void end_write(vp_burst *burst)
{
    if (burst->in_this_write)
        burst->write_size = !burst->writes++ || burst->write_size == burst->in_this_write
                                ? burst->in_this_write
                                : 0;
    burst->in_this_write = 0;
}

void vp_bursts_end(vp_checks *checks, const vp_chip *chip, bool is_cut)
{
    vp_burst *burst = &checks->bursts.now;
    if (!burst->bytes)
        return;
    end_piece(burst);
    end_write(burst);
    /* A capture that begins after the init may begin anywhere in a frame. */
    if (!checks->after_init || burst->by_window || burst->by_pointer)
        vp_judge_burst(checks, chip, is_cut);
    *burst = (vp_burst){.number = (uint16_t)(burst->number % UINT16_MAX + 1)};
    checks->bursts.bad_pointer.call.count = 0;
}

static bool is_out_of_range(const vp_call *call)
{
    const vp_field *start = &call->command->fields[0], *end = &call->command->fields[1];
    return !vp_field_allows(start, call->bytes[start->byte]) ||
           !vp_field_allows(end, call->bytes[end->byte]);
}

void vp_bursts_command(vp_checks *checks, const vp_moment *moment, const vp_call *call)
{
    const vp_command *command = call->command;
    const vp_chip *chip = &moment->board->chip;
    const vp_field *mode = vp_command_field_of(command, VP_REG_MODE);
    bool page_past_ram = !command && !call->locked_out && call->bytes[0] >= FIRST_PAGE &&
                         call->bytes[0] <= LAST_PAGE &&
                         vp_controller_command(checks->controller, 0, FIRST_PAGE);
    bool moves =
        page_past_ram ||
        (command && (command->topic == VP_TOPIC_POINTER || command->topic == VP_TOPIC_WINDOW));
    if (!moves && !(mode && vp_field_get(mode, call->bytes) != chip->reg[VP_REG_MODE]))
        return;
    vp_bursts_end(checks, chip, false);
    vp_burst *burst = &checks->bursts.now;
    vp_sent sent = vp_sent_of(moment, call);
    if (!moves)
        return;
    if (command && command->topic == VP_TOPIC_WINDOW) {
        bool is_bad = is_out_of_range(call) || vp_field_get(&command->fields[0], call->bytes) >
                                                   vp_field_get(&command->fields[1], call->bytes);
        checks->bursts.bad_window[command->fields[0].reg == VP_REG_FIRST_LINE] =
            is_bad ? sent : (vp_sent){0};
        checks->bursts.window = burst->positioned = sent;
        burst->by_window = true;
        burst->by_pointer = burst->by_page = false;
        return;
    }
    bool is_page = page_past_ram || command->first == FIRST_PAGE;
    const vp_call *bad = &checks->bursts.bad_pointer.call;
    if (page_past_ram || vp_call_bad_field(call))
        checks->bursts.bad_pointer = sent;
    else if (bad->count && (bad->command == command || (!bad->command && is_page)))
        checks->bursts.bad_pointer.call.count = 0;
    burst->by_pointer = true;
    burst->by_page |= is_page;
    burst->positioned = sent;
}

void vp_bursts_data(vp_checks *checks, const vp_moment *moment, const vp_span *span, bool has_ink)
{
    vp_burst *burst = &checks->bursts.now;
    const vp_chip *chip = &moment->board->chip;
    const vp_event *event = moment->event;
    if (span->refused) {
        vp_finding *f =
            has_ink && !chip->reg[VP_REG_LOCKED]
                ? vp_note(checks->findings, VP_DATA_LOST, 1, VP_ERROR, vp_spot_of(moment))
                : NULL;
        vp_word(f, "these pixels arrive while AB 00 has the internal regulator off, so RAM cannot "
                   "take them");
        vp_advise(f, "send AB 01 first");
        return;
    }
    if (!burst->bytes) {
        burst->spot = vp_spot_of(moment);
        burst->column = span->column;
        burst->line = span->line;
        burst->mode = chip->reg[VP_REG_MODE];
        burst->window = vp_ram_window(chip);
        burst->starts_lost = span->lost;
    } else if (moment->at <= 1 && event->time - checks->last_data >= PAUSE) {
        burst->pauses_are_long = event->time - checks->last_data >= LONG_PAUSE &&
                                 (burst->pauses_are_long || !burst->last_piece);
        end_piece(burst);
    }
    if (event->kind == VP_EVENT_I2C_WRITE && !event->continues && moment->at == 1)
        end_write(burst);
    burst->in_this_write += event->kind == VP_EVENT_I2C_WRITE ? span->count : 0;
    burst->has_ink_in_first_pass |=
        has_ink && burst->bytes < (size_t)burst->window.width * (size_t)burst->window.height;
    burst->bytes += span->count;
    burst->piece += span->count;
    burst->lost += span->lost ? span->count : 0;
    burst->has_ink |= has_ink;
}
