#include "controllers/controller.h"

const vp_command *vp_controller_command(const vp_controller *controller, int set, uint8_t opcode)
{
    for (int i = 0; i < VP_MAX_TABLES && controller->tables[set][i]; i++)
        for (const vp_command *row = controller->tables[set][i]; row->name; row++)
            if (opcode >= row->first && opcode <= row->last)
                return row;
    return NULL;
}

const vp_command *vp_controller_command_at(const vp_controller *controller, int set, int index)
{
    for (int i = 0; i < VP_MAX_TABLES && controller->tables[set][i]; i++)
        for (const vp_command *row = controller->tables[set][i]; row->name; row++)
            if (vp_controller_command(controller, set, row->first) == row && index-- == 0)
                return row;
    return NULL;
}

const vp_command *vp_controller_setter(const vp_controller *controller, int reg)
{
    for (int i = 0; i < VP_MAX_TABLES && controller->tables[0][i]; i++)
        for (const vp_command *row = controller->tables[0][i]; row->name; row++)
            if (vp_command_field_of(row, reg) &&
                vp_controller_command(controller, 0, row->first) == row)
                return row;
    return NULL;
}

vp_call vp_call_opening_ram(const vp_controller *controller)
{
    const vp_command *command;
    for (int i = 0; (command = vp_controller_command_at(controller, 0, i)); i++)
        if (command->opens_ram == VP_RAM_WRITE)
            return (vp_call){command, {command->first}, 1};
    return (vp_call){0};
}
