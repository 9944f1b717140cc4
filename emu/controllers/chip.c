#include "controllers/chip.h"

#include "base/memory.h"
#include "base/text.h"
#include "controllers/timing.h"

#include <string.h>

enum { OPEN_BUS = 0xFF };

void vp_chip_power_on(vp_chip *chip, int model, vp_straps straps, uint32_t noise_seed)
{
    const vp_controller *controller = vp_controller_at(model);
    memset(chip, 0, sizeof *chip);
    chip->controller = controller;
    chip->straps = straps;
    chip->segs = controller->segs;
    chip->coms = controller->coms;
    chip->columns = controller->columns;
    vp_ram_fill_with_noise(chip, noise_seed);
    vp_chip_reset(chip);
}

void vp_chip_reset(vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    memset(chip->reg, 0, sizeof chip->reg);
    chip->pending_count = 0; /* Unverified: a half-received command is dropped. */
    chip->data_run = 0;
    chip->line_end = controller->line_end;
    chip->ram_access = VP_RAM_CLOSED;
    chip->modifying = chip->read_primed = false;
    chip->scroll = (vp_scroll){0};
    vp_chip_write_hex(chip, controller->reset);
    chip->column = chip->line = 0;
    if (controller->after_reset)
        controller->after_reset(chip);
    vp_chip_retime(chip);
    if (controller->has_touch)
        vp_touch_reset(&chip->touch, chip->now);
}

void vp_chip_copy(vp_chip *to, const vp_chip *from)
{
    size_t cells = vp_ram_size(from->controller);
    memcpy(to, from, offsetof(vp_chip, ram.cells) + cells);
    memcpy(to->ram.written, from->ram.written, cells);
    if (from->controller->has_touch)
        to->touch = from->touch;
}

static void take_pending(vp_chip *chip, vp_call *call)
{
    call->count = chip->pending_count;
    memcpy(call->bytes, chip->pending, call->count);
    chip->pending_count = 0;
}

bool vp_chip_interrupt(vp_chip *chip, vp_dc dc, vp_call *call)
{
    if (!chip->pending_count || dc == chip->controller->argument_dc)
        return false;
    *call = (vp_call){.cut_short = true}; /* Unverified: it has no effect at all. */
    take_pending(chip, call);
    return true;
}

bool vp_chip_collect(vp_chip *chip, uint8_t byte, vp_call *call)
{
    chip->pending[chip->pending_count++] = byte;
    if (chip->pending_count > 1 && chip->pending_count < chip->pending_size)
        return false;
    const vp_command *command = vp_controller_command(
        vp_controller_of(chip), chip->reg[VP_REG_COMMAND_SET], chip->pending[0]);
    /* Unverified: a locked chip does not count the arguments of the commands that it ignores. */
    bool locked_out = chip->reg[VP_REG_LOCKED] && !vp_command_field_of(command, VP_REG_LOCKED);
    if (locked_out)
        command = NULL;
    /* Unverified: an undefined opcode takes no arguments. */
    chip->pending_size = command ? command->arg_count + 1 : 1;
    if (chip->pending_count < chip->pending_size)
        return false;
    *call = (vp_call){.command = command, .locked_out = locked_out};
    take_pending(chip, call);
    return true;
}

void vp_chip_execute(vp_chip *chip, const vp_call *call)
{
    const vp_command *command = call->command;
    chip->ram_access = command ? command->opens_ram : VP_RAM_CLOSED;
    if (chip->controller->stores_byte_pairs) /* Unverified: a command drops a lone first byte. */
        chip->column &= ~1;
    if (!command)
        return;
    bool was_on = chip->reg[VP_REG_ON];
    uint8_t values[VP_MAX_FIELDS] = {0};
    for (int i = 0; i < VP_MAX_FIELDS && command->fields[i].name; i++) {
        const vp_field *field = &command->fields[i];
        values[i] = vp_field_get(field, call->bytes);
        if (!field->reg || field->by_handler ||
            (field->ignores_bad && !vp_field_allows(field, values[i])))
            continue;
        for (int n = 0; n == 0 || n < field->repeat; n++)
            chip->reg[field->reg + n] = vp_field_get(field, call->bytes + n);
    }
    if (command->run)
        command->run(chip, values);
    if (command->topic == VP_TOPIC_POINTER || command->topic == VP_TOPIC_WINDOW) {
        chip->read_primed = false;
        return;
    }
    if (chip->reg[VP_REG_ON] && !was_on) {
        chip->frame_start = chip->now;
        chip->fr_fell = 0;
    }
    vp_chip_retime(chip);
}

void vp_chip_write(vp_chip *chip, vp_dc dc, const uint8_t *bytes, size_t count)
{
    vp_call call;
    size_t at = 0;
    for (; at < count && !vp_chip_sends_to_ram(chip, dc); at++) {
        if (vp_chip_interrupt(chip, dc, &call))
            vp_chip_execute(chip, &call);
        if (vp_chip_collect(chip, bytes[at], &call))
            vp_chip_execute(chip, &call);
    }
    if (at < count)
        vp_ram_write(chip, bytes + at, count - at);
}

void vp_chip_write_commands(vp_chip *chip, const uint8_t *bytes, size_t count)
{
    vp_call call;
    for (size_t i = 0; i < count; i++)
        if (vp_chip_collect(chip, bytes[i], &call))
            vp_chip_execute(chip, &call);
}

void vp_chip_write_hex(vp_chip *chip, const char *commands)
{
    uint8_t bytes[256];
    vp_chip_write_commands(chip, bytes, vp_bytes_of_hex(commands, bytes, sizeof bytes));
}

uint8_t vp_chip_read(vp_chip *chip, vp_dc dc)
{
    const vp_controller *controller = vp_controller_of(chip);
    if (dc == VP_DATA)
        return vp_ram_read(chip);
    return controller->status ? controller->status(chip) : OPEN_BUS;
}

vp_darkness vp_chip_darkness(const vp_chip *chip)
{
    const vp_controller *controller = vp_controller_of(chip);
    if (!chip->reg[VP_REG_ON])
        return VP_DARK_OFF;
    return controller->darkness ? controller->darkness(chip) : VP_SHOWING;
}

void vp_chip_tones(const vp_chip *chip, float tones[VP_LEVELS])
{
    memset(tones, 0, VP_LEVELS * sizeof *tones);
    if (vp_chip_darkness(chip) == VP_SHOWING)
        vp_controller_of(chip)->tones(chip, tones);
    /* Scale instead of clipping, so that the brightest levels stay different. */
    float peak = 1;
    for (int level = 0; level < VP_LEVELS; level++)
        peak = VP_MAX(peak, tones[level]);
    for (int level = 0; level < VP_LEVELS; level++)
        tones[level] /= peak;
}
