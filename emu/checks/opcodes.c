#include "checks/opcodes.h"

#include "base/memory.h"
#include "glass/setup.h"

#include <string.h>

vp_call vp_parse_call(const vp_controller *controller, int set, const uint8_t *bytes, size_t count)
{
    const vp_command *command = vp_controller_command(controller, set, bytes[0]);
    size_t size = command ? command->arg_count + 1u : 1;
    vp_call call = {size <= count ? command : NULL, .count = (uint8_t)VP_MIN(size, count)};
    memcpy(call.bytes, bytes, call.count);
    return call;
}

uint8_t vp_stray_bits(const vp_controller *controller, const vp_call *call, int at)
{
    uint8_t covered = 0;
    for (const vp_field *field = call->command->fields;
         field < call->command->fields + vp_command_field_count(call->command); field++)
        if (at >= field->byte && at < field->byte + VP_MAX(field->repeat, 1))
            covered |= field->mask;
    uint8_t stray = call->bytes[at] & ~covered;
    if (!stray)
        return 0;
    vp_chip chip; /* only these two members are read */
    chip.controller = controller;
    memset(chip.reg, 0, sizeof chip.reg);
    return stray & ~vp_call_from_registers(&chip, call->command).bytes[at];
}

static bool moves_pointer(const vp_command *command)
{
    return command->topic == VP_TOPIC_WINDOW || command->topic == VP_TOPIC_POINTER;
}

static bool takes_data(const vp_command *command, int arguments, int count)
{
    bool may_precede_pixels = command->opens_ram || moves_pointer(command);
    return count == arguments || (may_precede_pixels && count > arguments) ||
           count > VP_MAX_COMMAND;
}

/* Reads one command, and tells whether data comes where this chip can take it. */
static bool read_call(const vp_controller *controller, const vp_init_bytes *init, int at, int set,
                      vp_dc arguments, vp_call *call)
{
    if (arguments == VP_DATA) {
        *call =
            (vp_call){vp_controller_command(controller, 0, init->bytes[at]), {init->bytes[at]}, 1};
        return !call->command ||
               takes_data(call->command, call->command->arg_count, init->data_after[at]);
    }
    *call = vp_parse_call(controller, set, init->bytes + at, (size_t)(init->count - at));
    for (int i = 0; i + 1 < call->count; i++)
        if (init->data_after[at + i])
            return false;
    return !call->command || takes_data(call->command, 0, init->data_after[at + call->count - 1]);
}

vp_fit vp_fit_of(const vp_controller *controller, const vp_init_bytes *init, vp_dc arguments)
{
    enum { FIRST_TYPICAL_OPCODE = 0x80, WIDEST_SWITCH = 3 };
    vp_fit fit = {0};
    bool seen[2][UINT8_MAX + 1] = {0};
    vp_call call;
    for (int at = 0, set = 0, windows = 0; at < init->count; at += call.count) {
        bool is_framed = read_call(controller, init, at, set, arguments, &call),
             is_inline = arguments == VP_COMMAND;
        const vp_command *command = call.command;
        const vp_field *selects =
            is_inline ? vp_command_field_of(command, VP_REG_COMMAND_SET) : NULL;
        bool is_bad = !command || !is_framed || (is_inline && vp_call_bad_field(&call));
        bool *is_seen = &seen[is_bad][command ? command->first : call.bytes[0]],
             counts = !set && !*is_seen;
        set = selects ? vp_field_get(selects, call.bytes) : set;
        fit.switches_display |= vp_command_field_of(command, VP_REG_ON) != NULL;
        fit.addresses_data |=
            !is_bad && is_inline && moves_pointer(command) && init->data_after[at + call.count - 1];
        if (!counts)
            continue;
        *is_seen = true;
        fit.commands++;
        fit.bad += is_bad;
        fit.bad_opcodes +=
            is_bad && (!is_framed || !is_inline || call.bytes[0] >= FIRST_TYPICAL_OPCODE);
        fit.addresses_data |=
            !is_bad && is_inline && command->topic == VP_TOPIC_WINDOW && ++windows == 2;
        if (is_bad || command->topic == VP_TOPIC_POINTER)
            continue;
        bool is_doubtful = command->last - command->first > WIDEST_SWITCH ||
                           (call.count == 2 && vp_stray_bits(controller, &call, 1));
        fit.settings += !is_doubtful;
        fit.doubtful += is_doubtful;
        fit.lead = VP_MAX(fit.lead, fit.settings - 2 * fit.bad);
    }
    return fit;
}

const vp_command *vp_foreign_command(const vp_controller *controller, uint8_t opcode,
                                     const vp_controller **owner)
{
    for (int model = 0; model < vp_controller_count(); model++) {
        *owner = vp_controller_at(model);
        const vp_command *command = vp_controller_command(*owner, 0, opcode);
        /* A range of opcodes would make almost any byte somebody's command. */
        if (command && command->last - command->first <= 1 &&
            (*owner)->argument_dc == controller->argument_dc &&
            ((*owner)->is_lcd == controller->is_lcd || controller->is_lcd))
            return command;
    }
    return NULL;
}

bool vp_call_changes(const vp_chip *chip, const vp_call *call)
{
    for (int i = 0; i < vp_command_field_count(call->command); i++) {
        const vp_field *field = &call->command->fields[i];
        if (field->reg && chip->reg[field->reg] != vp_field_get(field, call->bytes))
            return true;
    }
    return call->command->run && !call->command->arg_count;
}
