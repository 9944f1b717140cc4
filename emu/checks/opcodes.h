/* What the command tables say about bytes that a chip does not expect. */
#ifndef VP_OPCODES_H
#define VP_OPCODES_H

#include "controllers/chip.h"

/* The bits of an argument that no field uses and the datasheet does not set. */
uint8_t vp_stray_bits(const vp_chip *chip, const vp_call *call, int at);

/* The command that another controller of the same family has under this opcode, or NULL. */
const vp_command *vp_foreign_command(const vp_controller *controller, uint8_t opcode,
                                     const vp_controller **owner);

#endif
