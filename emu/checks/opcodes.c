#include "checks/opcodes.h"

#include "base/memory.h"
#include "glass/setup.h"

uint8_t vp_stray_bits(const vp_chip *chip, const vp_call *call, int at)
{
    uint8_t covered = 0;
    for (const vp_field *field = call->command->fields;
         field < call->command->fields + vp_command_field_count(call->command); field++)
        if (at >= field->byte && at < field->byte + VP_MAX(field->repeat, 1))
            covered |= field->mask;
    uint8_t stray = call->bytes[at] & ~covered;
    return stray ? stray & ~vp_call_from_registers(chip, call->command).bytes[at] : 0;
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
