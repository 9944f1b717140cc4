#include "packing/frame.h"

typedef void handler(vp_chip *chip, const uint8_t *values);

static void send_call(vp_frame_sink sink, vp_call call)
{
    if (call.count)
        sink.take(sink.context, &call, NULL, 0);
}

static void send_data(const vp_chip *chip, const uint8_t *data, size_t count, vp_frame_sink sink)
{
    send_call(sink, vp_call_opening_ram(chip->controller));
    sink.take(sink.context, NULL, data, count);
}

/* Sends the one-byte command that does this, with a value in its field. */
static void send_pointer(const vp_chip *chip, handler *effect, int value, vp_frame_sink sink)
{
    const vp_command *command;
    for (int i = 0; (command = vp_controller_command_at(vp_controller_of(chip), 0, i)); i++) {
        if (command->run != effect || command->arg_count)
            continue;
        vp_call call = {command, {command->first}, 1};
        vp_field_put(&command->fields[0], call.bytes, value);
        send_call(sink, call);
        return;
    }
}

static void send_init(const vp_setup *setup, vp_frame_sink sink)
{
    vp_chip chip = setup->chip; /* it knows where each command ends */
    vp_call call;
    for (size_t i = 0; i < setup->count; i++) {
        if (vp_chip_collect(&chip, setup->bytes[i], &call)) {
            vp_chip_execute(&chip, &call);
            send_call(sink, call);
        }
    }
}

static void send_pages(const vp_setup *setup, const uint8_t *frame, vp_frame_sink sink)
{
    const vp_chip *chip = &setup->chip;
    int column = setup->window.x / vp_ram_bytes_per_column(vp_controller_of(chip));
    size_t width = (size_t)setup->window.width;
    for (int page = 0; page < setup->window.height; page++, frame += width) {
        send_pointer(chip, vp_set_line, setup->window.y + page, sink);
        send_pointer(chip, vp_set_column_high, column / 16, sink);
        send_pointer(chip, vp_set_column_low, column % 16, sink);
        send_data(chip, frame, width, sink);
    }
}

void vp_frame_send(const vp_setup *setup, const uint8_t *frame, vp_frame_sink sink)
{
    send_init(setup, sink);
    if (setup->chip.reg[VP_REG_MODE] == VP_PAGE_MODE)
        send_pages(setup, frame, sink);
    else
        send_data(&setup->chip, frame, vp_frame_size(setup), sink);
    send_call(sink, vp_call_setting(&setup->chip, VP_REG_ON, 1));
}
