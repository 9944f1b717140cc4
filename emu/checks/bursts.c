#include "checks/bursts.h"

#include "base/units.h"

#define PAUSE (5 * VP_MS)
#define LONG_PAUSE (100 * VP_MS) /* more than a slow driver needs within one frame */

bool vp_is_page_command(const vp_controller *controller, const vp_call *call)
{
    if (call->locked_out || (call->bytes[0] & 0xF0) != VP_FIRST_PAGE)
        return false;
    const vp_command *page =
        call->command ? call->command : vp_controller_command(controller, 0, VP_FIRST_PAGE);
    return page && page->topic == VP_TOPIC_POINTER;
}

int vp_window_axis(const vp_command *command)
{
    return command && command->topic == VP_TOPIC_WINDOW
               ? command->fields[0].reg == VP_REG_FIRST_LINE
               : -1;
}

/* A multiplex command is the sign of a new init, after a restart of the driver. */
bool vp_ends_burst(const vp_chip *chip, const vp_call *call)
{
    if (!call->command)
        return vp_is_page_command(vp_controller_of(chip), call);
    const vp_field *mode = vp_command_field_of(call->command, VP_REG_MODE);
    return call->command->topic == VP_TOPIC_POINTER || call->command->topic == VP_TOPIC_WINDOW ||
           (call->command->topic == VP_TOPIC_LAYOUT &&
            vp_command_field_of(call->command, VP_REG_MUX)) ||
           (mode && vp_field_get(mode, call->bytes) != chip->reg[VP_REG_MODE]);
}

void vp_burst_command(vp_burst *burst, const vp_controller *controller, const vp_sent_call *sent)
{
    const vp_command *command = sent->call.command;
    if (!burst->by_window && !burst->by_pointer)
        burst->first_positioning = sent->location;
    if (vp_window_axis(command) >= 0) {
        burst->by_window = burst->sets_window[vp_window_axis(command)] = true;
        burst->by_pointer = burst->by_page = false;
        burst->pointer_commands = 0;
        burst->positioned = *sent;
    } else if (!command || command->topic == VP_TOPIC_POINTER) {
        burst->first_pointer = burst->pointer_commands++ ? burst->first_pointer : sent->location;
        burst->by_pointer = true;
        burst->by_page |= vp_is_page_command(controller, &sent->call);
        burst->positioned = *sent;
    }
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

void vp_burst_end(vp_burst *burst)
{
    end_piece(burst);
    end_write(burst);
}

void vp_burst_data(vp_burst *burst, const vp_moment *moment, const vp_span *span, bool is_lit,
                   vp_time pause)
{
    const vp_chip *chip = &moment->board->chip;
    const vp_event *event = moment->event;
    if (!burst->bytes) {

        burst->column = span->column;
        burst->line = span->line;
        burst->mode = chip->reg[VP_REG_MODE];
        burst->window = vp_ram_window(chip);
        burst->starts_lost = span->lost;
    } else if (moment->at <= 1 && pause >= PAUSE) {
        burst->pauses_are_long =
            pause >= LONG_PAUSE && (burst->pauses_are_long || !burst->last_piece);
        end_piece(burst);
    }
    if (event->kind == VP_EVENT_I2C_WRITE && !event->continues && moment->at == 1)
        end_write(burst);
    burst->in_this_write += event->kind == VP_EVENT_I2C_WRITE ? span->count : 0;
    burst->lit_in_first_pass |=
        is_lit && burst->bytes < (size_t)burst->window.width * (size_t)burst->window.height;
    burst->bytes += span->count;
    burst->piece += span->count;
    burst->lost += span->lost ? span->count : 0;
    burst->has_lit_pixels |= is_lit;
}
